package org.tranchery.copula;

import java.util.Arrays;
import org.tranchery.math.AdaptiveQuadrature;
import org.tranchery.math.Average;
import org.tranchery.math.Elementary;
import org.tranchery.math.Integrand;
import org.tranchery.math.Normal;
import org.tranchery.math.Outputs;
import org.tranchery.math.SymmetricLaw;
import org.tranchery.math.Trapezoid;
import org.tranchery.math.VectorFunction;
import org.tranchery.math.Vectors;

/** Averages a payoff over the first factor, with all other common variables held. */
final class FactorLine {
  /** A normal factor has 1e-8 of its mass past this. */
  static final double NORMAL_REACH = 5.6;

  private static final double TAIL_MASS = 1e-9;

  /** The trapezoid step in widths of the sharpest feature, which is then resolved to 3e-6. */
  private static final double STEP = 1.25;

  private static final double GAIN = 200;
  private static final int MAX_TRAPEZOID_NODES = 5_000;
  private static final double[] NORMAL_EDGES = {-NORMAL_REACH, -2.8, 0, 2.8, NORMAL_REACH};

  private final Exposures exposures;
  private final Scenario.Payoff payoff;
  private final Outputs outputs;
  private final Scenario scenario;
  private final double[] slopes;
  private final double step;

  FactorLine(Exposures exposures, Scenario.Payoff payoff, Outputs outputs) {
    this.exposures = exposures;
    this.payoff = payoff;
    this.outputs = outputs;
    scenario = new Scenario(exposures);
    slopes = exposures.rank() == 0 ? new double[exposures.size()] : exposures.slopes()[0];
    step = STEP / Math.sqrt(1 + exposures.sharpness() * exposures.sharpness());
  }

  /** The scores at this scale where every factor is zero. */
  double[] intercepts(double scale) {
    scenario.scale = scale;
    double[] intercepts = exposures.levels().clone();
    Vectors.scale(intercepts, Math.max(scale, Double.MIN_NORMAL));
    return intercepts;
  }

  Average average(double[] intercepts) {
    if (exposures.rank() == 0) {
      double[] values = new double[outputs.size()];
      along(intercepts).at(0, values);
      return new Average(values, 0);
    }
    SymmetricLaw factor = exposures.copula().factor();
    if (!(factor instanceof Normal)) {
      return overHeavyTails(along(intercepts), factor);
    }
    Integrand integrand = new Integrand(along(intercepts), factor::pdf, outputs);
    if (2 * NORMAL_REACH / step < MAX_TRAPEZOID_NODES) {
      double first = Math.min(step, 0.6);
      int maxNodes = (int) Math.max(200, 5 * NORMAL_REACH / first);
      Average average =
          Trapezoid.average(integrand, -NORMAL_REACH, NORMAL_REACH, first, GAIN, maxNodes);
      if (average.error() <= outputs.tolerance()) {
        return average;
      }
    }
    return AdaptiveQuadrature.average(integrand, NORMAL_EDGES);
  }

  /** In u = asinh(y), where a power tail decays exponentially. */
  private Average overHeavyTails(VectorFunction function, SymmetricLaw factor) {
    double far = -factor.quantile(TAIL_MASS);
    double reach = Math.log(far + Math.sqrt(far * far + 1));
    int perSide = (int) Math.ceil(reach / 1.6);
    double[] edges = new double[2 * perSide + 1];
    Arrays.setAll(edges, i -> reach * (i - perSide) / perSide);
    return AdaptiveQuadrature.average(
        new Integrand(
            (u, out) -> function.at(Math.sinh(u), out),
            u -> factor.pdf(Math.sinh(u)) * Math.cosh(u),
            outputs),
        edges);
  }

  /** A coarse rule for a normal factor, which is unbiased over a uniform shift. */
  double[] sample(double[] intercepts, double uniform) {
    double coarse = Elementary.clamp(2 * step, 0.2, 1);
    Integrand integrand = new Integrand(along(intercepts), Normal.LAW::pdf, outputs);
    return Trapezoid.shifted(integrand, -5, 5, coarse, uniform * coarse);
  }

  private VectorFunction along(double[] intercepts) {
    return (y, out) -> {
      scenario.move(intercepts, slopes, y);
      payoff.at(scenario, out);
    };
  }
}
