package org.tranchery.copula;

import java.util.Arrays;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.jspecify.annotations.Nullable;
import org.tranchery.math.Vectors;
import org.tranchery.math.distribution.Normal;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;

/**
 * Quasi-Monte Carlo over the scale and all factors but the first, which is integrated. Independent
 * digital shifts of one Sobol sequence give the error; their seed is fixed. {@link DefaultShares}
 * are the control variates.
 */
final class SobolAverage {
  private static final int SHIFTS = 12;
  private static final int FIRST_POINTS = 8;

  /** Where most outputs are only averaged on the points that the others need, as deltas are. */
  private static final int FIRST_POINTS_WITH_RIDERS = 32;

  private static final int MAX_POINTS = 1 << 17;

  /** Sampling stops, with its error stated, past this many points times thresholds. */
  private static final double MAX_WORK = 5e8;

  /** The error is taken as this many standard errors: Student's 99.5% interval. */
  private static final double CONFIDENCE = 3.5;

  private static final double TO_BITS = 0x1p52;

  private final Thresholds thresholds;
  private final Outputs outputs;
  private final FirstFactorIntegral inner;
  private final long[][] shifts;
  private final DefaultShares controls;

  /** By shift: the sums of the outputs, and of the controls. */
  private final double[][] sums;

  private final double[][] controlSums = new double[SHIFTS][DefaultShares.size()];

  SobolAverage(
      Thresholds thresholds,
      FirstFactorIntegral inner,
      Outputs outputs,
      FactorNodes.@Nullable KnownMean known) {
    this.thresholds = thresholds;
    this.outputs = outputs;
    this.inner = inner;
    sums = new double[SHIFTS][outputs.size()];
    controls = new DefaultShares(thresholds, outputs.size(), known);
    shifts = new long[SHIFTS][thresholds.factors() + 1];
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
    for (long[] shift : shifts) {
      Arrays.setAll(shift, k -> random.nextLong() >>> 12);
    }
  }

  Average average() {
    SobolSequenceGenerator sobol = new SobolSequenceGenerator(thresholds.factors() + 1);
    int points = 0;
    boolean hasRiders = outputs.size() > 2 * outputs.controlled();
    for (int wanted = hasRiders ? FIRST_POINTS_WITH_RIDERS : FIRST_POINTS; ; wanted *= 2) {
      for (; points < wanted; points++) {
        double[] point = sobol.nextVector();
        for (int shift = 0; shift < SHIFTS; shift++) {
          addSample(point, shift);
        }
      }
      Average average = summarise(points);
      boolean isAtLimit =
          wanted >= MAX_POINTS || 2.0 * wanted * SHIFTS * thresholds.size() > MAX_WORK;
      if (average.error() <= outputs.tolerance() || isAtLimit) {
        return average;
      }
    }
  }

  /** Coordinate 0 is the scale, then come the outer factors, and last the shift of the first. */
  private void addSample(double[] point, int shift) {
    double[] uniforms = new double[point.length];
    Arrays.setAll(
        uniforms, k -> ((((long) (point[k] * TO_BITS)) ^ shifts[shift][k]) + 0.5) / TO_BITS);
    double scale = thresholds.model().scale().atNormalScore(Normal.LAW.quantile(uniforms[0]));
    double[] byOthers = new double[thresholds.size()];
    for (int k = 1; k < thresholds.factors(); k++) {
      Vectors.addScaled(byOthers, -Normal.LAW.quantile(uniforms[k]), thresholds.slopes()[k]);
    }
    double[] intercepts = inner.intercepts(scale);
    Vectors.addScaled(intercepts, 1, byOthers);
    double[] sample = inner.sample(scale, intercepts, uniforms[thresholds.factors()]);
    Vectors.addScaled(sums[shift], 1, sample);
    Vectors.addScaled(controlSums[shift], 1, controls.add(byOthers, intercepts, sample));
  }

  private Average summarise(int points) {
    double[] mean = new double[outputs.size()];
    for (double[] sum : sums) {
      Vectors.addScaled(mean, 1.0 / SHIFTS / points, sum);
    }
    double[][] slopes = controls.slopes(mean);
    double[][] estimates = new double[SHIFTS][outputs.controlled()];
    for (int shift = 0; shift < SHIFTS; shift++) {
      Vectors.addScaled(estimates[shift], 1.0 / points, sums[shift]);
      for (int control = 0; control < slopes.length; control++) {
        double excess = controlSums[shift][control] / points;
        Vectors.addScaled(estimates[shift], -excess, slopes[control]);
        Vectors.addScaled(mean, -excess / SHIFTS, slopes[control]);
      }
    }
    double squares = 0;
    for (double[] estimate : estimates) {
      Vectors.addScaled(estimate, -1, mean);
      squares += Math.pow(outputs.norm().applyAsDouble(estimate), 2);
    }
    return new Average(mean, CONFIDENCE * Math.sqrt(squares / (SHIFTS * (SHIFTS - 1))));
  }
}
