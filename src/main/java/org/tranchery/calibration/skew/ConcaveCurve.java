package org.tranchery.calibration.skew;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.deal.PastLosses;
import org.tranchery.text.Numerals;

/**
 * Base expected loss between knots, at one date.
 *
 * <p>On an interval it is chord(K) + s (G(K) - G's own chord), where G is a Gaussian curve. The
 * share s of G's curvature is 1 unless the slope would then rise at a knot, or leave [0, 1]. So the
 * curve is increasing and concave wherever its knots are, and a flat correlation gives the Gaussian
 * model itself.
 */
public final class ConcaveCurve {
  /** End slopes are differences over this share of an interval: short, yet far above rounding. */
  private static final double SLOPE_STEP = 1e-4;

  private final double[] knots;
  private final double[] values;
  private final List<DoubleUnaryOperator> gaussians;

  /** The share of their curvature that the intervals beside each knot can keep. */
  private final double[] shareAtKnot;

  /**
   * @param knots from 0 to the largest possible loss
   * @param gaussians a Gaussian curve for each interval; none if only knots will be asked for
   */
  public ConcaveCurve(double[] knots, double[] values, List<DoubleUnaryOperator> gaussians) {
    this.knots = knots;
    this.values = values;
    this.gaussians = gaussians;
    shareAtKnot = new double[knots.length];
    for (int k = 0; k < shareAtKnot.length && !gaussians.isEmpty(); k++) {
      double wanted =
          (k == 0 ? 0 : excessSlope(k - 1, 1 - SLOPE_STEP))
              + (k == gaussians.size() ? 0 : excessSlope(k, SLOPE_STEP));
      double available = Math.max(0, slope(k - 1) - slope(k));
      shareAtKnot[k] = wanted > available ? available / wanted : 1;
    }
  }

  /** The strikes at which the Gaussian curves are read, besides those asked for. */
  static double[] strikesRead(double[] knots) {
    DoubleStream.Builder strikes = DoubleStream.builder();
    for (int k = 0; k + 1 < knots.length; k++) {
      strikes
          .add(within(knots, k, SLOPE_STEP))
          .add(within(knots, k, 1 - SLOPE_STEP))
          .add(knots[k + 1]);
    }
    return strikes.build().toArray();
  }

  private static double within(double[] knots, int interval, double share) {
    return knots[interval] + share * (knots[interval + 1] - knots[interval]);
  }

  /** The loss of the tranche on an interval; 1 before the first and 0 after the last. */
  private double slope(int interval) {
    if (interval < 0 || interval + 1 == knots.length) {
      return interval < 0 ? 1 : 0;
    }
    return (values[interval + 1] - values[interval]) / (knots[interval + 1] - knots[interval]);
  }

  /** How far the Gaussian slope at one end differs from its chord's. */
  private double excessSlope(int interval, double share) {
    double distance = SLOPE_STEP * (knots[interval + 1] - knots[interval]);
    return Math.max(0, aboveChord(interval, within(knots, interval, share)) / distance);
  }

  private double aboveChord(int interval, double strike) {
    DoubleUnaryOperator gaussian = gaussians.get(interval);
    double left = gaussian.applyAsDouble(knots[interval]);
    double right = gaussian.applyAsDouble(knots[interval + 1]);
    double share = (strike - knots[interval]) / (knots[interval + 1] - knots[interval]);
    return gaussian.applyAsDouble(strike) - left - share * (right - left);
  }

  public double value(double strike) {
    int found = Arrays.binarySearch(knots, Math.min(strike, knots[knots.length - 1]));
    if (found >= 0) {
      return values[found];
    }
    int k = -found - 2;
    return values[k] + slope(k) * (strike - knots[k]) + share(k) * aboveChord(k, strike);
  }

  /** How much of its Gaussian curve's curvature an interval keeps. */
  double share(int interval) {
    return Math.min(shareAtKnot[interval], shareAtKnot[interval + 1]);
  }

  /** Where the knots that a tranche touches allow no increasing, concave curve. */
  @Nullable String arbitrage(double from, double to, double tolerance, PastLosses past) {
    int top = knots.length - 2;
    for (int k = 1; k <= top; k++) {
      // The top interval is not quoted, so its excess is no fault of the quote below it.
      boolean isTouched = from < knots[k + 1] && to > knots[k == top ? k : k - 1];
      if (isTouched && slope(k) > slope(k - 1) + tolerance) {
        return "arbitrage: the base correlations imply a higher expected loss for "
            + span(k, past)
            + (k == top ? ", which ends at the pool's largest loss," : "")
            + " than for "
            + span(k - 1, past);
      }
    }
    for (int k = 0; k <= top; k++) {
      boolean isTouched = from < knots[k + 1] && to > knots[k];
      if (isTouched && (slope(k) < -tolerance || slope(k) > 1 + tolerance)) {
        return "arbitrage: the base correlations imply a loss outside 0-100% of the "
            + span(k, past)
            + " tranche";
      }
    }
    return null;
  }

  private String span(int interval, PastLosses past) {
    DoubleUnaryOperator shown = knot -> Math.round(1e6 * past.originalStrike(knot)) / 1e6;
    return Numerals.span(
        shown.applyAsDouble(knots[interval]), shown.applyAsDouble(knots[interval + 1]));
  }
}
