package org.tranchery.market;

import java.io.Serializable;
import org.tranchery.check.Require;

/** Today's value of money paid later. */
public interface DiscountCurve extends Serializable {
  DiscountCurve NONE = new Flat(0);

  double factor(double years);

  /** The instantaneous forward rate, -d ln(factor) / dt. */
  double forwardRate(double years);

  /** The times, ascending, between which the forward rate is flat. */
  double[] knots();

  /** With this added to every zero rate. */
  DiscountCurve shifted(double rate);

  /** One continuously compounded rate. */
  record Flat(double rate) implements DiscountCurve {
    public Flat {
      Require.between("discount_rate", rate, -1, 1);
    }

    @Override
    public double factor(double years) {
      return Math.exp(-rate * years);
    }

    @Override
    public double forwardRate(double years) {
      return rate;
    }

    @Override
    public double[] knots() {
      return new double[0];
    }

    @Override
    public DiscountCurve shifted(double shift) {
      return new Flat(rate + shift);
    }
  }
}
