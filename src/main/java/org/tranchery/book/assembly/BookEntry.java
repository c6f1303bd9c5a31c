package org.tranchery.book.assembly;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.deal.Position;
import org.tranchery.deal.Tranche;
import org.tranchery.job.result.ResultRow;
import org.tranchery.portfolio.Portfolio;

/**
 * A portfolio that is fit to price, or else all that is wrong with its input.
 *
 * @param portfolioId null for a bad row that belongs to no portfolio, and for rows of market data
 * @param unvalued the positions that will get no value, so that their books are incomplete
 * @param marketRows the curves and basis factors to publish, each of which is in one entry of the
 *     book
 * @param move null unless its change since an earlier date is to be explained
 */
public record BookEntry(
    @Nullable String portfolioId,
    @Nullable Portfolio portfolio,
    List<ResultRow.Failure> failures,
    List<Position> unvalued,
    List<ResultRow> marketRows,
    @Nullable Move move)
    implements Serializable {
  /**
   * Two dates.
   *
   * @param earlier the portfolio on the first date; null if it had no row then
   */
  public record Move(LocalDate from, LocalDate to, @Nullable Portfolio earlier)
      implements Serializable {}

  public BookEntry {
    failures = List.copyOf(failures);
  }

  public static BookEntry of(Portfolio portfolio) {
    return of(portfolio, List.of());
  }

  static BookEntry of(Portfolio portfolio, List<Position> unvalued) {
    return new BookEntry(portfolio.id(), portfolio, List.of(), unvalued, List.of(), null);
  }

  public static BookEntry failed(
      @Nullable String portfolioId, List<Position> positions, List<ResultRow.Failure> failures) {
    return new BookEntry(portfolioId, null, failures, positions, List.of(), null);
  }

  static BookEntry ofMarketData(List<ResultRow> rows) {
    return new BookEntry(null, null, List.of(), List.of(), rows, null);
  }

  /**
   * Joins a portfolio's entries of two dates, either of which may be absent. Null if it has no row
   * on the later date, and nothing to explain.
   */
  public static @Nullable BookEntry between(
      LocalDate from, @Nullable BookEntry earlier, LocalDate to, @Nullable BookEntry later) {
    // Rows that hold on every date may name a portfolio that has none yet.
    BookEntry before =
        earlier == null
                || earlier.failures.stream()
                    .anyMatch(failure -> failure.code().equals(Code.UNKNOWN_PORTFOLIO.label()))
            ? null
            : earlier;
    if (Stream.of(before, later).noneMatch(entry -> entry != null && entry.hasPositions())
        || (later != null && later.portfolio == null)) {
      return later;
    }
    BookEntry now =
        later != null
            ? later
            : failed(Objects.requireNonNull(before).portfolioId, List.of(), List.of());
    if (before == null || before.portfolio != null) {
      return new BookEntry(
          now.portfolioId,
          now.portfolio,
          now.failures,
          now.unvalued,
          now.marketRows,
          new Move(from, to, before == null ? null : before.portfolio));
    }
    ResultRow.Failure cause = before.failures.get(0);
    String message =
        "the move since %s cannot be explained, as the portfolio fails on that date: %s"
            .formatted(from, cause.message());
    return new BookEntry(
        now.portfolioId,
        now.portfolio,
        List.of(
            new ResultRow.Failure(now.portfolioId, null, cause.code(), message, cause.source())),
        now.unvalued,
        now.marketRows,
        null);
  }

  /**
   * Whether it is one of the date's portfolios, or a set of bad rows: not market data, nor a
   * portfolio that is gone.
   */
  public boolean isOfBook() {
    return portfolio != null || !failures.isEmpty();
  }

  public boolean hasPositions() {
    return !unvalued.isEmpty() || (portfolio != null && !positions(portfolio).isEmpty());
  }

  public static List<Position> positions(Portfolio portfolio) {
    return portfolio.deal().tranches().stream()
        .map(Tranche::position)
        .filter(Objects::nonNull)
        .toList();
  }

  BookEntry with(Portfolio other) {
    return new BookEntry(portfolioId, other, failures, unvalued, marketRows, move);
  }
}
