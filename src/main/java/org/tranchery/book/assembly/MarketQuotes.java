package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.ATTACHMENT;
import static org.tranchery.book.row.InputColumn.BASE_CORRELATION;
import static org.tranchery.book.row.InputColumn.COMPOUND_CORRELATION;
import static org.tranchery.book.row.InputColumn.DETACHMENT;
import static org.tranchery.book.row.InputColumn.MATURITY;
import static org.tranchery.book.row.InputColumn.PRICE;
import static org.tranchery.book.row.InputColumn.RUNNING_SPREAD;
import static org.tranchery.book.row.InputColumn.UPFRONT;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.tranchery.book.join.RowGroup;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.market.Quote;
import org.tranchery.table.text.CellText;
import org.tranchery.text.InputText;

/** One market's quotes on one date; they are not to be used if the log has a failure. */
record MarketQuotes(List<Quote> quotes, ProblemLog log) {

  /** Gaps and overlaps pass: pricing knows which of them it can handle. */
  static MarketQuotes of(RowGroup market, List<InputRow> inFileOrder, ProblemLog log) {
    List<Quote> quotes = new ArrayList<>();
    List<InputRow> rows = new ArrayList<>(inFileOrder);
    rows.removeIf(row -> !row.has(DETACHMENT));
    rows.sort(Comparator.comparingDouble(row -> row.get(DETACHMENT)));
    for (int i = 0; i < rows.size(); i++) {
      InputRow row = rows.get(i);
      double detachment = row.get(DETACHMENT);
      double attachment = attachment(row, rows);
      InputRow earlier =
          rows.subList(0, i).stream()
              .filter(
                  other ->
                      other.get(DETACHMENT) == detachment
                          && shareMaturity(row, other)
                          && attachment(other, rows) == attachment)
              .findFirst()
              .orElse(null);
      if (earlier != null) {
        log.fail(
            Code.DUPLICATE,
            "market_id %s: the tranche with attachment %s and detachment %s is quoted twice%s; it is also at %s"
                .formatted(
                    InputText.quote(market.owner()),
                    CellText.plain(attachment),
                    CellText.plain(detachment),
                    row.has(MATURITY) || earlier.has(MATURITY)
                        ? " for " + (row.has(MATURITY) ? row : earlier).shown(MATURITY)
                        : "",
                    log.place(earlier)),
            row);
      } else if (row.problems().isEmpty()) {
        quotes.add(quote(row, attachment, log.place(row)));
      }
    }

    checkMaturities(rows, log);
    return new MarketQuotes(quotes, log);
  }

  /** A mistyped maturity takes a quote out of its skew, and makes a skew of it alone. */
  private static void checkMaturities(List<InputRow> rows, ProblemLog log) {
    Map<LocalDate, List<Double>> detachments = new TreeMap<>();
    List<InputRow> dated = rows.stream().filter(row -> row.has(MATURITY)).toList();
    dated.forEach(
        row ->
            detachments
                .computeIfAbsent(row.date(MATURITY), maturity -> new ArrayList<>())
                .add(row.get(DETACHMENT)));
    log.warnOf(
        dated,
        row ->
            detachments.getOrDefault(row.date(MATURITY), List.of()).size() == 1
                && detachments.values().stream()
                    .anyMatch(skew -> skew.size() > 1 && !skew.contains(row.get(DETACHMENT))),
        row ->
            "maturity is %s on this quote alone, and another maturity lacks its detachment; is the date mistyped?"
                .formatted(row.shown(MATURITY)));
  }

  /** By default the next lower detachment of the same maturity. The rows ascend by detachment. */
  private static double attachment(InputRow row, List<InputRow> rows) {
    double lower = 0;
    for (int i = 0;
        !row.has(ATTACHMENT) && rows.get(i).get(DETACHMENT) < row.get(DETACHMENT);
        i++) {
      lower = shareMaturity(row, rows.get(i)) ? rows.get(i).get(DETACHMENT) : lower;
    }
    return row.get(ATTACHMENT, lower);
  }

  /** A quote with no maturity holds for every one. */
  private static boolean shareMaturity(InputRow row, InputRow other) {
    return !row.isFilled(MATURITY)
        || !other.isFilled(MATURITY)
        || row.get(MATURITY) == other.get(MATURITY);
  }

  private static Quote quote(InputRow row, double attachment, String source) {
    Quote.Kind kind =
        row.has(BASE_CORRELATION)
            ? Quote.Kind.BASE_CORRELATION
            : row.has(COMPOUND_CORRELATION)
                ? Quote.Kind.COMPOUND_CORRELATION
                : row.has(PRICE) ? Quote.Kind.PRICE : Quote.Kind.SPREAD;
    double value =
        row.get(
            BASE_CORRELATION, row.get(COMPOUND_CORRELATION, row.get(PRICE, row.get(UPFRONT, 0))));
    return new Quote(
        attachment,
        row.get(DETACHMENT),
        kind,
        value,
        row.get(RUNNING_SPREAD, 0),
        source,
        row.has(MATURITY) ? row.date(MATURITY) : null);
  }
}
