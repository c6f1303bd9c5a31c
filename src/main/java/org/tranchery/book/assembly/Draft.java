package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.REFERENCE_ID;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.book.row.WithoutDealColumns;
import org.tranchery.deal.DatedTerm;
import org.tranchery.job.result.ResultRow;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.text.InputText;

/**
 * A portfolio's entry before its reference is looked up.
 *
 * @param referenceId empty if it has none
 * @param place of its row in portfolios
 * @param needsReference false if it is priced even when the reference cannot be used
 */
record Draft(BookEntry entry, String referenceId, String place, boolean needsReference)
    implements Serializable {
  static Draft of(BookEntry entry) {
    return new Draft(entry, "", "", false);
  }

  /** Follows the references to the first portfolio that has none. */
  BookEntry linked(Map<String, Draft> references) {
    Portfolio portfolio = entry.portfolio();
    if (portfolio == null || referenceId.isEmpty()) {
      return entry;
    }
    List<String> chain = new ArrayList<>(List.of(portfolio.id()));
    Set<String> seen = new HashSet<>(chain);
    for (String id = referenceId; ; ) {
      chain.add(id);
      Draft next = references.get(id);
      if (!seen.add(id)) {
        return without(portfolio, "the references are circular: " + path(chain));
      }
      String subject =
          chain.size() == 2
              ? "that portfolio"
              : InputText.quote(id) + ", at the end of " + path(chain) + ",";
      if (next == null) {
        return without(portfolio, subject + " has no row in portfolios for the date");
      }
      Portfolio reference = next.entry.portfolio();
      if (reference == null) {
        ResultRow.Failure cause = next.entry.failures().get(0);
        return without(
            portfolio, "%s has failed: %s: %s".formatted(subject, cause.source(), cause.message()));
      }
      if (next.referenceId.isEmpty()) {
        if (reference.deal().term() instanceof DatedTerm term && term.hasMatured()) {
          return without(portfolio, subject + " matured on " + term.maturity());
        }
        String prefix = "in the reference " + InputText.quote(id) + ": ";
        Stream<String> inherited =
            reference.warnings().stream()
                .filter(text -> !portfolio.warnings().contains(text))
                .map(prefix::concat);
        return entry.with(
            new Portfolio(
                portfolio.deal(), portfolio.market(), warnings(portfolio, inherited), reference));
      }
      id = next.referenceId;
    }
  }

  private BookEntry without(Portfolio portfolio, String cause) {
    String message = "reference_id is " + InputText.quote(referenceId) + ", but " + cause;
    if (!needsReference) {
      String warning =
          place
              + ": "
              + WithoutDealColumns.ignored(List.of(REFERENCE_ID))
              + ", and mend this: "
              + message;
      return entry.with(
          new Portfolio(
              portfolio.deal(), portfolio.market(), warnings(portfolio, Stream.of(warning))));
    }
    return BookEntry.failed(
        portfolio.id(),
        BookEntry.positions(portfolio),
        List.of(
            new ResultRow.Failure(
                portfolio.id(), null, Code.BAD_REFERENCE.label(), message, place)));
  }

  private static List<String> warnings(Portfolio portfolio, Stream<String> more) {
    return Stream.concat(portfolio.warnings().stream(), more).toList();
  }

  private static String path(List<String> chain) {
    int shown = 10;
    return chain.stream().limit(shown).map(InputText::quote).collect(Collectors.joining(" -> "))
        + (chain.size() > shown ? " -> ..." : "");
  }
}
