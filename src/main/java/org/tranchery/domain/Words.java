package org.tranchery.domain;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Numbers as they appear in messages and identifiers, the same in every locale. */
public final class Words {
  private Words() {}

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

  /** The distinct warnings in one text; null where there is none. */
  public static @Nullable String warnings(@Nullable String... parts) {
    Set<String> present = new LinkedHashSet<>();
    for (String part : parts) {
      if (part != null) {
        present.add(part);
      }
    }
    return present.isEmpty() ? null : String.join("; ", present);
  }
}
