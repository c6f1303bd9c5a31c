package org.tranchery.risk;

import org.tranchery.copula.Dependence;
import org.tranchery.deal.Deal;
import org.tranchery.deal.ListedPool;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.ObligorGroups;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.RiskEngine;
import org.tranchery.loss.Sensitivities;
import org.tranchery.loss.homogeneous.HomogeneousRisk;
import org.tranchery.loss.listed.ListedRisk;

/**
 * A deal's pool as risk sees it: with the obligors that lose nothing today, as they have deltas.
 */
final class PoolRisk {
  /** The id of the one row that stands for every obligor of a homogeneous pool. */
  private static final String EACH = "(each)";

  /** Factor values rarer than about 1e-8 are left out, and defaults this rare happen in them. */
  private static final double RARE = 1e-6;

  private final Deal deal;
  private final ObligorGroups groups;
  private final PoolState atHorizon;
  private final RiskEngine engine;
  private final double[] notionalShares;

  PoolRisk(Risk.Request request, boolean usesOwnLoadings) {
    deal = request.deal();
    groups = new ObligorGroups(deal, request.market(), request.recovery(), usesOwnLoadings, true);
    atHorizon = groups.at(deal.horizon());
    engine =
        atHorizon.isHomogeneous()
            ? new HomogeneousRisk(atHorizon, request.isLarge())
            : new ListedRisk(request.isLarge());
    notionalShares = new double[atHorizon.size()];
    for (int i = 0; i < obligors(); i++) {
      notionalShares[groupOf(i)] +=
          deal.pool() instanceof ListedPool listed ? listed.notional(i) / listed.notional() : 1;
    }
  }

  RiskEngine engine() {
    return engine;
  }

  PoolState atHorizon() {
    return atHorizon;
  }

  LossDistribution distribution(Dependence dependence) {
    return engine.distribution(atHorizon, dependence);
  }

  Sensitivities sensitivities(Dependence dependence, double time, BaseTranches tranches) {
    return engine.sensitivities(groups.at(time), dependence, tranches);
  }

  /**
   * dp(t) / dp(T) where a group's whole hazard curve is scaled: with s = H(t) / H(T), p(t) = 1 - (1
   * - p(T))^s. It is 0 for a group that has no delta.
   */
  double probabilityPerHorizonProbability(int group, double time) {
    if (!hasDelta(group)) {
      return 0;
    }
    double soFar = groups.curve(group).cumulativeHazard(time);
    double toHorizon = groups.curve(group).cumulativeHazard(deal.horizon());
    return soFar / toHorizon * Math.exp(toHorizon - soFar);
  }

  double notionalShare(int group) {
    return notionalShares[group];
  }

  /** At probability 0 or 1 the threshold is infinite, and only one-sided limits exist. */
  boolean hasDelta(int group) {
    return atHorizon.probability(group) > 0 && atHorizon.probability(group) < 1;
  }

  boolean isRare(int group) {
    double probability = atHorizon.probability(group);
    return !atHorizon.isHomogeneous() && Math.min(probability, 1 - probability) < RARE;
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
