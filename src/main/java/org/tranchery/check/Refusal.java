package org.tranchery.check;

import org.jspecify.annotations.Nullable;
import org.tranchery.text.Labelled;

/** What was asked cannot be computed. The message names the cause for the user. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The kinds of cause; the label is the {@code code} of a failure row. */
  public enum Code implements Labelled {
    NO_QUOTES,
    NO_TRANCHES,
    BAD_QUOTES,
    BAD_CURVE,
    BAD_LOADINGS,
    UNSUPPORTED_MODEL,
    NO_FIT
  }

  private final Code code;
  private final @Nullable String source;

  public Refusal(Code code, String message) {
    this(code, message, null);
  }

  public Refusal(Code code, String message, @Nullable String source) {
    super(message);
    this.code = code;
    this.source = source;
  }

  public Code code() {
    return code;
  }

  /** The input rows at fault, where they are not the portfolio's own. */
  public @Nullable String source() {
    return source;
  }
}
