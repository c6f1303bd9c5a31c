package org.tranchery.copula;

import org.tranchery.math.Elementary;
import org.tranchery.math.distribution.StudentT;
import org.tranchery.math.quadrature.Convolution;

/**
 * The distribution of aY + be, where Y and e are independent, have one t distribution, and a ≥ b
 * &gt; 0. Not thread-safe.
 */
final class SumOfTwoTs {
  /** Of the trapezoid rule in asinh(e). Twice this still integrates the density to about 1e-7. */
  private static final double STEP = 0.125;

  /** Halving the step squares the relative error, so the rule is then good to 1e-10. */
  private static final double AGREEMENT = 1e-5;

  /** What the rule may leave out: as a share of the result, and as the mass past its last node. */
  private static final double LEFT_OUT = 1e-11;

  private static final double FAR_MASS = 1e-15;

  private final StudentT law;

  /** By node from e = 0 up, each standing also for -e: its place and its weight. */
  private final double[] nodes;

  private final double[] weights;

  /** The weight of each node and of every second one after it. */
  private final double[] tails;

  /** The cdf of e on the negative half-line, and zero above. */
  private final Convolution lowerHalf;

  SumOfTwoTs(StudentT law) {
    this.law = law;
    nodes = new double[(int) (Elementary.asinh(-law.quantile(FAR_MASS)) / STEP) + 2];
    weights = new double[nodes.length];
    tails = new double[nodes.length + 2];
    for (int j = nodes.length - 1; j >= 0; j--) {
      double growth = Math.exp(j * STEP);
      nodes[j] = (growth - 1 / growth) / 2;
      weights[j] = (j == 0 ? STEP / 2 : STEP) * law.pdf(nodes[j]) * (growth + 1 / growth) / 2;
      tails[j] = weights[j] + tails[j + 2];
    }
    lowerHalf = new Convolution(law::cdf, new double[] {0}, 0, law);
  }

  /** For a negative c. */
  double cdf(double c, double a, double b) {
    double quick = byTrapezoid(c / a, b / a);
    return Double.isNaN(quick) ? byPanels(c, a, b) : quick;
  }

  /**
   * E[T(centre - spread e)]. Its values at e and -e soon add up to 1, and the nodes past that are
   * not evaluated. NaN where the nodes are too far apart, as they are deep in a tail.
   */
  private double byTrapezoid(double centre, double spread) {
    double[] evenAndOdd = new double[2];
    int j = 0;
    for (double gap = 1; j < nodes.length && gap * tails[j] > LEFT_OUT * evenAndOdd[0]; j++) {
      double pair = law.cdf(centre - spread * nodes[j]) + law.cdf(centre + spread * nodes[j]);
      evenAndOdd[j % 2] += weights[j] * pair;
      gap = 1 - pair;
    }
    evenAndOdd[j % 2] += tails[j];
    evenAndOdd[1 - j % 2] += tails[j + 1];
    double sum = evenAndOdd[0] + evenAndOdd[1];
    return Math.abs(evenAndOdd[0] - evenAndOdd[1]) <= AGREEMENT * sum && FAR_MASS <= LEFT_OUT * sum
        ? sum
        : Double.NaN;
  }

  /** E[T(X)] with X = (c - aY) / b, split at X = 0 so that both parts vanish on the left. */
  private double byPanels(double c, double a, double b) {
    return law.cdf(c / a)
        + lowerHalf.average(law, c / b, a / b)
        - lowerHalf.average(law, -c / b, a / b);
  }
}
