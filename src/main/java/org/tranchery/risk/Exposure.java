package org.tranchery.risk;

import java.util.function.DoubleFunction;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.MovingOutcomes;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.RiskEngine;
import org.tranchery.loss.Sensitivities;

/**
 * A pool's loss, or its write-down from the top, at one date. It takes an engine's {@link
 * Sensitivities}, which are in the outcomes, to the deal's own inputs by the chain rule.
 */
final class Exposure {
  private final PoolRisk pool;
  private final RiskEngine engine;
  private final PoolState state;
  private final MovingOutcomes.Slopes perScale;
  private final MovingOutcomes.Slopes perSpread;
  private final MovingOutcomes.Slopes perRecovery;
  private final Response mean;
  private final double slack;

  /** The engine is held to {@code slack} times its usual error. */
  Exposure(PoolRisk pool, double time, boolean isWriteDown, double slack) {
    this.slack = slack;
    this.pool = pool;
    engine = pool.deltaEngine(isWriteDown);
    MovingOutcomes outcomes = pool.outcomes();
    state = outcomes.at(time, isWriteDown);
    perScale = outcomes.along(pool::curve, state, time, isWriteDown);
    perSpread = outcomes.along(pool::hazardPerSpread, state, time, isWriteDown);
    perRecovery = outcomes.perRecovery(state, time, isWriteDown);
    mean = response(Sensitivities.ofMean(state), 0, 1);
  }

  PoolState state() {
    return state;
  }

  /** That of the pool's expected loss. */
  Response mean() {
    return mean;
  }

  /** A strike at the largest loss counts, since a change of recovery moves that across it. */
  boolean reaches(double strike) {
    return strike <= state.maxLoss() + LossDistribution.SAME_LOSS;
  }

  /** The response of the base loss at any of these strikes. */
  DoubleFunction<Response> baseLosses(Dependence dependence, BaseTranches strikes) {
    if (!reaches(strikes.strikes()[0])) {
      return strike -> mean;
    }
    Sensitivities found = engine.sensitivities(state, dependence, strikes.sharpened(1 / slack));
    return strike -> response(found, strikes.indexOf(strike), strike);
  }

  /** The derivative of the largest loss in every recovery. */
  double maxLossPerRecovery() {
    double sum = 0;
    for (int group = 0; group < state.size(); group++) {
      int largest = state.firstOutcome(group);
      while (state.loss(largest) < state.largestLoss(group)) {
        largest++;
      }
      sum += state.count(group) * perRecovery.amounts()[largest];
    }
    return sum;
  }

  private Response response(Sensitivities found, int j, double strike) {
    Response response = pool.newResponse();
    response.value = found.base()[j];
    response.rho = found.perRho()[j];
    // A tranche has two ends.
    response.error = 2 * found.error();
    response.recoveryError = Sensitivities.recoveryError(state, strike, found.cdfErrors()[j]);
    for (int group = 0; group < state.size(); group++) {
      double scale = along(perScale, group, found, j);
      double spread = along(perSpread, group, found, j);
      double probability = scale * pool.scalePerProbability(group);
      double count = state.count(group);
      response.scale += count * scale;
      response.probability += count * probability;
      response.spread += pool.spreadFactors(group) * spread;
      response.recovery += count * along(perRecovery, group, found, j);
      if (group < response.obligorJump.length) {
        response.obligorProbability[group] = probability;
        response.obligorSpread[group] = spread;
        response.obligorJump[group] = found.jump()[j][group];
      }
    }
    return response;
  }

  /** The sum over one obligor's outcomes. */
  private double along(MovingOutcomes.Slopes slopes, int group, Sensitivities found, int j) {
    double sum = 0;
    for (int k = state.firstOutcome(group); k < state.firstOutcome(group + 1); k++) {
      if (state.probability(k) > 0 && state.probability(k) < 1) {
        sum += slopes.probabilities()[k] * found.perProbability()[j][k];
      }
      sum += slopes.amounts()[k] * found.perLoss()[j][k];
    }
    return sum;
  }
}
