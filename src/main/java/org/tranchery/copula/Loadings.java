package org.tranchery.copula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.tranchery.math.Vectors;

/** The factor loadings of obligors, on the factors that any of them uses. */
public final class Loadings {
  /** A direction on which no loading is larger than this changes no correlation by over 1e-10. */
  private static final double NEGLIGIBLE = 1e-5;

  /** Makes the mean loading count as ten times its size, so that it leads the principal axes. */
  private static final double MEAN_EMPHASIS = 100;

  private final double[][] byFactor;
  private final int size;
  private final int factorsGiven;

  private Loadings(double[][] byFactor, int size, int factorsGiven) {
    this.byFactor = byFactor;
    this.size = size;
    this.factorsGiven = factorsGiven;
  }

  /** From loadings indexed by factor, then obligor. */
  public static Loadings of(double[][] byFactor, int size) {
    List<double[]> used = new ArrayList<>(Arrays.asList(byFactor));
    used.removeIf(factor -> Vectors.maxAbs(factor) == 0);
    return new Loadings(used.toArray(new double[0][]), size, used.size());
  }

  /**
   * The same correlations on as few normal factors as their rank. The first is close to the pool's
   * mean loading, and the others follow by the variance that they explain.
   *
   * @param weightOf how much each obligor matters to the loss
   */
  public Loadings principalAxes(IntToDoubleFunction weightOf) {
    if (factors() <= 1) {
      return this;
    }
    double[] weights = IntStream.range(0, size).mapToDouble(weightOf).toArray();
    EigenDecomposition axes =
        new EigenDecomposition(MatrixUtils.createRealMatrix(moments(weights)));
    List<double[]> kept = new ArrayList<>();
    for (int axis = 0; axis < factors(); axis++) {
      double[] direction = axes.getEigenvector(axis).toArray();
      double[] rotated = new double[size];
      for (int k = 0; k < factors(); k++) {
        Vectors.addScaled(rotated, direction[k], byFactor[k]);
      }
      // An axis has no sign of its own, so the loss is made to fall along it.
      Vectors.scale(rotated, Vectors.dot(rotated, weights) < 0 ? -1 : 1);
      if (Vectors.maxAbs(rotated) > NEGLIGIBLE) {
        kept.add(rotated);
      }
    }
    return new Loadings(kept.toArray(double[][]::new), size, factorsGiven);
  }

  private double[][] moments(double[] weights) {
    double total = Math.max(Arrays.stream(weights).sum(), Double.MIN_NORMAL);
    double[] means =
        Arrays.stream(byFactor).mapToDouble(k -> Vectors.dot(k, weights) / total).toArray();
    double[][] moments = new double[factors()][factors()];
    double[] weighted = new double[size];
    for (int j = 0; j < factors(); j++) {
      for (int i = 0; i < size; i++) {
        weighted[i] = weights[i] / total * byFactor[j][i];
      }
      for (int k = 0; k <= j; k++) {
        moments[j][k] = Vectors.dot(weighted, byFactor[k]) + MEAN_EMPHASIS * means[j] * means[k];
        moments[k][j] = moments[j][k];
      }
    }
    return moments;
  }

  /** The loadings of these obligors, which may repeat. */
  public Loadings select(int[] obligors) {
    double[][] selected = new double[factors()][];
    Arrays.setAll(selected, k -> Vectors.select(byFactor[k], obligors));
    return new Loadings(selected, obligors.length, factorsGiven);
  }

  public int factors() {
    return byFactor.length;
  }

  /** The number of factors in use before any rotation. */
  int factorsGiven() {
    return factorsGiven;
  }

  double loading(int obligor, int factor) {
    return byFactor[factor][obligor];
  }

  /** The length of each obligor's loadings. */
  double[] norms() {
    double[] norms = new double[size];
    for (double[] factor : byFactor) {
      for (int i = 0; i < size; i++) {
        norms[i] += factor[i] * factor[i];
      }
    }
    for (int i = 0; i < size; i++) {
      norms[i] = Math.sqrt(norms[i]);
    }
    return norms;
  }
}
