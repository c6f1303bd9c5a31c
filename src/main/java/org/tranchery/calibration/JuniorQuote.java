package org.tranchery.calibration;

import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.tranchery.copula.Copula;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.domain.Quote;
import org.tranchery.domain.Refusal;
import org.tranchery.domain.Words;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.Layers;
import org.tranchery.loss.LossEngine;
import org.tranchery.math.MonotonePieces;
import org.tranchery.pricing.Angle;
import org.tranchery.pricing.BaseLeg;
import org.tranchery.pricing.Implied;
import org.tranchery.pricing.ImpliedCorrelations;
import org.tranchery.pricing.Legs;
import org.tranchery.pricing.Market;
import org.tranchery.pricing.QuoteLadder;

/** Solves for the correlation at which a copula reprices the most junior quote. */
final class JuniorQuote {
  private static final int SCAN_INTERVALS = 20;

  private final Market market;
  private final LossEngine engine;
  private final Quote quote;

  /** Whether the quote prices a base tranche, whose cost falls steadily with correlation. */
  private final boolean isBase;

  private final Layers layers;
  private final double cost;

  JuniorQuote(Market market, LossEngine engine) {
    this.market = market;
    this.engine = engine;
    QuoteLadder ladder = market.ladder();
    quote = ladder.quote(0);
    isBase = quote.attachment() == 0 || quote.kind() == Quote.Kind.BASE_CORRELATION;
    layers = isBase ? ladder.baseLayers(0) : Layers.of(ladder.tranches().subList(0, 1));
    cost =
        quote.kind() == Quote.Kind.BASE_CORRELATION
            ? Objects.requireNonNull(market.base(0).leg()).protection()
            : quote.width()
                * (market.upfront(0) + quote.runningSpread() * market.legs().fullAnnuity());
  }

  /** Refuses a quote whose price is the same at every correlation. */
  void requireTelling() {
    if (market.base(0).isOk()) {
      return;
    }
    Copula gaussian = CopulaFamily.GAUSSIAN.create(Double.NaN);
    double range = Math.abs(cost(gaussian, 0) - cost(gaussian, Angle.of(0.9)));
    boolean isFlat = range <= Math.min(engine.noise(), Accuracy.LISTED) * quote.width();
    if (isFlat) {
      throw new Refusal(
          Refusal.Code.NO_FIT,
          "rho cannot be calibrated: the price of the most junior quote, "
              + market.ladder().name(0)
              + ", does not depend on it, as when the tranche covers every possible loss or default is"
              + " certain or impossible; give rho a number",
          quote.source());
    }
  }

  /** The lowest root in [0, 0.999]; NaN where there is none. */
  double rho(Copula copula) {
    DoubleUnaryOperator excess = angle -> cost(copula, angle) - cost;
    double noise = engine.noise() * quote.width();
    if (!isBase) {
      List<MonotonePieces.Root> roots =
          new MonotonePieces(excess, ImpliedCorrelations.scan(SCAN_INTERVALS), noise).roots(0);
      return roots.isEmpty() ? Double.NaN : Angle.rho(roots.get(0).at());
    }
    Implied near = market.base(0);
    double guess = near.isOk() ? Angle.of(near.rho()) : 0.5;
    double slope = near.isOk() ? near.slope() : -0.5 * Math.abs(cost) - 1e-12;
    double angle = Angle.search(0, engine.noise()).solve(excess, guess, slope);
    return Double.isNaN(angle) && Math.abs(excess.applyAsDouble(0)) <= noise ? 0 : Angle.rho(angle);
  }

  /** Why {@link #rho} found nothing. */
  String miss(Copula copula) {
    String prices =
        isBase
            ? ": the model's prices run from "
                + price(cost(copula, 0))
                + " to "
                + price(cost(copula, Angle.MAX))
            : "";
    return "no rho between 0 and 0.999 reprices the most junior quote, "
        + market.ladder().name(0)
        + ", at a price of "
        + price(cost)
        + prices;
  }

  private String price(double someCost) {
    double width = isBase ? quote.detachment() : quote.width();
    return Words.number(
        1 - someCost / width + quote.runningSpread() * market.legs().fullAnnuity(), 6);
  }

  private double cost(Copula copula, double angle) {
    Legs legs = market.legs();
    Dependence dependence = new Dependence(copula, Angle.rho(angle));
    BaseLeg[] ends = legs.atStrikes(engine.expectedLosses(dependence, legs.hazardShares(), layers));
    double spread = quote.runningSpread();
    return isBase ? ends[0].cost(spread) : ends[1].cost(spread) - ends[0].cost(spread);
  }
}
