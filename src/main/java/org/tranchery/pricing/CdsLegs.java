package org.tranchery.pricing;

import java.util.List;
import org.tranchery.deal.DatedTerm;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.HazardCurve;

/**
 * The legs of a single-name CDS under the ISDA standard model. Where hazard h and forward rate f
 * are flat, the value of a default decays as exp(-(h + f) t), so both integrals have closed forms.
 */
public final class CdsLegs {
  private final List<AccrualInterval> intervals;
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
    intervals = AccrualInterval.of(term, discount, new double[0]);
    accrued = term.accrued();
  }

  public Values on(CreditCurve curve) {
    double[] knots = curve.knots();
    int knot = 0;
    double protection = 0;
    double annuity = 0;
    double hazardSoFar = 0;
    double survival = 1;
    for (AccrualInterval interval : intervals) {
      for (double start = interval.start(), end = start;
          start < interval.end() && survival > 0;
          start = end) {
        while (knot < knots.length && knots[knot] <= start) {
          knot++;
        }
        end = knot < knots.length ? Math.min(knots[knot], interval.end()) : interval.end();
        double hazard = Math.min(curve.cumulativeHazard(end) - hazardSoFar, HazardCurve.CERTAIN);
        double decay = hazard + interval.forwardRate() * (end - start);
        double atStart = hazard * survival * interval.discount(start);
        double mean = decay == 0 ? 1 : -Math.expm1(-decay) / decay;
        protection += atStart * mean;
        annuity +=
            atStart
                * (interval.accrual(start) * mean
                    + (interval.accrual(end) - interval.accrual(start)) * firstMoment(decay, mean));
        hazardSoFar += hazard;
        survival = Math.exp(-hazardSoFar);
      }
      annuity += interval.coupon() * survival;
    }
    return new Values(protection, annuity - accrued);
  }

  /**
   * ∫ u exp(-x u) du over [0, 1], from the mean ∫ exp(-x u) du; by its series where that would
   * cancel.
   */
  private static double firstMoment(double x, double mean) {
    return Math.abs(x) < 1e-3
        ? 0.5 - x * (1.0 / 3 - x * (1.0 / 8 - x / 30))
        : (mean * (1 + x) - 1) / x;
  }
}
