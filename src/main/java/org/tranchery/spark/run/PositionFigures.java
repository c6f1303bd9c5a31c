package org.tranchery.spark.run;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.assembly.BookEntry;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Position;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.StrippedCurve;
import org.tranchery.portfolio.Portfolio;

/**
 * Turns the rows of one portfolio under one model into money, by position, for the {@link
 * BookTotals}.
 */
final class PositionFigures implements Consumer<ResultRow> {
  /** A portfolio's part of one total. A figure is NaN until it has a term. */
  static final class Part {
    long positions;
    double mtm = Double.NaN;
    double cs01 = Double.NaN;
    double jump = Double.NaN;
    boolean lacksFigure;
    boolean hasWarning;
  }

  private final BookEntry entry;
  private final String model;
  private final Map<String, ResultRow.TranchePrice> held = new HashMap<>();
  private final Map<BookTotals.Key, Part> parts = new HashMap<>();

  PositionFigures(BookEntry entry, String model) {
    this.entry = entry;
    this.model = model;
    entry.unvalued().forEach(this::addMissing);
  }

  /** A tranche's prices come before its risk, and its first price counts. */
  @Override
  public void accept(ResultRow row) {
    if (row instanceof ResultRow.TranchePrice price) {
      if (price.mtm() != null && held.putIfAbsent(price.trancheId(), price) == null) {
        Part part = part(price.book(), price.currency(), null);
        part.positions++;
        part.mtm = plus(part.mtm, price.mtm());
        part.hasWarning |= price.warning() != null;
      }
    } else if (row instanceof ResultRow.ObligorRisk risk) {
      ResultRow.TranchePrice price = held.get(risk.trancheId());
      if (price != null) {
        add(risk, price);
      }
    } else if (row instanceof ResultRow.Failure && entry.portfolio() != null) {
      BookEntry.positions(entry.portfolio()).forEach(this::addMissing);
    }
  }

  void addTo(BookTotals totals) {
    parts.forEach((key, part) -> totals.add(key, String.valueOf(entry.portfolioId()), part));
  }

  /** mtm = -upfront * position * outstanding / notional. */
  private void add(ResultRow.ObligorRisk risk, ResultRow.TranchePrice price) {
    double perUpfront =
        -Objects.requireNonNull(price.position())
            * Objects.requireNonNull(price.outstanding())
            / price.notional();
    Part part = part(price.book(), price.currency(), name(risk));
    if (risk.cs01() != null) {
      part.cs01 = plus(part.cs01, perUpfront * risk.cs01());
    }
    part.jump = plus(part.jump, perUpfront * risk.jumpToDefault());
    part.lacksFigure |= risk.cs01() == null && perUpfront != 0;
    part.hasWarning |= risk.warning() != null && perUpfront != 0;
  }

  /**
   * The names of a homogeneous pool are no other pool's, except that a single-name CDS is on the
   * name of its curve.
   */
  private String name(ResultRow.ObligorRisk risk) {
    Portfolio portfolio = Objects.requireNonNull(entry.portfolio());
    if (portfolio.deal().pool() instanceof ListedPool) {
      return risk.obligorId();
    }
    return portfolio.deal().pool().obligorCount() == 1
            && portfolio.market().creditCurves().get(0) instanceof StrippedCurve curve
        ? curve.quotes().id()
        : "(each of " + portfolio.id() + ")";
  }

  private void addMissing(Position position) {
    part(position.book(), position.currency(), null).lacksFigure = true;
  }

  private Part part(@Nullable String book, @Nullable String currency, @Nullable String obligorId) {
    return parts.computeIfAbsent(
        new BookTotals.Key(book, currency, model, obligorId), key -> new Part());
  }

  private static double plus(double sum, double term) {
    return Double.isNaN(sum) ? term : sum + term;
  }
}
