package org.tranchery.math;

/** A continuous distribution that is symmetric about zero. */
public interface SymmetricLaw {
  double cdf(double x);

  /** Fills {@code out} with the cdf at each point. */
  void cdf(double[] points, double[] out);

  double pdf(double x);

  /** The inverse of {@link #cdf}; infinite at 0 and 1. */
  double quantile(double probability);

  /** ln P(X > x) for x at or above zero, finite where the probability itself underflows. */
  double logTail(double x);

  /**
   * With {@link #panelGrowth}, the widest panel on which {@link GaussLegendre#PANEL} integrates the
   * density to about 1e-11: {@code panelCore + panelGrowth * distance from zero}.
   */
  double panelCore();

  double panelGrowth();

  /** ln(cdf / (1 - cdf)), accurate in both tails. */
  default double logit(double x) {
    double tail = cdf(-Math.abs(x));
    double logit = tail > 1e-12 ? Math.log((1 - tail) / tail) : -logTail(Math.abs(x));
    return x < 0 ? -logit : logit;
  }

  /** The inverse of {@link #logit}. */
  default double quantileOfLogit(double logit) {
    double lower = quantile(Elementary.logistic(-Math.abs(logit)));
    return logit < 0 ? lower : -lower;
  }
}
