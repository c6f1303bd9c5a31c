package org.tranchery.copula;

import org.tranchery.math.Average;
import org.tranchery.math.Outputs;
import org.tranchery.math.VectorFunction;

/** The law of the positive variable S that multiplies every threshold. */
public interface CommonScale {
  /**
   * How fast a function of the scaled thresholds c S can change.
   *
   * @param largestThreshold the largest finite |c|
   * @param width the function is smooth over this distance in c S
   * @param gain see {@link org.tranchery.math.Trapezoid#average}
   */
  record Smoothness(double largestThreshold, double width, double gain) {}

  /** E[f(S)]. */
  Average average(VectorFunction function, Outputs outputs, Smoothness smoothness);

  /** The value of S whose cdf equals that of a standard normal score. */
  double atScore(double score);
}
