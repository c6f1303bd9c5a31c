package org.tranchery.loss.fourier;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.tranchery.math.distribution.Normal;

/**
 * The average over a sector's own factor Z, at each node of the common factor Y.
 *
 * <p>A sector's obligors feel both only through X = α Y + β Z, which is standard normal. So the
 * sector is evaluated once, on an even grid of X, and each Y reads that grid with normal weights
 * about α Y.
 *
 * @param nodes of X
 * @param firstNodes where the weights of each Y start among them
 */
record SectorMixture(double[] nodes, int[] firstNodes, double[][] weights) {
  private static final double END = FactorGrid.highest(Normal.LAW);

  /** The step must not be above β, unless that is 0. */
  static SectorMixture of(double[] common, double beta, double step) {
    int[] firstNodes = new int[common.length];
    double[][] weights = new double[common.length][];
    if (beta == 0) {
      Arrays.setAll(firstNodes, j -> j);
      Arrays.fill(weights, new double[] {1});
      return new SectorMixture(common, firstNodes, weights);
    }
    double alpha = Math.sqrt((1 - beta) * (1 + beta));
    DoubleStream.Builder nodes = DoubleStream.builder();
    int size = 0;
    long last = Long.MIN_VALUE;
    for (int j = 0; j < common.length; j++) {
      double centre = alpha * common[j];
      long from = (long) Math.floor(Math.max(centre - END * beta, -END) / step);
      long to = (long) Math.ceil(Math.min(centre + END * beta, END) / step);
      // With a small β the windows do not overlap, and the nodes between them are left out.
      for (long k = Math.max(from, last + 1); k <= to; k++, size++) {
        nodes.add((double) k * step);
      }
      last = to;
      weights[j] = new double[(int) (to - from) + 1];
      firstNodes[j] = size - weights[j].length;
      Arrays.setAll(weights[j], k -> Normal.LAW.pdf(((double) (from + k) * step - centre) / beta));
      FactorGrid.normalised(weights[j]);
    }
    return new SectorMixture(nodes.build().toArray(), firstNodes, weights);
  }

  /** Sets the first row of {@code out} to the average of rows by X, at one node of Y. */
  void average(int commonNode, ComplexRows byNode, ComplexRows out) {
    out.fill(0, 0);
    out.addRows(0, weights[commonNode], byNode, firstNodes[commonNode]);
  }

  /** The same for real values by X. */
  double average(int commonNode, double[] byNode) {
    double sum = 0;
    for (int k = 0; k < weights[commonNode].length; k++) {
      sum += weights[commonNode][k] * byNode[firstNodes[commonNode] + k];
    }
    return sum;
  }

  /** The transpose of the average: hands the first row of {@code amount} to the rows by X. */
  void spread(int commonNode, double weight, ComplexRows amount, ComplexRows byNode) {
    for (int k = 0; k < weights[commonNode].length; k++) {
      byNode.add(firstNodes[commonNode] + k, weight * weights[commonNode][k], amount, 0);
    }
  }

  /** The probability of each node of X, from those of Y. */
  double[] marginal(double[] commonWeights) {
    double[] marginal = new double[nodes.length];
    for (int j = 0; j < weights.length; j++) {
      for (int k = 0; k < weights[j].length; k++) {
        marginal[firstNodes[j] + k] += commonWeights[j] * weights[j][k];
      }
    }
    return marginal;
  }
}
