package org.tranchery.deal;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Limits;
import org.tranchery.check.Require;

/**
 * A pool and the tranches on it.
 *
 * @param term null for one period with no premium and no discounting
 * @param tranches sorted by seniority; empty to price the market's quoted tranches
 * @param source where the deal was read, for messages
 * @param defaults the obligors of the pool that are gone; none once they have been taken out of it
 * @param past what those that were taken out cost; the tranches then have remaining strikes
 */
public record Deal(
    String id,
    Pool pool,
    @Nullable Term term,
    List<Tranche> tranches,
    String source,
    PastDefaults defaults,
    PastLosses past)
    implements Serializable {
  public Deal {
    Require.between("the number of tranches", tranches.size(), 0, Limits.TRANCHES);
    tranches =
        tranches.stream()
            .sorted(
                Comparator.comparingDouble(Tranche::detachment)
                    .thenComparingDouble(Tranche::attachment)
                    .thenComparing(Tranche::id))
            .toList();
  }

  /** A deal as it was written, on its original pool. */
  public Deal(
      String id,
      Pool pool,
      @Nullable Term term,
      List<Tranche> tranches,
      String source,
      PastDefaults defaults) {
    this(id, pool, term, tranches, source, defaults, new PastLosses(pool.notional(), 0, 0));
  }

  public Deal(String id, Pool pool, @Nullable Term term, List<Tranche> tranches, String source) {
    this(id, pool, term, tranches, source, PastDefaults.NONE);
  }

  public Deal withTerm(@Nullable Term other) {
    return new Deal(id, pool, other, tranches, source, defaults, past);
  }

  /** On another original pool. */
  public Deal withPool(Pool other, PastDefaults gone) {
    return new Deal(id, other, term, tranches, source, gone);
  }

  public Deal withTranches(List<Tranche> others) {
    return new Deal(id, pool, term, others, source, defaults, past);
  }

  /**
   * The money of which losses and strikes are fractions. It exceeds the pool's by any past
   * recoveries that wrote nothing down.
   */
  public double notional() {
    return isWrittenDown() ? pool.notional() : past.notional() * past.share();
  }

  /** Whether recoveries and repayments write the tranches down from the top. */
  public boolean isWrittenDown() {
    return term instanceof DatedTerm || pool.amortises() || past.writeDown() > 0;
  }

  /** In years. */
  public double horizon() {
    return Term.horizonOf(term);
  }
}
