package org.tranchery.portfolio;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.deal.Deal;
import org.tranchery.market.MarketData;
import org.tranchery.text.Warnings;

/**
 * One row of the {@code portfolios} table on one date: a deal, and the market that values it.
 *
 * @param warnings doubts about the input, repeated on each price, calibration and risk row
 * @param reference the portfolio whose pool and market give a bespoke pool its correlations
 */
public record Portfolio(
    Deal deal, MarketData market, List<String> warnings, @Nullable Portfolio reference)
    implements Serializable {
  public Portfolio {
    warnings = List.copyOf(warnings);
  }

  public Portfolio(Deal deal, MarketData market, List<String> warnings) {
    this(deal, market, warnings, null);
  }

  public Portfolio(Deal deal, MarketData market) {
    this(deal, market, List.of());
  }

  public String id() {
    return deal.id();
  }

  /** The doubts about the input as one text; null where there is none. */
  public @Nullable String warning() {
    return Warnings.join(warnings.toArray(String[]::new));
  }
}
