package org.tranchery.math;

/** Arithmetic on plain arrays. */
public final class Vectors {
  private Vectors() {}

  /** Over the length of the first argument. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** target += weight * source, over the length of the target. */
  public static void addScaled(double[] target, double weight, double[] source) {
    for (int i = 0; i < target.length; i++) {
      target[i] += weight * source[i];
    }
  }

  public static void scale(double[] target, double factor) {
    for (int i = 0; i < target.length; i++) {
      target[i] *= factor;
    }
  }

  /** The values at these indices. */
  public static double[] select(double[] values, int[] indices) {
    double[] selected = new double[indices.length];
    for (int i = 0; i < indices.length; i++) {
      selected[i] = values[indices[i]];
    }
    return selected;
  }

  public static double maxAbs(double[] values) {
    double max = 0;
    for (double value : values) {
      max = Math.max(max, Math.abs(value));
    }
    return max;
  }
}
