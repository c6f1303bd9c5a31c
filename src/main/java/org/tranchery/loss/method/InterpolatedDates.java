package org.tranchery.loss.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.PoolPaths;
import org.tranchery.math.Vectors;

/**
 * A pool's losses at many dates, from its losses at a few. A base loss is a smooth function of the
 * root of the pool's mean loss, which is known at every date and takes up the kinks of the credit
 * curves. Between two computed dates it is the polynomial through the seven nearest, today among
 * them. The polynomial's last two terms give the estimated error, and dates are added until its
 * integral over time is small enough.
 */
final class InterpolatedDates {
  /** A shorter schedule would save little. */
  static final int FEWEST_DATES = 12;

  private static final int POINTS = 7;

  /**
   * Where names' curves differ in shape, a base loss keeps small kinks. One between two even points
   * leaves an error of up to 4 times the polynomial's last term but one, or 12 times the last,
   * whichever shows it.
   */
  private static final double[] KINK_FACTORS = {4, 12};

  /**
   * Quarterly dates over five years seldom need more. They are asked for together, so cores can
   * share them.
   */
  private static final int FIRST_DATES = 8;

  private final double[] times;
  private final BaseTranches tranches;

  /** By date: the root of the mean loss, and the losses once they are computed. */
  private final double[] roots;

  private final @Nullable BaseLosses[] computed;

  /** Today, as -1, and the computed dates. Their roots rise strictly. */
  private final List<Integer> nodes = new ArrayList<>(List.of(-1));

  private InterpolatedDates(double[] times, List<PoolPaths.Extent> extents, BaseTranches tranches) {
    this.times = times;
    this.tranches = tranches;
    roots = new double[times.length];
    Arrays.setAll(roots, date -> Math.sqrt(extents.get(date).mean()));
    computed = new BaseLosses[times.length];
  }

  /**
   * @param extents of a pool whose balances are fixed, at the times
   * @param engine gives the losses at ascending times
   * @param tolerance for the integral over time of a tranche's loss, in years
   */
  static List<BaseLosses> of(
      double[] times,
      List<PoolPaths.Extent> extents,
      BaseTranches tranches,
      Function<double[], List<BaseLosses>> engine,
      double tolerance) {
    InterpolatedDates dates = new InterpolatedDates(times, extents, tranches);
    int[] next = dates.evenlySpread(tranches.sharpness() < 1 ? POINTS - 1 : FIRST_DATES);
    if (next.length < POINTS - 1) {
      return engine.apply(times);
    }
    for (; next.length > 0; next = dates.worstDate(tolerance)) {
      dates.add(next, engine.apply(Arrays.stream(next).mapToDouble(date -> times[date]).toArray()));
    }
    return dates.all();
  }

  /** The horizon, and up to so many dates in all, nearest to equal steps in the root. */
  private int[] evenlySpread(int count) {
    int last = times.length - 1;
    double step = roots[last] / count;
    IntStream.Builder dates = IntStream.builder();
    double previous = 0;
    for (int date = 0, next = 1; date < last && roots[last] - roots[date] > step / 4; date++) {
      if ((roots[date] + roots[date + 1]) / 2 >= next * step && roots[date] - previous > step / 4) {
        dates.add(date);
        previous = roots[date];
        next = Math.max(next + 1, (int) (previous / step) + 1);
      }
    }
    return dates.add(last).build().toArray();
  }

  private void add(int[] dates, List<BaseLosses> losses) {
    for (int i = 0; i < dates.length; i++) {
      computed[dates[i]] = losses.get(i);
      nodes.add(-1 - Collections.binarySearch(nodes, dates[i]), dates[i]);
    }
  }

  /**
   * The date that adds most to the error, from the interval that adds most; none once the tolerance
   * is kept.
   */
  private int[] worstDate(double tolerance) {
    double total = 0;
    double worstInterval = 0;
    int worst = -1;
    for (int node = 1; node < nodes.size(); node++) {
      Polynomial polynomial =
          nodes.get(node) - nodes.get(node - 1) > 1 ? new Polynomial(node) : null;
      double sum = 0;
      double largest = 0;
      int at = -1;
      for (int date = nodes.get(node - 1) + 1;
          polynomial != null && date < nodes.get(node);
          date++) {
        double error = polynomial.error(roots[date]);
        // An error below the engine's own may be no more than that, and would not fall.
        if (error > polynomial.engineError) {
          sum += error * (times[date + 1] - (date == 0 ? 0 : times[date - 1])) / 2;
          at = error > largest ? date : at;
          largest = Math.max(largest, error);
        }
      }
      total += sum;
      worst = sum > worstInterval ? at : worst;
      worstInterval = Math.max(worstInterval, sum);
    }
    return total > tolerance ? new int[] {worst} : new int[0];
  }

  private List<BaseLosses> all() {
    List<BaseLosses> losses = new ArrayList<>(times.length);
    for (int node = 1; node < nodes.size(); node++) {
      BaseLosses after = losses(node);
      Polynomial polynomial = null;
      while (losses.size() < nodes.get(node)) {
        polynomial = polynomial == null ? new Polynomial(node) : polynomial;
        double root = roots[losses.size()];
        double[] errors = after.errors().clone();
        double error = polynomial.error(root);
        Arrays.setAll(errors, t -> errors[t] + error);
        losses.add(
            new BaseLosses(
                polynomial.value(root), after.engine(), null, errors, after.warnings().clone()));
      }
      losses.add(after);
    }
    return losses;
  }

  private BaseLosses losses(int node) {
    return Objects.requireNonNull(computed[nodes.get(node)]);
  }

  /**
   * Newton's form, on the points in order of their distance from the interval that ends at a node.
   */
  private final class Polynomial {
    private final double[] points = new double[POINTS];

    /** Divided differences, by order and then strike. */
    private final double[][] differences = new double[POINTS][];

    private final double[] lastDifferences = new double[2];
    final double engineError;

    Polynomial(int node) {
      double middle = (root(node - 1) + root(node)) / 2;
      for (int i = 0, below = node - 1, above = node; i < POINTS; i++) {
        boolean takesBelow =
            above == nodes.size() || (below >= 0 && middle - root(below) <= root(above) - middle);
        int taken = takesBelow ? below-- : above++;
        points[i] = root(taken);
        differences[i] =
            taken == 0 ? new double[tranches.strikes().length] : losses(taken).base().clone();
      }
      for (int order = 1; order < POINTS; order++) {
        for (int i = POINTS - 1; i >= order; i--) {
          Vectors.addScaled(differences[i], -1, differences[i - 1]);
          Vectors.scale(differences[i], 1 / (points[i] - points[i - order]));
        }
      }
      Arrays.setAll(
          lastDifferences, i -> KINK_FACTORS[i] * tranches.norm(differences[POINTS - 2 + i]));
      engineError = Arrays.stream(losses(node).errors()).min().orElse(0);
    }

    private double root(int node) {
      return node == 0 ? 0 : roots[nodes.get(node)];
    }

    double[] value(double root) {
      double[] sums = differences[POINTS - 1].clone();
      for (int i = POINTS - 2; i >= 0; i--) {
        Vectors.scale(sums, root - points[i]);
        Vectors.addScaled(sums, 1, differences[i]);
      }
      return sums;
    }

    /** As a fraction of any of the tranches. */
    double error(double root) {
      double product = 1;
      for (int i = 0; i < POINTS - 2; i++) {
        product *= Math.abs(root - points[i]);
      }
      return product
          * Math.max(lastDifferences[0], lastDifferences[1] * Math.abs(root - points[POINTS - 2]));
    }
  }
}
