package org.tranchery.copula;

import java.util.Arrays;
import org.tranchery.math.Average;
import org.tranchery.math.Integrand;
import org.tranchery.math.Normal;
import org.tranchery.math.Outputs;
import org.tranchery.math.Trapezoid;
import org.tranchery.math.VectorFunction;
import org.tranchery.math.Vectors;

/** The mean of a payoff over all scenarios: nested quadrature in few factors, sampling in many. */
public final class ScenarioAverage {
  public static final int MAX_QUADRATURE_RANK = 3;

  /** An outer factor sees a payoff that the inner ones have already smoothed. */
  private static final double OUTER_STEP = 0.7;

  private static final double OUTER_GAIN = 10;
  private static final int MAX_OUTER_NODES = 150;

  private final Exposures exposures;
  private final FactorLine line;

  /** The outputs, and after them the error of the integrals inside. */
  private final Outputs withError;

  private ScenarioAverage(Exposures exposures, Scenario.Payoff payoff, Outputs outputs) {
    this.exposures = exposures;
    line = new FactorLine(exposures, payoff, outputs);
    withError =
        new Outputs(outputs.size() + 1, outputs.watched(), outputs.norm(), outputs.tolerance());
  }

  /** Each of the nested integrals aims at the tolerance of {@code outputs}. */
  public static Average of(Exposures exposures, Scenario.Payoff payoff, Outputs outputs) {
    if (exposures.rank() > MAX_QUADRATURE_RANK) {
      return new SobolAverage(exposures, payoff, outputs).average();
    }
    return new ScenarioAverage(exposures, payoff, outputs).overScale();
  }

  private Average overScale() {
    VectorFunction givenScale =
        (scale, out) -> pack(overFactors(line.intercepts(scale), exposures.rank() - 1), out);
    return unpack(
        exposures.copula().scale().average(givenScale, withError, exposures.smoothness()));
  }

  /** Over this factor and all before it. */
  private Average overFactors(double[] intercepts, int factor) {
    if (factor <= 0) {
      return line.average(intercepts);
    }
    VectorFunction givenFactor =
        (y, out) -> {
          double[] shifted = intercepts.clone();
          Vectors.addScaled(shifted, -y, exposures.slopes()[factor]);
          pack(overFactors(shifted, factor - 1), out);
        };
    Integrand integrand = new Integrand(givenFactor, Normal.LAW::pdf, withError);
    double reach = FactorLine.NORMAL_REACH;
    return unpack(
        Trapezoid.average(integrand, -reach, reach, OUTER_STEP, OUTER_GAIN, MAX_OUTER_NODES));
  }

  private static void pack(Average inner, double[] out) {
    System.arraycopy(inner.values(), 0, out, 0, out.length - 1);
    out[out.length - 1] = inner.error();
  }

  private static Average unpack(Average outer) {
    int size = outer.values().length - 1;
    return new Average(Arrays.copyOf(outer.values(), size), outer.error() + outer.values()[size]);
  }
}
