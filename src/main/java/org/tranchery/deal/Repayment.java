package org.tranchery.deal;

import java.io.Serializable;
import org.tranchery.check.Require;

/**
 * How a loan's balance falls while its obligor survives.
 *
 * @param termYears what is left of the loan; infinite for a bullet with no end
 * @param coupon annual, paid monthly; only an annuity's balance depends on it
 * @param prepaymentRate the share of the balance that is prepaid each year
 */
public record Repayment(
    double termYears, Amortisation amortisation, double coupon, double prepaymentRate)
    implements Serializable {
  /** A balance that never falls. */
  public static final Repayment NONE =
      new Repayment(Double.POSITIVE_INFINITY, Amortisation.BULLET, 0, 0);

  /** In years. A date that differs from the term's end only by rounding is that end. */
  private static final double SAME_TIME = 1e-9;

  public Repayment {
    Require.that(termYears >= 0, "the loan's term", termYears, "must not be negative");
    Require.that(
        amortisation == Amortisation.BULLET || Double.isFinite(termYears),
        "the loan's term",
        termYears,
        "must be finite unless the loan is a bullet");
    Require.between("coupon", coupon, -1, 12);
    Require.fraction("prepayment_rate", prepaymentRate);
  }

  /** Whether the balance ever falls. */
  public boolean repays() {
    return Double.isFinite(termYears) || prepaymentRate > 0;
  }

  /**
   * The share of today's balance that is left at a time in years. With a monthly rate r, an annuity
   * of n months has (1 - (1 + r)^(m - n)) / (1 - (1 + r)^-n) left after m, whole or not.
   */
  public double balance(double years) {
    if (years >= termYears - SAME_TIME) {
      return 0;
    }
    double scheduled = 1;
    if (amortisation == Amortisation.ANNUITY && coupon != 0) {
      double rate = 12 * Math.log1p(coupon / 12);
      scheduled = Math.expm1(rate * (years - termYears)) / Math.expm1(-rate * termYears);
    } else if (amortisation != Amortisation.BULLET) {
      scheduled = 1 - years / termYears;
    }
    return prepaymentRate == 0 ? scheduled : scheduled * Math.pow(1 - prepaymentRate, years);
  }
}
