package org.tranchery.risk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Tranche;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.Sensitivities;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.MarketData;
import org.tranchery.math.Elementary;
import org.tranchery.pricing.LegTerms;
import org.tranchery.pricing.Legs;

/**
 * Sums base tranches' {@link Sensitivities} over dates into the deltas of each tranche's upfront,
 * which is linear in the expected loss and write-down at each date of its {@link Legs}.
 */
final class Deltas {
  /** Strikes times outcomes in one pass, which bounds its memory. */
  private static final int MAX_SENSITIVITIES = 6_000_000;

  /**
   * The legs are so nearly linear in the rates that a difference this small is their derivative.
   */
  private static final double RATE_STEP = 1e-7;

  private final PoolRisk pool;
  private final List<Tranche> tranches;
  private final Legs legs;
  private final Legs legsPerRate;
  private final List<TrancheDeltas> deltas;

  /** The legs of the 0-100% tranche, under a proportional scaling of all hazards. */
  private double indexProtection;

  private double indexLostAnnuity;

  /** One side of a tranche: its detachment with sign 1, or its attachment with sign -1. */
  record Side(int tranche, double strike, double sign) {}

  /**
   * Sides whose sensitivities are found together.
   *
   * @param writeDown the dependence of their write-down from the top
   */
  record Pass(
      Dependence dependence, Dependence writeDown, BaseTranches strikes, List<Side> sides) {}

  Deltas(PoolRisk pool, Risk.Request request, List<Pass> passes) {
    this.pool = pool;
    tranches = request.tranches();
    legs = request.legs();
    legsPerRate = perRate(request, legs);
    deltas = tranches.stream().map(t -> new TrancheDeltas(pool, request.byObligor())).toList();
    for (int date = 0; date < legs.times().length && !passes.isEmpty(); date++) {
      addLosses(date, passes);
      if (pool.deal().isWrittenDown()) {
        addWriteDowns(date, passes);
      }
    }
    for (int t = 0; t < tranches.size(); t++) {
      deltas.get(t).rate -= tranches.get(t).runningSpread() * legsPerRate.fullAnnuity();
      if (pool.deal().term() instanceof DatedTerm) {
        settleJumps(tranches.get(t), deltas.get(t).obligorJump);
      }
    }
  }

  /** The sides of a run of tranches, but for those at zero. */
  static List<Side> sides(List<Tranche> tranches, int from, int to) {
    List<Side> sides = new ArrayList<>();
    for (int t = from; t < to; t++) {
      sides.add(new Side(t, tranches.get(t).detachment(), 1));
      sides.add(new Side(t, tranches.get(t).attachment(), -1));
    }
    sides.removeIf(side -> side.strike == 0);
    return sides;
  }

  /** For all tranches under one dependence. */
  static List<Pass> passes(PoolRisk pool, List<Tranche> tranches, Dependence dependence) {
    List<Pass> passes = new ArrayList<>();
    int batch = Math.max(1, MAX_SENSITIVITIES / pool.atHorizon().outcomes() - 1);
    for (int from = 0; from < tranches.size(); from += batch) {
      int to = Math.min(tranches.size(), from + batch);
      BaseTranches strikes = BaseTranches.of(tranches.subList(from, to));
      passes.add(new Pass(dependence, dependence, strikes, sides(tranches, from, to)));
    }
    return passes;
  }

  /** The step is towards a rate of zero, so that it stays within a flat rate's limits. */
  private static Legs perRate(Risk.Request request, Legs legs) {
    DiscountCurve discount = request.market().discountCurve();
    double step = -Math.copySign(RATE_STEP, discount.forwardRate(0));
    MarketData shifted = request.market().withDiscountCurve(discount.shifted(step));
    Legs moved = LegTerms.of(request.deal(), shifted).legs();
    double[] protection = new double[legs.times().length];
    double[] annuity = new double[protection.length];
    Arrays.setAll(
        protection, i -> (moved.protectionWeights()[i] - legs.protectionWeights()[i]) / step);
    Arrays.setAll(annuity, i -> (moved.annuityWeights()[i] - legs.annuityWeights()[i]) / step);
    return new Legs(
        legs.times(), protection, annuity, (moved.fullAnnuity() - legs.fullAnnuity()) / step);
  }

  TrancheDeltas of(int tranche) {
    return deltas.get(tranche);
  }

  /** The derivative of the upfront of the 0-100% tranche, as all hazards are scaled. */
  double indexPerScale(double coupon) {
    return indexProtection + coupon * indexLostAnnuity;
  }

  double firstTime() {
    return legs.times()[0];
  }

  private void addLosses(int date, List<Pass> passes) {
    PoolRisk.Exposure exposure = pool.at(legs.times()[date], false);
    PoolState state = exposure.state();
    Sensitivities mean = Sensitivities.ofMean(state);
    double meanPerScale = perScale(exposure, mean);
    indexProtection += legs.protectionWeights()[date] * meanPerScale;
    indexLostAnnuity += legs.annuityWeights()[date] * meanPerScale;
    for (Pass pass : passes) {
      boolean isInReach = isInReach(state, pass.strikes.strikes()[0]);
      Sensitivities found =
          isInReach ? exposure.engine().sensitivities(state, pass.dependence, pass.strikes) : mean;
      for (Side side : pass.sides) {
        int strike = isInReach ? pass.strikes.indexOf(side.strike) : 0;
        add(exposure, found, strike, side, date, 1);
      }
    }
  }

  /** The write-down of the base tranche 0-K is E[V] - E[min(V, 1 - K)]. */
  private void addWriteDowns(int date, List<Pass> passes) {
    PoolRisk.Exposure exposure = pool.at(legs.times()[date], true);
    PoolState state = exposure.state();
    Sensitivities mean = Sensitivities.ofMean(state);
    indexLostAnnuity += legs.annuityWeights()[date] * perScale(exposure, mean);
    for (Pass pass : passes) {
      List<Side> reached =
          pass.sides.stream()
              .filter(side -> tranches.get(side.tranche).runningSpread() > 0)
              .filter(side -> isInReach(state, 1 - side.strike))
              .toList();
      reached.forEach(side -> add(exposure, mean, 0, side, date, 0));
      List<Side> inner =
          reached.stream()
              .filter(side -> side.strike < 1)
              .map(side -> new Side(side.tranche, 1 - side.strike, -side.sign))
              .toList();
      if (!inner.isEmpty()) {
        BaseTranches strikes = baseTranches(inner);
        Sensitivities found = exposure.engine().sensitivities(state, pass.writeDown, strikes);
        inner.forEach(side -> add(exposure, found, strikes.indexOf(side.strike), side, date, 0));
      }
    }
  }

  private static boolean isInReach(PoolState state, double strike) {
    return strike <= state.maxLoss() + LossDistribution.SAME_LOSS;
  }

  /** Each strike as accurate as its narrowest tranche needs. */
  private BaseTranches baseTranches(List<Side> sides) {
    Map<Double, Double> widths = new TreeMap<>();
    sides.forEach(side -> widths.merge(side.strike, tranches.get(side.tranche).width(), Math::min));
    return BaseTranches.bases(
        widths.keySet().stream().mapToDouble(strike -> strike).toArray(),
        widths.values().stream().mapToDouble(width -> width).toArray());
  }

  private double perScale(PoolRisk.Exposure exposure, Sensitivities mean) {
    TrancheDeltas whole = new TrancheDeltas(pool, false);
    whole.add(exposure, mean, 0, 1, 0);
    return whole.scale;
  }

  /** {@code protection} is 1 for a loss, and 0 for a write-down, which costs only premium. */
  private void add(
      PoolRisk.Exposure exposure,
      Sensitivities found,
      int strike,
      Side side,
      int date,
      double protection) {
    Tranche tranche = tranches.get(side.tranche);
    ToDoubleFunction<Legs> weightIn =
        some ->
            (protection * some.protectionWeights()[date]
                    + tranche.runningSpread() * some.annuityWeights()[date])
                * side.sign
                / tranche.width();
    double weight = weightIn.applyAsDouble(legs);
    TrancheDeltas sums = deltas.get(side.tranche);
    sums.add(exposure, found, strike, weight, weightIn.applyAsDouble(legsPerRate));
    sums.recoveryError +=
        Math.abs(weight)
            * Sensitivities.recoveryError(exposure.state(), side.strike, found.cdfErrors()[strike]);
    sums.error = Math.max(sums.error, 2 * found.error());
  }

  /**
   * The legs take a jump for a default in the first instant, which is paid with accrued premium and
   * valued at settlement. A dated deal's is the loss at face, plus the clean value of what remains.
   */
  private void settleJumps(Tranche tranche, double[] jumps) {
    double unpaid = 1 - Arrays.stream(legs.protectionWeights()).sum();
    double premium =
        tranche.runningSpread() * (legs.fullAnnuity() - Arrays.stream(legs.annuityWeights()).sum());
    for (int group = 0; group < jumps.length; group++) {
      double lost = pool.outcomes().today(group, false);
      double top = 1 - pool.outcomes().today(group, true);
      double fromBelow = Elementary.clamp((lost - tranche.attachment()) / tranche.width(), 0, 1);
      double fromAbove = Elementary.clamp((tranche.detachment() - top) / tranche.width(), 0, 1);
      jumps[group] += unpaid * fromBelow + premium * (fromBelow + fromAbove);
    }
  }
}
