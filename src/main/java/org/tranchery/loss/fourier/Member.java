package org.tranchery.loss.fourier;

import org.tranchery.loss.OutcomePath;
import org.tranchery.math.distribution.Distribution;

/**
 * A group of identical obligors in one sector, under a copula whose scale is held.
 *
 * @param span the most by which two of its amounts differ, at any one date
 * @param thresholds one for each outcome of the path, times the scale
 */
record Member(
    int group, double count, double span, OutcomePath path, double[] thresholds, double slope) {

  /** Fills the probability of crossing an outcome's threshold at each value of the factor. */
  void crossing(int outcome, Distribution idiosyncratic, double[] factors, double[] out) {
    double threshold = thresholds[outcome];
    for (int node = 0; node < factors.length; node++) {
      out[node] = threshold - slope * factors[node];
    }
    idiosyncratic.cdf(out);
  }
}
