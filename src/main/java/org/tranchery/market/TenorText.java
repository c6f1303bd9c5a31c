package org.tranchery.market;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a tenor as people write it: 6M, 5y, 5 Yr, 18 months, 1.5Y, 1Y6M, 2W, 1D or ON. */
public final class TenorText {
  private static final Pattern TENOR =
      Pattern.compile(
          "(?:(\\d{1,3}(?:\\.\\d{1,4})?)y(?:(?:ea)?rs?)?)?(?:(\\d{1,4})m(?:(?:o|th|onth)s?)?)?(?:(\\d{1,4})w(?:(?:ee)?ks?)?)?(?:(\\d{1,5})d(?:ays?)?)?");

  private TenorText() {}

  /** Null if the text is no tenor. */
  public static @Nullable Pillar parse(String written) {
    String text = written.toLowerCase(Locale.ROOT).replace(" ", "").replace(',', '.');
    Matcher parts = TENOR.matcher(text.equals("on") || text.equals("o/n") ? "1d" : text);
    if (text.isEmpty() || !parts.matches()) {
      return null;
    }
    double months = 12 * number(parts, 1) + number(parts, 2);
    return months == Math.rint(months)
        ? Pillar.ofTenor((int) months, (int) (7 * number(parts, 3) + number(parts, 4)))
        : null;
  }

  private static double number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Double.parseDouble(parts.group(group));
  }
}
