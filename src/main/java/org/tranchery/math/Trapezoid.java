package org.tranchery.math;

/**
 * The trapezoid rule for an analytic integrand that fades at both ends. There it converges
 * geometrically (Trefethen and Weideman 2014), with a third of the nodes of a panel rule.
 */
public final class Trapezoid {
  private Trapezoid() {}

  /** The step that resolves a Gaussian feature of unit width: its error is exp(-2π² / step²). */
  public static double step(double tolerance) {
    return Math.PI * Math.sqrt(-2 / Math.log(tolerance));
  }

  /**
   * Averages on the multiples of {@code step} in a range, halving it until the rule agrees with its
   * every second node or has {@code maxNodes}.
   *
   * @param gain how many times more accurate a rule is trusted to be than that of twice its step
   */
  public static Average average(
      Integrand integrand, double from, double to, double step, double gain, int maxNodes) {
    Outputs outputs = integrand.outputs();
    Sum all = new Sum(integrand);
    all.add(from, to, 2 * step, 0);
    for (double h = step; ; h /= 2) {
      double[] difference = all.mean(outputs.watched());
      all.add(from, to, 2 * h, h);
      double[] values = all.mean(outputs.size());
      Vectors.addScaled(difference, -1, values);
      double error = outputs.norm().applyAsDouble(difference) / gain;
      if (error <= outputs.tolerance() || 2 * (to - from) / h > maxNodes) {
        return new Average(values, error);
      }
    }
  }

  /** The rule on the points {@code shift + j step}; unbiased when the shift is uniform. */
  public static double[] shifted(
      Integrand integrand, double from, double to, double step, double shift) {
    Sum all = new Sum(integrand);
    all.add(from, to, step, shift);
    return all.mean(integrand.outputs().size());
  }

  private static final class Sum {
    private final Integrand integrand;
    private final double[] total;
    private final double[] out;
    private double mass;

    Sum(Integrand integrand) {
      this.integrand = integrand;
      total = new double[integrand.outputs().size()];
      out = new double[total.length];
    }

    void add(double from, double to, double step, double shift) {
      for (long j = (long) Math.ceil((from - shift) / step); shift + j * step <= to; j++) {
        double x = shift + j * step;
        double weight = integrand.density().applyAsDouble(x);
        integrand.function().at(x, out);
        Vectors.addScaled(total, weight, out);
        mass += weight;
      }
    }

    double[] mean(int size) {
      double[] mean = new double[size];
      Vectors.addScaled(mean, 1 / mass, total);
      return mean;
    }
  }
}
