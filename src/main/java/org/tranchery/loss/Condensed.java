package org.tranchery.loss;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Copula;
import org.tranchery.copula.Exposures;
import org.tranchery.math.Normal;
import org.tranchery.math.Vectors;

/**
 * Many groups replaced by few points with the same cumulants in every likely scenario.
 *
 * <p>A default probability is a smooth function of a group's level and slope. So the plane of these
 * is cut into cells, and each group's weight is handed to its cell's Chebyshev nodes by the
 * Lagrange polynomials: the transpose of interpolation, as in the fast multipole method. A cell is
 * a quarter of a quadrature panel wide in the score, which keeps probabilities to about 1e-8.
 *
 * @param exposures the points, and after them the groups that were not condensed
 */
record Condensed(Cumulants cumulants, Exposures exposures, Partition.Stencils stencils) {
  private static final int NODES = 8;
  private static final int WORTHWHILE = 500;

  /** Scenarios up to this normal score are resolved in full; rarer ones lose accuracy slowly. */
  private static final double LIKELY = 3.7;

  private static final double[] POSITIONS = new double[NODES];
  private static final double[] BARYCENTRIC = new double[NODES];

  static {
    for (int j = 0; j < NODES; j++) {
      double angle = Math.PI * (j + 0.5) / NODES;
      POSITIONS[j] = (1 - Math.cos(angle)) / 2;
      BARYCENTRIC[j] = (j % 2 == 0 ? 1 : -1) * Math.sin(angle);
    }
  }

  /** Condenses the first {@code size} groups where that at least halves their number. */
  static Condensed of(Names names, Exposures exposures, int size, int order) {
    Condensed condensed =
        size < WORTHWHILE || exposures.rank() > 1 ? null : tryCells(names, exposures, size, order);
    return condensed != null
        ? condensed
        : new Condensed(Cumulants.of(names, size, order), exposures, Partition.Stencils.IDENTITY);
  }

  private static @Nullable Condensed tryCells(
      Names names, Exposures exposures, int size, int order) {
    Copula copula = exposures.copula();
    double scoreWidth = copula.noise().panelCore() / 4;
    double[] slopes = exposures.rank() == 0 ? new double[exposures.size()] : exposures.slopes()[0];
    Axis levelAxis = Axis.of(exposures.levels(), size, scoreWidth / copula.scale().atScore(LIKELY));
    Axis slopeAxis =
        Axis.of(slopes, size, scoreWidth / copula.factor().quantile(Normal.LAW.cdf(LIKELY)));
    int perCell = levelAxis.nodes * slopeAxis.nodes;

    Map<Cell, double[][]> cells = new LinkedHashMap<>();
    Grid grid = new Grid(levelAxis, slopeAxis, exposures.levels(), slopes);
    double[] shares = new double[perCell];
    for (int i = 0; i < size; i++) {
      Cell cell = grid.locate(i, shares);
      double[][] weights = cells.computeIfAbsent(cell, key -> new double[order + 1][perCell]);
      if (2L * cells.size() * perCell > size) {
        return null;
      }
      double weight = names.counts()[i];
      for (int m = 1; m <= order; m++) {
        weight *= names.losses()[i];
        Vectors.addScaled(weights[m], weight, shares);
      }
    }

    int points = cells.size() * perCell;
    int rest = exposures.size() - size;
    double[][] weights = new double[order + 1][points];
    double[] newLevels = new double[points + rest];
    double[] newSlopes = new double[points + rest];
    Map<Cell, Integer> firstPoints = new HashMap<>();
    int at = 0;
    for (Map.Entry<Cell, double[][]> entry : cells.entrySet()) {
      firstPoints.put(entry.getKey(), at);
      for (int m = 1; m <= order; m++) {
        System.arraycopy(entry.getValue()[m], 0, weights[m], at, perCell);
      }
      for (int node = 0; node < perCell; node++, at++) {
        newLevels[at] = levelAxis.position(entry.getKey().level, node / slopeAxis.nodes);
        newSlopes[at] = slopeAxis.position(entry.getKey().slope, node % slopeAxis.nodes);
      }
    }
    System.arraycopy(exposures.levels(), size, newLevels, points, rest);
    System.arraycopy(slopes, size, newSlopes, points, rest);
    double[][] byFactor = exposures.rank() == 0 ? new double[0][] : new double[][] {newSlopes};
    Partition.Stencils stencils =
        group ->
            new Partition.Stencil(
                Objects.requireNonNull(firstPoints.get(grid.locate(group, shares))), shares);
    return new Condensed(new Cumulants(weights), exposures.at(newLevels, byFactor), stencils);
  }

  private record Grid(Axis levelAxis, Axis slopeAxis, double[] levels, double[] slopes) {
    /** Fills a group's share at each node of its cell. */
    Cell locate(int group, double[] shares) {
      double[] acrossLevel = new double[levelAxis.nodes];
      double[] acrossSlope = new double[slopeAxis.nodes];
      Cell cell =
          new Cell(
              levelAxis.locate(levels[group], acrossLevel),
              slopeAxis.locate(slopes[group], acrossSlope));
      for (int a = 0; a < acrossLevel.length; a++) {
        for (int b = 0; b < acrossSlope.length; b++) {
          shares[a * acrossSlope.length + b] = acrossLevel[a] * acrossSlope[b];
        }
      }
      return cell;
    }
  }

  /** A cell's lower corner. */
  private record Cell(double level, double slope) {}

  /** One coordinate; where all groups share its value, it needs a single node. */
  private record Axis(double width, int nodes) {
    static Axis of(double[] values, int size, double width) {
      boolean isConstant = IntStream.range(0, size).allMatch(i -> values[i] == values[0]);
      return isConstant ? new Axis(0, 1) : new Axis(width, NODES);
    }

    /** Fills the Lagrange weights of a value, and returns the start of its cell. */
    double locate(double value, double[] weights) {
      if (nodes == 1 || Math.abs(value) > 1e9) {
        Arrays.fill(weights, 1.0 / nodes);
        return value;
      }
      double index = Math.floor(value / width);
      double total = 0;
      for (int j = 0; j < NODES; j++) {
        double distance = value / width - index - POSITIONS[j];
        weights[j] = BARYCENTRIC[j] / (distance == 0 ? 1e-100 : distance);
        total += weights[j];
      }
      Vectors.scale(weights, 1 / total);
      return index * width;
    }

    double position(double start, int node) {
      return start + width * POSITIONS[node];
    }
  }
}
