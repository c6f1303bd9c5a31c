package org.tranchery.book.row;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.table.Conventions;
import org.tranchery.table.Header;
import org.tranchery.table.text.CellText;
import org.tranchery.table.text.DateText;
import org.tranchery.table.text.NumberText;
import org.tranchery.table.text.Rate;
import org.tranchery.table.text.ReadOptions.DecimalMark;
import org.tranchery.text.InputText;

/** Converts the cells of the current row, and notes what is wrong with each. */
public final class CellReader {
  /** In these columns 1.02 is an overshoot: nobody means a recovery or a loading of 1.02%. */
  private static final Set<InputColumn> USUALLY_LARGE =
      EnumSet.of(
          InputColumn.RECOVERY,
          InputColumn.LOADING_1,
          InputColumn.BASE_CORRELATION,
          InputColumn.PRICE,
          InputColumn.LGD,
          InputColumn.DEFAULTED_RECOVERY);

  private static final double LOWEST_LIKELY_PERCENTAGE = 2;

  private final InputTable table;
  private final Header header;
  private final Conventions conventions;
  private final @Nullable Object[] cells;
  private final @Nullable BigDecimal[] units = new BigDecimal[InputColumn.SLOTS];
  private final List<Problem> problems = new ArrayList<>();
  private final Map<Object, DateText> dates = new HashMap<>();

  CellReader(InputTable table, Header header, Conventions conventions, @Nullable Object[] cells) {
    this.table = table;
    this.header = header;
    this.conventions = conventions;
    this.cells = cells;
    header.mapping().units().forEach((slot, factor) -> units[slot] = factor);
  }

  /** Whether a message may speak of the column: a deal column only if the file has it. */
  boolean knows(InputColumn column) {
    return !column.isDealColumn() || header.has(column.slot());
  }

  boolean isFilled(InputColumn column) {
    return isFilled(column.slot());
  }

  boolean isFilled(int slot) {
    return filled(slot) != null;
  }

  /** Whether the cell, which holds a number, is in % or bp by its own word or the job's. */
  boolean hasUnit(int slot) {
    return showsUnit(slot)
        || (units[slot] != null && table.kindOf(InputColumn.at(slot)).takesUnit());
  }

  private boolean showsUnit(int slot) {
    return cells[slot] instanceof Rate
        || (cells[slot] instanceof String text
            && !text.isEmpty()
            && !Character.isDigit(text.charAt(text.length() - 1))
            && StringUtils.containsAny(text, "%％bBｂ"));
  }

  /** Empty if the cell is empty or bad. */
  String identifier(InputColumn column) {
    Object cell = filled(column.slot());
    if (cell == null) {
      return "";
    }
    String fault = CellText.identifierFault(cell);
    if (fault != null) {
      reject(column.slot(), "which is " + fault);
      return "";
    }
    String written = CellText.identifier(cell);
    // The names of portfolios, markets, obligors and tranches stay as version 1.0 stored them.
    boolean asWritten =
        !column.isDealColumn()
            || column == InputColumn.POOL_ID
            || column == InputColumn.REFERENCE_ID;
    String text = column.kind().spelling(asWritten ? written : CellText.withPlainSpaces(written));
    if (text == null) {
      reject(column.slot(), "but must be " + column.kind().rule());
      return "";
    }
    return text;
  }

  /** Null if the cell is empty or bad. */
  @Nullable LocalDate date(InputColumn column) {
    Object cell = filled(column.slot());
    if (cell == null) {
      return null;
    }
    if (dates.size() > Conventions.REMEMBERED_DATES) {
      dates.clear();
    }
    DateText text = dates.computeIfAbsent(cell, key -> DateText.of(key, conventions.zone()));
    LocalDate date = text.in(conventions.order());
    if (date == null) {
      String order = text.isDate() ? " in the order " + conventions.order().label() : "";
      reject(column.slot(), "which is not a date" + order + "; write YYYY-MM-DD");
    }
    return date;
  }

  /** NaN if the cell is empty or bad. A date is its epoch day. */
  double number(int slot) {
    Object cell = filled(slot);
    if (cell == null) {
      return Double.NaN;
    }
    ValueKind kind = table.kindOf(InputColumn.at(slot));
    if (kind == ValueKind.DATE) {
      LocalDate date = date(InputColumn.at(slot));
      return date == null ? Double.NaN : (double) date.toEpochDay();
    }
    double value =
        cell instanceof Number number
            ? number.doubleValue()
            : cell instanceof Rate rate && kind.takesUnit()
                ? rate.fraction()
                : parse(slot, cell.toString(), kind);
    BigDecimal unit = showsUnit(slot) || !Double.isFinite(value) ? null : units[slot];
    if (unit != null) { // In decimals, so that 4.35 percent is the very double that 0.0435 is.
      value = BigDecimal.valueOf(value).multiply(unit).doubleValue();
    }
    value = kind.withoutRounding(value);
    if (Double.isInfinite(value)) {
      return reject(slot, "but must be finite");
    }
    if (Double.isNaN(value) || kind.allows(value)) {
      return value + 0.0; // Turns -0 into 0.
    }
    boolean percentage =
        kind.takesUnit()
            && kind.allows(value / 100)
            && !(USUALLY_LARGE.contains(InputColumn.at(slot))
                && Math.abs(value) < LOWEST_LIKELY_PERCENTAGE)
            && !hasUnit(slot);
    return reject(
        slot,
        (unit == null ? "" : "which its unit makes " + CellText.plain(value) + ", ")
            + "but must be "
            + kind.rule()
            + (percentage ? "; " + asPercentage(value) : ""));
  }

  static String asPercentage(double value) {
    return "if it is a percentage, write %s or %s%%"
        .formatted(scaled(value, 2), CellText.plain(value));
  }

  public static String scaled(double value, int places) {
    return CellText.plain(BigDecimal.valueOf(value).movePointLeft(places));
  }

  private double parse(int slot, String text, ValueKind kind) {
    NumberText number = NumberText.of(text);
    if (number == null) {
      return reject(
          slot,
          CellText.isSpreadsheetError(text)
              ? "which is a spreadsheet error, not a number"
              : "which is not a number");
    }
    if (number.hasUnit() && !kind.takesUnit()) {
      return reject(slot, "but is no rate, so takes neither % nor bp");
    }
    if (!number.currency().isEmpty() && !kind.isMoney()) {
      return reject(slot, "but is not money");
    }
    if (!number.currency().isEmpty() && conventions.mixesCurrencies()) {
      return reject(
          slot, "but the file mixes currency signs; give each pool in one currency, with no sign");
    }
    double value = number.value(conventions.mark());
    if (Double.isNaN(value)) {
      String mark = conventions.mark() == DecimalMark.POINT ? "point" : "comma";
      return reject(
          slot,
          "which is not a number with the decimal "
              + mark
              + " that this file is read with (--decimal-mark)");
    }
    return value;
  }

  /** Notes "COLUMN is VALUE, CAUSE", and returns NaN. */
  double reject(int slot, String cause) {
    note(Code.BAD_VALUE, describe(slot) + ", " + cause);
    return Double.NaN;
  }

  /** The cell as it was written. */
  String text(InputColumn column) {
    return text(column.slot());
  }

  private String text(int slot) {
    Object cell = cells[slot];
    return cell == null ? "" : CellText.plain(cell);
  }

  String describe(int slot) {
    String text = text(slot);
    return InputColumn.labelAt(slot) + " is " + (text.isEmpty() ? "empty" : InputText.quote(text));
  }

  void note(Code code, String message) {
    problems.add(new Problem(code, message));
  }

  /** Converts a cell whose value is not used, so that nothing is wrong with it. */
  double unusedNumber(int slot) {
    int before = problems.size();
    double value = number(slot);
    problems.subList(before, problems.size()).clear();
    return value;
  }

  /** The problems noted since the last call. */
  List<Problem> takeProblems() {
    List<Problem> taken = List.copyOf(problems);
    problems.clear();
    return taken;
  }

  private @Nullable Object filled(int slot) {
    Object cell = cells[slot];
    InputColumn column = InputColumn.at(slot);
    // An optional identifier that an export left as NULL is empty, but NA may be North America.
    boolean identifier =
        column.kind() == ValueKind.IDENTIFIER
            && (!column.isDealColumn()
                || column == table.owner
                || (cell instanceof String text && text.equalsIgnoreCase("na")));
    return (identifier ? CellText.isEmpty(cell) : CellText.isMissing(cell)) ? null : cell;
  }
}
