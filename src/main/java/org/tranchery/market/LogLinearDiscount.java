package org.tranchery.market;

import java.util.Arrays;
import org.tranchery.check.Require;

/** Discount factors that are log-linear between points; the last forward rate is continued. */
public record LogLinearDiscount(String id, PiecewiseLinear forwards) implements DiscountCurve {
  /**
   * The curve through these points.
   *
   * @param times positive and strictly ascending, in years
   * @param zeroRates continuously compounded: -ln(factor) / time
   */
  public static LogLinearDiscount ofZeroRates(String id, double[] times, double[] zeroRates) {
    double[] logs = new double[times.length];
    for (int i = 0; i < times.length; i++) {
      Require.positive("the time between two points", times[i] - (i == 0 ? 0 : times[i - 1]));
      Require.between("zero_rate", zeroRates[i], -1, 1);
      logs[i] = zeroRates[i] * times[i];
    }
    return new LogLinearDiscount(id, PiecewiseLinear.through(times.clone(), logs));
  }

  @Override
  public double factor(double years) {
    return Math.exp(-forwards.value(years));
  }

  @Override
  public double forwardRate(double years) {
    return forwards.rate(years);
  }

  @Override
  public double[] knots() {
    return forwards.knots();
  }

  @Override
  public DiscountCurve shifted(double rate) {
    return new LogLinearDiscount(
        id,
        new PiecewiseLinear(
            forwards.times(),
            Arrays.stream(forwards.rates()).map(forward -> forward + rate).toArray()));
  }
}
