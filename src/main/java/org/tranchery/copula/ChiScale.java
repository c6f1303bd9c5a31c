package org.tranchery.copula;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.jspecify.annotations.Nullable;
import org.tranchery.math.AdaptiveQuadrature;
import org.tranchery.math.Average;
import org.tranchery.math.ChebyshevTable;
import org.tranchery.math.Integrand;
import org.tranchery.math.Normal;
import org.tranchery.math.Outputs;
import org.tranchery.math.Trapezoid;
import org.tranchery.math.VectorFunction;

/** S = √(χ²/nu). The density of u = ln S is proportional to exp(nu (u - (e^2u - 1) / 2)). */
final class ChiScale implements CommonScale {
  private static final int MAX_TRAPEZOID_NODES = 250;

  /** Defaults switch on where |c S| is at most about this. */
  private static final double ACTIVE_THRESHOLD = 3;

  private final double nu;
  private final double logPeak;
  private @Nullable ChebyshevTable logQuantiles;

  ChiScale(double nu) {
    this.nu = nu;
    logPeak = Math.log(2) + nu / 2 * (Math.log(nu / 2) - 1) - LogGamma.value(nu / 2);
  }

  private double logShape(double u) {
    return nu * (u - (Math.exp(2 * u) - 1) / 2);
  }

  /**
   * Integrates in t, where ln S = t - exp(knee - t): evenly in ln S where anything happens, and in
   * ever longer strides through the long left tail, where every c S is near zero.
   */
  @Override
  public Average average(VectorFunction function, Outputs outputs, Smoothness smoothness) {
    double spread = 1 / Math.sqrt(2 * nu);
    double width = Math.min(1, smoothness.width());
    double quiet = Math.max(width, 1e-3) / Math.max(smoothness.largestThreshold(), 1);
    double knee = Math.log(Math.min(quiet, 0.4)) - 1 + Math.min(0, -Math.log(nu) / 2);
    DoubleUnaryOperator logScale = t -> t - Math.exp(knee - t);
    Integrand integrand =
        new Integrand(
            (t, out) -> function.at(Math.exp(logScale.applyAsDouble(t)), out),
            t -> Math.exp(logPeak + logShape(logScale.applyAsDouble(t))) * (1 + Math.exp(knee - t)),
            outputs);
    double floor = Math.log(outputs.tolerance()) - 3;
    double mode = Math.exp(knee);
    double from = mode;
    double to = mode;
    while (logShape(logScale.applyAsDouble(from)) > floor) {
      from -= spread / 4;
    }
    while (logShape(logScale.applyAsDouble(to)) > floor) {
      to += spread / 4;
    }
    double reach = Math.min(ACTIVE_THRESHOLD, smoothness.largestThreshold() * Math.exp(to));
    double sharpness = Math.sqrt(2 * nu + 16 + Math.pow(reach / width, 2));
    double step = Trapezoid.step(outputs.tolerance()) / sharpness;
    if ((to - from) / step < MAX_TRAPEZOID_NODES) {
      Average average =
          Trapezoid.average(integrand, from, to, step, smoothness.gain(), MAX_TRAPEZOID_NODES);
      if (average.error() <= outputs.tolerance()) {
        return average;
      }
    }
    return AdaptiveQuadrature.average(
        integrand, new double[] {from, (from + mode) / 2, mode, (mode + to) / 2, to});
  }

  @Override
  public double atScore(double score) {
    if (logQuantiles == null) {
      ChiSquaredDistribution law = ChiSquaredDistribution.of(nu);
      DoubleUnaryOperator chiSquared =
          z ->
              z < 0
                  ? law.inverseCumulativeProbability(Normal.LAW.cdf(z))
                  : law.inverseSurvivalProbability(Normal.LAW.cdf(-z));
      logQuantiles =
          ChebyshevTable.of(
              z -> Math.log(chiSquared.applyAsDouble(z) / nu) / 2,
              new double[] {-8.5, -4, 0, 4, 8.5},
              1e-8);
    }
    return Math.exp(logQuantiles.value(score, 0));
  }
}
