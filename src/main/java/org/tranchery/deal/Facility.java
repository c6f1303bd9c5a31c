package org.tranchery.deal;

import java.io.Serializable;
import org.tranchery.check.Require;

/** One loan to an obligor; {@code notional} is today's balance. */
public record Facility(double notional, double recovery, Repayment repayment)
    implements Serializable {
  public Facility {
    Require.nonNegative("notional", notional);
    Require.fraction("recovery", recovery);
  }
}
