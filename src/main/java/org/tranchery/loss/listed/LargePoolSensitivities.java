package org.tranchery.loss.listed;

import org.tranchery.copula.FactorNodes;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.Sensitivities;
import org.tranchery.loss.SensitivitySums;
import org.tranchery.loss.series.Cumulants;
import org.tranchery.math.Vectors;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;

/**
 * The sensitivities of the infinitely granular limit, where the conditional loss is its own mean.
 */
final class LargePoolSensitivities {
  /** A fiftieth of the promised error, and under sampling nearly all of it. */
  private static final double TOLERANCE = 2e-6;

  private static final double SAMPLED_TOLERANCE = 9e-4;

  /**
   * Each jump has a kink of its own. The error is controlled on this many, of all sizes of loss.
   */
  private static final int CONTROLLED_JUMPS = 32;

  private LargePoolSensitivities() {}

  static Sensitivities of(PoolState state, FactorQuadrature quadrature, BaseTranches tranches) {
    double[] strikes = tranches.strikes();
    int jumps = Math.min(state.size(), CONTROLLED_JUMPS);
    int controlled = strikes.length * (1 + jumps);
    double narrowest = tranches.narrowest();
    Cumulants cumulants = Cumulants.of(state, state.size(), 1, 1);
    SensitivitySums sums =
        new SensitivitySums(
            quadrature.thresholds(), controlled + strikes.length, state.outcomes(), strikes.length);
    double[] toLast = new double[state.size()];
    FactorNodes.Function function =
        (node, outputs) -> {
          double[] p = node.probabilities();
          double[] out = outputs[0];
          cumulants.update(p);
          sums.putDensities(node, 0, out);
          for (int group = 0; group < toLast.length; group++) {
            toLast[group] = 0;
            for (int k = state.firstOutcome(group); k < state.firstOutcome(group + 1); k++) {
              toLast[group] += (1 - p[k]) * state.extraLoss(group, k);
            }
          }
          for (int j = 0; j < strikes.length; j++) {
            double room = strikes[j] - cumulants.get(1, 0);
            out[j] = room > 0 ? 1 : 0;
            out[controlled + j] = Math.min(strikes[j], cumulants.get(1, 0));
            for (int jump = 1; jump <= jumps; jump++) {
              int group = (int) ((long) toLast.length * jump / jumps) - 1;
              out[jump * strikes.length + j] = gain(room, toLast[group]) / narrowest;
            }
            for (int group = 0; group < toLast.length; group++) {
              int end = state.firstOutcome(group + 1);
              for (int k = state.firstOutcome(group); k < end; k++) {
                boolean isLast = k + 1 == end;
                sums.put(
                    out,
                    j,
                    k,
                    k,
                    out[j] * state.extraLoss(group, k),
                    isLast ? gain(room, toLast[group]) : 0,
                    out[j] * (p[k] - (isLast ? 0 : p[k + 1])));
              }
            }
          }
        };
    Outputs outputs =
        new Outputs(
            sums.size(),
            controlled,
            Vectors::maxAbs,
            quadrature.isSampled() ? SAMPLED_TOLERANCE : TOLERANCE);
    Average average = quadrature.withKinks().average(function, 1, outputs);
    Sensitivities result = Sensitivities.zeros(strikes.length, state, average.error() / 2);
    System.arraycopy(average.values(), controlled, result.base(), 0, strikes.length);
    for (int group = 0; group < state.size(); group++) {
      for (int k = state.firstOutcome(group); k < state.firstOutcome(group + 1); k++) {
        sums.addTo(
            result,
            group,
            k,
            state.count(group),
            new SensitivitySums.Part(k, k, 1, 1),
            average.values());
      }
    }
    return result;
  }

  /** What a change in the loss adds to a base loss whose strike is {@code room} above it. */
  private static double gain(double room, double change) {
    return Math.min(change, room) - Math.min(0, room);
  }
}
