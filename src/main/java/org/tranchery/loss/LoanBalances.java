package org.tranchery.loss;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Refusal;
import org.tranchery.deal.Deal;
import org.tranchery.deal.Facility;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.PaymentSchedule;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Term;
import org.tranchery.math.Vectors;

/**
 * What the obligors of an amortising pool owe, as fractions of the pool. A default loses the
 * balance at the middle of its period, even where a loan ends within that period.
 */
final class LoanBalances {
  /** In years. A date that differs from a period's end only by rounding is that end. */
  private static final double SAME_TIME = 1e-9;

  private final ListedPool pool;
  private final double notional;
  private final double[] ends;
  private final double[] middles;

  /** By period: what a default leaves unpaid, and the part of that which is lost. */
  record AtDefault(double[] balances, double[] losses) {}

  LoanBalances(Deal deal, ListedPool pool) {
    this.pool = pool;
    notional = deal.notional();
    ends = periodEnds(deal.term());
    middles = new double[ends.length];
    Arrays.setAll(middles, k -> ((k == 0 ? 0 : ends[k - 1]) + ends[k]) / 2);
  }

  private static double[] periodEnds(@Nullable Term term) {
    if (term == null) {
      throw new Refusal(
          Refusal.Code.UNSUPPORTED_MODEL,
          "the loans have terms or prepay, but the portfolio has no horizon_years or maturity to repay them by; give one");
    }
    if (term instanceof RegularTerm regular && regular.paymentsPerYear() == 0) {
      throw new Refusal(
          Refusal.Code.UNSUPPORTED_MODEL,
          "the loans have terms or prepay, so a default loses the balance at the middle of its period, but payments_per_year 0 has no periods; give 12 for monthly ones");
    }
    return PaymentSchedule.of(term).dates();
  }

  /** The periods that have begun before a time; at least one. */
  int periodsBy(double time) {
    int found = Arrays.binarySearch(ends, time - SAME_TIME);
    return Math.min(ends.length, found < 0 ? -found : found + 1);
  }

  double end(int period) {
    return ends[period];
  }

  /** In the first so many periods. */
  AtDefault atDefault(int obligor, int periods) {
    AtDefault sums = new AtDefault(new double[periods], new double[periods]);
    double[] shares = new double[periods];
    for (Facility loan : pool.loans(obligor)) {
      loan.repayment().balances(middles, shares);
      Vectors.addScaled(sums.balances, loan.notional() / notional, shares);
      Vectors.addScaled(sums.losses, loan.notional() * (1 - loan.recovery()) / notional, shares);
    }
    return sums;
  }

  /** What an obligor owes at each time, if it survives. */
  double[] owed(int obligor, double... times) {
    double[] sums = new double[times.length];
    double[] shares = new double[times.length];
    for (Facility loan : pool.loans(obligor)) {
      loan.repayment().balances(times, shares);
      Vectors.addScaled(sums, loan.notional() / notional, shares);
    }
    return sums;
  }

  /** A number that sorts obligors of the same loans next to each other. */
  double fingerprint(int obligor) {
    return Arrays.stream(owed(obligor, middles[0], middles[ends.length / 2], ends[ends.length - 1]))
        .sum();
  }

  boolean haveSameLoans(int obligor, int other) {
    return pool.loans(obligor).equals(pool.loans(other));
  }
}
