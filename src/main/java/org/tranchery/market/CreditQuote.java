package org.tranchery.market;

import java.io.Serializable;
import java.time.LocalDate;
import org.tranchery.check.Require;
import org.tranchery.text.Labelled;

/**
 * One row of a credit curve.
 *
 * @param runningSpread what goes with an upfront or a quoted spread; otherwise 0
 * @param source where the row was read, for messages
 */
public record CreditQuote(
    Pillar pillar, Kind kind, double value, double runningSpread, String source)
    implements Serializable {
  /** The ways in which a point is given. A price is 1 less an upfront. */
  public enum Kind implements Labelled {
    PAR_SPREAD,
    UPFRONT,
    /** The par spread of a flat curve. */
    QUOTED_SPREAD,
    /** Cumulative. */
    DEFAULT_PROBABILITY
  }

  public CreditQuote {
    Require.nonNegative("running_spread", runningSpread);
    switch (kind) {
      case PAR_SPREAD, QUOTED_SPREAD -> Require.nonNegative(kind.label(), value);
      case UPFRONT -> Require.between("upfront", value, -2, 2);
      case DEFAULT_PROBABILITY -> Require.fraction("default_probability", value);
    }
  }

  public boolean isCds() {
    return kind != Kind.DEFAULT_PROBABILITY;
  }

  /** Where its hazard ends, in years. */
  public double years(LocalDate asOf) {
    return isCds() ? Pillar.years(asOf, pillar.cdsMaturity(asOf)) : pillar.years(asOf);
  }
}
