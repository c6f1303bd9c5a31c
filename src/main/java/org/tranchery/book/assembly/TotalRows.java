package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.NOTIONAL;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.tranchery.book.row.Footers;
import org.tranchery.book.row.InputRow;
import org.tranchery.table.text.FooterText;

/** Finds the rows among a pool's obligors that are totals of the others. */
final class TotalRows {
  private TotalRows() {}

  /**
   * The rows that are loans. A row is left out only if its notional is the sum of the others, and
   * it is either labelled as a total or could not be priced as a loan.
   */
  static List<InputRow> loansAmong(List<InputRow> rows, String pool, ProblemLog log) {
    if (rows.size() < 2) {
      return rows;
    }
    InputRow largest =
        Collections.max(rows, Comparator.comparingDouble(row -> row.get(NOTIONAL, 0)));
    double sum = sum(rows);
    // The search for "otal" spares the usual loan a pattern match.
    List<InputRow> labelled =
        rows.stream()
            .filter(
                row ->
                    row.line() == largest.line()
                        || !row.problems().isEmpty()
                        || row.name().contains("otal")
                        || row.name().contains("OTAL"))
            .filter(row -> FooterText.mentionsTotal(row.name()))
            .toList();
    List<InputRow> plainlyLabelled =
        labelled.stream().filter(row -> FooterText.isTotalLabel(row.name(), pool)).toList();
    boolean largestIsNoLoan = labelled.contains(largest) || !largest.problems().isEmpty();
    for (List<InputRow> totals :
        List.of(
            plainlyLabelled, labelled, largestIsNoLoan ? List.of(largest) : List.<InputRow>of())) {
      double loans = sum - sum(totals);
      // Subtotals and a grand total count every loan twice.
      boolean addUp =
          Footers.isSum(sum(totals), loans)
              || (totals.size() > 1 && Footers.isSum(sum(totals), 2 * loans));
      int others = rows.size() - totals.size();
      boolean plain = totals.equals(plainlyLabelled);
      if (addUp && (others > 1 || plain)) {
        log.warnOf(
            totals,
            row -> !plain || others == 1,
            row ->
                Loans.subject(row)
                    + " sums the other notionals, so it is taken for a total and left out");
        Set<InputRow> leftOut = new HashSet<>(totals);
        return rows.stream().filter(row -> !leftOut.contains(row)).toList();
      }
    }
    double notional = largest.get(NOTIONAL, 0);
    if (Footers.isSum(notional, sum - notional)
        && (rows.size() > Footers.FEWEST_SUMMED || labelled.contains(largest))) {
      log.warn(
          Loans.subject(largest)
              + " has the sum of the other notionals, so it may be a total, but is priced as a loan; if it is a total, remove it",
          largest);
    } else {
      double largestLoan =
          plainlyLabelled.isEmpty()
              ? 0
              : rows.stream()
                  .filter(row -> !FooterText.mentionsTotal(row.name()))
                  .mapToDouble(row -> row.get(NOTIONAL, 0))
                  .max()
                  .orElse(0);
      log.warnOf(
          plainlyLabelled,
          row -> row.get(NOTIONAL) > largestLoan,
          row ->
              Loans.subject(row)
                  + " looks like a total, but is not the sum of the other notionals, and is priced as a loan; check that no loan is missing, and remove it");
    }
    return rows;
  }

  private static double sum(List<InputRow> rows) {
    return rows.stream().mapToDouble(row -> row.get(NOTIONAL, 0)).sum();
  }
}
