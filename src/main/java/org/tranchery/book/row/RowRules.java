package org.tranchery.book.row;

import static org.tranchery.book.row.InputColumn.AMORTISATION;
import static org.tranchery.book.row.InputColumn.ATTACHMENT;
import static org.tranchery.book.row.InputColumn.COUPON;
import static org.tranchery.book.row.InputColumn.CURVE_ID;
import static org.tranchery.book.row.InputColumn.DEFAULTED_COUNT;
import static org.tranchery.book.row.InputColumn.DEFAULTED_RECOVERY;
import static org.tranchery.book.row.InputColumn.DEFAULT_DATE;
import static org.tranchery.book.row.InputColumn.DEFAULT_PROBABILITY;
import static org.tranchery.book.row.InputColumn.DETACHMENT;
import static org.tranchery.book.row.InputColumn.DISCOUNT_RATE;
import static org.tranchery.book.row.InputColumn.FIRST_LOADING;
import static org.tranchery.book.row.InputColumn.HAZARD_RATE;
import static org.tranchery.book.row.InputColumn.HORIZON_YEARS;
import static org.tranchery.book.row.InputColumn.LGD;
import static org.tranchery.book.row.InputColumn.MATURITY;
import static org.tranchery.book.row.InputColumn.NOTIONAL;
import static org.tranchery.book.row.InputColumn.OBLIGOR_COUNT;
import static org.tranchery.book.row.InputColumn.PAR_SPREAD;
import static org.tranchery.book.row.InputColumn.PRICE;
import static org.tranchery.book.row.InputColumn.QUOTED_SPREAD;
import static org.tranchery.book.row.InputColumn.RECOVERY;
import static org.tranchery.book.row.InputColumn.RUNNING_SPREAD;
import static org.tranchery.book.row.InputColumn.TERM_MONTHS;
import static org.tranchery.book.row.InputColumn.UPFRONT;
import static org.tranchery.book.row.InputColumn.ZERO_RATE;
import static org.tranchery.book.row.InputColumn.labelAt;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.check.Limits;
import org.tranchery.table.text.CellText;

/**
 * The rules between the cells of one row. A number that is empty or bad is NaN, and breaks none.
 */
final class RowRules {
  /**
   * Rates past these are more often percentages or basis points than real, so they need a unit.
   * Only an equity tranche quoted with no upfront trades above 100% a year.
   */
  private static final double LOWEST_BARE_DISCOUNT = -0.25;

  private static final double HIGHEST_BARE_DISCOUNT = 0.5;
  private static final double HIGHEST_BARE_SPREAD = 1;
  private static final double HIGHEST_BARE_EQUITY_SPREAD = 5;
  private static final double HIGHEST_BARE_COUPON = 0.5;

  /** A tape rounds its terms to whole months, and may be a month old. */
  private static final double MONTHS_ROUNDED = 2;

  /** Systems write this date, or an earlier one, for none. */
  private static final LocalDate LAST_PLACEHOLDER = LocalDate.of(1970, 1, 1);

  private static final List<InputColumn> RECOVERIES = List.of(RECOVERY, LGD, CURVE_ID);
  private static final List<InputColumn> NEED_RUNNING_SPREAD =
      List.of(UPFRONT, PRICE, QUOTED_SPREAD);

  private final InputTable table;
  private final CellReader cells;
  private final double today;
  private final double lastDay;

  RowRules(InputTable table, CellReader cells, LocalDate date) {
    this.table = table;
    this.cells = cells;
    today = (double) date.toEpochDay();
    lastDay = (double) date.plusYears(Limits.HORIZON_YEARS).toEpochDay();
  }

  void check(double[] numbers) {
    require(table.required, "");
    if (table != InputTable.OBLIGORS) {
      table.choices.forEach(this::requireOne);
    }
    switch (table) {
      case PORTFOLIOS -> checkPortfolio(numbers);
      case OBLIGORS -> checkLoan(numbers);
      case MARKET, TRANCHES -> checkTranche(numbers);
      case CREDIT_CURVES -> checkCreditQuote(numbers);
      case DISCOUNT_CURVES -> checkRate(ZERO_RATE, numbers);
      case FACTOR_CORRELATIONS -> {}
    }
    if (numbers[MATURITY.slot()] > lastDay && !isOverridden(MATURITY)) {
      cells.reject(
          MATURITY.slot(), "which is past the limit of " + Limits.HORIZON_YEARS + " years");
    }
  }

  /** Whether the row fills a column that wins over this one. */
  boolean isOverridden(InputColumn column) {
    return column.isDealColumn() && countFilled(table.overriding(column)) > 0;
  }

  private void checkPortfolio(double[] numbers) {
    if (countFilled(InputTable.HOMOGENEOUS) > 0) {
      require(List.of(NOTIONAL, OBLIGOR_COUNT), " for a homogeneous pool");
      if (!cells.isFilled(CURVE_ID)) {
        require(List.of(RECOVERY), " for a homogeneous pool");
      }
      requireOne(List.of(DEFAULT_PROBABILITY, HAZARD_RATE, CURVE_ID));
    }
    if (numbers[NOTIONAL.slot()] == 0) {
      cells.reject(NOTIONAL.slot(), "but must be above 0");
    }
    InputColumn overTime =
        cells.isFilled(CURVE_ID) && !isOverridden(CURVE_ID) ? CURVE_ID : HAZARD_RATE;
    if (cells.isFilled(overTime) && !cells.isFilled(HORIZON_YEARS) && !cells.isFilled(MATURITY)) {
      cells.note(
          Code.MISSING_VALUE,
          cells.describe(overTime.slot())
              + " but horizon_years is empty; give the horizon"
              + (cells.knows(MATURITY) ? " or the maturity" : "")
              + ", or a default_probability for one period");
    }
    checkRate(DISCOUNT_RATE, numbers);
    double defaulted = numbers[DEFAULTED_COUNT.slot()];
    if (defaulted > numbers[OBLIGOR_COUNT.slot()]) {
      cells.reject(
          DEFAULTED_COUNT.slot(),
          "but must be at most obligor_count, which is the pool's original one");
    }
    if (defaulted > 0 && countFilled(InputTable.HOMOGENEOUS) == 0) {
      cells.note(
          Code.CONFLICT,
          cells.describe(DEFAULTED_COUNT.slot())
              + ", but the pool is not homogeneous; give each defaulted obligor a default_date");
    } else if (defaulted > 0) {
      require(List.of(DEFAULTED_RECOVERY), " beside defaulted_count");
    } else if (numbers[DEFAULTED_RECOVERY.slot()] > 0) {
      require(List.of(DEFAULTED_COUNT), " beside defaulted_recovery, 0 if none has defaulted");
    }
  }

  private void checkRate(InputColumn column, double[] numbers) {
    double rate = numbers[column.slot()];
    if (rate <= LOWEST_BARE_DISCOUNT || rate >= HIGHEST_BARE_DISCOUNT) {
      requireUnit(column, rate, "");
    }
  }

  private void checkLoan(double[] numbers) {
    if (countFilled(RECOVERIES) == 0) {
      requireOne(RECOVERIES);
    }
    double defaultDay = numbers[DEFAULT_DATE.slot()];
    if (defaultDay <= (double) LAST_PLACEHOLDER.toEpochDay()) {
      cells.reject(
          DEFAULT_DATE.slot(),
          "which looks like a stand-in for no date; leave it empty if the obligor has not defaulted");
    }
    boolean survives = !cells.isFilled(DEFAULT_DATE) || defaultDay > today;
    if (survives) {
      requireOne(table.choices.get(1));
    }
    checkLoadings(numbers);
    String schedule = cells.text(AMORTISATION);
    if (survives && (schedule.equalsIgnoreCase("linear") || schedule.equalsIgnoreCase("annuity"))) {
      if (!cells.isFilled(MATURITY)) {
        require(List.of(TERM_MONTHS), ", or maturity does, for a loan that amortises");
      }
      if (schedule.equalsIgnoreCase("annuity")) {
        require(List.of(COUPON), " for an annuity");
      }
    }
    if (numbers[COUPON.slot()] >= HIGHEST_BARE_COUPON) {
      requireUnit(COUPON, numbers[COUPON.slot()], "");
    }
    double monthsToMaturity = Math.max(0, numbers[MATURITY.slot()] - today) * 12 / 365.25;
    if (Math.abs(numbers[TERM_MONTHS.slot()] - monthsToMaturity) > MONTHS_ROUNDED) {
      cells.note(
          Code.CONFLICT,
          "%s, but %s, which is %s months away; term_months is what is left of the loan. Keep one of them"
              .formatted(
                  cells.describe(TERM_MONTHS.slot()),
                  cells.describe(MATURITY.slot()),
                  Math.round(monthsToMaturity)));
    }
  }

  private void checkCreditQuote(double[] numbers) {
    for (InputColumn column : NEED_RUNNING_SPREAD) {
      if (cells.isFilled(column)) {
        require(List.of(RUNNING_SPREAD), " beside " + column.label());
      }
    }
    for (InputColumn column : List.of(PAR_SPREAD, QUOTED_SPREAD, RUNNING_SPREAD)) {
      checkSpread(column, numbers, HIGHEST_BARE_SPREAD);
    }
  }

  private void checkLoadings(double[] numbers) {
    double squares = 0;
    for (int slot = FIRST_LOADING; slot < numbers.length; slot++) {
      squares += numbers[slot] * numbers[slot];
    }
    if (squares >= 1) {
      cells.note(
          Code.BAD_VALUE,
          "the squares of loading_1 to %s sum to %s, but must sum to less than 1"
              .formatted(labelAt(numbers.length - 1), (float) squares));
    }
  }

  private void checkTranche(double[] numbers) {
    double attachment = numbers[ATTACHMENT.slot()];
    if (attachment >= numbers[DETACHMENT.slot()]) {
      cells.note(
          Code.BAD_VALUE,
          "%s and %s, but the attachment must be below the detachment"
              .formatted(cells.describe(ATTACHMENT.slot()), cells.describe(DETACHMENT.slot())));
    } else if (numbers[DETACHMENT.slot()] == 0) {
      cells.reject(DETACHMENT.slot(), "but must be above 0");
    }
    if (cells.isFilled(UPFRONT) && !cells.isFilled(RUNNING_SPREAD)) {
      cells.note(
          Code.MISSING_VALUE,
          cells.describe(UPFRONT.slot())
              + " but running_spread is empty; give the spread that goes with it, 0 if none");
    }
    boolean equityAtPar =
        table == InputTable.MARKET && !(attachment > 0) && !(Math.abs(numbers[UPFRONT.slot()]) > 0);
    checkSpread(
        RUNNING_SPREAD, numbers, equityAtPar ? HIGHEST_BARE_EQUITY_SPREAD : HIGHEST_BARE_SPREAD);
  }

  private void checkSpread(InputColumn column, double[] numbers, double highestBare) {
    double spread = numbers[column.slot()];
    if (spread >= highestBare) {
      requireUnit(
          column,
          spread,
          "if it is in basis points, write %s or %sbp; "
              .formatted(CellReader.scaled(spread, 4), CellText.plain(spread)));
    }
  }

  private void requireUnit(InputColumn column, double value, String otherAdvice) {
    if (!cells.hasUnit(column.slot())) {
      String percent = CellReader.scaled(value, -2);
      cells.reject(
          column.slot(),
          "which as a fraction means %s%% a year; %s%s; if it is meant, write it as the text %s%%"
              .formatted(percent, otherAdvice, CellReader.asPercentage(value), percent));
    }
  }

  private void require(List<InputColumn> columns, String purpose) {
    for (InputColumn column : columns) {
      if (!cells.isFilled(column)) {
        cells.note(
            Code.MISSING_VALUE, cells.describe(column.slot()) + ", but needs a value" + purpose);
      }
    }
  }

  private void requireOne(List<InputColumn> columns) {
    int filled = 0;
    for (InputColumn column : columns) {
      filled += counts(column) ? 1 : 0;
    }
    if (filled == 0) {
      List<InputColumn> known = columns.stream().filter(cells::knows).toList();
      cells.note(
          Code.MISSING_VALUE,
          describe(known.stream())
              + (known.size() == 1 ? ", but needs a value" : ", but one of them needs a value"));
    } else if (filled > 1) {
      cells.note(
          Code.CONFLICT,
          describe(columns.stream().filter(this::counts))
              + ", but a row may have only one of them");
    }
  }

  private boolean counts(InputColumn column) {
    return cells.isFilled(column) && !isOverridden(column);
  }

  private String describe(Stream<InputColumn> columns) {
    return columns
        .map(column -> cells.describe(column.slot()))
        .collect(Collectors.joining(" and "));
  }

  private int countFilled(List<InputColumn> columns) {
    int count = 0;
    for (InputColumn column : columns) {
      count += cells.isFilled(column) ? 1 : 0;
    }
    return count;
  }
}
