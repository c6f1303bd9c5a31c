package org.tranchery.table.workbook;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;
import org.tranchery.table.TableSchema.CellType;
import org.tranchery.table.text.CellText;
import org.tranchery.table.text.Rate;
import org.tranchery.text.VisibleText;

/**
 * Turns a sheet's cells into a table's. A number keeps all its stored digits, and its format says
 * what it is: a date, a rate, or an identifier with leading zeros.
 */
final class SheetCells {
  /** Excel keeps 15 digits of a number, and turns any more into zeros. */
  private static final double FIRST_ROUNDED = 1e15;

  private static final int DAYS_FROM_1900_TO_1904 = 1_462;

  /** That of 31 December 9999; a date written as 20261218 is larger. */
  private static final int LAST_SERIAL = 2_958_465;

  /** Quoted and escaped text, padding, and colours or locales in brackets. */
  private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]");

  /** How the format stores a control character, such as a carriage return. */
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private enum Format {
    PLAIN,
    DATE,
    /** 0.45 shows as 45%. */
    PERCENT,
    /** 45 shows as 45%. */
    PERCENT_SIGN,
    BASIS_POINT_SIGN,
    ZERO_PADDED
  }

  private final boolean from1904;
  private final Map<Integer, Format> formats = new HashMap<>();

  SheetCells(boolean from1904) {
    this.from1904 = from1904;
  }

  static List<String> texts(Row row) {
    return row.stream().map(SheetCells::text).toList();
  }

  private static String text(@Nullable Cell cell) {
    Object value = cell == null ? null : cell.getValue();
    String text =
        value instanceof BigDecimal number
            ? CellText.plain(number.doubleValue())
            : Objects.toString(value, cell == null ? "" : Objects.toString(cell.getRawValue(), ""));
    return VisibleText.trim(
        text.contains("_x")
            ? ESCAPE
                .matcher(text)
                .replaceAll(
                    code ->
                        Matcher.quoteReplacement(
                            Character.toString(Integer.parseInt(code.group(1), 16))))
            : text);
  }

  @Nullable Object read(@Nullable Cell cell, CellType type) {
    if (cell == null || !(cell.getValue() instanceof BigDecimal stored)) {
      return text(cell);
    }
    double number = stored.doubleValue();
    Format format =
        cell.getDataFormatId() == null
            ? Format.PLAIN
            : formats.computeIfAbsent(
                cell.getDataFormatId(), id -> formatOf(id, cell.getDataFormatString()));
    boolean serial = number >= 1 && number <= LAST_SERIAL;
    if (serial && format == Format.DATE) {
      return cell.asDate().toLocalDate();
    }
    if (serial && type == CellType.DATE) {
      return Math.floor(number) + (from1904 ? DAYS_FROM_1900_TO_1904 : 0);
    }
    if (type == CellType.IDENTIFIER && number >= FIRST_ROUNDED && number % 10 == 0) {
      return String.format(Locale.ROOT, "%.14E", number); // Refused as a rounded identifier.
    }
    if (!Double.isFinite(number)) {
      return number;
    }
    return switch (format) {
      case PERCENT ->
          new Rate(number, CellText.plain(BigDecimal.valueOf(number).movePointRight(2)) + "%");
      case PERCENT_SIGN -> rate(number, 2, "%");
      case BASIS_POINT_SIGN -> rate(number, 4, "bp");
      case ZERO_PADDED ->
          type == CellType.IDENTIFIER && number >= 0 && number == Math.rint(number)
              ? StringUtils.leftPad(
                  CellText.plain(number), cell.getDataFormatString().length(), '0')
              : (Object) number;
      default -> number;
    };
  }

  private static Rate rate(double shown, int places, String unit) {
    return new Rate(
        BigDecimal.valueOf(shown).movePointLeft(places).doubleValue(),
        CellText.plain(shown) + unit);
  }

  /** The built-in formats are listed in ECMA-376, part 1, section 18.8.30. */
  private static Format formatOf(int id, @Nullable String code) {
    if (code == null) {
      boolean eastAsianDate = (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
      return eastAsianDate ? Format.DATE : Format.PLAIN;
    }
    String lower = code.toLowerCase(Locale.ROOT);
    String symbols = LITERAL.matcher(lower).replaceAll("");
    if (symbols.contains("%")) {
      return Format.PERCENT;
    }
    if (StringUtils.containsAny(symbols, "dy") && !StringUtils.containsAny(symbols, "#?")) {
      return Format.DATE;
    }
    String written = lower.replaceAll("[_*].|\\[[^]]*]|[\\\\\"]", "");
    if (written.contains("%")) {
      return Format.PERCENT_SIGN;
    }
    if (written.matches(".*[^a-z]bps?\\b.*")) {
      return Format.BASIS_POINT_SIGN;
    }
    return code.matches("00+") ? Format.ZERO_PADDED : Format.PLAIN;
  }
}
