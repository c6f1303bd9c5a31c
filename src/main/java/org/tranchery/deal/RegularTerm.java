package org.tranchery.deal;

import org.tranchery.check.Limits;
import org.tranchery.check.Require;

/**
 * A term in years, with equal periods.
 *
 * @param paymentsPerYear 0 pays continuously
 */
public record RegularTerm(double horizonYears, int paymentsPerYear) implements Term {
  public RegularTerm {
    Require.positive("horizon_years", horizonYears);
    Require.between("horizon_years", horizonYears, 0, Limits.HORIZON_YEARS);
    Require.between("payments_per_year", paymentsPerYear, 0, Limits.PAYMENTS_PER_YEAR);
  }
}
