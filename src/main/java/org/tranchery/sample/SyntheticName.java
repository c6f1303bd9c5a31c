package org.tranchery.sample;

import java.util.List;
import java.util.Random;

/**
 * A random investment-grade name, with an upward-sloping CDS curve.
 *
 * @param fiveYearSpread lognormal about 60 basis points
 * @param slope the spread grows as this power of the tenor
 */
record SyntheticName(double fiveYearSpread, double slope, double recovery) {
  static final List<Integer> TENORS = List.of(1, 3, 5, 7);

  /** Continuously compounded, at each of the tenors. */
  static final List<Double> ZERO_RATES = List.of(0.041, 0.038, 0.037, 0.0375);

  /** The strikes of CDX.NA.IG. */
  static final List<Double> STRIKES = List.of(0.0, 0.03, 0.07, 0.15, 1.0);

  /** The running spread of the index and its tranches. */
  static final double COUPON = 0.01;

  /** One name in ten is subordinated. */
  static SyntheticName draw(Random random) {
    return new SyntheticName(
        0.006 * StrictMath.exp(0.55 * random.nextGaussian()),
        0.25 + 0.25 * random.nextDouble(),
        random.nextInt(10) == 0 ? 0.25 : 0.4);
  }

  /** To a hundredth of a basis point. */
  double spread(int years) {
    return Math.rint(1e6 * fiveYearSpread * StrictMath.pow(years / 5.0, slope)) / 1e6;
  }

  /** Such as 3-7. */
  static String trancheId(double attachment, double detachment) {
    return Math.round(100 * attachment) + "-" + Math.round(100 * detachment);
  }
}
