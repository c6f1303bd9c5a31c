package org.tranchery.loss.listed;

import org.tranchery.copula.FactorNodes;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.copula.Thresholds;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.series.Cumulants;
import org.tranchery.loss.series.Edgeworth;
import org.tranchery.math.Elementary;
import org.tranchery.math.Vectors;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;

/**
 * Samples a costly conditional loss with Edgeworth's series as a control variate. The series takes
 * the many points that the factors need, and the small difference between the two takes few.
 *
 * <p>The series gives each base loss less the conditional mean, whose own average is known. That is
 * zero once the first factor is high enough, so most nodes need no probabilities at all.
 */
final class ControlVariate {
  /** The share of the tolerance that the series may use. The two errors add in squares. */
  private static final double SERIES_SHARE = 0.97;

  /** The series is taken as zero where the mean is this many deviations below every strike. */
  private static final double DEVIATIONS = 3;

  /**
   * The first factor's nodes are placed as for a pool of this steepness, times the cube root of any
   * slope above 1: 0.7 apart, or 0.45 at a slope of 4. Closer ones cost more than they save in
   * samples.
   */
  private static final double STEEPNESS = 3.85;

  private final PoolState state;
  private final double[] strikes;
  private final FactorQuadrature quadrature;
  private final Outputs outputs;
  private final Edgeworth series;
  private final boolean falls;
  private final Average controlAverage;

  ControlVariate(PoolState state, FactorQuadrature full, double[] strikes, Outputs outputs) {
    this.state = state;
    this.strikes = strikes;
    this.outputs = outputs;
    Thresholds thresholds = full.thresholds();
    double steepness = STEEPNESS * Math.cbrt(Math.max(1, Vectors.maxAbs(thresholds.slopes()[0])));
    quadrature =
        new FactorQuadrature(thresholds, Math.min(full.steepness(), steepness), full.smoothness());
    series = new Edgeworth(Cumulants.of(state, state.size(), Edgeworth.ORDER, 1), 0, 0);
    falls = Calls.fallsWithFirstFactor(state, thresholds);
    FactorNodes.Function control =
        new FactorNodes.Function() {
          @Override
          public void at(FactorNodes node, double[][] out) {
            if (!control(node, out[0]) && falls) {
              node.vanishAbove(0);
            }
          }

          @Override
          public FactorNodes.KnownMean knownMean() {
            return expectedLoss(state);
          }
        };
    controlAverage =
        quadrature.average(control, 1, outputs.withTolerance(SERIES_SHARE * outputs.tolerance()));
  }

  private static FactorNodes.KnownMean expectedLoss(PoolState state) {
    double[] weights = new double[state.outcomes()];
    for (int group = 0; group < state.size(); group++) {
      for (int k = state.firstOutcome(group); k < state.firstOutcome(group + 1); k++) {
        weights[k] = state.count(group) * state.extraLoss(group, k);
      }
    }
    return new FactorNodes.KnownMean(weights, state.expectedLoss());
  }

  /** Fills the series' base losses less the mean, and returns whether any strike is near enough. */
  private boolean control(FactorNodes node, double[] out) {
    series.update(node.probabilities());
    boolean isNear = series.mean() + DEVIATIONS * series.deviation() >= strikes[0];
    for (int j = 0; j < strikes.length; j++) {
      out[j] =
          isNear && state.canExceed(strikes[j])
              ? Elementary.clamp(strikes[j] - series.put(strikes[j]), 0, strikes[j]) - series.mean()
              : 0;
    }
    return isNear;
  }

  /**
   * The function must take one node at a time, and the probabilities of the pool's own outcomes.
   */
  Average average(FactorNodes.Function function) {
    double[] controlled = new double[strikes.length];
    FactorNodes.Function excess =
        (node, out) -> {
          function.at(node, out);
          control(node, controlled);
          for (int j = 0; j < strikes.length; j++) {
            out[0][j] -= controlled[j] + series.mean();
          }
          if (falls && Calls.isOutOfReach(state, series.mean(), strikes[0])) {
            node.vanishAbove(0);
          }
        };
    double used = Math.min(controlAverage.error() / outputs.tolerance(), SERIES_SHARE);
    double tolerance = outputs.tolerance() * Math.sqrt(1 - used * used);
    Average difference = quadrature.average(excess, 1, outputs.withTolerance(tolerance));
    double mean = state.expectedLoss();
    for (int j = 0; j < strikes.length; j++) {
      difference.values()[j] += mean + controlAverage.values()[j];
    }
    return new Average(difference.values(), Math.hypot(difference.error(), controlAverage.error()));
  }
}
