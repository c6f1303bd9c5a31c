package org.tranchery.loss.lattice;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * The sum of many independent copies of one loss on whole cells, whose Fourier transform is that of
 * one copy to the power of their number. The transform's period need only span the cells with mass.
 *
 * @param first the first cell with mass
 * @param size the period, a power of two
 */
record ConvolutionPower(double count, int[] cells, double[] chances, long first, int size) {
  /** By Bernstein's inequality, less than exp(-24) = 4e-11 lies beyond each end of the period. */
  private static final double LOG_TAIL = 24;

  /** A term of the transform below exp(-32) = 1e-14 is taken as zero. */
  private static final double LOG_NEGLIGIBLE = -32;

  /** One copy moves the sum by {@code cells[i]} with {@code chances[i]}, which add up to 1. */
  static ConvolutionPower of(double count, int[] cells, double[] chances) {
    double mean = 0;
    int largest = 0;
    for (int i = 0; i < cells.length; i++) {
      mean += chances[i] * cells[i];
      largest = Math.max(largest, cells[i]);
    }
    double variance = 0;
    for (int i = 0; i < cells.length; i++) {
      variance += count * Math.max(0, chances[i]) * (cells[i] - mean) * (cells[i] - mean);
    }
    double jump = LOG_TAIL * largest / 3;
    double reach = jump + Math.sqrt(jump * jump + 2 * LOG_TAIL * variance);
    long first = (long) Math.max(0, count * mean - reach);
    double last = Math.min(count * largest, count * mean + reach);
    int size = 2 * Integer.highestOneBit((int) Math.min(last - first + 1, 1 << 29));
    return new ConvolutionPower(count, cells, chances, first, size);
  }

  /** The masses from {@link #first} on. */
  double[] masses(Roots roots) {
    double[][] transform = new double[2][size];
    int stride = roots.reserve(size);
    for (int j = 0; j <= size / 2; j++) {
      // One copy's transform less 1, which keeps its digits where it is small.
      double real = 0;
      double imaginary = 0;
      for (int i = 0; i < cells.length; i++) {
        int root = stride * ((j * cells[i]) & (size - 1));
        real += chances[i] * roots.cosinesLessOne[root];
        imaginary -= chances[i] * roots.sines[root];
      }
      double squareLessOne = Math.max(-1, real * (2 + real) + imaginary * imaginary);
      if (count * squareLessOne / 2 > LOG_NEGLIGIBLE) {
        double modulus = Math.exp(count * Math.log1p(squareLessOne) / 2);
        double angle =
            count * Math.atan2(imaginary, 1 + real)
                + 2 * Math.PI * ((j * first) & (size - 1)) / size;
        int mirror = (size - j) & (size - 1);
        transform[0][j] = transform[0][mirror] = modulus * Math.cos(angle);
        transform[1][j] = modulus * Math.sin(angle);
        transform[1][mirror] = -transform[1][j];
      }
    }
    FastFourierTransformer.transformInPlace(
        transform, DftNormalization.STANDARD, TransformType.INVERSE);
    return transform[0];
  }

  /** The roots of unity of the longest period so far, which has those of every shorter one. */
  static final class Roots {
    private double[] cosinesLessOne = {};
    private double[] sines = {};

    /** Returns the distance between the roots of this period. */
    private int reserve(int size) {
      if (sines.length < size) {
        cosinesLessOne = new double[size];
        sines = new double[size];
        Arrays.setAll(cosinesLessOne, k -> -2 * Math.pow(Math.sin(Math.PI * k / size), 2));
        Arrays.setAll(sines, k -> Math.sin(2 * Math.PI * k / size));
      }
      return sines.length / size;
    }
  }
}
