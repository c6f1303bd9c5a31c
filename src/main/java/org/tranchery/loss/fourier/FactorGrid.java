package org.tranchery.loss.fourier;

import java.util.Arrays;
import org.tranchery.math.Elementary;
import org.tranchery.math.Vectors;
import org.tranchery.math.distribution.Distribution;
import org.tranchery.math.distribution.Normal;

/**
 * The trapezoid rule for the common factor: even in a normal factor, and otherwise in its asinh.
 * The nodes are fixed beforehand, since every frequency and sector must be averaged on the same.
 *
 * @param weights they add up to 1
 */
record FactorGrid(double[] nodes, double[] weights) {
  /** The mass that is left out of each tail; a normal factor then ends at 6. */
  private static final double TAIL_MASS = 1e-9;

  /** Twice these steps still integrate the factor's density to about 1e-6. */
  private static final double MAX_STEP = 0.6;

  private static final double MAX_ASINH_STEP = 0.15;

  /**
   * A unit of asinh(y) is √(1 + y²) units of y, and losses start to move near this size of y. It
   * only sets the first step, which is halved until the rule has converged.
   */
  private static final double STRETCH = 3;

  static double lowest(Distribution factor) {
    return factor.quantile(TAIL_MASS);
  }

  static double highest(Distribution factor) {
    return factor.quantile(1 - TAIL_MASS);
  }

  /**
   * @param step in the factor, that resolves the integrand
   * @param halvings of that step
   */
  static FactorGrid of(Distribution factor, double step, int halvings) {
    boolean isEven = factor instanceof Normal;
    double from = isEven ? lowest(factor) : Elementary.asinh(lowest(factor));
    double to = isEven ? highest(factor) : Elementary.asinh(highest(factor));
    double first = isEven ? Math.min(step, MAX_STEP) : Math.min(step / STRETCH, MAX_ASINH_STEP);
    int intervals = 2 * (int) Math.ceil((to - from) / Math.scalb(first, 1 - halvings));
    double[] nodes = new double[intervals + 1];
    double[] weights = new double[nodes.length];
    for (int j = 0; j <= intervals; j++) {
      double u = from + (to - from) * j / intervals;
      nodes[j] = isEven ? u : Elementary.sinh(u);
      weights[j] = factor.pdf(nodes[j]) * (isEven ? 1 : Elementary.cosh(u));
    }
    return new FactorGrid(nodes, normalised(weights));
  }

  /** The weights of the rule of twice the step, whose difference shows the error. */
  double[] coarseWeights() {
    double[] coarse = new double[weights.length];
    Arrays.setAll(coarse, j -> j % 2 == 0 ? weights[j] : 0);
    return normalised(coarse);
  }

  static double[] normalised(double[] weights) {
    Vectors.scale(weights, 1 / Arrays.stream(weights).sum());
    return weights;
  }
}
