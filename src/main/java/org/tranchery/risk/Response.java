package org.tranchery.risk;

import java.io.Serializable;
import org.tranchery.math.Vectors;

/**
 * A value with its derivatives and jumps: at first a base loss at one date, and once weighted and
 * summed a tranche's upfront.
 */
final class Response implements Serializable {
  private static final long serialVersionUID = 1L;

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

  /** Adds a multiple of another, whose weight has this derivative in the zero rates. */
  void add(Response other, double weight, double weightPerRate) {
    value += weight * other.value;
    rate += weight * other.rate + weightPerRate * other.value;
    rho += weight * other.rho;
    probability += weight * other.probability;
    recovery += weight * other.recovery;
    scale += weight * other.scale;
    spread += weight * other.spread;
    error = Math.max(error, other.error);
    recoveryError += Math.abs(weight) * other.recoveryError;
    Vectors.addScaled(obligorProbability, weight, other.obligorProbability);
    Vectors.addScaled(obligorSpread, weight, other.obligorSpread);
    Vectors.addScaled(obligorJump, weight, other.obligorJump);
  }
}
