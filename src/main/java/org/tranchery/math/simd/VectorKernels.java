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

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link ScalarKernels} on the Vector API. The API's own EXP and LOG, and its sums across lanes,
 * are not used, since their last digits change when the JVM compiles them. Polynomials are written
 * out: a vector that is passed to a method that the compiler does not inline goes through the heap.
 */
final class VectorKernels implements Kernels {
  /** The tests set the property, to run widths that the processor does not prefer. */
  private static final int LANES =
      Integer.getInteger(
          "tranchery.lanes", Math.min(BLOCK, DoubleVector.SPECIES_PREFERRED.length()));

  private static final VectorSpecies<Double> SPECIES =
      VectorSpecies.of(double.class, VectorShape.forBitSize(Double.SIZE * LANES));

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public void exp(double[] values) {
    int end = SPECIES.loopBound(values.length);
    for (int i = 0; i < end; i += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, values, i);
      DoubleVector rounded = x.mul(LOG2_E).add(ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector r = x.sub(k.mul(LN2_HIGH)).sub(k.mul(LN2_LOW));
      DoubleVector r2 = r.mul(r);
      DoubleVector r4 = r2.mul(r2);
      DoubleVector from0 = r.mul(E3).add(E2).mul(r2).add(r.mul(E1).add(E0));
      DoubleVector from4 = r.mul(E7).add(E6).mul(r2).add(r.mul(E5).add(E4));
      DoubleVector from8 = r.mul(E11).add(E10).mul(r2).add(r.mul(E9).add(E8));
      DoubleVector sum = from8.mul(r4).add(from4).mul(r4).add(from0);
      LongVector reduced = sum.mul(r2).add(r).add(1).reinterpretAsLongs();
      DoubleVector inRange =
          reduced
              .add(rounded.reinterpretAsLongs().lanewise(VectorOperators.LSHL, MANTISSA_BITS))
              .reinterpretAsDoubles();
      x.add(Double.POSITIVE_INFINITY)
          .blend(inRange, x.compare(VectorOperators.LE, EXP_MAX))
          .blend(0, x.lt(EXP_MIN))
          .intoArray(values, i);
    }
    for (int i = end; i < values.length; i++) {
      values[i] = ScalarKernels.exp(values[i]);
    }
  }

  @Override
  public void log(double[] values) {
    // AVX2 can neither shift a long with its sign nor convert it, so the exponent is kept biased.
    long bias = Double.MAX_EXPONENT;
    long one = bias << MANTISSA_BITS;
    int end = SPECIES.loopBound(values.length);
    for (int i = 0; i < end; i += LANES) {
      LongVector bits = DoubleVector.fromArray(SPECIES, values, i).reinterpretAsLongs();
      LongVector exponent =
          bits.add(one - SQRT_HALF_BITS).lanewise(VectorOperators.LSHR, MANTISSA_BITS);
      DoubleVector f =
          bits.add(one)
              .sub(exponent.lanewise(VectorOperators.LSHL, MANTISSA_BITS))
              .reinterpretAsDoubles()
              .sub(1);
      DoubleVector k =
          exponent
              .add(Double.doubleToRawLongBits(ROUNDER) - bias)
              .reinterpretAsDoubles()
              .sub(ROUNDER);
      DoubleVector s = f.div(f.add(2));
      DoubleVector z = s.mul(s);
      DoubleVector z2 = z.mul(z);
      DoubleVector z4 = z2.mul(z2);
      DoubleVector from0 = z.mul(L3).add(L2).mul(z2).add(z.mul(L1).add(L0));
      DoubleVector from4 = z.mul(L7).add(L6).mul(z2).add(z.mul(L5).add(L4));
      DoubleVector from8 = z.mul(L9).add(L8);
      DoubleVector sum = from8.mul(z4).add(from4).mul(z4).add(from0);
      k.mul(LN2_HIGH).add(f.sub(s.mul(f.sub(sum.mul(z))).sub(k.mul(LN2_LOW)))).intoArray(values, i);
    }
    for (int i = end; i < values.length; i++) {
      values[i] = ScalarKernels.log(values[i]);
    }
  }

  @Override
  public void normalCdf(double[] values) {
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    int end = SPECIES.loopBound(values.length);
    for (int i = 0; i < end; i += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, values, i);
      DoubleVector d = x.abs();
      DoubleVector d2 = d.mul(d);
      DoubleVector d4 = d2.mul(d2);
      DoubleVector from0 = d.mul(N3).add(N2).mul(d2).add(d.mul(N1).add(N0));
      DoubleVector from4 = d.mul(N7).add(N6).mul(d2).add(d.mul(N5).add(N4));
      DoubleVector from8 = d.mul(N11).add(N10).mul(d2).add(d.mul(N9).add(N8));
      DoubleVector from12 = d.mul(N15).add(N14).mul(d2).add(d.mul(N13).add(N12));
      DoubleVector sum = from12.mul(d4).add(from8).mul(d4.mul(d4)).add(from4.mul(d4).add(from0));
      // P with the sign of x. Past the end it is so small that its power is zero.
      DoubleVector root = sum.blend(0x1p-40, d.compare(VectorOperators.GE, NORMAL_END));
      root.blend(root.neg(), x.lt(0)).intoArray(values, i);
    }
    // The processor overlaps the iterations of two short loops better than those of one long one.
    for (int i = 0; i < end; i += LANES) {
      DoubleVector root = DoubleVector.fromArray(SPECIES, values, i);
      DoubleVector power = root.mul(root);
      power = power.mul(power);
      power = power.mul(power);
      power = power.mul(power);
      DoubleVector tail = power.mul(power).mul(0.5);
      one.sub(tail).blend(tail, root.lt(0)).intoArray(values, i);
    }
    for (int i = end; i < values.length; i++) {
      values[i] = ScalarKernels.normalCdf(values[i]);
    }
  }

  @Override
  public void linesAtNodes(double[] intercepts, double[] slopes, double[] y, double[] out) {
    for (int node = 0; node < BLOCK; node += LANES) {
      DoubleVector minusY = DoubleVector.fromArray(SPECIES, y, node).neg();
      for (int i = 0; i < slopes.length; i++) {
        minusY.mul(slopes[i]).add(intercepts[i]).intoArray(out, i * BLOCK + node);
      }
    }
  }

  @Override
  public void addCumulants(double[] p, double[][] weights, double[][] sums) {
    int end = weights[1].length / BLOCK * BLOCK;
    for (int lane = 0; lane < BLOCK && end > 0; lane += LANES) {
      addMeanAndVariance(p, weights, sums, lane, end);
      if (weights.length > 5) {
        addHigherCumulants(p, weights, sums, lane, end);
      }
    }
    ScalarKernels.addCumulants(p, weights, sums, end);
  }

  private static void addMeanAndVariance(
      double[] p, double[][] weights, double[][] sums, int lane, int end) {
    double[] w1 = weights[1];
    double[] w2 = weights[2];
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    DoubleVector k1 = DoubleVector.fromArray(SPECIES, sums[1], lane);
    DoubleVector k2 = DoubleVector.fromArray(SPECIES, sums[2], lane);
    for (int i = lane; i < end; i += BLOCK) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, p, i);
      k1 = k1.add(DoubleVector.fromArray(SPECIES, w1, i).mul(x));
      k2 = k2.add(DoubleVector.fromArray(SPECIES, w2, i).mul(x.mul(one.sub(x))));
    }
    k1.intoArray(sums[1], lane);
    k2.intoArray(sums[2], lane);
  }

  private static void addHigherCumulants(
      double[] p, double[][] weights, double[][] sums, int lane, int end) {
    double[] w3 = weights[3];
    double[] w4 = weights[4];
    double[] w5 = weights[5];
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    DoubleVector k3 = DoubleVector.fromArray(SPECIES, sums[3], lane);
    DoubleVector k4 = DoubleVector.fromArray(SPECIES, sums[4], lane);
    DoubleVector k5 = DoubleVector.fromArray(SPECIES, sums[5], lane);
    for (int i = lane; i < end; i += BLOCK) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, p, i);
      DoubleVector v = x.mul(one.sub(x));
      DoubleVector skew = v.mul(x.mul(-2.0).add(one));
      k3 = k3.add(DoubleVector.fromArray(SPECIES, w3, i).mul(skew));
      k4 = k4.add(DoubleVector.fromArray(SPECIES, w4, i).mul(v.mul(v.mul(-6.0).add(one))));
      k5 = k5.add(DoubleVector.fromArray(SPECIES, w5, i).mul(skew.mul(v.mul(-12.0).add(one))));
    }
    k3.intoArray(sums[3], lane);
    k4.intoArray(sums[4], lane);
    k5.intoArray(sums[5], lane);
  }

  @Override
  public void meanAndVarianceAtNodes(double[] p, double[][] weights, double[][] sums) {
    double[] w1 = weights[1];
    double[] w2 = weights[2];
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    // Two vectors at once where a block has them, since each addition waits for the one before it.
    int other = LANES % BLOCK;
    for (int node = 0; node < BLOCK; node += 2 * LANES) {
      DoubleVector mean = DoubleVector.zero(SPECIES);
      DoubleVector variance = mean;
      DoubleVector otherMean = mean;
      DoubleVector otherVariance = mean;
      for (int i = 0; i < w1.length; i++) {
        DoubleVector x = DoubleVector.fromArray(SPECIES, p, i * BLOCK + node);
        mean = mean.add(x.mul(w1[i]));
        variance = variance.add(x.mul(one.sub(x)).mul(w2[i]));
        if (other > 0) {
          DoubleVector y = DoubleVector.fromArray(SPECIES, p, i * BLOCK + node + other);
          otherMean = otherMean.add(y.mul(w1[i]));
          otherVariance = otherVariance.add(y.mul(one.sub(y)).mul(w2[i]));
        }
      }
      otherMean.intoArray(sums[1], node + other);
      otherVariance.intoArray(sums[2], node + other);
      mean.intoArray(sums[1], node);
      variance.intoArray(sums[2], node);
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
    for (int i = to - LANES; i >= from; i -= LANES) {
      DoubleVector.fromArray(SPECIES, target, i)
          .mul(keep)
          .add(DoubleVector.fromArray(SPECIES, source, i - shift).mul(lower))
          .add(DoubleVector.fromArray(SPECIES, source, i - shift - 1).mul(upper))
          .intoArray(target, i);
    }
  }

  @Override
  public void shiftNodes(
      double[] target, double[] source, int from, int to, int shift, double[] weights) {
    for (int node = 0; node < BLOCK; node += LANES) {
      DoubleVector keep = DoubleVector.fromArray(SPECIES, weights, node);
      DoubleVector lower = DoubleVector.fromArray(SPECIES, weights, BLOCK + node);
      DoubleVector upper = DoubleVector.fromArray(SPECIES, weights, 2 * BLOCK + node);
      for (int i = to - BLOCK + node; i >= from; i -= BLOCK) {
        DoubleVector.fromArray(SPECIES, target, i)
            .mul(keep)
            .add(DoubleVector.fromArray(SPECIES, source, i - shift).mul(lower))
            .add(DoubleVector.fromArray(SPECIES, source, i - shift - BLOCK).mul(upper))
            .intoArray(target, i);
      }
    }
  }

  @Override
  public void addFourBernoullis(
      double[] masses, int from, int to, int shift, double[] p, int offset) {
    for (int start = from; start < from + shift; start += LANES) {
      int at = offset + (start - from) % BLOCK;
      DoubleVector p0 = DoubleVector.fromArray(SPECIES, p, at);
      DoubleVector p1 = DoubleVector.fromArray(SPECIES, p, at + BLOCK);
      DoubleVector p2 = DoubleVector.fromArray(SPECIES, p, at + 2 * BLOCK);
      DoubleVector p3 = DoubleVector.fromArray(SPECIES, p, at + 3 * BLOCK);
      DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
      DoubleVector a2 = p0.mul(p1);
      DoubleVector a0 = one.sub(p0).mul(one.sub(p1));
      DoubleVector a1 = one.sub(a0).sub(a2);
      DoubleVector b2 = p2.mul(p3);
      DoubleVector b0 = one.sub(p2).mul(one.sub(p3));
      DoubleVector b1 = one.sub(b0).sub(b2);
      DoubleVector t0 = a0.mul(b0);
      DoubleVector t1 = a0.mul(b1).add(a1.mul(b0));
      DoubleVector t2 = a0.mul(b2).add(a1.mul(b1)).add(a2.mul(b0));
      DoubleVector t3 = a1.mul(b2).add(a2.mul(b1));
      DoubleVector t4 = a2.mul(b2);
      DoubleVector m1 = DoubleVector.zero(SPECIES);
      DoubleVector m2 = m1;
      DoubleVector m3 = m1;
      DoubleVector m4 = m1;
      for (int i = start; i < to; i += shift) {
        DoubleVector m0 = DoubleVector.fromArray(SPECIES, masses, i);
        t0.mul(m0)
            .add(t1.mul(m1))
            .add(t2.mul(m2).add(t3.mul(m3)).add(t4.mul(m4)))
            .intoArray(masses, i);
        m4 = m3;
        m3 = m2;
        m2 = m1;
        m1 = m0;
      }
    }
  }

  @Override
  public void addWithMoments(double[] moments, int from, int to, double x, double[] p, int offset) {
    for (int node = 0; node < BLOCK; node += LANES) {
      DoubleVector w0 = DoubleVector.fromArray(SPECIES, p, offset + node);
      DoubleVector w1 = w0.mul(x);
      DoubleVector w2 = w1.mul(x / 2);
      DoubleVector keep = DoubleVector.broadcast(SPECIES, 1.0).sub(w0);
      DoubleVector moved0 = DoubleVector.zero(SPECIES);
      DoubleVector moved1 = moved0;
      DoubleVector moved2 = moved0;
      for (int i = from + node; i < to; i += 3 * BLOCK) {
        DoubleVector m0 = DoubleVector.fromArray(SPECIES, moments, i);
        DoubleVector m1 = DoubleVector.fromArray(SPECIES, moments, i + BLOCK);
        DoubleVector m2 = DoubleVector.fromArray(SPECIES, moments, i + 2 * BLOCK);
        keep.mul(m0).add(moved0).intoArray(moments, i);
        keep.mul(m1).add(moved1).intoArray(moments, i + BLOCK);
        keep.mul(m2).add(moved2).intoArray(moments, i + 2 * BLOCK);
        moved0 = w0.mul(m0);
        moved1 = w0.mul(m1).add(w1.mul(m0));
        moved2 = w0.mul(m2).add(w1.mul(m1)).add(w2.mul(m0));
      }
    }
  }

  @Override
  public void convolve(
      double[] masses, int from, int to, int[] shifts, double[] weights, int size) {
    combine(masses, to - LANES, -LANES, (to - from) / LANES, shifts, weights, size);
  }

  @Override
  public void correlate(
      double[] values, int from, int to, int[] shifts, double[] weights, int size) {
    if (size == 2 && shifts[0] == 0 && shifts[1] % BLOCK == 0) {
      correlateTwo(values, from, to, shifts[1], weights);
    } else {
      combine(values, from, LANES, (to - from) / LANES, shifts, weights, size);
    }
  }

  /** A step of whole blocks never mixes lanes, so each vector of weights stays in a register. */
  private static void correlateTwo(double[] values, int from, int to, int shift, double[] weights) {
    for (int lane = 0; lane < BLOCK; lane += LANES) {
      DoubleVector stay = DoubleVector.fromArray(SPECIES, weights, lane);
      DoubleVector move = DoubleVector.fromArray(SPECIES, weights, BLOCK + lane);
      for (int i = from + lane; i < to; i += BLOCK) {
        DoubleVector.fromArray(SPECIES, values, i)
            .mul(stay)
            .add(DoubleVector.fromArray(SPECIES, values, i + shift).mul(move))
            .intoArray(values, i);
      }
    }
  }

  /**
   * Sets so many vectors, a stride apart, each from elements that lie ahead of it. Two and four
   * terms, which are a fixed recovery and three levels, have no inner loop.
   */
  private static void combine(
      double[] values,
      int start,
      int stride,
      int vectors,
      int[] shifts,
      double[] weights,
      int size) {
    int sign = Integer.signum(stride);
    int origin = stride > 0 ? start : start + LANES;
    int first = sign * shifts[0];
    int second = size > 1 ? sign * shifts[1] : 0;
    if (size == 2) {
      for (int n = 0, i = start; n < vectors; n++, i += stride) {
        int lane = (i - origin) & (BLOCK - 1);
        product(values, i + first, weights, lane)
            .add(product(values, i + second, weights, BLOCK + lane))
            .intoArray(values, i);
      }
    } else if (size == 4) {
      int third = sign * shifts[2];
      int fourth = sign * shifts[3];
      for (int n = 0, i = start; n < vectors; n++, i += stride) {
        int lane = (i - origin) & (BLOCK - 1);
        product(values, i + first, weights, lane)
            .add(product(values, i + second, weights, BLOCK + lane))
            .add(product(values, i + third, weights, 2 * BLOCK + lane))
            .add(product(values, i + fourth, weights, 3 * BLOCK + lane))
            .intoArray(values, i);
      }
    } else {
      for (int n = 0, i = start; n < vectors; n++, i += stride) {
        int lane = (i - origin) & (BLOCK - 1);
        DoubleVector sum = product(values, i + first, weights, lane);
        for (int k = 1; k < size; k++) {
          sum = sum.add(product(values, i + sign * shifts[k], weights, k * BLOCK + lane));
        }
        sum.intoArray(values, i);
      }
    }
  }

  @Override
  public void dot(double[] a, int aFrom, double[] b, int bFrom, int length, double[] sums) {
    if (LANES == BLOCK) {
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int i = 0; i < length; i += BLOCK) {
        sum = sum.add(product(a, aFrom + i, b, bFrom + i));
      }
      sum.intoArray(sums, 0);
      return;
    }
    // Two sums at once, since each addition waits for the one before it.
    for (int lane = 0; lane < BLOCK; lane += 2 * LANES) {
      DoubleVector sum = DoubleVector.zero(SPECIES);
      DoubleVector next = DoubleVector.zero(SPECIES);
      for (int i = lane; i < length; i += BLOCK) {
        sum = sum.add(product(a, aFrom + i, b, bFrom + i));
        next = next.add(product(a, aFrom + i + LANES, b, bFrom + i + LANES));
      }
      sum.intoArray(sums, lane);
      next.intoArray(sums, lane + LANES);
    }
  }

  private static DoubleVector product(double[] a, int i, double[] b, int j) {
    return DoubleVector.fromArray(SPECIES, a, i).mul(DoubleVector.fromArray(SPECIES, b, j));
  }
}
