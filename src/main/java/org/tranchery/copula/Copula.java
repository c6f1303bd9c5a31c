package org.tranchery.copula;

import org.tranchery.math.Normal;
import org.tranchery.math.SymmetricLaw;

/**
 * A factor copula. An obligor with loadings w defaults when w·Y + √(1 - |w|²) e &lt; c S, where the
 * factors Y and the scale S are common to all, e is its own, and c is its threshold. Given Y and S,
 * defaults are independent. A copula may cache, and is not thread-safe.
 */
public interface Copula {
  /** The law of each factor Y. */
  SymmetricLaw factor();

  /** The law of an obligor's own noise e. */
  SymmetricLaw noise();

  CommonScale scale();

  /** The c that gives this default probability, for a loading norm below 1. */
  double threshold(double probability, double loading);

  /** The thresholds of many obligors. */
  default double[] thresholds(double[] probabilities, double[] loadings) {
    double[] thresholds = new double[probabilities.length];
    for (int i = 0; i < thresholds.length; i++) {
      thresholds[i] = threshold(probabilities[i], loadings[i]);
    }
    return thresholds;
  }

  /** Normal factors can be rotated, which several factors need, and give closed forms. */
  default boolean isNormalGivenScale() {
    return factor() instanceof Normal && noise() instanceof Normal;
  }
}
