package org.tranchery.loss.fourier;

/**
 * What is wanted of an {@link Inversion} at one date.
 *
 * @param points amounts, as fractions of the pool
 * @param base the tolerance of E[min(X, x)] at each point x
 * @param tail that of P(X &gt; x)
 * @param maxWork the multiplications that one try may take
 */
record Goal(double[] points, Tolerance base, Tolerance tail, double maxWork) {
  static final Tolerance ANY = (point, tail) -> Double.POSITIVE_INFINITY;

  /** The error allowed at a point, by its index and the tail probability there. */
  @FunctionalInterface
  interface Tolerance {
    double at(int point, double tail);
  }
}
