package org.tranchery.deal;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.tranchery.math.Vectors;

/**
 * The correlations C between the factors that obligors load on, as the lower triangle L with L Lᵀ =
 * C. Loadings w on those factors are the loadings Lᵀ w on independent ones.
 */
public final class FactorCorrelations implements Serializable {
  public static final FactorCorrelations INDEPENDENT = new FactorCorrelations(new double[0][]);

  private static final long serialVersionUID = 1L;

  /** An eigenvalue or a pivot this close to 0 is what rounding left of it. */
  private static final double ROUNDING = 1e-10;

  private final double[][] lower;

  /**
   * By Cholesky's method. A factor that the earlier ones determine gets no column of its own.
   *
   * @param matrix symmetric with a unit diagonal, and with no {@link #negativeEigenvalue}
   */
  public FactorCorrelations(double[][] matrix) {
    lower = new double[matrix.length][matrix.length];
    for (int j = 0; j < matrix.length; j++) {
      double pivot = matrix[j][j] - Vectors.dot(lower[j], lower[j]);
      for (int i = matrix.length - 1; i >= j && pivot > ROUNDING; i--) {
        lower[i][j] = (matrix[i][j] - Vectors.dot(lower[i], lower[j])) / Math.sqrt(pivot);
      }
    }
  }

  /** The highest factor that has a correlation, from 1. */
  public int size() {
    return lower.length;
  }

  /** The smallest eigenvalue of a symmetric matrix, or 0 if it is positive semi-definite. */
  public static double negativeEigenvalue(double[][] matrix) {
    double[] values =
        new EigenDecomposition(MatrixUtils.createRealMatrix(matrix)).getRealEigenvalues();
    double smallest = Arrays.stream(values).min().orElseThrow();
    return smallest < -ROUNDING ? smallest : 0;
  }

  /** The loadings on independent factors that give the same correlations. */
  public double[] onIndependentFactors(double[] loadings) {
    if (lower.length == 0) {
      return loadings;
    }
    double[] result = loadings.clone();
    int correlated = Math.min(lower.length, loadings.length);
    for (int k = 0; k < correlated; k++) {
      result[k] = 0;
      for (int i = k; i < correlated; i++) {
        result[k] += loadings[i] * lower[i][k];
      }
    }
    return result;
  }
}
