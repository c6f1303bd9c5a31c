package org.tranchery.spark.run;

import java.io.Serializable;

/** Names one task of a portfolio, by its index among them, or {@link #ALL} of them. */
record TaskId(String portfolioId, int index) implements Serializable {
  static final int ALL = -1;
  static final int BUCKETS = 1 << 13;

  /**
   * Work is placed by a hash of its name, never by its position: a lost partition may be recomputed
   * in another order, and placing by position would then drop some work and double other.
   */
  int bucket() {
    long hash = index;
    for (int i = 0; i < portfolioId.length(); i++) {
      hash = (hash ^ portfolioId.charAt(i) ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L;
    }
    return (int) (hash >>> 40) & (BUCKETS - 1);
  }
}
