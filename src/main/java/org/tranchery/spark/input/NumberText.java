package org.tranchery.spark.input;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tranchery.spark.input.ReadOptions.DecimalMark;

/**
 * A number as people write it, read both ways, since one cell may not show its decimal mark.
 *
 * @param withPoint in Java's syntax if the mark is a point; null if it cannot be
 * @param withComma likewise for a comma
 * @param hasUnit whether it ended in % or bp; the readings are already scaled
 * @param currency its currency sign, or empty
 */
record NumberText(
    @Nullable String withPoint, @Nullable String withComma, boolean hasUnit, String currency) {
  private static final int LONGEST = 400;
  private static final Pattern DRESSED =
      Pattern.compile(
          "(?<sign>[-+]?)(?:(?<before>\\p{Sc}) *(?<innerSign>-?))?"
              + "(?<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?:e(?<exponent>[-+]?[0-9]{1,4}))?"
              + " *(?:(?<unit>%|bps?)|(?<after>\\p{Sc}))?",
          Pattern.CASE_INSENSITIVE);

  /** Null for text that is no number either way. */
  static @Nullable NumberText of(String text) {
    if (text.length() > LONGEST) {
      return null;
    }
    if (isBare(text)) {
      return readings(reading(text, '.', ','), reading(text, ',', '.'), false, "");
    }
    Matcher parts = DRESSED.matcher(withLeadingMinus(toAscii(text)));
    if (!parts.matches()) {
      return null;
    }
    String sign = parts.group("sign") + Objects.toString(parts.group("innerSign"), "");
    String currency =
        Objects.toString(parts.group("before"), "") + Objects.toString(parts.group("after"), "");
    if (sign.length() > 1 || currency.length() > 1) {
      return null;
    }
    String unit = parts.group("unit");
    String exponent = parts.group("exponent");
    // A unit moves the exponent, so that 7% is the very double that 0.07 is.
    int power =
        (exponent == null ? 0 : Integer.parseInt(exponent))
            - (unit == null ? 0 : unit.equals("%") ? 2 : 4);
    String point = reading(parts.group("digits"), '.', exponent == null ? ',' : '.');
    String comma = reading(parts.group("digits"), ',', exponent == null ? '.' : ',');
    return readings(
        point == null ? null : sign + point + "e" + power,
        comma == null ? null : sign + comma + "e" + power,
        unit != null,
        currency);
  }

  /** NaN if the text is no number with this mark. */
  double value(DecimalMark mark) {
    String reading = mark == DecimalMark.POINT ? withPoint : withComma;
    return reading == null ? Double.NaN : Double.parseDouble(reading);
  }

  /** The mark, where the text is a number with only one of them. */
  @Nullable DecimalMark provenMark() {
    return withComma == null ? DecimalMark.POINT : withPoint == null ? DecimalMark.COMMA : null;
  }

  boolean isAmbiguous() {
    return withPoint != null && withComma != null && !withPoint.equals(withComma);
  }

  private static @Nullable NumberText readings(
      @Nullable String point, @Nullable String comma, boolean hasUnit, String currency) {
    return point == null && comma == null ? null : new NumberText(point, comma, hasUnit, currency);
  }

  /** Accountants write -5 as (5), and ledger systems as 5-. */
  private static String withLeadingMinus(String text) {
    if (text.startsWith("(") && text.endsWith(")")) {
      return "-" + text.substring(1, text.length() - 1);
    }
    return text.endsWith("-") ? "-" + text.substring(0, text.length() - 1) : text;
  }

  private static boolean isBare(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!isDigit(c) && c != '.' && c != ',') {
        return false;
      }
    }
    return true;
  }

  private static @Nullable String reading(String digits, char mark, char otherMark) {
    int at = digits.indexOf(mark);
    int wholeEnd = at < 0 ? digits.length() : at;
    if (digits.length() == (at < 0 ? 0 : 1)
        || (at >= 0 && skipDigits(digits, at + 1) < digits.length())) {
      return null;
    }
    int firstGroup = skipDigits(digits, 0);
    if (firstGroup == wholeEnd) {
      return digits.replace(mark, '.');
    }
    char separator = digits.charAt(firstGroup);
    boolean separates = separator == otherMark || separator == ' ' || separator == '\'';
    return separates && isGrouped(digits, firstGroup, wholeEnd)
        ? digits.replace(String.valueOf(separator), "").replace(mark, '.')
        : null;
  }

  /** Groups of three, as in 12,345,678, or the Indian 1,23,45,678. */
  private static boolean isGrouped(String digits, int firstGroup, int end) {
    if (firstGroup == 0 || firstGroup > 3 || digits.charAt(0) == '0') {
      return false;
    }
    char separator = digits.charAt(firstGroup);
    boolean indian =
        separator == ',' && firstGroup < 3 && skipDigits(digits, firstGroup + 1) == firstGroup + 3;
    for (int at = firstGroup; at < end; ) {
      int next = skipDigits(digits, at + 1);
      if (digits.charAt(at) != separator || next - at - 1 != (indian && next < end ? 2 : 3)) {
        return false;
      }
      at = next;
    }
    return true;
  }

  private static int skipDigits(String text, int from) {
    int at = from;
    while (at < text.length() && isDigit(text.charAt(at))) {
      at++;
    }
    return at;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  /** Not Unicode's compatibility form, which would turn a superscript into a further digit. */
  private static String toAscii(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      if (c >= 0xFF01 && c <= 0xFF5E) { // Full-width forms.
        chars[i] = (char) (c - 0xFEE0);
      } else if (c == '−' || c == '–') {
        chars[i] = '-';
      } else if (c == '’') {
        chars[i] = '\'';
      } else if (Character.isSpaceChar(c)) {
        chars[i] = ' ';
      }
    }
    return new String(chars);
  }
}
