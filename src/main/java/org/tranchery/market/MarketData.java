package org.tranchery.market;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import org.tranchery.check.Limits;
import org.tranchery.check.Require;

/**
 * What the market says of one deal on one date.
 *
 * @param id the {@code market_id} of the quotes
 * @param creditCurves one for each obligor of a listed pool, in the pool's order; one for a
 *     homogeneous pool
 * @param quotes sorted by seniority; empty where the market has none
 */
public record MarketData(
    String id, List<CreditCurve> creditCurves, DiscountCurve discountCurve, List<Quote> quotes)
    implements Serializable {
  public MarketData {
    Require.between("the number of quotes", quotes.size(), 0, Limits.TRANCHES);
    quotes =
        quotes.stream()
            .sorted(
                Comparator.comparingDouble(Quote::detachment)
                    .thenComparingDouble(Quote::attachment))
            .toList();
  }

  public MarketData withCreditCurves(List<CreditCurve> curves) {
    return new MarketData(id, curves, discountCurve, quotes);
  }

  public MarketData withDiscountCurve(DiscountCurve curve) {
    return new MarketData(id, creditCurves, curve, quotes);
  }

  public MarketData withQuotes(List<Quote> others) {
    return new MarketData(id, creditCurves, discountCurve, others);
  }
}
