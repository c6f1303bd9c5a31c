package org.tranchery.copula;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.tranchery.math.Elementary;
import org.tranchery.math.Vectors;
import org.tranchery.math.distribution.Distribution;
import org.tranchery.math.distribution.Normal;
import org.tranchery.math.quadrature.AdaptiveQuadrature;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.BatchFunction;
import org.tranchery.math.quadrature.Integrand;
import org.tranchery.math.quadrature.Outputs;
import org.tranchery.math.quadrature.Trapezoid;

/** Averages a function over the first factor, with the scale and the other factors held. */
final class FirstFactorIntegral {
  /** The mass left out of each tail of any other factor. */
  private static final double TAIL_MASS = 1e-9;

  /**
   * The trapezoid step, in widths of the sharpest feature. It resolves that to 4e-5 of its size.
   */
  private static final double STEP = 1.4;

  /** Twice this step still integrates the normal density to 2e-6, as the error estimate needs. */
  private static final double MAX_STEP = 0.6;

  /**
   * At that step, the error of a Gaussian feature is 1,900 times less than at twice it. The gain
   * assumes a tenth of that, since a pool's features are only roughly Gaussian; see {@link
   * Trapezoid}.
   */
  private static final double GAIN = 200;

  private static final int MAX_TRAPEZOID_NODES = 5_000;

  /** In asinh(y), twice this step still integrates a t or log-gamma density to about 1e-6. */
  private static final double MAX_ASINH_STEP = 0.15;

  /**
   * The divisor of the {@link Trapezoid} rule's error estimate. At a tolerance of 8e-7 it holds for
   * bumps of 2e-3 or more.
   */
  private static final double ASINH_GAIN = 50;

  /** Adaptive panels take about this many nodes however sharp the function is. */
  private static final int MAX_ASINH_NODES = 400;

  /** In asinh(y), 17 nodes resolve a t density on a panel this wide. */
  private static final double PANEL_WIDTH = 1.6;

  private final Thresholds thresholds;
  private final FactorNodes.Function function;
  private final int batchSize;
  private final Outputs outputs;
  private final FactorNodes nodes;
  private final double step;
  private final double asinhStep;

  FirstFactorIntegral(
      FactorQuadrature quadrature, FactorNodes.Function function, int batchSize, Outputs outputs) {
    thresholds = quadrature.thresholds();
    this.function = function;
    this.batchSize = batchSize;
    this.outputs = outputs;
    nodes = new FactorNodes(thresholds, batchSize);
    step = STEP / Math.sqrt(1 + quadrature.steepness() * quadrature.steepness());
    asinhStep = Math.min(step / quadrature.stretch(), MAX_ASINH_STEP);
  }

  /** A normal factor has 1e-8 of its mass past 5.6, and 3e-10 past 6.2, in each tail. */
  static double normalEnd(Outputs outputs) {
    return outputs.tolerance() < 1e-7 ? 6.2 : 5.6;
  }

  /** The conditional thresholds at this scale, where every factor is zero. */
  double[] intercepts(double scale) {
    double[] intercepts = thresholds.values().clone();
    // A scale that underflows to zero must leave an infinite threshold infinite.
    Vectors.scale(intercepts, Math.max(scale, Double.MIN_NORMAL));
    return intercepts;
  }

  Average average(double scale, double[] intercepts) {
    if (thresholds.factors() == 0) {
      double[][] values = new double[batchSize][outputs.size()];
      along(scale, intercepts, y -> y).at(new double[batchSize], values);
      return new Average(values[0], 0);
    }
    Distribution factor = thresholds.model().factor();
    if (!(factor instanceof Normal)) {
      return overHeavyTails(scale, intercepts, factor);
    }
    Integrand integrand = new Integrand(along(scale, intercepts, y -> y), factor::pdf, outputs);
    double end = normalEnd(outputs);
    if (2 * end / step < MAX_TRAPEZOID_NODES) {
      double first = Math.min(step, MAX_STEP);
      int maxNodes = (int) Math.max(200, 5 * end / first);
      Average average = Trapezoid.average(integrand, -end, end, first, GAIN, maxNodes);
      if (average.error() <= outputs.tolerance()) {
        return average;
      }
    }
    return AdaptiveQuadrature.average(integrand, new double[] {-end, -end / 2, 0, end / 2, end});
  }

  /** In u = asinh(y), where a power tail decays exponentially. */
  private Average overHeavyTails(double scale, double[] intercepts, Distribution factor) {
    double from = Elementary.asinh(factor.quantile(TAIL_MASS));
    double to = Elementary.asinh(factor.quantile(1 - TAIL_MASS));
    DoubleUnaryOperator density = u -> factor.pdf(Elementary.sinh(u)) * Elementary.cosh(u);
    Integrand integrand =
        new Integrand(along(scale, intercepts, Elementary::sinh), density, outputs);
    if ((to - from) / asinhStep < MAX_ASINH_NODES) {
      Average average =
          Trapezoid.average(integrand, from, to, asinhStep, ASINH_GAIN, 2 * MAX_ASINH_NODES);
      if (average.error() <= outputs.tolerance()) {
        return average;
      }
    }
    int panels = 2 * (int) Math.ceil((to - from) / (2 * PANEL_WIDTH));
    double[] edges = new double[panels + 1];
    Arrays.setAll(edges, i -> from + (to - from) * i / panels);
    return AdaptiveQuadrature.average(integrand, edges);
  }

  /**
   * A coarse rule for a normal factor, which is unbiased over a uniform shift of its nodes. It goes
   * further into the tail of the losses, where a call is largest.
   */
  double[] sample(double scale, double[] intercepts, double uniform) {
    double coarse = sampleStep();
    Integrand integrand = new Integrand(along(scale, intercepts, y -> y), Normal.LAW::pdf, outputs);
    return Trapezoid.shifted(integrand, -5.3, 5, coarse, uniform * coarse);
  }

  /** Where the function is nearly a jump, halving this quarters its variance for twice the work. */
  double sampleStep() {
    return Elementary.clamp(2 * step, 0.12, 1);
  }

  private BatchFunction along(double scale, double[] intercepts, DoubleUnaryOperator toFactor) {
    double[] factors = new double[batchSize];
    nodes.vanishesAbove = Double.POSITIVE_INFINITY;
    return new BatchFunction() {
      @Override
      public int batchSize() {
        return batchSize;
      }

      @Override
      public void at(double[] points, double[][] out) {
        boolean vanishes = true;
        for (int node = 0; node < batchSize; node++) {
          factors[node] = toFactor.applyAsDouble(points[node]);
          vanishes &= factors[node] > nodes.vanishesAbove;
        }
        if (vanishes) {
          for (double[] values : out) {
            Arrays.fill(values, 0);
          }
          return;
        }
        nodes.moveTo(scale, intercepts, factors);
        function.at(nodes, out);
      }
    };
  }
}
