package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.HAZARD_RATE;
import static org.tranchery.book.row.InputColumn.HORIZON_YEARS;
import static org.tranchery.book.row.InputColumn.LGD;
import static org.tranchery.book.row.InputColumn.MATURITY;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.DoubleStream;
import org.tranchery.book.row.InputColumn;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.StrippedCurve;

/**
 * Warns where a row fills both a column and the deal column that could stand in its place, and they
 * disagree.
 */
record Overrides(InputRow portfolio, LocalDate date, PortfolioCurves curves) {
  /**
   * Relative; it allows for a figure that was derived from the other and rounded to four digits.
   */
  private static final double ROUNDING = 5e-4;

  void check(InputTable table, List<InputRow> rows, ProblemLog log) {
    for (InputColumn column : table.columns()) {
      for (InputColumn winner : table.overriding(column)) {
        log.warnOf(
            rows,
            row -> row.isFilled(column) && row.has(winner) && !agrees(row, column, winner),
            row ->
                "%s is %s, which does not agree with %s, %s, and is ignored; leave %3$s empty to have it read"
                    .formatted(
                        column.label(), row.shown(column), winner.label(), row.shown(winner)));
      }
    }
  }

  /** Whether a filled deal column only repeats the column that wins over it. */
  boolean isRedundant(InputTable table, InputRow row, InputColumn column) {
    for (InputColumn winner : table.overriding(column)) {
      if (row.has(winner) && agrees(row, column, winner)) {
        return true;
      }
    }
    return false;
  }

  private boolean agrees(InputRow row, InputColumn column, InputColumn winner) {
    double horizon =
        portfolio.get(HORIZON_YEARS, (portfolio.get(MATURITY) - (double) date.toEpochDay()) / 365);
    double value = row.get(winner);
    double probability = winner == HAZARD_RATE ? -Math.expm1(-value * horizon) : value;
    return switch (column) {
      case MATURITY -> {
        double days = row.get(MATURITY) - (double) date.toEpochDay();
        yield Math.abs(days - 365 * value) <= 1 || Math.abs(days - 365.25 * value) <= 1;
      }
      case LGD -> isClose(1 - value, row.get(LGD));
      case ANNUAL_DEFAULT_PROBABILITY ->
          isClose(probability, 1 - Math.pow(1 - row.get(column), horizon));
      case CURVE_ID -> {
        StrippedCurve curve = curves.unusedCreditCurve(row);
        yield curve != null
            && isClose(probability, curve.defaultProbability(horizon))
            && isClose(1 - Math.sqrt(1 - probability), curve.defaultProbability(horizon / 2));
      }
      default -> {
        DiscountCurve curve = curves.unusedDiscountCurve();
        yield curve != null
            && DoubleStream.of(horizon / 2, horizon)
                .allMatch(years -> isClose(value * years, -Math.log(curve.factor(years))));
      }
    };
  }

  private static boolean isClose(double one, double other) {
    return Math.abs(one - other) <= ROUNDING * Math.abs(one) + 1e-12;
  }
}
