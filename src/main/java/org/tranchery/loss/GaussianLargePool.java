package org.tranchery.loss;

import org.tranchery.math.BivariateNormal;
import org.tranchery.math.Normal;

/** The closed form of a large homogeneous pool under normal factors. */
public final class GaussianLargePool {
  private GaussianLargePool() {}

  /** The expected loss of one tranche over one period, as a fraction of it. */
  public static double trancheLoss(
      double probability, double recovery, double rho, double attachment, double detachment) {
    double severity = 1 - recovery;
    double threshold = Normal.LAW.quantile(probability);
    double upper = anyBaseLoss(probability, threshold, detachment / severity, rho);
    double lower = anyBaseLoss(probability, threshold, attachment / severity, rho);
    return severity == 0 ? 0 : severity * (upper - lower) / (detachment - attachment);
  }

  private static double anyBaseLoss(
      double probability, double threshold, double share, double rho) {
    if (!(share > 0 && share < 1 && probability > 0 && probability < 1 && rho < 1)) {
      return probability * Math.min(share, 1);
    }
    return baseLoss(threshold, share, Normal.LAW.quantile(share), rho);
  }

  /**
   * E[min(P, k)] = P(X &lt; c, e &lt; z), for an obligor's latent variable X with threshold c, its
   * noise e, and z = Φ⁻¹(k). Their correlation is √(1 - rho). Where that is above 1/√2, the event
   * is split at the factor value y where P = k, which leaves a correlation of √rho.
   */
  static double baseLoss(double threshold, double share, double score, double rho) {
    double probability = Normal.LAW.cdf(threshold);
    double rest = Math.sqrt(1 - rho);
    if (rho >= 0.5) {
      return probability * share + BivariateNormal.dependence(threshold, score, rest);
    }
    if (rho == 0) {
      return Math.min(probability, share);
    }
    double loading = Math.sqrt(rho);
    double y = (threshold - rest * score) / loading;
    return probability
        + (share - probability) * Normal.LAW.cdf(y)
        - BivariateNormal.dependence(threshold, y, loading);
  }
}
