package org.tranchery.risk;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.tranchery.deal.Tranche;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.MarketData;
import org.tranchery.pricing.LegTerms;
import org.tranchery.pricing.Legs;

/**
 * A deal's legs, and their derivative in a parallel shift of the zero rates, on the same dates.
 *
 * @param ofSpreads the legs for derivatives in the spreads
 * @param ofJumps and for jumps to default
 */
record DateWeights(Legs legs, Legs perRate, Legs ofSpreads, Legs ofJumps) {
  /**
   * The legs are so nearly linear in the rates that a difference this small is their derivative.
   */
  private static final double RATE_STEP = 1e-7;

  /** The step is towards a rate of zero, so that it stays within a flat rate's limits. */
  static DateWeights of(Risk.Request request, int refinement) {
    Legs legs = LegTerms.of(request.deal(), request.market()).legs(refinement);
    DiscountCurve discount = request.market().discountCurve();
    double step = -Math.copySign(RATE_STEP, discount.forwardRate(0));
    MarketData shifted = request.market().withDiscountCurve(discount.shifted(step));
    Legs moved = LegTerms.of(request.deal(), shifted).legs(refinement);
    double[] protection = new double[legs.times().length];
    double[] annuity = new double[protection.length];
    Arrays.setAll(
        protection, i -> (moved.protectionWeights()[i] - legs.protectionWeights()[i]) / step);
    Arrays.setAll(annuity, i -> (moved.annuityWeights()[i] - legs.annuityWeights()[i]) / step);
    double full = (moved.fullAnnuity() - legs.fullAnnuity()) / step;
    return new DateWeights(
        legs, new Legs(legs.times(), protection, annuity, full, legs.lifeWeights()), legs, legs);
  }

  /**
   * Adds a multiple of a figure at one date to a tranche's upfront.
   *
   * @param protection 1 for a loss, and 0 for a write-down, which costs only premium
   */
  void add(
      Response upfront,
      Tranche tranche,
      Response figure,
      int date,
      double protection,
      double multiple) {
    ToDoubleFunction<Legs> weightIn =
        some ->
            multiple
                * (protection * some.protectionWeights()[date]
                    + tranche.runningSpread() * some.annuityWeights()[date]);
    upfront.add(
        figure,
        weightIn.applyAsDouble(legs),
        weightIn.applyAsDouble(perRate),
        weightIn.applyAsDouble(ofSpreads),
        weightIn.applyAsDouble(ofJumps));
  }
}
