package org.tranchery.loss.lattice;

import java.util.Arrays;
import org.tranchery.math.Vectors;

/**
 * The binomial probabilities that are not negligible.
 *
 * @param first the number of defaults that {@code masses[0]} belongs to
 */
record BinomialTerms(int first, double[] masses) {

  /** By the ratio of neighbouring terms, outwards from the mode, and then normalised. */
  static BinomialTerms of(double count, double p, double negligible) {
    int n = (int) count;
    if (p <= 0 || p >= 1) {
      return new BinomialTerms(p <= 0 ? 0 : n, new double[] {1});
    }
    int mode = (int) Math.min(n, (count + 1) * p);
    int range = (int) (9 * Math.sqrt(count * p * (1 - p))) + 25;
    double[] terms = new double[2 * range + 1];
    double odds = p / (1 - p);
    terms[range] = 1;
    int low = range;
    int high = range;
    for (int k = mode; k > 0 && low > 0 && terms[low] > negligible; k--, low--) {
      terms[low - 1] = terms[low] * k / ((n - k + 1) * odds);
    }
    for (int k = mode; k < n && high < 2 * range && terms[high] > negligible; k++, high++) {
      terms[high + 1] = terms[high] * (n - k) * odds / (k + 1);
    }
    double[] masses = Arrays.copyOfRange(terms, low, high + 1);
    double sum = 0;
    for (double mass : masses) {
      sum += mass;
    }
    Vectors.scale(masses, 1 / sum);
    return new BinomialTerms(mode - range + low, masses);
  }

  /** The probability of this many defaults. */
  double at(int defaults) {
    return defaults < first || defaults - first >= masses.length ? 0 : masses[defaults - first];
  }
}
