package org.tranchery.loss.listed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.FactorNodes;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.copula.SobolAverage;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.series.ClusteredPool;
import org.tranchery.loss.series.CondensedPool;
import org.tranchery.loss.series.Cumulants;
import org.tranchery.loss.series.Edgeworth;
import org.tranchery.loss.series.LargePoolLoss;
import org.tranchery.math.Elementary;
import org.tranchery.math.Vectors;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;

/**
 * The cheaper levels with which {@link SobolAverage} samples a listed pool: Edgeworth's series on
 * its own loans, and then on a {@link ClusteredPool}.
 */
final class ControlVariates {
  /** The work at a node that does not grow with the pool, in thresholds. */
  private static final double OVERHEAD = 100;

  /** A round figure for a costly conditional loss over a series. It only shares out the points. */
  private static final double COSTLY = 10;

  /** Clustering pays where it leaves at most this share of the thresholds. */
  private static final double MOST_CLUSTERED = 0.4;

  /**
   * For base losses and their slopes, the first factor's nodes are placed as for a pool of this
   * steepness, times the cube root of any slope above 1: 0.7 apart, or 0.45 at a slope of 4. Closer
   * ones cost more than they save in samples.
   */
  private static final double STEEPNESS = 3.85;

  /**
   * The series' call is taken as zero where the mean is this many deviations below every strike.
   */
  private static final double DEVIATIONS = 3;

  /** What the series gives for a function's outputs. It need not be close, nor write them all. */
  @FunctionalInterface
  interface Reading {
    /** Returns whether the outputs may be taken as zero at any higher first factor. */
    boolean read(Edgeworth series, double[] out);
  }

  private ControlVariates() {}

  /** The average of a loss's base losses, or of its calls if those are given. */
  static Average baseLosses(
      PoolState state,
      FactorQuadrature pool,
      ConditionalLoss loss,
      double[] strikes,
      @Nullable Calls calls,
      Outputs outputs) {
    boolean areCalls = calls != null;
    FactorNodes.Function function = calls == null ? loss.atStrikes(strikes) : calls.of(loss);
    Reading reading =
        (series, out) -> {
          double mean = series.mean();
          boolean isNear = mean + DEVIATIONS * series.deviation() >= strikes[0];
          for (int j = 0; j < strikes.length; j++) {
            double base =
                isNear && state.canExceed(strikes[j])
                    ? Elementary.clamp(strikes[j] - series.put(strikes[j]), 0, strikes[j])
                    : mean;
            out[j] = areCalls ? base - mean : base;
          }
          return areCalls && !isNear;
        };
    return new SobolAverage(levels(state, coarse(pool), loss, function, reading), outputs)
        .average();
  }

  static FactorQuadrature coarse(FactorQuadrature quadrature) {
    double slope = Vectors.maxAbs(quadrature.thresholds().slopes()[0]);
    return quadrature.noSteeperThan(STEEPNESS * Math.cbrt(Math.max(1, slope)));
  }

  /**
   * A function of a conditional loss, and after it those approximations that save work.
   *
   * @param pool has the thresholds of the pool's own outcomes, and the steepness for all levels
   */
  static List<SobolAverage.Level> levels(
      PoolState state,
      FactorQuadrature pool,
      ConditionalLoss loss,
      FactorNodes.Function function,
      Reading reading) {
    List<SobolAverage.Level> levels = new ArrayList<>();
    FactorQuadrature last = pool.at(loss.quadrature().thresholds());
    levels.add(level(state, last, function, loss.batchSize(), loss.isCostly() ? COSTLY : 1));
    if (loss.isCostly()) {
      CondensedPool loans = CondensedPool.of(state, pool, state.size(), Edgeworth.ORDER);
      last = loans.quadrature();
      levels.add(level(state, last, bySeries(loans.cumulants(), reading), 1, 1));
    }
    if (ClusteredPool.CLUSTERS <= MOST_CLUSTERED * last.thresholds().size()) {
      ClusteredPool clusters =
          ClusteredPool.of(state, pool.thresholds(), loss instanceof LargePoolLoss);
      levels.add(
          new SobolAverage.Level(
              pool.at(clusters.thresholds()),
              bySeries(clusters.cumulants(), reading),
              1,
              clusters.losses(),
              OVERHEAD + ClusteredPool.CLUSTERS));
    }
    return levels;
  }

  /** For a function that costs so many times a series. Condensed thresholds count equally. */
  static SobolAverage.Level level(
      PoolState state,
      FactorQuadrature quadrature,
      FactorNodes.Function function,
      int batchSize,
      double relativeCost) {
    double[] losses = new double[quadrature.thresholds().size()];
    Arrays.fill(losses, 1);
    for (int group = 0; group < state.size() && losses.length == state.outcomes(); group++) {
      for (int k = state.firstOutcome(group); k < state.firstOutcome(group + 1); k++) {
        losses[k] = state.count(group) * state.extraLoss(group, k);
      }
    }
    return new SobolAverage.Level(
        quadrature, function, batchSize, losses, relativeCost * (OVERHEAD + losses.length));
  }

  private static FactorNodes.Function bySeries(Cumulants cumulants, Reading reading) {
    Edgeworth series = new Edgeworth(cumulants, 0, 0);
    return (node, out) -> {
      series.update(node.probabilities());
      if (reading.read(series, out[0])) {
        node.vanishAbove(0);
      }
    };
  }
}
