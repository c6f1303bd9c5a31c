package org.tranchery.portfolio;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.PastDefaults;
import org.tranchery.deal.PastLosses;
import org.tranchery.deal.Pool;
import org.tranchery.deal.Tranche;
import org.tranchery.market.MarketData;

/**
 * Takes past defaults out of a deal. What is left is a deal like any other: the survivors, under
 * tranches whose strikes are fractions of what is left of the capital structure. Its figures per
 * unit of tranche are the original's per unit outstanding.
 */
public final class RemainingDeal {
  private RemainingDeal() {}

  /**
   * Null where the deal has matured, or no notional survives. Its book is left to {@link #tranche}.
   */
  public static @Nullable Portfolio of(Portfolio portfolio) {
    Deal deal = portfolio.deal();
    if (deal.term() instanceof DatedTerm dated && dated.hasMatured()) {
      return null;
    }
    PastDefaults defaults = deal.defaults();
    if (defaults.isEmpty()) {
      return portfolio;
    }
    MarketData market = portfolio.market();
    Pool survivors;
    if (deal.pool() instanceof ListedPool listed) {
      int[] alive = defaults.survivors(listed);
      if (Arrays.stream(alive).allMatch(i -> listed.notional(i) == 0)) {
        return null;
      }
      survivors = listed.select(alive);
      market =
          market.withCreditCurves(
              Arrays.stream(alive).mapToObj(market.creditCurves()::get).toList());
    } else {
      HomogeneousPool pool = (HomogeneousPool) deal.pool();
      long alive = pool.obligorCount() - defaults.count();
      if (alive <= 0) {
        return null;
      }
      survivors =
          new HomogeneousPool(
              pool.notional() * (double) alive / (double) pool.obligorCount(),
              alive,
              pool.recovery());
    }
    Deal remaining =
        new Deal(
            deal.id(),
            survivors,
            deal.term(),
            List.of(),
            deal.source(),
            PastDefaults.NONE,
            pastLosses(deal, defaults));
    return new Portfolio(remaining, market, portfolio.warnings(), portfolio.reference());
  }

  /** What these of the original pool's defaults have cost. */
  public static PastLosses pastLosses(Deal deal, PastDefaults defaults) {
    double notional = deal.pool().notional();
    double gone = (double) defaults.count() / (double) deal.pool().obligorCount();
    double recovered = gone * defaults.recovery();
    if (deal.pool() instanceof ListedPool listed) {
      for (int i : defaults.defaulted(listed)) {
        gone += listed.notional(i) / notional;
        recovered += listed.notional(i) / notional * listed.recovery(i);
      }
    }
    return new PastLosses(notional, gone - recovered, deal.isWrittenDown() ? recovered : 0);
  }

  /** The tranche must have some notional outstanding. */
  public static Tranche tranche(Tranche original, PastLosses past) {
    return new Tranche(
        original.id(),
        past.remainingStrike(original.attachment()),
        past.remainingStrike(original.detachment()),
        original.runningSpread(),
        original.position());
  }
}
