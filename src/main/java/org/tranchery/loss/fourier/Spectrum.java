package org.tranchery.loss.fourier;

import java.util.Arrays;

/**
 * The distribution of a pool's amount X at one date, as its characteristic function. All that is
 * wanted follows from the distance E|X - x|: its slope is 2 P(X &lt; x) - 1, and E[min(X, K)] is
 * (E[X] + K - E|X - K|) / 2.
 *
 * <p>Factor nodes at which X is far from every strike count by their mean alone.
 */
final class Spectrum {
  private final Frequencies frequencies;

  /** One row for each block of frequencies. */
  private final ComplexRows values;

  private final double[] farMeans;
  private final double[] farWeights;

  Spectrum(Frequencies frequencies, ComplexRows values, double[] farMeans, double[] farWeights) {
    this.frequencies = frequencies;
    this.values = values;
    this.farMeans = farMeans;
    this.farWeights = farWeights;
  }

  /** The distance at some points, with its slope and the density. */
  record Inverse(double[] distances, double[] slopes, double[] densities) {}

  /**
   * With a unit, the distance is linear between multiples of it. The slope is then that on the
   * right of a point, and the density is left at 0.
   *
   * @param share of the cut-off, at which the filter ends
   */
  Inverse invert(double[] points, double share) {
    double unit = frequencies.unit();
    if (unit == 0) {
      return bySeries(points, share);
    }
    double[] below = Arrays.stream(points).map(frequencies::multipleBelow).toArray();
    double[] distances = bySeries(below, 1).distances;
    double[] slopes = bySeries(Arrays.stream(below).map(x -> x + unit).toArray(), 1).distances;
    for (int j = 0; j < points.length; j++) {
      slopes[j] = (slopes[j] - distances[j]) / unit;
      distances[j] += slopes[j] * (points[j] - below[j]);
    }
    return new Inverse(distances, slopes, new double[points.length]);
  }

  private Inverse bySeries(double[] points, double share) {
    int size = points.length;
    Inverse sums = new Inverse(new double[size], new double[size], new double[size]);
    double mass = 1 - Arrays.stream(farWeights).sum();
    for (int j = 0; j < size; j++) {
      sums.distances[j] = mass * frequencies.period() / 2;
      for (int node = 0; node < farMeans.length; node++) {
        sums.distances[j] += farWeights[node] * Math.abs(points[j] - farMeans[node]);
        sums.slopes[j] += farWeights[node] * Math.signum(points[j] - farMeans[node]);
      }
    }
    ComplexRows terms = new ComplexRows(1, frequencies.blockSize());
    for (int block = 0; block < frequencies.blocks(); block++) {
      double[] omega = frequencies.block(block);
      double[] coefficients = frequencies.coefficients(block, share);
      for (int j = 0; j < size; j++) {
        terms.setPhases(0, omega, -points[j]);
        terms.multiply(0, values, block);
        for (int f = 0; f < omega.length; f++) {
          double term = coefficients[f] * terms.re()[0][f];
          sums.distances[j] -= term;
          sums.slopes[j] -= coefficients[f] * omega[f] * terms.im()[0][f];
          sums.densities[j] += term * omega[f] * omega[f] / 2;
        }
      }
    }
    return sums;
  }
}
