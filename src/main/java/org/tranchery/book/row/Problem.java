package org.tranchery.book.row;

import org.tranchery.text.Labelled;

/** One thing wrong with the input; it becomes a row of {@code failures}. */
public record Problem(Code code, String message) {
  /** The values of {@code failures.code} that bad input gives. */
  public enum Code implements Labelled {
    BAD_VALUE,
    MISSING_VALUE,
    BAD_ROW,
    DUPLICATE,
    CONFLICT,
    UNKNOWN_MARKET,
    UNKNOWN_PORTFOLIO,
    UNKNOWN_POOL,
    UNKNOWN_CURVE,
    BAD_CURVE,
    BAD_REFERENCE,
    LIMIT
  }

  /** Whether a portfolio's row with this problem may name a market that could not be read. */
  public boolean hidesMarket() {
    return code == Code.BAD_ROW || message.startsWith(InputColumn.MARKET_ID.label());
  }
}
