package org.tranchery.copula;

import java.util.Arrays;
import java.util.List;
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
 * @param smoothness of a tranche's loss in the scale, once the factors are averaged
 */
public record FactorQuadrature(
    Thresholds thresholds, double steepness, CommonScale.Smoothness smoothness) {
  private static final int MAX_NESTED_FACTORS = 3;

  /**
   * The divisor of the {@link Trapezoid} rule's error estimate. At a listed pool's tolerance of
   * 8e-7 it holds for bumps of 2e-3 or more.
   */
  private static final double SCALE_GAIN = 50;

  /** The most Fisher information that one default has about a normal threshold: φ(0)² / (1/4). */
  private static final double INFORMATION = 2 / Math.PI;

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
    return new FactorQuadrature(
        thresholds,
        Math.sqrt(aboutFactor),
        new CommonScale.Smoothness(Math.sqrt(largestSquare), width, SCALE_GAIN));
  }

  /** The same nodes, with probabilities computed at other thresholds. */
  public FactorQuadrature at(Thresholds others) {
    return new FactorQuadrature(others, steepness, smoothness);
  }

  /** For a function with kinks, which the granularity of a finite pool would have smoothed. */
  public FactorQuadrature withKinks() {
    double width = steepness == 0 ? 0 : smoothness.width();
    return new FactorQuadrature(
        thresholds,
        Double.POSITIVE_INFINITY,
        new CommonScale.Smoothness(smoothness.largestThreshold(), width, Trapezoid.GAIN_AT_A_KINK));
  }

  /** With nodes no closer than this steepness asks for. */
  public FactorQuadrature noSteeperThan(double most) {
    return new FactorQuadrature(thresholds, Math.min(steepness, most), smoothness);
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
