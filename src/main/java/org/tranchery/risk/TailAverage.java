package org.tranchery.risk;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tranchery.copula.Exposures;
import org.tranchery.copula.Scenario;
import org.tranchery.copula.ScenarioAverage;
import org.tranchery.math.Average;
import org.tranchery.math.Outputs;
import org.tranchery.math.Vectors;

/** Averages whole conditional distributions, all over the same scenarios. */
final class TailAverage {
  private static final double TOLERANCE = 1e-7;

  /** A sampled tail probability t is held to this times √(t + FLOOR). */
  private static final double SAMPLED_TOLERANCE = 4e-4;

  private static final double FLOOR = 1e-3;

  /** A conditional loss with finitely many values. */
  interface Tails {
    /** Ascending from 0. */
    double[] losses();

    /** Writes P(L &gt; loss) for each, from {@code offset} on. */
    void at(double[] probabilities, double[] out, int offset);
  }

  private TailAverage() {}

  /** The first law steers the average. */
  static List<DiscreteLaw> of(Exposures exposures, Tails... laws) {
    int[] offsets = new int[laws.length + 1];
    for (int i = 0; i < laws.length; i++) {
      offsets[i + 1] = offsets[i] + laws[i].losses().length;
    }
    Scenario.Payoff payoff =
        (scenario, out) -> {
          for (int i = 0; i < laws.length; i++) {
            laws[i].at(scenario.probabilities(), out, offsets[i]);
          }
        };
    boolean isSampled = exposures.rank() > ScenarioAverage.MAX_QUADRATURE_RANK;
    Outputs outputs = new Outputs(offsets[laws.length], offsets[1], Vectors::maxAbs, TOLERANCE);
    Average average =
        ScenarioAverage.of(
            exposures, payoff, isSampled ? scaled(exposures, payoff, outputs) : outputs);
    DoubleUnaryOperator error = tail -> average.error() * (isSampled ? Math.sqrt(tail + FLOOR) : 1);
    return IntStream.range(0, laws.length)
        .mapToObj(
            i ->
                new DiscreteLaw(
                    laws[i].losses(),
                    Arrays.copyOfRange(average.values(), offsets[i], offsets[i + 1]),
                    error))
        .toList();
  }

  /** Measures each error against the size of its tail, which a first small sample gives. */
  private static Outputs scaled(Exposures exposures, Scenario.Payoff payoff, Outputs outputs) {
    double[] pilot =
        ScenarioAverage.of(exposures, payoff, outputs.withTolerance(Double.MAX_VALUE)).values();
    ToDoubleFunction<double[]> norm =
        errors ->
            IntStream.range(0, outputs.watched())
                .mapToDouble(c -> Math.abs(errors[c]) / Math.sqrt(pilot[c] + FLOOR))
                .max()
                .orElse(0);
    return new Outputs(outputs.size(), outputs.watched(), norm, SAMPLED_TOLERANCE);
  }
}
