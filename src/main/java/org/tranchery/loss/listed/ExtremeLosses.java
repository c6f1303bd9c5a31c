package org.tranchery.loss.listed;

import java.util.stream.IntStream;
import org.tranchery.copula.FactorNodes;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.copula.Thresholds;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.PoolState;
import org.tranchery.math.Vectors;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;

/**
 * The two atoms that a smoothed distribution would miss: no loss, and the largest loss.
 *
 * @param smallestStep the least by which any other loss differs from one of them
 * @param anyLoss P(L &gt; 0)
 * @param fullLoss the chance of the largest loss
 */
record ExtremeLosses(
    double smallestStep, double maxLoss, double anyLoss, double fullLoss, double error) {
  /**
   * The chance of any default among n obligors rises from 0 to 1 over about 1 / √(2 ln n) in their
   * threshold. That is above a tenth for any pool, so it needs far fewer nodes than a price.
   */
  private static final double STEEPNESS_PER_SLOPE = 10;

  static ExtremeLosses of(PoolState state, FactorQuadrature quadrature) {
    int[] atRisk =
        IntStream.range(0, state.size())
            .filter(
                group ->
                    state.largestLoss(group) > 0
                        && state.probability(state.firstOutcome(group)) > 0)
            .toArray();
    FactorNodes.Function function =
        (node, out) -> {
          double[] p = node.probabilities();
          double none = 1;
          double all = 1;
          for (int i = 0; i < atRisk.length && none + all > 1e-14; i++) {
            double count = state.count(atRisk[i]);
            double survives = 1 - p[state.firstOutcome(atRisk[i])];
            double losesMost = p[state.firstOutcome(atRisk[i] + 1) - 1];
            none *= count == 1 ? survives : Math.pow(survives, count);
            all *= count == 1 ? losesMost : Math.pow(losesMost, count);
          }
          out[0][0] = 1 - none;
          out[0][1] = all;
        };
    Thresholds thresholds = quadrature.thresholds();
    double slope = thresholds.factors() == 0 ? 0 : Vectors.maxAbs(thresholds.slopes()[0]);
    double steepness = Math.min(quadrature.steepness(), STEEPNESS_PER_SLOPE * slope);
    // Nearly the promised error under sampling, and otherwise a hundredth of it.
    Average average =
        quadrature
            .at(thresholds)
            .noSteeperThan(steepness)
            .average(
                function,
                1,
                new Outputs(2, 2, Vectors::maxAbs, quadrature.isSampled() ? 9e-4 : 1e-6));
    double smallest = Double.POSITIVE_INFINITY;
    double largest = 0;
    for (int group : atRisk) {
      int last = state.firstOutcome(group + 1) - 1;
      smallest =
          Math.min(
              smallest,
              Math.min(state.loss(state.firstOutcome(group)), state.extraLoss(group, last)));
      largest += state.count(group) * state.loss(last);
    }
    return new ExtremeLosses(
        smallest, largest, average.values()[0], average.values()[1], average.error());
  }

  /** The exact tail where a loss is beside one of the atoms, and otherwise the smoothed one. */
  LossDistribution.Tail correct(double loss, LossDistribution.Tail smoothed) {
    if (loss < smallestStep - LossDistribution.SAME_LOSS) {
      return new LossDistribution.Tail(anyLoss, loss == 0 ? 1 : anyLoss, smoothed.call(), error);
    }
    if (loss > maxLoss - smallestStep + LossDistribution.SAME_LOSS) {
      double above = loss < maxLoss - LossDistribution.SAME_LOSS ? fullLoss : 0;
      double atLeast = loss < maxLoss + LossDistribution.SAME_LOSS ? fullLoss : 0;
      return new LossDistribution.Tail(above, atLeast, above * (maxLoss - loss), error);
    }
    return smoothed;
  }

  /** The quantile where it is one of the atoms; otherwise NaN. */
  double quantile(double tail) {
    return anyLoss <= LossDistribution.withTies(tail)
        ? 0
        : fullLoss > LossDistribution.withTies(tail) ? maxLoss : Double.NaN;
  }
}
