package org.tranchery.math.distribution;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.tranchery.math.simd.Kernels;

/**
 * The standard normal distribution. At one point, the cdf and density are degree-7 Taylor
 * polynomials about every 1/16, within 1e-15 of Commons Numbers, from which the constant terms and
 * the far tails come.
 */
public final class Normal implements SymmetricDistribution {
  public static final Normal LAW = new Normal();

  private static final double SQRT2 = Math.sqrt(2);
  private static final double PEAK = 1 / Math.sqrt(2 * Math.PI);
  private static final double TABLE_END = 9;
  private static final int PER_UNIT = 16;
  private static final int TERMS = 8;
  private static final int CENTRES = (int) (2 * TABLE_END * PER_UNIT) + 1;
  private static final double[] CDF = new double[CENTRES * TERMS];
  private static final double[] PDF = new double[CENTRES * TERMS];

  /** Adding this rounds to an integer and leaves it in the low bits, with no conversion. */
  private static final double ROUNDER = 0x1.8p52 + TABLE_END * PER_UNIT;

  static {
    double step = 1.0 / PER_UNIT;
    for (int centre = 0; centre < CENTRES; centre++) {
      double x = centre * step - TABLE_END;
      int at = centre * TERMS;
      CDF[at] = 0.5 * Erfc.value(-x / SQRT2);
      // From f' = -x f: (n + 1) a(n+1) = -x a(n) - a(n-1), in units of one step.
      double previous = 0;
      double term = PEAK * Math.exp(-0.5 * x * x);
      for (int n = 0; n < TERMS; n++) {
        PDF[at + n] = term;
        if (n + 1 < TERMS) {
          CDF[at + n + 1] = term * step / (n + 1);
        }
        double next = -step * (x * term + step * previous) / (n + 1);
        previous = term;
        term = next;
      }
    }
  }

  private Normal() {}

  @Override
  public double cdf(double x) {
    if (Math.abs(x) < TABLE_END) {
      return lookUp(CDF, x);
    }
    return x > 0 ? 1 : x < -39 ? 0 : 0.5 * Erfc.value(-x / SQRT2);
  }

  @Override
  public void cdf(double[] points) {
    Kernels.ACTIVE.normalCdf(points);
  }

  @Override
  public double pdf(double x) {
    return Math.abs(x) < TABLE_END ? lookUp(PDF, x) : PEAK * Math.exp(-0.5 * x * x);
  }

  private static double lookUp(double[] table, double x) {
    double scaled = x * PER_UNIT;
    double rounded = scaled + ROUNDER;
    int at = (int) Double.doubleToRawLongBits(rounded) * TERMS;
    double d = scaled - (rounded - ROUNDER);
    double d2 = d * d;
    double high = (table[at + 4] + d * table[at + 5]) + d2 * (table[at + 6] + d * table[at + 7]);
    return table[at] + (d * table[at + 1] + d2 * (table[at + 2] + d * table[at + 3] + d2 * high));
  }

  @Override
  public double quantile(double probability) {
    return NormalQuantile.of(probability);
  }

  @Override
  public double logSurvival(double x) {
    return Math.log(0.5 * Erfcx.value(x / SQRT2)) - 0.5 * x * x;
  }

  @Override
  public double centralPanelWidth() {
    return 4;
  }

  @Override
  public double panelGrowth() {
    return 0.4;
  }
}
