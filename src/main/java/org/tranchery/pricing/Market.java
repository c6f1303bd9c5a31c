package org.tranchery.pricing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Dependence;
import org.tranchery.domain.Quote;
import org.tranchery.domain.Tranche;
import org.tranchery.loss.Layers;
import org.tranchery.loss.LossEngine;
import org.tranchery.loss.Losses;

/** One snapshot's quotes as upfronts and base correlations, under one Gaussian loss method. */
public final class Market {
  private final QuoteLadder ladder;
  private final LossEngine engine;
  private final Legs legs;
  private final Bootstrap bootstrap;
  private final double[] upfronts;
  private final Implied[] base;

  public Market(QuoteLadder ladder, LossEngine engine, Legs legs) {
    this.ladder = ladder;
    this.engine = engine;
    this.legs = legs;
    bootstrap =
        new Bootstrap(
            ladder,
            legs,
            (quote, angle) -> gaussian(Angle.rho(angle), ladder.baseLayers(quote))[0],
            engine.noise());
    upfronts = new double[ladder.size()];
    base = new Implied[ladder.size()];
    for (int i = 0; i < base.length; i++) {
      Quote quote = ladder.quote(i);
      if (quote.kind() == Quote.Kind.BASE_CORRELATION || isEquityCorrelation(quote)) {
        base[i] = bootstrap.at(i, Angle.of(quote.value()), quote.value());
        upfronts[i] = upfrontOnCurve(i, 0);
      } else {
        upfronts[i] = quotedUpfront(i);
        Implied near = i == 0 ? Implied.none(Implied.Status.GAP) : base[i - 1];
        base[i] = bootstrap.fromUpfront(i, upfronts[i], base, near);
      }
    }
  }

  private static boolean isEquityCorrelation(Quote quote) {
    return quote.kind() == Quote.Kind.COMPOUND_CORRELATION && quote.attachment() == 0;
  }

  private double quotedUpfront(int index) {
    Quote quote = ladder.quote(index);
    if (quote.kind() != Quote.Kind.COMPOUND_CORRELATION) {
      return quote.kind() == Quote.Kind.PRICE ? 1 - quote.value() : quote.value();
    }
    BaseLeg[] ends = gaussian(quote.value(), Layers.of(List.of(ladder.tranches().get(index))));
    return legs.upfront(ends[0], ends[1], quote.width(), 0);
  }

  private double upfrontOnCurve(int index, double runningSpread) {
    BaseLeg lower = bootstrap.footing(index, base);
    BaseLeg upper = base[index].leg();
    return lower == null || upper == null
        ? Double.NaN
        : legs.upfront(lower, upper, ladder.quote(index).width(), runningSpread);
  }

  /** The Gaussian base tranches at one correlation. */
  BaseLeg[] gaussian(double rho, Layers layers) {
    return legs.atStrikes(
        engine.expectedLosses(Dependence.gaussian(rho), legs.hazardShares(), layers));
  }

  public QuoteLadder ladder() {
    return ladder;
  }

  public Legs legs() {
    return legs;
  }

  double noise() {
    return engine.noise();
  }

  /** At the quote's own running spread; NaN for a base correlation that stands on none. */
  public double upfront(int quote) {
    return upfronts[quote];
  }

  public Implied base(int quote) {
    return base[quote];
  }

  /** The market's price of a quoted tranche at that tranche's running spread, where it is known. */
  public @Nullable Double price(Tranche tranche) {
    for (int i = 0; i < base.length; i++) {
      if (ladder.spans(i, tranche.attachment(), tranche.detachment())) {
        double spread = tranche.runningSpread();
        boolean isAsQuoted = spread == ladder.quote(i).runningSpread();
        double upfront = isAsQuoted ? upfronts[i] : upfrontOnCurve(i, spread);
        return Double.isNaN(upfront) ? null : 1 - upfront;
      }
    }
    return null;
  }

  /** A model's values of the quoted tranches. */
  public QuoteValues values(LossModel model) {
    List<Losses> byDate = model.expectedLosses(legs.hazardShares(), ladder.layers());
    return new QuoteValues(
        ladder, legs, legs.atStrikes(byDate), byDate.get(byDate.size() - 1).warnings());
  }
}
