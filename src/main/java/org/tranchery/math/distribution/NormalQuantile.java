package org.tranchery.math.distribution;

import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * The standard normal quantile, within 1e-14 of Commons Numbers. Each binade of the tail
 * probability is cut in 16, so a segment is read from the bits, and has a Taylor polynomial of
 * degree 8. The library gives their constant terms, the far tails, and the middle, where a value
 * near 0 keeps its relative accuracy.
 */
final class NormalQuantile {
  private static final int TERMS = 9;
  private static final int SHIFT = 48;
  private static final double LEAST_TAIL = 0x1p-24;
  private static final double MOST_TAIL = 0x1.ep-2;
  private static final long FIRST = segment(LEAST_TAIL);
  private static final double[] TABLE = new double[(int) (segment(MOST_TAIL) - FIRST) * TERMS];

  static {
    for (int at = 0; at < TABLE.length; at += TERMS) {
      // With y = dx / dp = 1 / φ(x), dy / dp = x y². The coefficients follow from Cauchy products.
      double[] slopes = new double[TERMS];
      double[] squares = new double[TERMS];
      TABLE[at] = byLibrary(centre(FIRST + at / TERMS));
      slopes[0] = Math.sqrt(2 * Math.PI) * StrictMath.exp(TABLE[at] * TABLE[at] / 2);
      for (int n = 0; n + 1 < TERMS; n++) {
        for (int k = 0; k <= n; k++) {
          squares[n] += slopes[k] * slopes[n - k];
        }
        for (int k = 0; k <= n; k++) {
          slopes[n + 1] += TABLE[at + k] * squares[n - k] / (n + 1);
        }
        TABLE[at + n + 1] = slopes[n] / (n + 1);
      }
    }
  }

  private NormalQuantile() {}

  private static long segment(double tail) {
    return Double.doubleToRawLongBits(tail) >>> SHIFT;
  }

  private static double centre(long segment) {
    return Double.longBitsToDouble(segment << SHIFT | 1L << (SHIFT - 1));
  }

  private static double byLibrary(double probability) {
    return -Math.sqrt(2) * InverseErfc.value(2 * probability);
  }

  static double of(double probability) {
    double tail = probability < 0.5 ? probability : 1 - probability;
    if (!(tail >= LEAST_TAIL && tail < MOST_TAIL)) {
      return byLibrary(probability);
    }
    double[] c = TABLE;
    int at = (int) (segment(tail) - FIRST) * TERMS;
    double d = tail - centre(segment(tail));
    double d2 = d * d;
    double low = (c[at + 1] + d * c[at + 2]) + d2 * (c[at + 3] + d * c[at + 4]);
    double high = (c[at + 5] + d * c[at + 6]) + d2 * (c[at + 7] + d * c[at + 8]);
    double x = c[at] + d * (low + d2 * d2 * high);
    return probability < 0.5 ? x : -x;
  }
}
