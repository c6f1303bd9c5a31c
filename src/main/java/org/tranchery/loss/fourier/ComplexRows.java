package org.tranchery.loss.fourier;

import java.util.Arrays;
import org.tranchery.math.Vectors;
import org.tranchery.math.simd.Kernels;

/**
 * Rows of complex numbers, with one column for each frequency. Real and imaginary parts are kept
 * apart, so that the compiler vectorises the loops along a row.
 */
record ComplexRows(double[][] re, double[][] im) {
  ComplexRows(int rows, int columns) {
    this(new double[rows][columns], new double[rows][columns]);
  }

  void fill(int row, double real) {
    Arrays.fill(re[row], real);
    Arrays.fill(im[row], 0);
  }

  void copy(int row, ComplexRows other, int otherRow) {
    System.arraycopy(other.re[otherRow], 0, re[row], 0, re[row].length);
    System.arraycopy(other.im[otherRow], 0, im[row], 0, im[row].length);
  }

  /** Adds a multiple of a row of another. */
  void add(int row, double weight, ComplexRows other, int otherRow) {
    Vectors.addScaled(re[row], weight, other.re[otherRow]);
    Vectors.addScaled(im[row], weight, other.im[otherRow]);
  }

  /** The real part of the sum of the products of two rows. */
  double realDot(int row, ComplexRows other, int otherRow) {
    return Vectors.dot(re[row], other.re[otherRow]) - Vectors.dot(im[row], other.im[otherRow]);
  }

  /** Sets a row to exp(i ω x) at evenly spaced frequencies, by repeated rotation. */
  void setPhases(int row, double[] frequencies, double x) {
    double step = frequencies.length > 1 ? (frequencies[1] - frequencies[0]) * x : 0;
    double stepCos = Math.cos(step);
    double stepSin = Math.sin(step);
    double cos = Math.cos(frequencies[0] * x);
    double sin = Math.sin(frequencies[0] * x);
    for (int f = 0; f < frequencies.length; f++) {
      re[row][f] = cos;
      im[row][f] = sin;
      cos = cos * stepCos - sin * stepSin;
      sin = sin * stepCos + re[row][f] * stepSin;
    }
  }

  /**
   * Replaces each number of a row by its exponential, within 1e-13. The sine and cosine are Taylor
   * polynomials at a quarter of the angle, which is then doubled twice.
   */
  void exp(int row) {
    double[] real = re[row];
    double[] imaginary = im[row];
    Kernels.ACTIVE.exp(real);
    for (int f = 0; f < real.length; f++) {
      double turns = imaginary[f] * (0.5 / Math.PI);
      double x = (turns - Math.rint(turns)) * (Math.PI / 2);
      double s = x * x;
      double sinTail = 1 / 362880.0 - s * (1 / 39916800.0 - s * (1 / 6227020800.0));
      double sin = x * (1 - s * (1 / 6.0 - s * (1 / 120.0 - s * (1 / 5040.0 - s * sinTail))));
      double cosTail =
          1 / 40320.0 - s * (1 / 3628800.0 - s * (1 / 479001600.0 - s / 87178291200.0));
      double cos = 1 - s * (0.5 - s * (1 / 24.0 - s * (1 / 720.0 - s * cosTail)));
      double halfSin = 2 * sin * cos;
      double halfCos = 1 - 2 * sin * sin;
      imaginary[f] = real[f] * (2 * halfSin * halfCos);
      real[f] *= 1 - 2 * halfSin * halfSin;
    }
  }

  /** Multiplies a row by a row of another. */
  void multiply(int row, ComplexRows other, int otherRow) {
    double[] a = re[row];
    double[] b = im[row];
    double[] c = other.re[otherRow];
    double[] d = other.im[otherRow];
    for (int f = 0; f < a.length; f++) {
      double real = a[f] * c[f] - b[f] * d[f];
      b[f] = a[f] * d[f] + b[f] * c[f];
      a[f] = real;
    }
  }

  /** Takes a factor out of a row. Where that factor has underflowed, the result is 0. */
  void divide(int row, ComplexRows other, int otherRow) {
    double[] a = re[row];
    double[] b = im[row];
    double[] c = other.re[otherRow];
    double[] d = other.im[otherRow];
    for (int f = 0; f < a.length; f++) {
      double inverse = 1 / (c[f] * c[f] + d[f] * d[f] + Double.MIN_NORMAL);
      double real = (a[f] * c[f] + b[f] * d[f]) * inverse;
      b[f] = (b[f] * c[f] - a[f] * d[f]) * inverse;
      a[f] = real;
    }
  }

  /** Multiplies a row by a whole power of the first row of another, which is overwritten. */
  void multiplyByPower(int row, ComplexRows other, long power) {
    for (long rest = power; rest > 0; rest >>= 1) {
      if ((rest & 1) == 1) {
        multiply(row, other, 0);
      }
      if (rest > 1) {
        other.multiply(0, other, 0);
      }
    }
  }

  /** Adds to a row the weighted sum of consecutive rows of another. */
  void addRows(int row, double[] weights, ComplexRows other, int firstRow) {
    addRows(re[row], weights, other.re, firstRow);
    addRows(im[row], weights, other.im, firstRow);
  }

  /** Four rows in one pass, since reading and writing the sum costs more than the arithmetic. */
  private static void addRows(double[] sum, double[] weights, double[][] rows, int first) {
    int k = 0;
    for (; k + 4 <= weights.length; k += 4) {
      addFour(sum, weights, k, rows, first + k);
    }
    for (; k < weights.length; k++) {
      Vectors.addScaled(sum, weights[k], rows[first + k]);
    }
  }

  private static void addFour(double[] sum, double[] weights, int k, double[][] rows, int first) {
    double[] a = rows[first];
    double[] b = rows[first + 1];
    double[] c = rows[first + 2];
    double[] d = rows[first + 3];
    double wa = weights[k];
    double wb = weights[k + 1];
    double wc = weights[k + 2];
    double wd = weights[k + 3];
    for (int f = 0; f < sum.length; f++) {
      sum[f] += (wa * a[f] + wb * b[f]) + (wc * c[f] + wd * d[f]);
    }
  }
}
