package org.tranchery.copula;

import org.tranchery.math.distribution.Distribution;
import org.tranchery.math.simd.Kernels;

/**
 * A batch of quadrature nodes that differ only in the first factor, with the probability of
 * crossing each threshold at each node. It is reused from batch to batch.
 */
public final class FactorNodes {
  private final Distribution idiosyncratic;
  private final double[] slopes;
  private final int size;
  private final double[] probabilities;
  private double[] intercepts = {};
  private double[] firstFactor = {};
  private double scale;

  /**
   * The first factor above which the function has said that it is zero, with the other factors as
   * they are.
   */
  double vanishesAbove = Double.POSITIVE_INFINITY;

  /** A function of the nodes with several outputs. */
  @FunctionalInterface
  public interface Function {
    /** Fills {@code out[node]} for each node. */
    void at(FactorNodes nodes, double[][] out);
  }

  FactorNodes(Thresholds thresholds, int size) {
    idiosyncratic = thresholds.model().idiosyncratic();
    slopes = thresholds.factors() == 0 ? new double[thresholds.size()] : thresholds.slopes()[0];
    this.size = size;
    probabilities = new double[thresholds.size() * size];
  }

  /** The intercepts are the conditional thresholds where the first factor is zero. */
  void moveTo(double newScale, double[] newIntercepts, double[] newFirstFactor) {
    scale = newScale;
    intercepts = newIntercepts;
    firstFactor = newFirstFactor;
    if (size == 1) {
      double y = firstFactor[0];
      for (int i = 0; i < slopes.length; i++) {
        probabilities[i] = intercepts[i] - slopes[i] * y;
      }
    } else {
      Kernels.ACTIVE.linesAtNodes(intercepts, slopes, firstFactor, probabilities);
    }
    idiosyncratic.cdf(probabilities);
  }

  /** The probability of crossing threshold i at a node is at {@code i * batch size + node}. */
  public double[] probabilities() {
    return probabilities;
  }

  /** c S - b·Y, at which the idiosyncratic cdf gives that probability. */
  public double conditionalThreshold(int index, int node) {
    return intercepts[index] - slopes[index] * firstFactor[node];
  }

  public double firstFactor(int node) {
    return firstFactor[node];
  }

  /** Says that all the function's outputs are zero at any higher first factor than this node's. */
  public void vanishAbove(int node) {
    vanishesAbove = Math.min(vanishesAbove, firstFactor[node]);
  }

  public double scale() {
    return scale;
  }
}
