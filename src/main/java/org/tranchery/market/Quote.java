package org.tranchery.market;

import java.io.Serializable;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Require;

/**
 * One quoted tranche.
 *
 * @param value the correlation, the price, or the upfront that goes with the running spread
 * @param runningSpread 0 unless the kind is {@link Kind#SPREAD}
 * @param source where the quote was read, for messages
 * @param maturity null where it holds for every maturity
 */
public record Quote(
    double attachment,
    double detachment,
    Kind kind,
    double value,
    double runningSpread,
    String source,
    @Nullable LocalDate maturity)
    implements Serializable {

  /** The ways in which a tranche is quoted. */
  public enum Kind {
    BASE_CORRELATION,
    COMPOUND_CORRELATION,
    PRICE,
    SPREAD
  }

  public Quote {
    Require.span(attachment, detachment);
    Require.nonNegative("running_spread", runningSpread);
    Require.that(
        kind == Kind.SPREAD || runningSpread == 0,
        "running_spread",
        runningSpread,
        "only a spread quote has one");
    switch (kind) {
      case BASE_CORRELATION -> Require.fraction("base_correlation", value);
      case COMPOUND_CORRELATION -> Require.fraction("compound_correlation", value);
      case PRICE -> Require.between("price", value, -1, 1);
      case SPREAD -> Require.between("upfront", value, -2, 2);
    }
  }

  public Quote(
      double attachment,
      double detachment,
      Kind kind,
      double value,
      double runningSpread,
      String source) {
    this(attachment, detachment, kind, value, runningSpread, source, null);
  }

  public Quote withSpan(double from, double to) {
    return new Quote(from, to, kind, value, runningSpread, source, maturity);
  }

  /** Its figures alone. */
  public Quote withoutSource() {
    return new Quote(attachment, detachment, kind, value, runningSpread, "");
  }

  public double width() {
    return detachment - attachment;
  }
}
