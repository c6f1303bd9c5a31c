package org.tranchery.risk;

import org.tranchery.loss.MovingOutcomes;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.Sensitivities;

/** The derivatives of one tranche's upfront, as sums over its two ends and the legs' dates. */
final class TrancheDeltas {
  private final PoolRisk pool;

  double rho;
  double probability;
  double recovery;

  /** In a proportional scaling of all hazards. */
  double scale;

  double spread;
  double rate;

  /** The estimated error of the expected losses behind them. */
  double error;

  double recoveryError;

  /** For one obligor of each group; empty unless obligors were asked for. */
  final double[] obligorProbability;

  /** Still to be multiplied by the obligor's {@link PoolRisk#spreadFactor}. */
  final double[] obligorSpread;

  final double[] obligorJump;

  TrancheDeltas(PoolRisk pool, boolean byObligor) {
    this.pool = pool;
    int groups = byObligor ? pool.atHorizon().size() : 0;
    obligorProbability = new double[groups];
    obligorSpread = new double[groups];
    obligorJump = new double[groups];
  }

  /**
   * Adds the base loss at one strike and date.
   *
   * @param weight of that base loss in the upfront
   * @param weightPerRate the derivative of that weight in the zero rates
   */
  void add(
      PoolRisk.Exposure exposure,
      Sensitivities found,
      int strike,
      double weight,
      double weightPerRate) {
    PoolState state = exposure.state();
    rate += weightPerRate * found.base()[strike];
    rho += weight * found.perRho()[strike];
    for (int group = 0; group < state.size(); group++) {
      double perScale = weight * along(exposure.perScale(), state, group, found, strike);
      double perSpread = weight * along(exposure.perSpread(), state, group, found, strike);
      double perProbability = perScale * pool.scalePerProbability(group);
      double count = state.count(group);
      scale += count * perScale;
      probability += count * perProbability;
      spread += pool.spreadFactors(group) * perSpread;
      recovery += count * weight * along(exposure.perRecovery(), state, group, found, strike);
      if (group < obligorJump.length) {
        obligorProbability[group] += perProbability;
        obligorSpread[group] += perSpread;
        obligorJump[group] += weight * found.jump()[strike][group];
      }
    }
  }

  /** The chain rule over one obligor's outcomes. */
  private static double along(
      MovingOutcomes.Slopes slopes, PoolState state, int group, Sensitivities found, int strike) {
    double sum = 0;
    for (int k = state.firstOutcome(group); k < state.firstOutcome(group + 1); k++) {
      if (state.probability(k) > 0 && state.probability(k) < 1) {
        sum += slopes.probabilities()[k] * found.perProbability()[strike][k];
      }
      sum += slopes.amounts()[k] * found.perLoss()[strike][k];
    }
    return sum;
  }
}
