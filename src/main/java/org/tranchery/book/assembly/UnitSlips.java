package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.ANNUAL_DEFAULT_PROBABILITY;
import static org.tranchery.book.row.InputColumn.ATTACHMENT;
import static org.tranchery.book.row.InputColumn.BASE_CORRELATION;
import static org.tranchery.book.row.InputColumn.COMPOUND_CORRELATION;
import static org.tranchery.book.row.InputColumn.COUPON;
import static org.tranchery.book.row.InputColumn.DEFAULTED_RECOVERY;
import static org.tranchery.book.row.InputColumn.DEFAULT_PROBABILITY;
import static org.tranchery.book.row.InputColumn.DETACHMENT;
import static org.tranchery.book.row.InputColumn.DISCOUNT_CURVE_ID;
import static org.tranchery.book.row.InputColumn.DISCOUNT_FACTOR;
import static org.tranchery.book.row.InputColumn.DISCOUNT_RATE;
import static org.tranchery.book.row.InputColumn.HAZARD_RATE;
import static org.tranchery.book.row.InputColumn.HORIZON_YEARS;
import static org.tranchery.book.row.InputColumn.INDEX_CURVE_ID;
import static org.tranchery.book.row.InputColumn.LGD;
import static org.tranchery.book.row.InputColumn.LOADING_1;
import static org.tranchery.book.row.InputColumn.MATURITY;
import static org.tranchery.book.row.InputColumn.NOTIONAL;
import static org.tranchery.book.row.InputColumn.PAR_SPREAD;
import static org.tranchery.book.row.InputColumn.PAYMENTS_PER_YEAR;
import static org.tranchery.book.row.InputColumn.PREPAYMENT_RATE;
import static org.tranchery.book.row.InputColumn.PRICE;
import static org.tranchery.book.row.InputColumn.QUOTED_SPREAD;
import static org.tranchery.book.row.InputColumn.RECOVERY;
import static org.tranchery.book.row.InputColumn.RUNNING_SPREAD;
import static org.tranchery.book.row.InputColumn.TERM_MONTHS;
import static org.tranchery.book.row.InputColumn.UPFRONT;
import static org.tranchery.book.row.InputColumn.ZERO_RATE;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.tranchery.book.row.CellReader;
import org.tranchery.book.row.InputColumn;
import org.tranchery.book.row.InputRow;
import org.tranchery.market.BasisFactors;
import org.tranchery.table.text.CellText;
import org.tranchery.text.Numerals;

/**
 * Warns of numbers that are valid, but more likely in another unit than meant. The bounds are a
 * judgement of what markets show, not a measurement. A rate written with its unit is taken as
 * meant.
 */
final class UnitSlips {
  /** A name with this hazard rate has half a year to live, on average. */
  private static final double HIGHEST_NAME_HAZARD = 2;

  /**
   * A few names may be close to default, but not most of a pool of {@link #DIVERSE_POOL} or more.
   */
  private static final double HIGHEST_POOL_HAZARD = 1;

  private static final double HIGHEST_POOL_PROBABILITY = 0.95;
  private static final int DIVERSE_POOL = 10;

  private static final double LOWEST_DISCOUNT_RATE = -0.05;
  private static final double HIGHEST_DISCOUNT_RATE = 0.2;

  /** An equity tranche attaches at 0, and detaches by this. */
  private static final double THICKEST_EQUITY = 0.15;

  private static final double HIGHEST_SPREAD = 0.25;

  /** For an equity tranche with no upfront. */
  private static final double HIGHEST_EQUITY_SPREAD = 0.75;

  /** The longest mortgages, in years. Beyond it, whole half-years of months are suspect. */
  private static final double LONGEST_USUAL_HORIZON = 30;

  private static final double LONGEST_HORIZON = 50;

  /** The months or days between payments, where their number in a year is wanted. */
  private static final Set<Double> PAYMENT_INTERVALS = Set.of(3.0, 6.0, 30.0, 90.0, 91.0, 180.0);

  /** A fraction typed into a percentage cell, as 0.4% for 40%, comes out at or below this. */
  private static final double ONE_PERCENT = 0.01;

  /**
   * Of one loan to the mean of the others; a tape that mixes units and thousands shows about 1,000.
   */
  private static final double HIGHEST_NOTIONAL_RATIO = 300;

  /** A CDS this wide is within about a year and a half of default. */
  private static final double HIGHEST_CDS_SPREAD = 0.35;

  /** An index trades close to its names; a factor beyond this, or its inverse, is a slip. */
  private static final double WIDEST_BASIS = 4;

  private static final double HIGHEST_COUPON = 0.3;
  private static final double HIGHEST_PREPAYMENT = 0.6;
  private static final double HIGHEST_POOL_ANNUAL_PROBABILITY = 0.3;

  private final ProblemLog log;

  UnitSlips(ProblemLog log) {
    this.log = log;
  }

  void checkTerms(InputRow portfolio) {
    List<InputRow> row = List.of(portfolio);
    if (!portfolio.has(HORIZON_YEARS) && !portfolio.has(MATURITY)) {
      String ignored =
          "but is ignored because horizon_years is empty; give the horizon, or leave it empty";
      warn(row, DISCOUNT_RATE, r -> r.get(DISCOUNT_RATE, 0) != 0, value -> ignored);
      warn(row, PAYMENTS_PER_YEAR, r -> r.get(PAYMENTS_PER_YEAR, 0) > 1, value -> ignored);
      warn(row, DISCOUNT_CURVE_ID, r -> r.has(DISCOUNT_CURVE_ID), value -> ignored);
      return;
    }
    if (!portfolio.has(HORIZON_YEARS)) {
      warn(
          row,
          PAYMENTS_PER_YEAR,
          r -> r.get(PAYMENTS_PER_YEAR, 4) != 4,
          value -> "but is ignored because a deal with a maturity pays quarterly");
    }
    warnOfRate(row, DISCOUNT_RATE, r -> isUnusualDiscountRate(r.get(DISCOUNT_RATE)));
    double years = portfolio.get(HORIZON_YEARS);
    warn(
        row,
        HORIZON_YEARS,
        r -> years > LONGEST_HORIZON || (years > LONGEST_USUAL_HORIZON && years % 6 == 0),
        value ->
            "which is read as years; if it is months, write " + Numerals.number(value / 12, 6));
    warn(
        row,
        PAYMENTS_PER_YEAR,
        r -> r.has(HORIZON_YEARS) && PAYMENT_INTERVALS.contains(r.get(PAYMENTS_PER_YEAR)),
        value ->
            "which is read as the number of payments in a year, not the months or days between them; quarterly is 4");
  }

  private static boolean isUnusualDiscountRate(double rate) {
    return rate < LOWEST_DISCOUNT_RATE || rate > HIGHEST_DISCOUNT_RATE;
  }

  /** The rows are those of a credit curve or a discount curve. */
  void checkCurve(List<InputRow> rows) {
    warnOfRate(rows, ZERO_RATE, row -> isUnusualDiscountRate(row.get(ZERO_RATE)));
    for (InputColumn column : List.of(PAR_SPREAD, QUOTED_SPREAD)) {
      warnOfRate(rows, column, row -> row.get(column) > HIGHEST_CDS_SPREAD);
    }
    warnOfRate(rows, RUNNING_SPREAD, row -> row.get(RUNNING_SPREAD) >= HIGHEST_SPREAD);
    warnIfMostAreTiny(rows, RECOVERY);
    warnIfMostAreTiny(rows, PRICE);
  }

  void checkBasis(BasisFactors basis, InputRow portfolio) {
    DoubleStream.of(basis.factors().rates())
        .filter(factor -> factor > WIDEST_BASIS || factor < 1 / WIDEST_BASIS)
        .limit(1)
        .forEach(
            factor ->
                log.warn(
                    "index_curve_id is %s, which the names reprice only with their hazards scaled by %s; check that it is this pool's index, and the units of the quotes"
                        .formatted(portfolio.shown(INDEX_CURVE_ID), Numerals.number(factor, 3)),
                    portfolio));
  }

  void checkDiscountFactors(List<InputRow> rows, ToDoubleFunction<InputRow> zeroRate) {
    log.warnOf(
        rows,
        row -> row.has(DISCOUNT_FACTOR) && isUnusualDiscountRate(zeroRate.applyAsDouble(row)),
        row ->
            "discount_factor is %s, which means a zero rate of %s%% a year; check it and its tenor"
                .formatted(
                    row.shown(DISCOUNT_FACTOR),
                    Numerals.number(100 * zeroRate.applyAsDouble(row), 3)));
  }

  /** The rows are a listed pool's obligors, or a homogeneous pool's own row. */
  void checkNames(List<InputRow> names, long obligorCount, double horizon) {
    boolean diverse = obligorCount >= DIVERSE_POOL;
    // From half the bound, a rate is suspect if it makes default by the horizon all but certain.
    double poolHazard =
        Math.min(
            HIGHEST_POOL_HAZARD,
            Math.max(HIGHEST_POOL_HAZARD / 2, -Math.log1p(-HIGHEST_POOL_PROBABILITY) / horizon));
    double hazard =
        diverse && most(names, row -> row.get(HAZARD_RATE) >= poolHazard)
            ? poolHazard
            : HIGHEST_NAME_HAZARD;
    warnOfRate(names, HAZARD_RATE, row -> row.get(HAZARD_RATE) >= hazard);
    Predicate<InputRow> doomed =
        row ->
            row.get(DEFAULT_PROBABILITY) > HIGHEST_POOL_PROBABILITY
                && !row.hasUnit(DEFAULT_PROBABILITY);
    if (diverse && most(names, doomed)) {
      warn(
          names,
          DEFAULT_PROBABILITY,
          doomed,
          value ->
              "so most of the pool is all but sure to default; if it is a percentage, write "
                  + CellText.plain(value)
                  + "%");
    }
    Predicate<InputRow> risky =
        row -> row.get(ANNUAL_DEFAULT_PROBABILITY) > HIGHEST_POOL_ANNUAL_PROBABILITY;
    if (diverse && most(names, risky)) {
      warnOfRate(names, ANNUAL_DEFAULT_PROBABILITY, risky);
    }
    warnOfRate(names, COUPON, row -> row.get(COUPON) > HIGHEST_COUPON);
    warnOfRate(names, PREPAYMENT_RATE, row -> row.get(PREPAYMENT_RATE) > HIGHEST_PREPAYMENT);
    List.of(RECOVERY, LGD, DEFAULTED_RECOVERY).forEach(column -> warnIfMostAreTiny(names, column));
    if (most(names, row -> row.hasUnit(LOADING_1))) {
      warnIfMostAreTiny(names, LOADING_1);
    }
    if (names.size() > DIVERSE_POOL) {
      checkNotionals(names);
      checkLoanTerms(names, horizon);
    }
  }

  /** Terms in years are small numbers, and as months they all end in the first half of the deal. */
  private void checkLoanTerms(List<InputRow> loans, double horizon) {
    double longest = Math.min(LONGEST_USUAL_HORIZON, 12 * horizon / 2);
    if (loans.stream().allMatch(row -> row.get(TERM_MONTHS) <= longest)
        && loans.stream().anyMatch(row -> row.get(TERM_MONTHS) != loans.get(0).get(TERM_MONTHS))) {
      warn(
          loans,
          TERM_MONTHS,
          row -> true,
          value ->
              "and every loan ends in the first half of the deal; if the terms are years, multiply them by 12");
    }
  }

  private void checkNotionals(List<InputRow> loans) {
    DoubleSummaryStatistics all =
        loans.stream()
            .mapToDouble(row -> row.get(NOTIONAL))
            .filter(notional -> notional > 0)
            .summaryStatistics();
    double others = all.getSum() - all.getMax();
    long count = all.getCount() - 1;
    if (count >= DIVERSE_POOL
        && all.getMax() > others * Math.max(1, HIGHEST_NOTIONAL_RATIO / (double) count)) {
      warn(
          loans,
          NOTIONAL,
          row -> row.get(NOTIONAL) == all.getMax(),
          value ->
              "which is most of the pool, and hundreds of times the other loans; is it in the same unit?");
    }
  }

  /** The rows are a portfolio's tranches or a market's quotes. */
  void checkTranches(List<InputRow> rows) {

    warnOfRate(
        rows,
        RUNNING_SPREAD,
        row ->
            row.get(RUNNING_SPREAD) > HIGHEST_SPREAD
                && (row.get(RUNNING_SPREAD) > HIGHEST_EQUITY_SPREAD || !isEquityAtPar(row, rows)));
    warnIfMostAreTiny(rows, BASE_CORRELATION);
    for (InputColumn column : List.of(DETACHMENT, PRICE, COMPOUND_CORRELATION)) {
      if (most(rows, row -> row.hasUnit(column))
          && rows.stream().noneMatch(row -> row.get(column) > ONE_PERCENT)) {
        warnIfMostAreTiny(rows, column);
      }
    }
  }

  private static boolean isEquityAtPar(InputRow row, List<InputRow> rows) {
    boolean junior =
        row.has(ATTACHMENT)
            ? row.get(ATTACHMENT) == 0
            : rows.stream().noneMatch(other -> other.get(DETACHMENT) < row.get(DETACHMENT));
    return junior && row.get(DETACHMENT) <= THICKEST_EQUITY && row.get(UPFRONT, 0) == 0;
  }

  private void warnIfMostAreTiny(List<InputRow> rows, InputColumn column) {
    Predicate<InputRow> tiny = row -> row.get(column) > 0 && row.get(column) < ONE_PERCENT;
    if (most(rows, tiny)) {
      warn(
          rows,
          column,
          tiny,
          value ->
              "which means %1$s%%; if %1$s is the fraction, write it with no %% sign"
                  .formatted(CellReader.scaled(value, -2)));
    }
  }

  private void warnOfRate(List<InputRow> rows, InputColumn column, Predicate<InputRow> suspect) {
    warn(
        rows,
        column,
        row -> suspect.test(row) && !row.hasUnit(column),
        value ->
            "which as a fraction means %2$s%% a year; if it is a percentage or basis points, write %1$s%% or %1$sbp; if it is meant, write it as the text %2$s%%"
                .formatted(CellText.plain(value), CellReader.scaled(value, -2)));
  }

  private void warn(
      List<InputRow> rows,
      InputColumn column,
      Predicate<InputRow> suspect,
      DoubleFunction<String> why) {
    log.warnOf(
        rows,
        suspect,
        row -> column.label() + " is " + row.shown(column) + ", " + why.apply(row.get(column)));
  }

  private static boolean most(List<InputRow> rows, Predicate<InputRow> test) {
    int count = 0;
    for (InputRow row : rows) {
      count += test.test(row) ? 1 : 0;
    }
    return 2 * count > rows.size();
  }
}
