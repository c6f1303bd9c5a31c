package org.tranchery.market;

import java.io.Serializable;

/**
 * When a name defaults. Times are in years from today. A curve is a record, so that equal curves
 * are {@code equals} and have the same content key.
 */
public interface CreditCurve extends Serializable {
  /** H(t), where the name survives to t with probability exp(-H(t)). */
  double cumulativeHazard(double years);

  default double defaultProbability(double years) {
    return 0 - Math.expm1(-cumulativeHazard(years));
  }

  /** The times, ascending, between which the forward hazard is flat. */
  default double[] knots() {
    return new double[0];
  }

  /** The same probabilities, with nothing of where they came from. */
  default CreditCurve withoutQuotes() {
    return this;
  }
}
