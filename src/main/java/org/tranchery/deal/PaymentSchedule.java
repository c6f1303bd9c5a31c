package org.tranchery.deal;

import java.util.Arrays;

/** Premium dates in years from today, ascending; each period starts at the date before. */
public record PaymentSchedule(double[] dates) {

  /** The term must have periods. A dated one's end on their last accrued days. */
  public static PaymentSchedule of(Term term) {
    if (term instanceof DatedTerm dated) {
      return new PaymentSchedule(
          dated.periods().stream().mapToDouble(period -> dated.years(period.lastDay())).toArray());
    }
    return regular(term.horizonYears(), ((RegularTerm) term).paymentsPerYear());
  }

  /** Equal periods that run back from the horizon, so that any stub comes first. */
  public static PaymentSchedule regular(double horizon, int paymentsPerYear) {
    int count = Math.max(1, (int) Math.ceil(horizon * paymentsPerYear - 1e-9));
    double[] dates = new double[count];
    Arrays.setAll(dates, i -> horizon - (count - 1.0 - i) / paymentsPerYear);
    return new PaymentSchedule(dates);
  }
}
