package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.BOOK;
import static org.tranchery.book.row.InputColumn.CURRENCY;
import static org.tranchery.book.row.InputColumn.POSITION;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.row.InputRow;
import org.tranchery.deal.Position;

/**
 * The cells that change no price by themselves: a tranche's position, book and currency, and a
 * loan's sector. They are read even for a portfolio whose other deal columns are not.
 *
 * @param portfolio its row, with the deal columns
 * @param tranches its rows with the deal columns, by tranche_id
 * @param sectors a loan's sector; empty for none
 */
record Labels(
    InputRow portfolio, Map<String, List<InputRow>> tranches, Function<InputRow, String> sectors) {
  static Labels of(
      InputRow portfolio, List<InputRow> tranches, Function<InputRow, String> sectors) {
    return new Labels(
        portfolio, tranches.stream().collect(Collectors.groupingBy(InputRow::name)), sectors);
  }

  /** Null if the tranche has none, or one that cannot be read. */
  @Nullable Position position(String trancheId) {
    return tranches.getOrDefault(trancheId, List.of()).stream()
        .filter(row -> row.has(POSITION) && !isUnreadable(row))
        .findFirst()
        .map(this::position)
        .orElse(null);
  }

  /** Whether the row has a position that cannot be put in its book. */
  boolean isUnreadable(InputRow row) {
    return row.isFilled(POSITION)
        && (Stream.of(POSITION, BOOK, CURRENCY)
                .anyMatch(column -> row.isFilled(column) && !row.has(column))
            || (!row.has(CURRENCY) && portfolio.isFilled(CURRENCY) && !portfolio.has(CURRENCY)));
  }

  /**
   * The positions of these rows; one that cannot be read is 1, since only its book and currency
   * count.
   */
  List<Position> positions(Stream<InputRow> rows) {
    return rows.filter(
            row -> row.isFilled(POSITION) || (!row.problems().isEmpty() && row.has(BOOK)))
        .map(this::position)
        .toList();
  }

  private Position position(InputRow row) {
    InputRow ofCurrency = row.has(CURRENCY) ? row : portfolio;
    return new Position(
        row.get(POSITION, 1),
        row.has(BOOK) ? row.text(BOOK) : null,
        ofCurrency.has(CURRENCY) ? ofCurrency.text(CURRENCY) : null);
  }
}
