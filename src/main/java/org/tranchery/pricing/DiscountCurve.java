package org.tranchery.pricing;

/** Today's value of money paid later. */
public interface DiscountCurve {
  double factor(double years);

  /** The instantaneous forward rate, -d ln(factor) / dt. */
  double forwardRate(double years);

  /** One continuously compounded rate. */
  record Flat(double rate) implements DiscountCurve {
    @Override
    public double factor(double years) {
      return Math.exp(-rate * years);
    }

    @Override
    public double forwardRate(double years) {
      return rate;
    }
  }
}
