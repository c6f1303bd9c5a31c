package org.tranchery.market;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The integral from 0 of a rate that is flat between times, and is continued after the last: a
 * cumulative hazard, or minus the logarithm of a discount factor.
 *
 * @param times positive and ascending
 * @param rates each for the interval that ends at its time
 */
public record PiecewiseLinear(double[] times, double[] rates) implements Serializable {
  /** Through the origin and these points. */
  public static PiecewiseLinear through(double[] times, double[] values) {
    double[] rates = new double[times.length];
    Arrays.setAll(
        rates,
        i ->
            i == 0
                ? values[0] / times[0]
                : (values[i] - values[i - 1]) / (times[i] - times[i - 1]));
    return new PiecewiseLinear(times, rates);
  }

  public double value(double time) {
    double sum = 0;
    double start = 0;
    int i = 0;
    for (; i + 1 < times.length && times[i] < time; i++) {
      sum += rates[i] * (times[i] - start);
      start = times[i];
    }
    return sum + rates[i] * (time - start);
  }

  public double rate(double time) {
    int i = 0;
    while (i + 1 < times.length && times[i] < time) {
      i++;
    }
    return rates[i];
  }

  /** The times at which the rate may jump. */
  public double[] knots() {
    return Arrays.copyOf(times, times.length - 1);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PiecewiseLinear that
        && Arrays.equals(times, that.times)
        && Arrays.equals(rates, that.rates);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(times) + Arrays.hashCode(rates);
  }
}
