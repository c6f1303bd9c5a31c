package org.tranchery.pricing;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.tranchery.deal.DatedTerm;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.HazardCurve;

/**
 * The legs of a single-name CDS under the ISDA standard model. Where hazard h and forward rate f
 * are flat, the value of a default decays as exp(-(h + f) t), so both integrals have closed forms.
 */
public final class CdsLegs {
  /** Below this decay, nine terms of the exponential's series reach the last digit. */
  private static final double SMALL_DECAY = 0.1;

  private final AccrualInterval[] intervals;

  /** By interval: its coupon over the discount factor at its end. */
  private final double[] forwardCoupons;

  private final double accrued;

  /**
   * Clean values on the settlement date.
   *
   * @param protection of 1 paid on default
   */
  public record Values(double protection, double annuity) {
    public double upfront(double recovery, double runningSpread) {
      return (1 - recovery) * protection - runningSpread * annuity;
    }
  }

  public CdsLegs(DatedTerm term, DiscountCurve discount) {
    intervals = AccrualInterval.of(term, discount, new double[0]).toArray(AccrualInterval[]::new);
    forwardCoupons =
        Arrays.stream(intervals).mapToDouble(i -> i.coupon() / i.discount(i.end())).toArray();
    accrued = term.accrued();
  }

  public Values on(CreditCurve curve) {
    return upTo(curve, intervals[intervals.length - 1].end()).values();
  }

  /**
   * The legs at any flat hazard after a time, and on a curve before it. That part is valued once.
   */
  public DoubleFunction<Values> after(CreditCurve curve, double time) {
    Sums before = upTo(curve, time);
    return rate -> {
      Sums sums = new Sums(before);
      sums.advance(rate, Double.POSITIVE_INFINITY);
      return sums.values();
    };
  }

  private Sums upTo(CreditCurve curve, double time) {
    Sums sums = new Sums();
    double[] knots = curve.knots();
    double start = 0;
    double hazardSoFar = 0;
    for (int knot = 0; start < time && sums.discountedSurvival > 0; knot++) {
      double end = knot < knots.length ? Math.min(knots[knot], time) : time;
      if (end > start) {
        double hazard = curve.cumulativeHazard(end);
        sums.advance((hazard - hazardSoFar) / (end - start), end);
        start = end;
        hazardSoFar = hazard;
      }
    }
    return sums;
  }

  /** The legs up to some time. */
  private final class Sums {
    private int index;
    private double time;
    private double protection;
    private double annuity;
    double discountedSurvival = intervals[0].discountAtStart();

    Sums() {}

    Sums(Sums other) {
      index = other.index;
      time = other.time;
      protection = other.protection;
      annuity = other.annuity;
      discountedSurvival = other.discountedSurvival;
    }

    /** At a flat hazard, to a later time or to the maturity. */
    void advance(double rate, double until) {
      while (index < intervals.length && time < until) {
        AccrualInterval interval = intervals[index];
        boolean isWhole = interval.end() <= until;
        double end = isWhole ? interval.end() : until;
        add(Math.min(rate * (end - time), HazardCurve.CERTAIN), interval, end - time);
        annuity += isWhole ? forwardCoupons[index++] * discountedSurvival : 0;
        time = end;
      }
    }

    /** With x the decay over the step, it takes ∫ exp(-x u) du and ∫ u exp(-x u) du over [0, 1]. */
    private void add(double hazard, AccrualInterval interval, double length) {
      double x = hazard + interval.forwardRate() * length;
      boolean isSmall = Math.abs(x) < SMALL_DECAY;
      double tail = isSmall ? seriesTail(x) : 0;
      double mean = isSmall ? 1 - x * tail : -Math.expm1(-x) / x;
      double moment = mean - (isSmall ? tail : (1 - mean) / x);
      double atStart = hazard * discountedSurvival;
      protection += atStart * mean;
      annuity +=
          atStart
              * (interval.accrual(time) * mean + AccrualInterval.ACCRUAL_RATE * length * moment);
      discountedSurvival *= isSmall ? 1 - x * mean : Math.exp(-x);
    }

    Values values() {
      return new Values(protection, annuity - accrued);
    }
  }

  /** (exp(-x) - 1 + x) / x² = Σ (-x)ⁿ / (n + 2)!. */
  private static double seriesTail(double x) {
    double x2 = x * x;
    double low = (1.0 / 2 - x * (1.0 / 6)) + x2 * (1.0 / 24 - x * (1.0 / 120));
    double high =
        (1.0 / 720 - x * (1.0 / 5_040))
            + x2 * (1.0 / 40_320 - x * (1.0 / 362_880) + x2 * (1.0 / 3_628_800));
    return low + x2 * x2 * high;
  }
}
