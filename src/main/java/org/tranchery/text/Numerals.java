package org.tranchery.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as they appear in messages and identifiers, the same in every locale. */
public final class Numerals {
  private Numerals() {}

  /** At most this many significant digits, with no trailing zeros. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    boolean isPlain = value == 0 || Math.abs(value) >= 1e-3 || digits > 6;
    return isPlain
        ? rounded.toPlainString()
        : String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
  }

  /** For example {@code 3-6%}. */
  public static String span(double attachment, double detachment) {
    return number(100 * attachment, 12) + "-" + percent(detachment);
  }

  public static String percent(double fraction) {
    return number(100 * fraction, 12) + "%";
  }

  /** For a figure that was computed and not typed. */
  public static String roundedPercent(double fraction) {
    return percent(Math.round(1e6 * fraction) / 1e6);
  }
}
