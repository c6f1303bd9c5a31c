package org.tranchery.report.overview;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.tranchery.job.result.ResultRow.Calibration;
import org.tranchery.job.result.ResultRow.Failure;
import org.tranchery.job.result.ResultRow.TranchePrice;
import org.tranchery.report.layout.FirstRows;
import org.tranchery.report.layout.ResultLayouts;
import org.tranchery.report.layout.RowOrder;
import org.tranchery.report.layout.Section;
import org.tranchery.report.layout.TextTable;
import org.tranchery.report.layout.TextTable.Kind;
import org.tranchery.report.layout.Units;
import org.tranchery.store.PublishedDate;

/**
 * The prices of an earlier date that a later one lacks, and why. The largest positions come first.
 */
final class VanishedPrices {
  private static final int ROWS = 20;

  private final FirstRows<TranchePrice> prices =
      new FirstRows<>(
          ROWS,
          Comparator.comparingDouble(
                  (TranchePrice price) ->
                      -Math.abs(Objects.requireNonNullElse(price.position(), 0.0)))
              .thenComparing(RowOrder.of(TranchePrice.class)));

  private final List<Calibration> fits = new ArrayList<>();
  private final FirstRows<Failure> failures =
      new FirstRows<>(ROWS * ROWS, RowOrder.of(Failure.class));

  void add(TranchePrice price) {
    prices.addUnique(price, other -> LargestMoves.isSameTranche(other, price));
  }

  /** Reads what the later date says of their portfolios. */
  void findCauses(PublishedDate later) throws IOException {
    List<String> ids = prices.items().stream().map(TranchePrice::portfolioId).toList();
    if (!ids.isEmpty()) {
      later.read(Calibration.class, ids, fits::add);
      later.read(
          Failure.class,
          ids,
          failure ->
              failures.addUnique(
                  failure,
                  other ->
                      Objects.equals(other.portfolioId(), failure.portfolioId())
                          && Objects.equals(other.model(), failure.model())));
    }
  }

  Section section(PublishedDate earlier, Map<String, String> anchors) {
    String intro =
        prices.seen() == 0
            ? ""
            : "%s of %s %s no successor. Each tranche is named once%s."
                .formatted(
                    Units.count(prices.seen(), "price"),
                    earlier.asOf(),
                    prices.seen() == 1 ? "has" : "have",
                    prices.items().size() == ROWS ? ", up to " + ROWS : "");
    TextTable table =
        ResultLayouts.of(TranchePrice.class)
            .only("Portfolio", "Tranche", "Model", "Price", "Book", "Currency", "Position", "MTM")
            .column("Cause", Kind.PROSE, this::cause)
            .table(prices.items())
            .titled("", "");
    return Section.of("vanished", "Prices that vanished", intro, List.of(table), anchors);
  }

  private String cause(TranchePrice price) {
    List<Calibration> own =
        fits.stream().filter(fit -> fit.portfolioId().equals(price.portfolioId())).toList();
    if (own.stream().anyMatch(fit -> fit.model().equals(price.model()))) {
      return "the tranche, at these strikes and by " + price.method() + ", is no longer in the run";
    }
    return failures.items().stream()
        .filter(
            failure ->
                price.portfolioId().equals(failure.portfolioId())
                    && (failure.model() == null || failure.model().equals(price.model())))
        .findFirst()
        .map(failure -> "failed: " + failure.message())
        .orElse(
            own.isEmpty()
                ? "the portfolio is no longer in the run"
                : "the model is no longer in the job");
  }
}
