package org.tranchery.loss.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tranchery.copula.FactorModel;
import org.tranchery.math.Elementary;
import org.tranchery.math.Lagrange;
import org.tranchery.math.distribution.Distribution;

/**
 * The values of a factor at which cumulants are tabulated: Chebyshev points on panels. The panels
 * are even where some threshold is near, and grow with the distance from there.
 */
final class PanelGrid {
  private static final int NODES = 32;

  /**
   * A panel's width, in the widths that a {@link Distribution} states for quadrature. On it, 32
   * points interpolate the normal cdf to about 1e-9, and a t cdf to about 1e-7.
   */
  private static final double WIDTHS = 2.4;

  private static final double[] POSITIONS =
      IntStream.range(0, NODES)
          .mapToDouble(j -> (1 - Math.cos(Math.PI * (j + 0.5) / NODES)) / 2)
          .toArray();
  private static final Lagrange BASIS = new Lagrange(POSITIONS);

  private final double[] edges;
  private final double[] nodes;

  private final boolean isWhole;

  private PanelGrid(double[] edges, boolean isWhole) {
    this.isWhole = isWhole;
    this.edges = edges;
    nodes = new double[NODES * (edges.length - 1)];
    Arrays.setAll(
        nodes,
        i -> edges[i / NODES] + (edges[i / NODES + 1] - edges[i / NODES]) * POSITIONS[i % NODES]);
  }

  /**
   * It stops short where it would have too many panels.
   *
   * @param slope the largest, in absolute value
   * @param first the least factor value at which some conditional threshold is 0
   * @param last the greatest
   */
  static PanelGrid of(FactorModel model, double slope, double first, double last, int maxPanels) {
    Distribution law = model.idiosyncratic();
    double end = FactorGrid.highest(model.factor());
    double growth = WIDTHS * law.panelGrowth();
    List<Double> edges = new ArrayList<>(List.of(FactorGrid.lowest(model.factor())));
    double left = edges.get(0);
    for (; left < end && edges.size() <= maxPanels; edges.add(left)) {
      double central = WIDTHS * law.centralPanelWidth() / slope;
      // Before the thresholds, a panel's distance from them is that of its right end.
      double width =
          left < first
              ? Math.max(central, (central + growth * (first - left)) / (1 + growth))
              : central + growth * Math.max(0, left - last);
      left = slope == 0 ? end : Math.min(end, left + width);
    }
    return new PanelGrid(edges.stream().mapToDouble(edge -> edge).toArray(), left == end);
  }

  boolean isWhole() {
    return isWhole;
  }

  double[] nodes() {
    return nodes;
  }

  /** The weights of consecutive nodes in the interpolant at a point. */
  record Stencil(int firstNode, double[] weights) {
    double apply(double[] values) {
      double sum = 0;
      for (int j = 0; j < weights.length; j++) {
        sum += weights[j] * values[firstNode + j];
      }
      return sum;
    }

    /** The transpose: hands an amount to the nodes by their weights. */
    void spread(double amount, double[] values) {
      for (int j = 0; j < weights.length; j++) {
        values[firstNode + j] += weights[j] * amount;
      }
    }
  }

  /** Beyond its ends, the grid gives the value at the end. */
  Stencil stencil(double factor) {
    int found = Arrays.binarySearch(edges, 1, edges.length - 1, factor);
    int panel = found < 0 ? -found - 2 : found;
    double position = (factor - edges[panel]) / (edges[panel + 1] - edges[panel]);
    double[] weights = new double[NODES];
    BASIS.weights(Elementary.clamp(position, 0, 1), weights);
    return new Stencil(panel * NODES, weights);
  }
}
