package org.tranchery.loss.listed;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.FactorNodes;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.copula.SobolAverage;
import org.tranchery.copula.Thresholds;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.series.TailBound;
import org.tranchery.math.quadrature.Average;

/**
 * Averages the call E[max(L - K, 0)] in place of the base loss, which is the pool's known mean less
 * that. The call vanishes once the first factor is high enough, so about half of the nodes need no
 * probabilities at all.
 */
final class Calls {
  /**
   * The probability of a normal factor below its lowest node. The call loses that share of the
   * largest loss.
   */
  private static final double LEFT_OUT = 1.1e-8;

  /** As a share of the tolerance. */
  private static final double NEGLIGIBLE = 0.03;

  private final PoolState state;
  private final double[] strikes;
  private final double error;

  /** A call below this is taken as 0 at every higher factor. */
  private final double negligible;

  private Calls(PoolState state, double[] strikes, double error, double negligible) {
    this.negligible = negligible;
    this.state = state;
    this.strikes = strikes;
    this.error = error;
  }

  /**
   * Null unless the loss falls as the first factor rises, and what is left out is within the
   * tolerance of the lowest base tranche.
   */
  static @Nullable Calls of(
      PoolState state, FactorQuadrature quadrature, BaseTranches tranches, double tolerance) {
    Thresholds thresholds = quadrature.thresholds();
    double leftOut =
        quadrature.isSampled() ? SobolAverage.LEFT_OUT : thresholds.factors() * LEFT_OUT;
    double error = leftOut * state.maxLoss() / tranches.narrowest();
    boolean suits = thresholds.factors() > 0 && error <= tolerance;
    return suits && fallsWithFirstFactor(state, thresholds)
        ? new Calls(
            state,
            tranches.strikes(),
            error + NEGLIGIBLE * tolerance,
            NEGLIGIBLE * tolerance * tranches.narrowest())
        : null;
  }

  private static boolean fallsWithFirstFactor(PoolState state, Thresholds thresholds) {
    boolean falls = true;
    for (int group = 0; group < state.size() && falls; group++) {
      for (int k = state.firstOutcome(group); k < state.firstOutcome(group + 1); k++) {
        falls &= thresholds.slope(k) >= 0 && state.extraLoss(group, k) >= 0;
      }
    }
    return falls;
  }

  /** No loss exceeds the largest, so its product with the conditional mean bounds the variance. */
  private static boolean isOutOfReach(PoolState state, double mean, double strike) {
    return !TailBound.canReach(strike - mean, state.largestLoss() * mean, state.largestLoss());
  }

  /** As {@link ConditionalLoss#atStrikes}, less the conditional mean at each strike. */
  FactorNodes.Function of(ConditionalLoss loss) {
    FactorNodes.Function baseLosses = loss.atStrikes(strikes);
    return (nodes, out) -> {
      baseLosses.at(nodes, out);
      double mean = 0;
      for (int node = 0; node < out.length; node++) {
        mean = loss.baseLoss(node, 1);
        for (int j = 0; j < strikes.length; j++) {
          out[node][j] -= mean;
        }
      }
      // A series' call can pass through 0, so the strike must also be three deviations away.
      boolean isNegligible =
          Math.abs(out[out.length - 1][0]) <= negligible
              && strikes[0] - mean > 3 * Math.sqrt(state.largestLoss() * mean);
      if (isNegligible || isOutOfReach(state, mean, strikes[0])) {
        nodes.vanishAbove(out.length - 1);
      }
    };
  }

  /** From the average of {@link #of}. */
  double[] baseLosses(Average average) {
    double mean = state.expectedLoss();
    double[] base = new double[strikes.length];
    Arrays.setAll(base, j -> state.canExceed(strikes[j]) ? mean + average.values()[j] : mean);
    return base;
  }

  /** As a fraction of any of the tranches. */
  double error() {
    return error;
  }
}
