package org.tranchery.pricing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.tranchery.deal.DatedTerm;
import org.tranchery.market.DiscountCurve;

/**
 * A part of an ISDA premium period in which the forward rate is flat. Money is valued on the
 * settlement date.
 *
 * @param accrualStart the time from which a default in it has accrued: half a day before the
 *     period's first day starts
 * @param coupon the value of the period's premium, which is paid on what survives to {@code end}; 0
 *     unless the period ends there
 */
record AccrualInterval(
    double start,
    double end,
    double discountAtStart,
    double forwardRate,
    double accrualStart,
    double coupon) {
  /** Year fractions of premium in a year of model time. */
  static final double ACCRUAL_RATE = 365 / DatedTerm.DAYS_PER_YEAR;

  private static final double HALF_DAY = 0.5 / 365;

  /** From time 0 to the maturity, also cut at {@code cuts}. */
  static List<AccrualInterval> of(DatedTerm term, DiscountCurve discount, double[] cuts) {
    double[] knots =
        DoubleStream.concat(Arrays.stream(cuts), Arrays.stream(discount.knots()))
            .sorted()
            .toArray();
    double settlement = discount.factor(term.years(term.settlement()));
    List<AccrualInterval> intervals = new ArrayList<>();
    int knot = 0;
    double start = 0;
    for (DatedTerm.Period period : term.periods()) {
      double periodEnd = term.years(period.lastDay());
      double coupon =
          period.yearFraction() * discount.factor(term.years(period.payment())) / settlement;
      double accrualStart = term.years(period.firstDay().minusDays(1)) - HALF_DAY;
      while (start < periodEnd) {
        while (knot < knots.length && knots[knot] <= start) {
          knot++;
        }
        double end = knot < knots.length ? Math.min(knots[knot], periodEnd) : periodEnd;
        intervals.add(
            new AccrualInterval(
                start,
                end,
                discount.factor(start) / settlement,
                discount.forwardRate((start + end) / 2),
                accrualStart,
                end == periodEnd ? coupon : 0));
        start = end;
      }
    }
    return intervals;
  }

  double discount(double time) {
    return time == start
        ? discountAtStart
        : discountAtStart * Math.exp(-forwardRate * (time - start));
  }

  /** The year fraction that a default at this time pays. */
  double accrual(double time) {
    return ACCRUAL_RATE * (time - accrualStart);
  }
}
