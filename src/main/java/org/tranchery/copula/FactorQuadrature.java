package org.tranchery.copula;

import java.util.Arrays;
import java.util.List;
import org.tranchery.math.Elementary;
import org.tranchery.math.distribution.Distribution;
import org.tranchery.math.distribution.Normal;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;
import org.tranchery.math.quadrature.Trapezoid;
import org.tranchery.math.simd.Kernels;

/**
 * The average of a function of conditional default probabilities over the common factors and scale:
 * nested quadrature in up to three factors, and quasi-Monte Carlo in more.
 *
 * @param steepness the most that the number of defaults can move, in its own standard deviations,
 *     per unit of the first factor: the root of its Fisher information about that factor
 * @param stretch how many times steeper it is in asinh of that factor, which suits heavy tails
 * @param smoothness of a tranche's loss in the scale, once the factors are averaged
 */
public record FactorQuadrature(
    Thresholds thresholds, double steepness, double stretch, CommonScale.Smoothness smoothness) {
  private static final int MAX_NESTED_FACTORS = 3;

  /**
   * The divisor of the {@link Trapezoid} rule's error estimate. At a listed pool's tolerance of
   * 8e-7 it holds for bumps of 2e-3 or more.
   */
  private static final double SCALE_GAIN = 50;

  /** The most Fisher information that one default has about a normal threshold: φ(0)² / (1/4). */
  private static final double INFORMATION = 2 / Math.PI;

  /**
   * At this probability the step is 1.22 times that at a half. So where a pool bends more sharply
   * than was foreseen, the gain of {@link FirstFactorIntegral}'s error estimate still holds.
   */
  private static final double LEAST_PROBABILITY = 0.15;

  /** For a pool in which {@code counts[i]} obligors have threshold i. */
  public static FactorQuadrature of(Thresholds thresholds, double[] counts) {
    double largestSquare = 0;
    double aboutLatent = 0;
    double aboutFactor = 0;
    for (int i = 0; i < thresholds.size(); i++) {
      double latentVariance = 1;
      for (double[] slopes : thresholds.slopes()) {
        latentVariance += slopes[i] * slopes[i];
      }
      double threshold = thresholds.values()[i];
      if (Double.isFinite(threshold) && threshold * threshold > largestSquare * latentVariance) {
        largestSquare = threshold * threshold / latentVariance;
      }
      aboutLatent += INFORMATION * counts[i] * latentVariance;
      aboutFactor += INFORMATION * counts[i] * thresholds.slope(i) * thresholds.slope(i);
    }
    double width = Math.sqrt((1 + aboutFactor) / aboutLatent);
    // A unit of asinh(y) is √(1 + y²) units of y. The loss moves most where half of the pool
    // defaults, at y = threshold / slope, which is about this ratio.
    double stretch = Math.hypot(1, Math.sqrt(largestSquare) / Math.max(width, 1e-9));
    return new FactorQuadrature(
        thresholds,
        Math.sqrt(aboutFactor),
        stretch,
        new CommonScale.Smoothness(Math.sqrt(largestSquare), width, SCALE_GAIN));
  }

  /**
   * For a function that bends only where the conditional default probability is one of these. With
   * x the idiosyncratic quantile there, an obligor has it at y = (c - x) / b, so its information
   * about asinh(y) is that about x times b² + (c - x)².
   */
  public FactorQuadrature near(double[] probabilities, double[] counts) {
    Distribution own = thresholds.model().idiosyncratic();
    double mostInformation = 0;
    double aboutAsinh = 0;
    for (double probability : probabilities) {
      double p = Elementary.clamp(probability, LEAST_PROBABILITY, 0.5);
      double information = Math.max(information(own, p), information(Normal.LAW, p));
      mostInformation = Math.max(mostInformation, information);
      if (!(thresholds.model().factor() instanceof Normal)) {
        double x = own.quantile(p);
        double sum = 0;
        for (int i = 0; i < counts.length; i++) {
          double distance = thresholds.values()[i] - x;
          sum +=
              Double.isFinite(distance)
                  ? counts[i] * (thresholds.slope(i) * thresholds.slope(i) + distance * distance)
                  : 0;
        }
        aboutAsinh = Math.max(aboutAsinh, information * sum);
      }
    }
    double gentler = steepness * Math.sqrt(Math.min(1, mostInformation / INFORMATION));
    double inAsinh = Math.min(Math.sqrt(1 + aboutAsinh), stretch * Math.hypot(1, steepness));
    return new FactorQuadrature(thresholds, gentler, inAsinh / Math.hypot(1, gentler), smoothness);
  }

  /** Of one default about its threshold. */
  private static double information(Distribution own, double probability) {
    double density = own.pdf(own.quantile(probability));
    return density * density / (probability * (1 - probability));
  }

  /** The same nodes, with probabilities computed at other thresholds. */
  public FactorQuadrature at(Thresholds others) {
    return new FactorQuadrature(others, steepness, stretch, smoothness);
  }

  /** For a function with kinks, which the granularity of a finite pool would have smoothed. */
  public FactorQuadrature withKinks() {
    double width = steepness == 0 ? 0 : smoothness.width();
    return new FactorQuadrature(
        thresholds,
        Double.POSITIVE_INFINITY,
        stretch,
        new CommonScale.Smoothness(smoothness.largestThreshold(), width, Trapezoid.GAIN_AT_A_KINK));
  }

  /** With nodes no closer than this steepness asks for. */
  public FactorQuadrature noSteeperThan(double most) {
    return new FactorQuadrature(thresholds, Math.min(steepness, most), stretch, smoothness);
  }

  public boolean isSampled() {
    return samples(thresholds.factors());
  }

  /** Whether so many factors are sampled. */
  public static boolean samples(int factors) {
    return factors > MAX_NESTED_FACTORS;
  }

  /**
   * Each of the nested integrals has the tolerance of {@code outputs}, and their errors add.
   *
   * @param batchSize the nodes that the function takes at once: 1 or {@link Kernels#BLOCK}
   */
  public Average average(FactorNodes.Function function, int batchSize, Outputs outputs) {
    if (isSampled()) {
      double[] equal = new double[thresholds.size()];
      Arrays.fill(equal, 1);
      return new SobolAverage(
              List.of(new SobolAverage.Level(this, function, batchSize, equal, equal.length)),
              outputs)
          .average();
    }
    FirstFactorIntegral inner = new FirstFactorIntegral(this, function, batchSize, outputs);
    return new NestedIntegral(thresholds, inner, outputs).overScale(smoothness);
  }
}
