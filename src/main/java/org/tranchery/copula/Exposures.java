package org.tranchery.copula;

/**
 * How groups of obligors respond to a scenario at one date. Given the scale S and the factors Y, a
 * group's default probability is G(x), with the score x = level S - slopes·Y and G the noise's cdf.
 *
 * @param slopes indexed by factor, then group
 * @param sharpness the most that the default count can move, in its own standard deviations, per
 *     unit of the first factor: the root of the Fisher information
 * @param smoothness of a tranche's loss in the scale, once the factors are averaged
 */
public record Exposures(
    Copula copula,
    double[] levels,
    double[][] slopes,
    double sharpness,
    CommonScale.Smoothness smoothness) {

  private static final double SCALE_GAIN = 50;

  /** The largest Fisher information that one default has about its score: φ(0)² / (1/4). */
  private static final double INFORMATION = 2 / Math.PI;

  public static Exposures of(
      Copula copula, Loadings loadings, double[] probabilities, double[] counts) {
    loadings.requireSupport(copula);
    int size = probabilities.length;
    double[] norms = new double[size];
    for (int i = 0; i < size; i++) {
      norms[i] = Math.sqrt(loadings.variance(i));
    }
    double[] levels = copula.thresholds(probabilities, norms);
    double[][] slopes = new double[loadings.rank()][size];
    double largestThreshold = 0;
    double aboutScore = 0;
    double aboutFactor = 0;
    for (int i = 0; i < size; i++) {
      double inverse = 1 / Math.sqrt((1 - norms[i]) * (1 + norms[i]));
      if (Double.isFinite(levels[i])) {
        largestThreshold = Math.max(largestThreshold, Math.abs(levels[i]));
      }
      levels[i] *= inverse;
      for (int k = 0; k < slopes.length; k++) {
        slopes[k][i] = loadings.loading(i, k) * inverse;
      }
      aboutScore += INFORMATION * counts[i] * inverse * inverse;
      aboutFactor += slopes.length == 0 ? 0 : INFORMATION * counts[i] * slopes[0][i] * slopes[0][i];
    }
    double width = Math.sqrt((1 + aboutFactor) / aboutScore);
    return new Exposures(
        copula,
        levels,
        slopes,
        Math.sqrt(aboutFactor),
        new CommonScale.Smoothness(largestThreshold, width, SCALE_GAIN));
  }

  /** The same pool, represented by other points. */
  public Exposures at(double[] newLevels, double[][] newSlopes) {
    return new Exposures(copula, newLevels, newSlopes, sharpness, smoothness);
  }

  /** For a function with kinks that no finite pool rounds off. */
  public Exposures withKinks() {
    double width = sharpness == 0 ? 0 : smoothness.width();
    return new Exposures(
        copula,
        levels,
        slopes,
        Double.POSITIVE_INFINITY,
        new CommonScale.Smoothness(smoothness.largestThreshold(), width, 3));
  }

  public int size() {
    return levels.length;
  }

  public int rank() {
    return slopes.length;
  }
}
