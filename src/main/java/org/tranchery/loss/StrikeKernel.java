package org.tranchery.loss;

import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Copula;
import org.tranchery.math.Normal;
import org.tranchery.math.Profile;
import org.tranchery.math.SymmetricLaw;

/**
 * For a homogeneous pool and one strike: b(p) = E[min(Z, k) | p], where Z is the share of obligors
 * in default, k the strike as such a share, and p the conditional default probability.
 */
public abstract class StrikeKernel {
  private @Nullable Profile normalProfile;
  private @Nullable Profile otherProfile;
  private @Nullable SymmetricLaw otherNoise;

  /** b(G(x)) as a function of x, where G is the cdf of the noise. */
  abstract Profile profile(SymmetricLaw noise);

  /**
   * The mean of b over the factor Y, where p = G((threshold - √rho Y) / √(1 - rho)) and rho &lt; 1.
   * A fit alternates between the normal law and one other, so two profiles are kept.
   */
  @SuppressWarnings("ReferenceEquality")
  public double average(Copula copula, double threshold, double rho) {
    SymmetricLaw noise = copula.noise();
    Profile profile;
    if (noise == Normal.LAW) {
      profile = normalProfile = normalProfile == null ? profile(noise) : normalProfile;
    } else {
      profile =
          otherProfile =
              otherProfile == null || otherNoise != noise ? profile(noise) : otherProfile;
      otherNoise = noise;
    }
    double inverse = 1 / Math.sqrt(1 - rho);
    return profile.average(copula.factor(), threshold * inverse, Math.sqrt(rho) * inverse);
  }
}
