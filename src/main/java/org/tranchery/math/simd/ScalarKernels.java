package org.tranchery.math.simd;

import static org.tranchery.math.simd.Coefficients.E0;
import static org.tranchery.math.simd.Coefficients.E1;
import static org.tranchery.math.simd.Coefficients.E10;
import static org.tranchery.math.simd.Coefficients.E11;
import static org.tranchery.math.simd.Coefficients.E2;
import static org.tranchery.math.simd.Coefficients.E3;
import static org.tranchery.math.simd.Coefficients.E4;
import static org.tranchery.math.simd.Coefficients.E5;
import static org.tranchery.math.simd.Coefficients.E6;
import static org.tranchery.math.simd.Coefficients.E7;
import static org.tranchery.math.simd.Coefficients.E8;
import static org.tranchery.math.simd.Coefficients.E9;
import static org.tranchery.math.simd.Coefficients.EXP_MAX;
import static org.tranchery.math.simd.Coefficients.EXP_MIN;
import static org.tranchery.math.simd.Coefficients.L0;
import static org.tranchery.math.simd.Coefficients.L1;
import static org.tranchery.math.simd.Coefficients.L2;
import static org.tranchery.math.simd.Coefficients.L3;
import static org.tranchery.math.simd.Coefficients.L4;
import static org.tranchery.math.simd.Coefficients.L5;
import static org.tranchery.math.simd.Coefficients.L6;
import static org.tranchery.math.simd.Coefficients.L7;
import static org.tranchery.math.simd.Coefficients.L8;
import static org.tranchery.math.simd.Coefficients.L9;
import static org.tranchery.math.simd.Coefficients.LN2_HIGH;
import static org.tranchery.math.simd.Coefficients.LN2_LOW;
import static org.tranchery.math.simd.Coefficients.LOG2_E;
import static org.tranchery.math.simd.Coefficients.MANTISSA_BITS;
import static org.tranchery.math.simd.Coefficients.N0;
import static org.tranchery.math.simd.Coefficients.N1;
import static org.tranchery.math.simd.Coefficients.N10;
import static org.tranchery.math.simd.Coefficients.N11;
import static org.tranchery.math.simd.Coefficients.N12;
import static org.tranchery.math.simd.Coefficients.N13;
import static org.tranchery.math.simd.Coefficients.N14;
import static org.tranchery.math.simd.Coefficients.N15;
import static org.tranchery.math.simd.Coefficients.N2;
import static org.tranchery.math.simd.Coefficients.N3;
import static org.tranchery.math.simd.Coefficients.N4;
import static org.tranchery.math.simd.Coefficients.N5;
import static org.tranchery.math.simd.Coefficients.N6;
import static org.tranchery.math.simd.Coefficients.N7;
import static org.tranchery.math.simd.Coefficients.N8;
import static org.tranchery.math.simd.Coefficients.N9;
import static org.tranchery.math.simd.Coefficients.NORMAL_END;
import static org.tranchery.math.simd.Coefficients.ROUNDER;
import static org.tranchery.math.simd.Coefficients.SQRT_HALF_BITS;

/**
 * The kernels one element at a time. {@code VectorKernels} follows them operation by operation.
 * Polynomials are summed by Estrin's scheme, whose short chains of operations overlap in the
 * processor.
 */
final class ScalarKernels implements Kernels {
  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public void exp(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = exp(values[i]);
    }
  }

  /** exp(x) = 2^k exp(r), where k is x / ln 2 rounded. */
  static double exp(double x) {
    double rounded = x * LOG2_E + ROUNDER;
    double k = rounded - ROUNDER;
    double r = x - k * LN2_HIGH - k * LN2_LOW;
    double r2 = r * r;
    double r4 = r2 * r2;
    double from0 = (r * E3 + E2) * r2 + (r * E1 + E0);
    double from4 = (r * E7 + E6) * r2 + (r * E5 + E4);
    double from8 = (r * E11 + E10) * r2 + (r * E9 + E8);
    double sum = (from8 * r4 + from4) * r4 + from0;
    double reduced = sum * r2 + r + 1;
    long bits =
        Double.doubleToRawLongBits(reduced)
            + (Double.doubleToRawLongBits(rounded) << MANTISSA_BITS);
    return x < EXP_MIN
        ? 0
        : x <= EXP_MAX ? Double.longBitsToDouble(bits) : x + Double.POSITIVE_INFINITY;
  }

  @Override
  public void log(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = log(values[i]);
    }
  }

  /** ln x = k ln 2 + ln m, where m lies between √½ and √2. With f = m - 1, 2s = f - s f. */
  static double log(double x) {
    long bits = Double.doubleToRawLongBits(x);
    long exponent = (bits - SQRT_HALF_BITS) >> MANTISSA_BITS;
    double f = Double.longBitsToDouble(bits - (exponent << MANTISSA_BITS)) - 1;
    double k = (double) exponent;
    double s = f / (f + 2);
    double z = s * s;
    double z2 = z * z;
    double z4 = z2 * z2;
    double from0 = (z * L3 + L2) * z2 + (z * L1 + L0);
    double from4 = (z * L7 + L6) * z2 + (z * L5 + L4);
    double from8 = z * L9 + L8;
    double sum = (from8 * z4 + from4) * z4 + from0;
    return k * LN2_HIGH + (f - (s * (f - sum * z) - k * LN2_LOW));
  }

  @Override
  public void normalCdf(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = normalCdf(values[i]);
    }
  }

  static double normalCdf(double x) {
    double d = Math.abs(x);
    double d2 = d * d;
    double d4 = d2 * d2;
    double from0 = (d * N3 + N2) * d2 + (d * N1 + N0);
    double from4 = (d * N7 + N6) * d2 + (d * N5 + N4);
    double from8 = (d * N11 + N10) * d2 + (d * N9 + N8);
    double from12 = (d * N15 + N14) * d2 + (d * N13 + N12);
    double sum = (from12 * d4 + from8) * (d4 * d4) + (from4 * d4 + from0);
    for (int squaring = 0; squaring < 5; squaring++) {
      sum *= sum;
    }
    double tail = d >= NORMAL_END ? 0 : sum * 0.5;
    return x < 0 ? tail : 1 - tail;
  }

  @Override
  public void linesAtNodes(double[] intercepts, double[] slopes, double[] y, double[] out) {
    for (int i = 0; i < slopes.length; i++) {
      for (int node = 0; node < BLOCK; node++) {
        out[i * BLOCK + node] = intercepts[i] - slopes[i] * y[node];
      }
    }
  }

  @Override
  public void addCumulants(double[] p, double[][] weights, double[][] sums) {
    addCumulants(p, weights, sums, 0);
  }

  /** With v = p (1 - p), the cumulants are p, v, v (1 - 2p), v (1 - 6v) and v (1 - 2p)(1 - 12v). */
  static void addCumulants(double[] p, double[][] weights, double[][] sums, int from) {
    for (int i = from; i < weights[1].length; i++) {
      double v = p[i] * (1 - p[i]);
      sums[1][i % BLOCK] += weights[1][i] * p[i];
      sums[2][i % BLOCK] += weights[2][i] * v;
      if (weights.length > 5) {
        double skew = v * (p[i] * -2 + 1);
        sums[3][i % BLOCK] += weights[3][i] * skew;
        sums[4][i % BLOCK] += weights[4][i] * (v * (v * -6 + 1));
        sums[5][i % BLOCK] += weights[5][i] * (skew * (v * -12 + 1));
      }
    }
  }

  @Override
  public void meanAndVarianceAtNodes(double[] p, double[][] weights, double[][] sums) {
    for (int node = 0; node < BLOCK; node++) {
      double mean = 0;
      double variance = 0;
      for (int i = 0; i < weights[1].length; i++) {
        double x = p[i * BLOCK + node];
        mean += x * weights[1][i];
        variance += x * (1 - x) * weights[2][i];
      }
      sums[1][node] = mean;
      sums[2][node] = variance;
    }
  }

  @Override
  public void shiftCells(
      double[] target,
      double[] source,
      int from,
      int to,
      int shift,
      double keep,
      double lower,
      double upper) {
    for (int i = to - 1; i >= from; i--) {
      target[i] = keep * target[i] + lower * source[i - shift] + upper * source[i - shift - 1];
    }
  }

  @Override
  public void shiftNodes(
      double[] target, double[] source, int from, int to, int shift, double[] weights) {
    for (int node = 0; node < BLOCK; node++) {
      double keep = weights[node];
      double lower = weights[BLOCK + node];
      double upper = weights[2 * BLOCK + node];
      for (int i = to - BLOCK + node; i >= from; i -= BLOCK) {
        target[i] =
            keep * target[i] + lower * source[i - shift] + upper * source[i - shift - BLOCK];
      }
    }
  }

  @Override
  public void addFourBernoullis(
      double[] masses, int from, int to, int shift, double[] p, int offset) {
    for (int start = from; start < from + shift; start++) {
      int at = offset + (start - from) % BLOCK;
      double p0 = p[at];
      double p1 = p[at + BLOCK];
      double p2 = p[at + 2 * BLOCK];
      double p3 = p[at + 3 * BLOCK];
      // The chances of 0 to 2 defaults in each pair, then of 0 to 4 in all.
      double a2 = p0 * p1;
      double a0 = (1 - p0) * (1 - p1);
      double a1 = 1 - a0 - a2;
      double b2 = p2 * p3;
      double b0 = (1 - p2) * (1 - p3);
      double b1 = 1 - b0 - b2;
      double t0 = a0 * b0;
      double t1 = a0 * b1 + a1 * b0;
      double t2 = a0 * b2 + a1 * b1 + a2 * b0;
      double t3 = a1 * b2 + a2 * b1;
      double t4 = a2 * b2;
      double m1 = 0;
      double m2 = 0;
      double m3 = 0;
      double m4 = 0;
      for (int i = start; i < to; i += shift) {
        double m0 = masses[i];
        masses[i] = (t0 * m0 + t1 * m1) + (t2 * m2 + t3 * m3 + t4 * m4);
        m4 = m3;
        m3 = m2;
        m2 = m1;
        m1 = m0;
      }
    }
  }

  @Override
  public void addWithMoments(double[] moments, int from, int to, double x, double[] p, int offset) {
    for (int node = 0; node < BLOCK; node++) {
      double w0 = p[offset + node];
      double w1 = w0 * x;
      double w2 = w1 * (x / 2);
      double keep = 1 - w0;
      double moved0 = 0;
      double moved1 = 0;
      double moved2 = 0;
      for (int i = from + node; i < to; i += 3 * BLOCK) {
        double m0 = moments[i];
        double m1 = moments[i + BLOCK];
        double m2 = moments[i + 2 * BLOCK];
        moments[i] = keep * m0 + moved0;
        moments[i + BLOCK] = keep * m1 + moved1;
        moments[i + 2 * BLOCK] = keep * m2 + moved2;
        moved0 = w0 * m0;
        moved1 = w0 * m1 + w1 * m0;
        moved2 = w0 * m2 + w1 * m1 + w2 * m0;
      }
    }
  }

  @Override
  public void convolve(
      double[] masses, int from, int to, int[] shifts, double[] weights, int size) {
    for (int i = to - 1; i >= from; i--) {
      int lane = (i - from) & (BLOCK - 1);
      double sum = masses[i - shifts[0]] * weights[lane];
      for (int k = 1; k < size; k++) {
        sum += masses[i - shifts[k]] * weights[k * BLOCK + lane];
      }
      masses[i] = sum;
    }
  }

  @Override
  public void correlate(
      double[] values, int from, int to, int[] shifts, double[] weights, int size) {
    for (int i = from; i < to; i++) {
      int lane = (i - from) & (BLOCK - 1);
      double sum = values[i + shifts[0]] * weights[lane];
      for (int k = 1; k < size; k++) {
        sum += values[i + shifts[k]] * weights[k * BLOCK + lane];
      }
      values[i] = sum;
    }
  }

  @Override
  public void dot(double[] a, int aFrom, double[] b, int bFrom, int length, double[] sums) {
    for (int lane = 0; lane < BLOCK; lane++) {
      double sum = 0;
      for (int i = lane; i < length; i += BLOCK) {
        sum += a[aFrom + i] * b[bFrom + i];
      }
      sums[lane] = sum;
    }
  }
}
