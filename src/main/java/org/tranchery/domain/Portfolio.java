package org.tranchery.domain;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one portfolio on one date. Quotes and tranches are sorted by seniority.
 *
 * @param term null for one period with no discounting
 * @param quotes empty where the market has none
 * @param tranches the book to price; empty to price the quoted tranches
 * @param source where the portfolio was read, for messages
 */
public record Portfolio(
    String id,
    Pool pool,
    @Nullable Term term,
    String marketId,
    List<Quote> quotes,
    List<Tranche> tranches,
    String source)
    implements Serializable {
  public Portfolio {
    Require.between("the number of tranches", tranches.size(), 0, Limits.TRANCHES);
    Require.between("the number of quotes", quotes.size(), 0, Limits.TRANCHES);
    quotes =
        quotes.stream()
            .sorted(
                Comparator.comparingDouble(Quote::detachment)
                    .thenComparingDouble(Quote::attachment))
            .toList();
    tranches =
        tranches.stream()
            .sorted(
                Comparator.comparingDouble(Tranche::detachment)
                    .thenComparingDouble(Tranche::attachment)
                    .thenComparing(Tranche::id))
            .toList();
  }
}
