package org.tranchery.loss.fourier;

import org.tranchery.loss.OutcomePath;
import org.tranchery.loss.PathSurvey;
import org.tranchery.math.distribution.Distribution;

/**
 * A group of identical obligors in one sector, under a copula whose scale is held.
 *
 * @param span as in {@link PathSurvey}
 * @param thresholds one for each outcome of the path, times the scale
 */
record Member(double count, double span, OutcomePath path, double[] thresholds, double slope) {

  /** Fills the probability of crossing an outcome's threshold at each value of the factor. */
  void crossing(int outcome, Distribution idiosyncratic, double[] factors, double[] out) {
    double threshold = thresholds[outcome];
    for (int node = 0; node < factors.length; node++) {
      out[node] = threshold - slope * factors[node];
    }
    idiosyncratic.cdf(out);
  }
}
