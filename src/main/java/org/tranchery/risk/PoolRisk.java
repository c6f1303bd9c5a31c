package org.tranchery.risk;

import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.Deal;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.MovingOutcomes;
import org.tranchery.loss.ObligorGroups;
import org.tranchery.loss.PoolPaths;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.RiskEngine;
import org.tranchery.loss.fourier.FourierRisk;
import org.tranchery.loss.homogeneous.HomogeneousRisk;
import org.tranchery.loss.listed.ListedRisk;
import org.tranchery.market.CreditCurve;

/**
 * A deal's pool as risk sees it: with the obligors that lose nothing today, as they have deltas.
 */
final class PoolRisk {
  /** The id of the one row that stands for every obligor of a homogeneous pool. */
  private static final String EACH = "(each)";

  /** Factor values rarer than about 1e-8 are left out, and defaults this rare happen in them. */
  private static final double RARE = 1e-6;

  /** Among fewer groups, one's kink shows in every tranche, and a date costs little. */
  private static final int FEWEST_SMOOTH = 30;

  private final Deal deal;
  private final boolean byObligor;
  private final ObligorGroups groups;
  private final MovingOutcomes outcomes;
  private final PoolPaths losses;
  private final PoolPaths.Extent extent;

  /** Whether {@link FourierRisk} gives its figures, with no state at any date. */
  private final boolean isTape;

  private final boolean isComonotone;
  private final RiskEngine engine;
  private final RiskEngine lossEngine;
  private final RiskEngine writeDownEngine;

  /** By group: the derivative of its cumulative hazard in its spreads, but for a factor. */
  private final CreditCurve[] hazardsPerSpread;

  /** By group: the sum of its obligors' factors. */
  private final double[] spreadFactors;

  private final double[] horizonProbabilities;

  /** By group: the relative change in its hazards per unit of default probability; or 0. */
  private final double[] scalesPerProbability;

  /** The dependence is null under a base correlation curve. */
  PoolRisk(Risk.Request request, @Nullable Dependence dependence) {
    boolean usesOwnLoadings = dependence != null && dependence.usesOwnLoadings();
    boolean bySector = dependence != null && dependence.sectorRho() > 0;
    isComonotone = dependence != null && dependence.rho() == 1;
    deal = request.deal();
    byObligor = request.byObligor();
    groups =
        new ObligorGroups(
            deal, request.market(), request.recovery(), usesOwnLoadings, true, bySector);
    outcomes = new MovingOutcomes(deal, groups, request.recovery());
    double horizon = deal.horizon();
    losses = new PoolPaths(groups, false, horizon);
    extent = losses.extents(new double[] {horizon}).get(0);
    isTape =
        dependence != null
            && !request.isLarge()
            && FourierRisk.suits(losses, request.legs().times(), dependence);
    engine = isTape ? new ListedRisk(false, false) : engineFor(atHorizon(), request.isLarge());
    lossEngine = isTape ? engine : engineFor(outcomes.at(horizon, false), request.isLarge());
    writeDownEngine =
        deal.isWrittenDown() && !isTape
            ? engineFor(outcomes.at(horizon, true), request.isLarge())
            : engine;

    int size = groups.size();
    SpreadShifts shifts = new SpreadShifts(request.market().discountCurve());
    hazardsPerSpread = new CreditCurve[size];
    horizonProbabilities = new double[size];
    scalesPerProbability = new double[size];
    for (int group = 0; group < size; group++) {
      CreditCurve curve = groups.curve(group);
      double hazard = curve.cumulativeHazard(horizon);
      hazardsPerSpread[group] = shifts.hazardPerSpread(curve);
      horizonProbabilities[group] = curve.defaultProbability(horizon);
      scalesPerProbability[group] = hasDelta(group) ? Math.exp(hazard) / hazard : 0;
    }
    spreadFactors = new double[size];
    for (int i = 0; i < obligors(); i++) {
      double factor = spreadFactor(i) * (double) deal.pool().obligorCount() / obligors();
      spreadFactors[groupOf(i)] += Double.isNaN(factor) ? 0 : factor;
    }
  }

  private RiskEngine engineFor(PoolState state, boolean isLarge) {
    return state.isHomogeneous()
        ? new HomogeneousRisk(state, isLarge)
        : new ListedRisk(isLarge, deal.term() == null);
  }

  Deal deal() {
    return deal;
  }

  /** That of the loss distribution. */
  RiskEngine engine() {
    return engine;
  }

  PoolPaths losses() {
    return losses;
  }

  PoolState atHorizon() {
    return losses.at(deal.horizon());
  }

  /** Of the loss at the horizon. */
  PoolPaths.Extent extent() {
    return extent;
  }

  ObligorGroups groups() {
    return groups;
  }

  /**
   * Whether deltas may be interpolated between dates. They jump where loans repay, and at rho 1.
   */
  boolean isSmoothInTime() {
    return groups.size() >= FEWEST_SMOOTH && !deal.pool().amortises() && !isComonotone;
  }

  boolean isTape() {
    return isTape;
  }

  /** The absolute error that the figures are held to. */
  double promise(Dependence dependence) {
    return isTape ? FourierRisk.PROMISE : engine.promise(atHorizon(), dependence);
  }

  MovingOutcomes outcomes() {
    return outcomes;
  }

  LossDistribution distribution(Dependence dependence) {
    return isTape
        ? FourierRisk.distribution(losses, deal.horizon(), dependence)
        : engine.distribution(atHorizon(), dependence);
  }

  /** For the states of {@link #outcomes}, which may have one outcome more. */
  RiskEngine deltaEngine(boolean isWriteDown) {
    return isWriteDown ? writeDownEngine : lossEngine;
  }

  /** Zeros, with a figure for each group if obligors were asked for. */
  Response newResponse() {
    return new Response(byObligor ? groups.size() : 0);
  }

  CreditCurve curve(int group) {
    return groups.curve(group);
  }

  CreditCurve hazardPerSpread(int group) {
    return hazardsPerSpread[group];
  }

  /** A group's whole hazard curve is scaled to move its default probability at the horizon. */
  double scalePerProbability(int group) {
    return scalesPerProbability[group];
  }

  /** See {@link SpreadShifts#factor}. */
  double spreadFactor(int obligor) {
    double recovery =
        deal.pool() instanceof ListedPool listed
            ? listed.recovery(obligor)
            : ((HomogeneousPool) deal.pool()).recovery();
    return SpreadShifts.factor(groups.curve(groupOf(obligor)), recovery);
  }

  double spreadFactors(int group) {
    return spreadFactors[group];
  }

  /** At probability 0 or 1 the threshold is infinite, and only one-sided limits exist. */
  boolean hasDelta(int group) {
    return horizonProbabilities[group] > 0 && horizonProbabilities[group] < 1;
  }

  /** Whether a group that may default cannot do so yet, so that a wider spread has only a limit. */
  boolean isRisklessAt(int group, double time) {
    return hasDelta(group) && groups.curve(group).cumulativeHazard(time) == 0;
  }

  boolean isRare(int group) {
    double probability = horizonProbabilities[group];
    return engine instanceof ListedRisk && Math.min(probability, 1 - probability) < RARE;
  }

  /** The number of rows per tranche in {@code obligor_risk}. */
  int obligors() {
    return deal.pool() instanceof ListedPool listed ? listed.size() : 1;
  }

  int groupOf(int obligor) {
    return groups.groupOf(obligor);
  }

  String id(int obligor) {
    return deal.pool() instanceof ListedPool listed ? listed.id(obligor) : EACH;
  }
}
