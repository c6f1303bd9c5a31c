package org.tranchery.domain;

import java.io.Serializable;

/**
 * A portfolio's time dimension.
 *
 * @param discountRate continuously compounded
 * @param paymentsPerYear 0 pays continuously
 */
public record Term(double horizonYears, double discountRate, int paymentsPerYear)
    implements Serializable {
  public Term {
    Require.positive("horizon_years", horizonYears);
    Require.between("horizon_years", horizonYears, 0, Limits.HORIZON_YEARS);
    Require.between("discount_rate", discountRate, -1, 1);
    Require.between("payments_per_year", paymentsPerYear, 0, Limits.PAYMENTS_PER_YEAR);
  }
}
