package org.tranchery.deal;

import java.io.Serializable;
import java.util.Arrays;
import org.tranchery.check.Require;
import org.tranchery.math.GaussLegendre;
import org.tranchery.math.Vectors;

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

  /** With less interest than this over its term, an annuity is within 1e-8 of a linear loan. */
  private static final double NO_INTEREST = 5e-8;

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

  /** The share of today's balance that is left, integrated to a horizon, in years. */
  public double life(double horizon) {
    double end = Math.min(horizon, termYears);
    double[] times = Arrays.stream(GaussLegendre.PANEL.nodes()).map(x -> x * end).toArray();
    double[] shares = new double[times.length];
    balances(times, shares);
    return end * Vectors.dot(shares, GaussLegendre.PANEL.weights());
  }

  /**
   * Fills the share of today's balance that is left at each time in years, for as many times as
   * there are shares. With a monthly rate r, an annuity of n months has (1 - (1 + r)^(m - n)) / (1
   * - (1 + r)^-n) left after m, whole or not.
   */
  public void balances(double[] years, double[] shares) {
    double rate = amortisation == Amortisation.ANNUITY ? 12 * Math.log1p(coupon / 12) : 0;
    boolean paysInterest = rate != 0 && Math.abs(rate * termYears) > NO_INTEREST;
    double whole = paysInterest ? 1 - Math.exp(-rate * termYears) : 0;
    double logKept = Math.log1p(-prepaymentRate);
    for (int i = 0; i < shares.length; i++) {
      double time = years[i];
      if (time >= termYears - SAME_TIME) {
        shares[i] = 0;
        continue;
      }
      double scheduled = 1;
      if (paysInterest) {
        scheduled = (1 - Math.exp(rate * (time - termYears))) / whole;
      } else if (amortisation != Amortisation.BULLET) {
        scheduled = 1 - time / termYears;
      }
      shares[i] =
          prepaymentRate == 0 || time == 0 ? scheduled : scheduled * Math.exp(logKept * time);
    }
  }
}
