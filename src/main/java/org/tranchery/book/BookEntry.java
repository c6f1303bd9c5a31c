package org.tranchery.book;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.deal.Position;
import org.tranchery.job.Portfolio;
import org.tranchery.job.result.ResultRow;

/**
 * A portfolio that is fit to price, or else all that is wrong with its input.
 *
 * @param portfolioId null for a bad row that belongs to no portfolio, and for rows of market data
 * @param unvalued the positions that will get no value, so that their books are incomplete
 * @param marketRows the curves and basis factors to publish, each of which is in one entry of the
 *     book
 */
public record BookEntry(
    @Nullable String portfolioId,
    @Nullable Portfolio portfolio,
    List<ResultRow.Failure> failures,
    List<Position> unvalued,
    List<ResultRow> marketRows)
    implements Serializable {
  public BookEntry {
    failures = List.copyOf(failures);
  }

  public static BookEntry of(Portfolio portfolio) {
    return new BookEntry(portfolio.id(), portfolio, List.of(), List.of(), List.of());
  }

  public static BookEntry failed(
      @Nullable String portfolioId, List<Position> positions, List<ResultRow.Failure> failures) {
    return new BookEntry(portfolioId, null, failures, positions, List.of());
  }

  static BookEntry ofMarketData(List<ResultRow> rows) {
    return new BookEntry(null, null, List.of(), List.of(), rows);
  }

  BookEntry with(Portfolio other) {
    return new BookEntry(portfolioId, other, failures, unvalued, marketRows);
  }
}
