package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.AS_OF;
import static org.tranchery.book.row.InputColumn.MATURITY;
import static org.tranchery.book.row.InputColumn.TENOR;
import static org.tranchery.book.row.InputTable.CREDIT_CURVES;

import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.tranchery.book.join.RowGroup;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.text.InputText;

/**
 * Looks for rows that a mistyped {@code as_of} has moved to another date, or has left alone on this
 * one.
 */
public final class DateSlips {
  /** A date with no more rows than this in the whole table may be a typing error. */
  private static final int MOST_MISDATED_ROWS = 3;

  private DateSlips() {}

  /**
   * The dates worth reading beside the one being run: those with hardly any rows, and the market's
   * previous date if it has more quotes, and the curves' previous date.
   */
  public static Set<LocalDate> datesToCompare(
      InputTable table, NavigableMap<LocalDate, Long> rows, LocalDate date) {
    long today = rows.getOrDefault(date, 0L);
    long most = Math.min(MOST_MISDATED_ROWS, table == InputTable.MARKET ? today : today / 2);
    Set<LocalDate> dates = new HashSet<>();
    rows.forEach(
        (other, count) -> {
          boolean previous =
              other.equals(rows.lowerKey(date))
                  && (table.isOfCurves() || (table == InputTable.MARKET && count > today));
          if (table != InputTable.PORTFOLIOS
              && !other.equals(date)
              && (previous || count <= most)) {
            dates.add(other);
          }
        });
    return dates;
  }

  /** A warning if a date has at most half the quotes of an earlier one. */
  public static Optional<String> fewerQuotes(
      String market, long quotes, LocalDate date, long before, LocalDate earlier) {
    return 2 * quotes > before
        ? Optional.empty()
        : Optional.of(
            "%s has %s quote%s on %s but %s on %s; check as_of for a mistyped date, and the feed for missing quotes"
                .formatted(market, quotes, quotes == 1 ? "" : "s", date, before, earlier));
  }

  /** Compares an owner's rows with those that it has on the {@link #datesToCompare}. */
  static void check(
      RowGroup group, List<InputRow> rows, List<InputRow> others, LocalDate date, ProblemLog log) {
    if (others.isEmpty()) {
      return;
    }
    InputTable table = group.table();
    Set<Long> keys = rows.stream().map(row -> Stray.key(table, row)).collect(Collectors.toSet());
    others.stream()
        .collect(Collectors.groupingBy(row -> row.date(AS_OF), TreeMap::new, Collectors.toList()))
        .forEach(
            (other, dated) -> {
              if (table == InputTable.MARKET && other.isBefore(date)) {
                fewerQuotes(
                        "market_id " + InputText.quote(group.owner()),
                        rows.size(),
                        date,
                        dated.size(),
                        other)
                    .ifPresent(log::warn);
              }
              if (table.isOfCurves()) {
                checkPoints(group.owner(), rows.size(), keys, dated, date, log);
              } else if (dated.size() <= rows.size()
                  && dated.stream().noneMatch(row -> keys.contains(Stray.key(table, row)))) {
                log.warn(
                    "as_of is %s, a date with hardly any rows, and %s lacks this row on %s; is the date mistyped?"
                        .formatted(other, InputText.quote(group.owner()), date),
                    dated.get(0));
              }
            });
  }

  /**
   * Points given by maturity may all move from one day to the next, so only their number is
   * compared.
   */
  private static void checkPoints(
      String curve,
      int points,
      Set<Long> keys,
      List<InputRow> others,
      LocalDate date,
      ProblemLog log) {
    List<InputRow> live =
        others.stream()
            .filter(row -> row.has(TENOR) || row.get(MATURITY) > (double) date.toEpochDay())
            .toList();
    log.warnOf(
        live,
        row ->
            (row.has(TENOR) || live.size() != points)
                && !keys.contains(Stray.key(CREDIT_CURVES, row)),
        row ->
            "the curve %s has the point %s on %s, but not on %s; check as_of for a mistyped date, and the feed for missing points"
                .formatted(
                    InputText.quote(curve),
                    Objects.requireNonNull(row.pillar()).label(),
                    row.date(AS_OF),
                    date));
  }
}
