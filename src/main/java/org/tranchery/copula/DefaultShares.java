package org.tranchery.copula;

import java.util.Arrays;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.tranchery.math.VectorFunction;
import org.tranchery.math.Vectors;
import org.tranchery.math.distribution.Normal;
import org.tranchery.math.quadrature.Outputs;

/**
 * Control variates for sampling many normal factors: the share of the largest loss that is
 * expected, with the first factor held at each of a few values. A share's mean over the other
 * factors is known, since they only widen each obligor's own term. It moves with them as the loss
 * does, so a regression on it takes out most of the sampling error. A last control is the share
 * averaged over the first factor, at the sample's own scale.
 */
final class DefaultShares {
  /**
   * The first factor is held where the mean share is each of these, which span the usual tranches.
   * A far smaller share would come from samples too rare to regress on.
   */
  private static final double[] LEVELS = {0.04, 0.12, 0.3};

  /**
   * Added to the shares' correlations, so that equal shares leave a regression that can be solved.
   */
  private static final double RIDGE = 1e-6;

  /** A share whose sample deviation is below this is constant but for rounding. */
  private static final double CONSTANT = 1e-9;

  /** Of a share's mean over the scale: a millionth of a tranche that is 1% wide. */
  private static final double MEAN_TOLERANCE = 1e-8;

  private final Thresholds thresholds;

  /** Of each threshold in a share. They add up to 1. */
  private final double[] weights;

  /** By threshold: one over the deviation of its own term plus the first factor's. */
  private final double[] narrowings;

  /** By level, then threshold: the conditional threshold where the other factors are zero. */
  private final double[][] centres = new double[LEVELS.length][];

  private final double[] means = new double[size()];
  private final double[] probabilities;

  /**
   * Sums over all samples so far: of the shares, of their products, and of each times the outputs.
   */
  private final double[] sums = new double[size()];

  private final double[][] squares = new double[size()][size()];
  private final double[][] products;
  private int samples;

  DefaultShares(FactorQuadrature quadrature, double[] losses, int outputs) {
    thresholds = quadrature.thresholds();
    weights = Arrays.stream(losses).map(Math::abs).toArray();
    Vectors.scale(weights, 1 / Math.max(Arrays.stream(weights).sum(), Double.MIN_NORMAL));
    narrowings = Arrays.stream(thresholds.slopes()[0]).map(b -> 1 / Math.hypot(1, b)).toArray();
    probabilities = new double[thresholds.size()];
    products = new double[size()][outputs];
    double[] widths = new double[thresholds.size()];
    for (int i = 0; i < widths.length; i++) {
      double variance = 1;
      for (int k = 1; k < thresholds.factors(); k++) {
        variance += thresholds.slopes()[k][i] * thresholds.slopes()[k][i];
      }
      widths[i] = Math.sqrt(variance);
    }
    for (int level = 0; level < LEVELS.length; level++) {
      centres[level] = centreAt(LEVELS[level], widths);
      means[level] = meanShare(centres[level], widths);
    }
    Arrays.setAll(widths, i -> Math.hypot(widths[i], thresholds.slope(i)));
    VectorFunction atScale =
        (scale, out) -> {
          double[] scaled = thresholds.values().clone();
          Vectors.scale(scaled, Math.max(scale, Double.MIN_NORMAL));
          out[0] = meanShare(scaled, widths);
        };
    Outputs one = new Outputs(1, 1, Vectors::maxAbs, MEAN_TOLERANCE);
    means[LEVELS.length] =
        thresholds.model().scale().average(atScale, one, quadrature.smoothness()).values()[0];
  }

  /** By bisection, which need not be close: any value of the factor gives a valid control. */
  private double[] centreAt(double level, double[] widths) {
    double factor = 0;
    double[] centre = thresholds.values();
    for (double step = 2; step > 0.1; step /= 2) {
      factor += meanShare(centre, widths) > level ? step : -step;
      centre = thresholds.values().clone();
      Vectors.addScaled(centre, -factor, thresholds.slopes()[0]);
    }
    return centre;
  }

  private double meanShare(double[] centre, double[] widths) {
    Arrays.setAll(probabilities, i -> centre[i] / widths[i]);
    return share();
  }

  private double share() {
    Normal.LAW.cdf(probabilities);
    return Vectors.dot(weights, probabilities);
  }

  static int size() {
    return LEVELS.length + 1;
  }

  /**
   * Adds one sample to the regression, and returns its shares less their means.
   *
   * @param shifts what the other factors add to each conditional threshold
   * @param intercepts those thresholds, at the sample's scale
   */
  double[] add(double[] shifts, double[] intercepts, double[] outputs) {
    double[] shares = new double[size()];
    for (int level = 0; level < LEVELS.length; level++) {
      System.arraycopy(centres[level], 0, probabilities, 0, shifts.length);
      Vectors.addScaled(probabilities, 1, shifts);
      shares[level] = share() - means[level];
    }
    for (int i = 0; i < probabilities.length; i++) {
      probabilities[i] = intercepts[i] * narrowings[i];
    }
    shares[LEVELS.length] = share() - means[LEVELS.length];
    for (int level = 0; level < shares.length; level++) {
      Vectors.addScaled(squares[level], shares[level], shares);
      Vectors.addScaled(products[level], shares[level], outputs);
    }
    Vectors.addScaled(sums, 1, shares);
    samples++;
    return shares;
  }

  /** The slopes of the outputs, by share and output, from their mean over all samples. */
  double[][] slopes(double[] meanOutputs) {
    int size = size();
    double[][] covariances = new double[size][size];
    double[][] withOutputs = new double[size][];
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        covariances[a][b] = squares[a][b] - sums[a] * sums[b] / samples;
      }
      covariances[a][a] = covariances[a][a] * (1 + RIDGE) + samples * CONSTANT * CONSTANT;
      withOutputs[a] = products[a].clone();
      Vectors.addScaled(withOutputs[a], -sums[a], meanOutputs);
    }
    RealMatrix inverse =
        new LUDecomposition(MatrixUtils.createRealMatrix(covariances), 0).getSolver().getInverse();
    double[][] slopes = new double[size][meanOutputs.length];
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        Vectors.addScaled(slopes[a], inverse.getEntry(a, b), withOutputs[b]);
      }
    }
    return slopes;
  }
}
