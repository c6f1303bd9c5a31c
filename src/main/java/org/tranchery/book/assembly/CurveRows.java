package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.DEFAULT_PROBABILITY;
import static org.tranchery.book.row.InputColumn.DISCOUNT_FACTOR;
import static org.tranchery.book.row.InputColumn.PAR_SPREAD;
import static org.tranchery.book.row.InputColumn.PRICE;
import static org.tranchery.book.row.InputColumn.QUOTED_SPREAD;
import static org.tranchery.book.row.InputColumn.RECOVERY;
import static org.tranchery.book.row.InputColumn.RUNNING_SPREAD;
import static org.tranchery.book.row.InputColumn.TENOR;
import static org.tranchery.book.row.InputColumn.UPFRONT;
import static org.tranchery.book.row.InputColumn.ZERO_RATE;
import static org.tranchery.book.row.InputTable.CREDIT_CURVES;

import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.tranchery.book.join.PartitionRows;
import org.tranchery.book.join.RowGroup;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.calibration.curve.CurveStripper;
import org.tranchery.check.Limits;
import org.tranchery.check.Refusal;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.market.CreditQuote;
import org.tranchery.market.CreditQuotes;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.DiscountQuotes;
import org.tranchery.market.Pillar;
import org.tranchery.market.StrippedCurve;
import org.tranchery.text.InputText;

/** Checks the rows of one curve, and builds the curve. */
final class CurveRows {
  private final RowGroup group;
  private final LocalDate date;
  private final ProblemLog log;

  /** Those that end after the date. */
  private final List<InputRow> points;

  CurveRows(RowGroup group, PartitionRows partition, Strays strays, JoinContext context) {
    this.group = group;
    date = context.date();
    log = new ProblemLog(context);
    List<InputRow> rows = log.read(group);
    log.addProblems(group, rows);
    strays.check(group.table(), group.owner(), rows, log);
    DateSlips.check(group, rows, partition.ofOtherDates(group.table(), group.owner()), date, log);
    new UnitSlips(log).checkCurve(rows);
    points = log.hasFailed() ? List.of() : withoutExpired(rows);
  }

  Checked<DiscountCurve> discountCurve() {
    TreeMap<Double, InputRow> byTime = new TreeMap<>();
    for (InputRow row : points) {
      InputRow earlier = byTime.putIfAbsent(years(row), row);
      if (earlier != null) {
        fail(Code.DUPLICATE, row, "is repeated; it is also at " + log.place(earlier));
      } else if (years(row) > Limits.HORIZON_YEARS + 1) {
        fail(Code.BAD_VALUE, row, "is past the limit of " + Limits.HORIZON_YEARS + " years");
      } else if (Math.abs(zeroRate(row)) > 1) {
        fail(
            Code.BAD_VALUE,
            row,
            "has the discount_factor %s, which means a zero rate of %s%% a year; a rate belongs in zero_rate"
                .formatted(row.shown(DISCOUNT_FACTOR), Math.round(100 * zeroRate(row))));
      }
    }
    if (log.hasFailed()) {
      return log.checked(null);
    }
    new UnitSlips(log).checkDiscountFactors(points, this::zeroRate);
    return log.checked(
        new DiscountQuotes(
                group.owner(),
                byTime.values().stream()
                    .map(
                        row ->
                            new DiscountQuotes.Point(
                                pillar(row),
                                row.get(ZERO_RATE, row.get(DISCOUNT_FACTOR)),
                                row.has(DISCOUNT_FACTOR)))
                    .toList())
            .curve(date));
  }

  Checked<StrippedCurve> strip(CurveStripper stripper, BusinessCalendar calendar) {
    double recovery = recovery();
    try {
      return log.checked(
          log.hasFailed()
              ? null
              : stripper.strip(
                  new CreditQuotes(
                      group.owner(),
                      date,
                      recovery,
                      calendar,
                      points.stream().map(this::quote).toList())));
    } catch (Refusal refusal) {
      log.fail(refusal, points.get(0));
      return log.checked(null);
    }
  }

  /**
   * A discount curve may start with the factor 1 on its own date. A CDS that has ended says nothing
   * of the future.
   */
  private List<InputRow> withoutExpired(List<InputRow> rows) {
    Predicate<InputRow> expired =
        row ->
            years(row) <= 0
                && !(group.table() == CREDIT_CURVES
                    && row.has(TENOR)
                    && !row.has(DEFAULT_PROBABILITY));
    Predicate<InputRow> origin =
        row ->
            years(row) == 0
                && (row.has(ZERO_RATE)
                    || row.get(DISCOUNT_FACTOR) == 1
                    || row.get(DEFAULT_PROBABILITY) == 0);
    List<InputRow> live = rows.stream().filter(expired.negate()).toList();
    InputRow stale =
        rows.stream()
            .filter(expired)
            .filter(origin.negate())
            .filter(row -> row.has(DISCOUNT_FACTOR) || row.has(DEFAULT_PROBABILITY))
            .findFirst()
            .orElse(null);
    if (stale != null || live.isEmpty()) {
      fail(
          Code.BAD_CURVE,
          stale != null ? stale : rows.get(0),
          "does not end after " + date + ", so the curve is stale");
    }
    log.warnOf(
        rows,
        expired.and(origin.negate()),
        row ->
            subject(row)
                + " does not end after "
                + date
                + ", and is left out; is the curve stale?");
    return live;
  }

  /** It may be given on one row, or on all. */
  private double recovery() {
    InputRow first = null;
    for (InputRow row : points) {
      if (first == null && row.has(RECOVERY)) {
        first = row;
      } else if (first != null && row.has(RECOVERY) && row.get(RECOVERY) != first.get(RECOVERY)) {
        fail(
            Code.CONFLICT,
            row,
            "has the recovery %s, but %s has %s; a curve has one recovery"
                .formatted(row.shown(RECOVERY), log.place(first), first.shown(RECOVERY)));
      }
    }
    if (first == null) {
      points.stream()
          .filter(row -> !row.has(DEFAULT_PROBABILITY))
          .limit(1)
          .forEach(
              row ->
                  fail(
                      Code.MISSING_VALUE,
                      row,
                      "is a CDS quote, but recovery is empty on all the curve's rows"));
    }
    return first == null ? Double.NaN : first.get(RECOVERY);
  }

  private CreditQuote quote(InputRow row) {
    CreditQuote.Kind kind =
        row.has(PAR_SPREAD)
            ? CreditQuote.Kind.PAR_SPREAD
            : row.has(QUOTED_SPREAD)
                ? CreditQuote.Kind.QUOTED_SPREAD
                : row.has(DEFAULT_PROBABILITY)
                    ? CreditQuote.Kind.DEFAULT_PROBABILITY
                    : CreditQuote.Kind.UPFRONT;
    double value =
        row.get(
            PAR_SPREAD,
            row.get(
                QUOTED_SPREAD, row.get(DEFAULT_PROBABILITY, row.get(UPFRONT, 1 - row.get(PRICE)))));
    boolean hasCoupon = kind == CreditQuote.Kind.UPFRONT || kind == CreditQuote.Kind.QUOTED_SPREAD;
    return new CreditQuote(
        pillar(row), kind, value, hasCoupon ? row.get(RUNNING_SPREAD) : 0, log.place(row));
  }

  private double zeroRate(InputRow row) {
    return row.get(ZERO_RATE, -Math.log(row.get(DISCOUNT_FACTOR)) / years(row));
  }

  private double years(InputRow row) {
    return pillar(row).years(date);
  }

  private static Pillar pillar(InputRow row) {
    return Objects.requireNonNull(row.pillar());
  }

  private void fail(Code code, InputRow row, String fault) {
    log.fail(code, subject(row) + " " + fault, row);
  }

  private String subject(InputRow row) {
    return "%s curve %s: the %s point"
        .formatted(
            group.table() == CREDIT_CURVES ? "credit" : "discount",
            InputText.quote(group.owner()),
            pillar(row).label());
  }
}
