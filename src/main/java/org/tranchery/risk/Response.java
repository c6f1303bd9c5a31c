package org.tranchery.risk;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.tranchery.math.Vectors;

/**
 * A value with its derivatives and jumps: at first a base loss at one date, and once weighted and
 * summed a tranche's upfront.
 */
final class Response implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The errors that docs/risk.md allows, per unit of the input that moves. */
  private static final double DELTA_SHARE = 0.002;

  private static final double DELTA_FLOOR = 1e-4;
  private static final double JUMP_FLOOR = 2e-5;

  double value;
  double rho;

  /** In every obligor's default probability at the horizon. */
  double probability;

  double recovery;

  /** In a proportional scaling of all hazards. */
  double scale;

  double spread;
  double rate;

  /** The estimated error of the expected losses behind them, as a fraction of a tranche. */
  double error;

  double recoveryError;

  /** For one obligor of each group; empty unless obligors were asked for. */
  final double[] obligorProbability;

  /** Still to be multiplied by the obligor's {@link PoolRisk#spreadFactor}. */
  final double[] obligorSpread;

  final double[] obligorJump;

  /** Zeros, with figures for so many groups. */
  Response(int groups) {
    obligorProbability = new double[groups];
    obligorSpread = new double[groups];
    obligorJump = new double[groups];
  }

  /** Whether every delta is within the promised 0.2% of another's, plus its floor. */
  boolean isNear(Response other) {
    return isNear(rho, other.rho, DELTA_FLOOR)
        && isNear(probability, other.probability, DELTA_FLOOR)
        && isNear(scale, other.scale, DELTA_FLOOR)
        && isNear(rate, other.rate, DELTA_FLOOR)
        && isNear(recovery, other.recovery, 10 * DELTA_FLOOR)
        && isNear(spread, other.spread, 10 * DELTA_FLOOR)
        && IntStream.range(0, obligorJump.length)
            .allMatch(
                g ->
                    isNear(obligorProbability[g], other.obligorProbability[g], DELTA_FLOOR)
                        && isNear(obligorSpread[g], other.obligorSpread[g], DELTA_FLOOR)
                        && isNear(obligorJump[g], other.obligorJump[g], JUMP_FLOOR));
  }

  /** True for a delta that does not exist. */
  private static boolean isNear(double delta, double other, double floor) {
    return Double.isNaN(delta - other)
        || Math.abs(delta - other) <= floor + DELTA_SHARE * Math.abs(other);
  }

  /** Adds a multiple of another, whose weight has this derivative in the zero rates. */
  void add(Response other, double weight, double weightPerRate) {
    add(other, weight, weightPerRate, weight, weight);
  }

  /** The same, where the derivatives in the spreads and the jumps have weights of their own. */
  void add(
      Response other, double weight, double weightPerRate, double spreadWeight, double jumpWeight) {
    value += weight * other.value;
    rate += weight * other.rate + weightPerRate * other.value;
    rho += weight * other.rho;
    probability += weight * other.probability;
    recovery += weight * other.recovery;
    scale += weight * other.scale;
    spread += spreadWeight * other.spread;
    error = Math.max(error, other.error);
    recoveryError += Math.abs(weight) * other.recoveryError;
    Vectors.addScaled(obligorProbability, weight, other.obligorProbability);
    Vectors.addScaled(obligorSpread, spreadWeight, other.obligorSpread);
    Vectors.addScaled(obligorJump, jumpWeight, other.obligorJump);
  }
}
