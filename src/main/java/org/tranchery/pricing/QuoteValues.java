package org.tranchery.pricing;

import org.jspecify.annotations.Nullable;

/**
 * The quoted tranches under one model.
 *
 * @param atStrikes the base tranche at each strike of the ladder
 * @param warnings for each quote, as in {@link Losses}
 */
public record QuoteValues(
    QuoteLadder ladder, Legs legs, BaseLeg[] atStrikes, @Nullable String[] warnings) {

  /** The base tranche at a quote's detachment. */
  public BaseLeg base(int quote) {
    return atStrikes[ladder.layers().upper(quote)];
  }

  /** At the quote's own running spread. */
  public double upfront(int quote) {
    int lower = ladder.layers().lower(quote);
    return legs.upfront(
        lower < 0 ? BaseLeg.ZERO : atStrikes[lower],
        base(quote),
        ladder.quote(quote).width(),
        ladder.quote(quote).runningSpread());
  }
}
