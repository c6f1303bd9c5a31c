package org.tranchery.spark.input;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one date from one split. */
final class RowReader implements Closeable {
  /**
   * A split of one of the files being read.
   *
   * @param index the file's number among those
   */
  record Source(int index, Header header, Conventions conventions, Split split)
      implements Serializable {}

  /** The owner of a row whose portfolio_id or market_id cannot be read. */
  static final String NO_OWNER = "";

  private final Source source;
  private final InputTable table;
  private final LocalDate date;
  private final Split.Cursor cursor;
  private final CellReader cells;
  private final RowRules rules;
  private final int[] numberSlots;
  private String owner = NO_OWNER;

  RowReader(Source source, Storage storage, LocalDate date) throws IOException {
    this.source = source;
    this.date = date;
    table = source.header().table();
    numberSlots = source.header().numberSlots();
    cursor = source.split().open(source.header(), storage);
    cells = new CellReader(source.conventions(), cursor.cells());
    rules = new RowRules(table, cells);
  }

  /** Null at the end. A row whose date cannot be read counts as a bad row of every date. */
  @Nullable Row next() throws IOException {
    while (cursor.next()) {
      LocalDate asOf = cells.date();
      if ((asOf == null || asOf.equals(date)) && !isBlank()) {
        return convert();
      }
    }
    return null;
  }

  /** The portfolio or market of the row last read. */
  String owner() {
    return owner;
  }

  /** pandas keeps a spreadsheet's empty rows, as nulls. */
  private boolean isBlank() {
    if (cursor.fault() != null || cells.isFilled(table.owner)) {
      return false;
    }
    for (int slot : source.header().slots()) {
      if (slot != Header.IGNORED && cells.isFilled(slot)) {
        return false;
      }
    }
    return true;
  }

  private Row convert() {
    owner = cells.identifier(table.owner);
    String name = table.name == null ? "" : cells.identifier(table.name);
    double[] numbers = numbers();
    rules.check(numbers);
    List<Problem> problems = cells.takeProblems();
    String fault = cursor.fault();
    if (fault != null) { // Complaints about shifted cells would only mislead.
      problems = List.of(new Problem(Problem.Code.BAD_ROW, fault));
      Arrays.fill(numbers, Double.NaN);
    }
    return new Row(source.index(), cursor.line(), name, numbers, problems);
  }

  /** An empty loading beside a filled one is 0. */
  private double[] numbers() {
    int length = InputColumn.FIRST_LOADING;
    for (int slot : numberSlots) {
      if (slot >= length && cells.isFilled(slot)) {
        length = slot + 1;
      }
    }
    double[] numbers = new double[length];
    Arrays.fill(numbers, 0, InputColumn.FIRST_LOADING, Double.NaN);
    for (int slot : numberSlots) {
      double value = cells.number(slot);
      if (!Double.isNaN(value)) {
        numbers[slot] = value;
      }
    }
    return numbers;
  }

  @Override
  public void close() throws IOException {
    cursor.close();
  }
}
