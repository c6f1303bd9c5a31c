package org.tranchery.loss.listed;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tranchery.copula.FactorNodes;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.copula.SobolAverage;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.PoolState;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;

/**
 * The average over the factors of a function whose first outputs are tail probabilities.
 *
 * @param errors by index, that of each of those
 */
record AveragedTails(double[] values, IntToDoubleFunction errors) {
  /** Of a sampled tail probability: nearly the promised error. */
  private static final double SAMPLED_TOLERANCE = 9e-4;

  /**
   * A small one is held to this share of itself. A value at risk or a shortfall then errs by that
   * share of the mean excess, which keeps the promise up to an excess of 6% of the pool.
   */
  private static final double SAMPLED_SHARE = 0.015;

  /** The tail of the highest usual level. A smaller one is held no closer. */
  private static final double SMALLEST_TAIL = 1e-3;

  /**
   * With fewer obligors, a series is neither close to the tails nor much quicker than a lattice.
   */
  private static final int FEWEST_FOR_SERIES = 150;

  /**
   * @param pool has the thresholds of the pool's own outcomes
   * @param reading the same outputs from a series
   * @param outputs their tolerance is for up to three factors
   * @param first sampling does not go on for the sake of the tails before this one
   */
  static AveragedTails of(
      PoolState state,
      FactorQuadrature pool,
      ConditionalLoss loss,
      FactorNodes.Function function,
      ControlVariates.Reading reading,
      Outputs outputs,
      int first) {
    if (!pool.isSampled()) {
      Average average = loss.quadrature().average(function, loss.batchSize(), outputs);
      return new AveragedTails(average.values(), index -> average.error());
    }
    List<SobolAverage.Level> levels =
        ControlVariates.levels(
            state, loss.quadrature().at(pool.thresholds()), loss, function, reading);
    if (state.obligorsBefore(state.size()) < FEWEST_FOR_SERIES) {
      levels = levels.subList(0, 1);
    }
    // A first small sample gives the size of each tail, against which its error is measured.
    double[] pilot =
        new SobolAverage(
                List.of(levels.get(levels.size() - 1)), outputs.withTolerance(Double.MAX_VALUE))
            .average()
            .values();
    double[] tolerances =
        Arrays.stream(pilot, 0, outputs.controlled())
            .map(AveragedTails::sampledTolerance)
            .toArray();
    ToDoubleFunction<double[]> norm =
        errors ->
            IntStream.range(first, tolerances.length)
                .mapToDouble(c -> Math.abs(errors[c]) / tolerances[c])
                .max()
                .orElse(0);
    SobolAverage sample =
        new SobolAverage(levels, new Outputs(outputs.size(), tolerances.length, norm, 1));
    return new AveragedTails(sample.average().values(), sample::errorOf);
  }

  private static double sampledTolerance(double tail) {
    return Math.min(SAMPLED_TOLERANCE, SAMPLED_SHARE * Math.max(tail, SMALLEST_TAIL));
  }
}
