package org.tranchery.table.text;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tranchery.text.VisibleText;

/** The rules for text that hold in every column. */
public final class CellText {
  /** How pandas, R, Polars and databases write a missing number or date. */
  private static final Set<String> NULLS =
      Set.of("nan", "nat", "na", "<na>", "null", "none", "\\n");

  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/A|NV|REF!|VALUE!|DIV/0!|NAME\\?|NUM!|NULL!|SPILL!|CALC!|#+)");
  private static final Pattern LOST_DIGITS = Pattern.compile("\\d[.,]\\d+E\\+\\d\\d");

  /** A double holds every whole number below this. */
  private static final double EXACT_WHOLE = 0x1p53;

  private static final Pattern WORD_GAPS = Pattern.compile("[\\s_.\\-\\p{Cf}\\p{Cc}]+");

  private static final Pattern ANY_SPACE = Pattern.compile("\\p{Zs}");

  private CellText() {}

  /**
   * A heading without case, spaces or underscores, so that "Portfolio ID" is portfolio_id.
   * "Amortization" is amortisation.
   */
  public static String headingKey(String heading) {
    String plain =
        Normalizer.normalize(VisibleText.identifier(heading), Normalizer.Form.NFKC)
            .toLowerCase(Locale.ROOT);
    return WORD_GAPS.matcher(plain).replaceAll("").replace("ization", "isation");
  }

  /** Whether a trimmed identifier is empty. "NA" is a name like any other. */
  public static boolean isEmpty(@Nullable Object cell) {
    return cell instanceof String text
        ? text.isEmpty()
        : cell == null || (cell instanceof Double number && number.isNaN());
  }

  /** Whether a trimmed number or date is empty, or is a word such as NULL. */
  public static boolean isMissing(@Nullable Object cell) {
    return isEmpty(cell)
        || (cell instanceof String text
            && text.length() <= 4
            && text.charAt(0) > '9'
            && NULLS.contains(text.toLowerCase(Locale.ROOT)));
  }

  public static boolean isSpreadsheetError(String text) {
    return text.startsWith("#") && SPREADSHEET_ERROR.matcher(text).matches();
  }

  /** A cell as text; a whole number has no ".0", since pandas turns integers into floats. */
  public static String plain(Object cell) {
    if (cell instanceof Double number && Double.isFinite(number)) {
      boolean ordinary = number == 0 || (Math.abs(number) > 1e-12 && Math.abs(number) < 1e21);
      return ordinary ? plain(BigDecimal.valueOf(number)) : number.toString();
    }
    return cell instanceof BigDecimal number
        ? number.stripTrailingZeros().toPlainString()
        : cell.toString();
  }

  /** A cell as an {@linkplain VisibleText#identifier identifier}. */
  public static String identifier(Object cell) {
    return VisibleText.identifier(plain(cell));
  }

  /** The text with a plain space for each no-break or other wide one, as a web page gives. */
  public static String withPlainSpaces(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0xA0) {
        return ANY_SPACE.matcher(text).replaceAll(" ");
      }
    }
    return text;
  }

  /** Why a cell cannot be trusted to tell one identifier from another, or null if it can. */
  public static @Nullable String identifierFault(Object cell) {
    if (cell instanceof Double number && !(Math.abs(number) < EXACT_WHOLE)) {
      return "a floating-point number too large to keep its digits; store identifiers as text";
    }
    if (!(cell instanceof String text)) {
      return null;
    }
    if (isSpreadsheetError(text)) {
      return "a spreadsheet error";
    }
    if (text.indexOf('+') > 0 && LOST_DIGITS.matcher(text).matches()) {
      return "a long number that a spreadsheet has rounded; format the column as text";
    }
    return text.indexOf(0xFFFD) >= 0 ? "text with a character lost to a wrong encoding" : null;
  }
}
