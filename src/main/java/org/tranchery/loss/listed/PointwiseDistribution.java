package org.tranchery.loss.listed;

import org.jspecify.annotations.Nullable;
import org.tranchery.copula.FactorNodes;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.PoolState;
import org.tranchery.math.Vectors;
import org.tranchery.math.quadrature.Outputs;

/**
 * A distribution that averages a continuous conditional loss anew for each set of losses asked for.
 *
 * @param quadrature has the thresholds of the pool's own outcomes
 * @param unit of which all losses are multiples, so that the true tail moves in steps; or 0
 * @param extremes null where the distribution has no atoms
 */
record PointwiseDistribution(
    PoolState state,
    FactorQuadrature quadrature,
    ConditionalLoss.Continuous conditional,
    double unit,
    @Nullable ExtremeLosses extremes)
    implements LossDistribution {
  /**
   * An average costs little more for 15 losses than for one, and they narrow a bracket 16 times.
   */
  private static final int POINTS = 15;

  private static final double RESOLUTION = 1e-6;

  /** A fifth of the promised error. */
  private static final double SAMPLED_RESOLUTION = 2e-4;

  /** Fine enough for a tail of 1e-3. */
  private static final double TOLERANCE = 3e-7;

  @Override
  public Tail[] at(double... losses) {
    int count = losses.length;
    FactorNodes.Function function =
        (node, out) -> {
          conditional.update(node.probabilities());
          for (int j = 0; j < count; j++) {
            out[0][j] = conditional.tail(losses[j]);
            out[0][count + j] = conditional.mean() - conditional.baseLoss(0, losses[j]);
            out[0][2 * count + j] =
                unit == 0 ? 0 : Math.abs(conditional.density(losses[j])) * unit / 2;
          }
        };
    ControlVariates.Reading reading =
        (series, out) -> {
          for (int j = 0; j < count; j++) {
            out[j] = series.roughTail(losses[j]);
            out[count + j] = series.mean() - losses[j] + series.put(losses[j]);
          }
          return false;
        };
    Outputs outputs = new Outputs(3 * count, count, Vectors::maxAbs, TOLERANCE);
    AveragedTails average =
        AveragedTails.of(state, quadrature, conditional, function, reading, outputs, 0);
    double[] means = average.values();
    Tail[] tails = new Tail[count];
    for (int j = 0; j < count; j++) {
      Tail smooth =
          new Tail(
              means[j],
              means[j],
              Math.max(0, means[count + j]),
              average.errors().applyAsDouble(j) + means[2 * count + j]);
      tails[j] = extremes == null ? smooth : extremes.correct(losses[j], smooth);
    }
    return tails;
  }

  @Override
  public double quantile(double tail) {
    double atom = extremes == null ? Double.NaN : extremes.quantile(tail);
    double resolution = quadrature.isSampled() ? SAMPLED_RESOLUTION : RESOLUTION;
    return Double.isNaN(atom) ? searchQuantile(tail, state.maxLoss(), POINTS, resolution) : atom;
  }
}
