package org.tranchery.market;

import java.util.Arrays;

/** Discount factors that are log-linear between points; the last forward rate is continued. */
public record LogLinearDiscount(DiscountQuotes quotes, PiecewiseLinear forwards)
    implements DiscountCurve {
  public String id() {
    return quotes.id();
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
        quotes,
        new PiecewiseLinear(
            forwards.times(),
            Arrays.stream(forwards.rates()).map(forward -> forward + rate).toArray()));
  }
}
