package org.tranchery.deal;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Limits;
import org.tranchery.check.Require;

/**
 * One borrower or name on its way into a {@link ListedPool}. Its loans default together.
 *
 * @param loadings empty where it has none
 */
public record Obligor(String id, List<Facility> loans, @Nullable String sector, double... loadings)
    implements Serializable {
  public Obligor {
    Require.that(!loans.isEmpty(), "the number of loans", 0, "must be at least 1");
    loans = FacilityColumns.sorted(loans);
    Require.that(
        loadings.length <= Limits.FACTORS,
        "the number of loadings",
        loadings.length,
        "the limit is " + Limits.FACTORS);
    double squares = 0;
    for (double loading : loadings) {
      squares += loading * loading;
    }
    Require.that(squares < 1, "the sum of squared loadings", squares, "must be below 1");
  }

  /** A name with a fixed balance, in no sector. */
  public Obligor(String id, double notional, double recovery, double... loadings) {
    this(id, List.of(new Facility(notional, recovery, Repayment.NONE)), null, loadings);
  }

  /** Today's balance of all its loans. */
  public double notional() {
    double sum = 0;
    for (Facility loan : loans) {
      sum += loan.notional();
    }
    return sum;
  }

  /** Of its loans, weighted by today's balance. */
  public double recovery() {
    double notional = notional();
    if (loans.size() == 1 || notional == 0) {
      return loans.get(0).recovery();
    }
    double recovered = 0;
    for (Facility loan : loans) {
      recovered += loan.notional() * loan.recovery();
    }
    return recovered / notional;
  }

  boolean repays() {
    return loans.stream().anyMatch(loan -> loan.repayment().repays());
  }
}
