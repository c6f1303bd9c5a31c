package org.tranchery.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.tranchery.check.InputException;
import org.tranchery.job.result.ResultRow;
import org.tranchery.job.result.ResultRow.Calibration;
import org.tranchery.job.result.ResultRow.TranchePrice;
import org.tranchery.job.result.ResultTable;
import org.tranchery.report.layout.FirstRows;
import org.tranchery.report.layout.MarketGaps;
import org.tranchery.report.layout.ResultLayouts;
import org.tranchery.report.layout.RowOrder;
import org.tranchery.report.layout.RunTables;
import org.tranchery.report.layout.TextTable;
import org.tranchery.store.PublishedDate;

/**
 * The first rows of a date's tables, sorted and formatted.
 *
 * @param portfolios empty for all
 */
public record Listing(PublishedDate date, Collection<String> portfolios, int limit) {
  /** Refuses a portfolio that has neither a fit nor a failure, and so was not in the run. */
  public static void requireKnown(PublishedDate date, Collection<String> portfolios)
      throws IOException {
    Set<String> missing = new HashSet<>(portfolios);
    for (var table : List.of(Calibration.class, ResultRow.Failure.class)) {
      if (!missing.isEmpty()) {
        date.read(table, portfolios, row -> missing.remove(row.portfolioId()));
      }
    }
    if (!missing.isEmpty()) {
      List<String> names =
          portfolios.stream().filter(missing::contains).map(id -> "'" + id + "'").toList();
      throw new InputException(
          "the results of %s have no portfolio %s; 'show --table calibrations' lists those they have"
              .formatted(date.asOf(), String.join(" or ", names)));
    }
  }

  public List<TextTable> of(ResultTable table) throws IOException {
    return switch (table) {
      case RUNS -> List.of(RunTables.table(date), RunTables.inputFiles(date.run()));
      case TRANCHE_PRICES -> prices();
      default -> tablesOf(table.rowType());
    };
  }

  private <T> List<TextTable> tablesOf(Class<T> rowType) throws IOException {
    FirstRows<T> rows = new FirstRows<>(limit, RowOrder.of(rowType));
    date.read(
        rowType, spansPortfolios(ResultTable.of(rowType)) ? List.of() : portfolios, rows::add);
    return List.of(ResultLayouts.of(rowType).table(rows));
  }

  /** Whether the table's rows belong to books or curves, so that no portfolio narrows it. */
  public static boolean spansPortfolios(ResultTable table) {
    return ResultRow.AcrossPortfolios.class.isAssignableFrom(table.rowType());
  }

  private List<TextTable> prices() throws IOException {
    FirstRows<TranchePrice> rows = new FirstRows<>(limit, RowOrder.of(TranchePrice.class));
    date.read(TranchePrice.class, portfolios, rows::add);
    List<TextTable> tables = new ArrayList<>();
    ResultLayouts.prices(rows.items()).forEach(table -> tables.add(table.outOf(rows.seen())));
    List<TranchePrice> quoted =
        rows.items().stream().filter(price -> price.marketPrice() != null).toList();
    if (!quoted.isEmpty()) {
      List<Calibration> fits = new ArrayList<>();
      date.read(
          Calibration.class, quoted.stream().map(TranchePrice::portfolioId).toList(), fits::add);
      tables.add(MarketGaps.table(fits, quoted, true));
      tables.removeIf(table -> table.total() == 0);
    }
    return tables;
  }
}
