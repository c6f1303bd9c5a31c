package org.tranchery.book.row;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.table.Conventions;
import org.tranchery.table.Header;
import org.tranchery.table.RowCursor;
import org.tranchery.table.Split;
import org.tranchery.table.Storage;
import org.tranchery.table.TableSchema;

/** Reads one split's rows of one date, converts their cells and applies {@link RowRules}. */
public final class RowChecker implements Closeable {
  /**
   * A split of one of the files being read.
   *
   * @param index the file's number among those
   */
  public record Source(
      int index,
      InputTable table,
      Reading reading,
      Header header,
      Conventions conventions,
      Split split)
      implements Serializable {
    /** Whether there is a column for a factor, counted from 1. */
    public boolean hasLoadings(int factor) {
      return header.has(InputColumn.FIRST_LOADING + factor - 1);
    }

    public boolean has(InputColumn column) {
      return header.has(column.slot());
    }
  }

  /** The owner of a row whose portfolio_id, market_id or curve_id cannot be read. */
  public static final String NO_OWNER = "";

  private final Source source;
  private final InputTable table;
  private final LocalDate date;
  private final Set<LocalDate> otherDates;
  private final Footers footers;
  private final RowCursor cursor;
  private final CellReader cells;
  private final RowRules rules;
  private final int[] numberSlots;
  private final List<InputColumn> textColumns;
  private final boolean hasConstantOwner;
  private String owner = NO_OWNER;
  private RowRole role = RowRole.DATA;
  private boolean closed;

  /** Rows of {@code otherDates} are read too, in the role {@link RowRole#OTHER_DATE}. */
  public RowChecker(Source source, Storage storage, LocalDate date, Set<LocalDate> otherDates) {
    this.otherDates = otherDates;
    this.source = source;
    this.date = date;
    table = source.table();
    hasConstantOwner = source.header().mapping().constants().containsKey(table.ownerSlot());
    int[] slots =
        IntStream.range(TableSchema.AS_OF + 1, InputColumn.SLOTS)
            .filter(source.header()::has)
            .toArray();
    numberSlots =
        Arrays.stream(slots)
            .filter(slot -> table.typeAt(slot) != TableSchema.CellType.IDENTIFIER)
            .toArray();
    textColumns =
        Arrays.stream(slots)
            .filter(slot -> table.typeAt(slot) == TableSchema.CellType.IDENTIFIER)
            .mapToObj(InputColumn::at)
            .filter(column -> column != table.owner && column != table.name)
            .toList();
    try {
      cursor = source.split().open(source.header(), storage);
    } catch (IOException | RuntimeException e) {
      throw source.header().file().unreadable(e);
    }
    cells = new CellReader(table, source.header(), source.conventions(), cursor.cells);
    rules = new RowRules(table, cells, date);
    footers = new Footers(table, cursor);
  }

  /** Null at the end. A row whose date cannot be read counts as a bad row of every date. */
  public @Nullable InputRow next() {
    try {
      while (!closed && cursor.next()) {
        LocalDate asOf = cells.date(InputColumn.AS_OF);
        boolean today = asOf == null || asOf.equals(date);
        InputRow row = (today || otherDates.contains(asOf)) && !isBlank() ? convert(asOf) : null;
        if (row != null && !footers.isSurelyTotal(owner, row)) {
          role =
              !today
                  ? RowRole.OTHER_DATE
                  : footers.looksLikeFooter(owner, row) ? RowRole.FOOTER : RowRole.DATA;
          if (role == RowRole.FOOTER && hasConstantOwner && footers.isOfNoOwner(row)) {
            owner = NO_OWNER;
          }
          return row;
        }
      }
      close();
      return null;
    } catch (IOException | RuntimeException e) {
      throw source.header().file().unreadable(e);
    }
  }

  public InputTable table() {
    return table;
  }

  public Reading reading() {
    return source.reading();
  }

  /** The portfolio, market or curve of the row last read. */
  public String owner() {
    return owner;
  }

  /** The role of the row last read. */
  public RowRole role() {
    return role;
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

  private InputRow convert(@Nullable LocalDate asOf) {
    owner = cells.identifier(table.owner);
    String name = table.name == null ? "" : cells.identifier(table.name);
    long textSlots = 0;
    String[] texts = textColumns.isEmpty() ? InputRow.NO_TEXTS : new String[textColumns.size()];
    int count = 0;
    for (InputColumn column : textColumns) {
      if (cells.isFilled(column)) {
        textSlots |= column.bit();
        texts[count++] = cells.identifier(column);
      }
    }
    double[] numbers = numbers();
    rules.check(numbers);
    List<Problem> problems = cells.takeProblems();
    String fault = cursor.fault();
    if (fault != null) { // Complaints about shifted cells would only mislead.
      problems = List.of(new Problem(Problem.Code.BAD_ROW, fault));
      Arrays.fill(numbers, Double.NaN);
    }
    long filled = numbers.length > InputColumn.FIRST_LOADING ? InputColumn.LOADING_1.bit() : 0;
    long withUnit = 0;
    for (int slot : numberSlots) {
      if (slot <= InputColumn.FIRST_LOADING && cells.isFilled(slot)) {
        filled |= 1L << slot;
        withUnit |= cells.hasUnit(slot) ? 1L << slot : 0;
      }
    }
    if (asOf != null && !asOf.equals(date)) {
      numbers[TableSchema.AS_OF] = (double) asOf.toEpochDay();
      filled |= InputColumn.AS_OF.bit();
    }
    return new InputRow(
        source.index(),
        cursor.line(),
        name,
        filled,
        packed(numbers, filled),
        textSlots,
        count == texts.length ? texts : Arrays.copyOf(texts, count),
        withUnit,
        cursor.isShort(),
        problems);
  }

  private static double[] packed(double[] bySlot, long filled) {
    int count = 0;
    for (int slot = 0; slot < bySlot.length; slot++) {
      if (slot > InputColumn.FIRST_LOADING || (filled >> slot & 1) != 0) {
        bySlot[count++] = bySlot[slot];
      }
    }
    return Arrays.copyOf(bySlot, count);
  }

  /** By slot, and NaN where empty or bad. An empty loading beside a filled one is 0. */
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
      double value =
          rules.isOverridden(InputColumn.at(slot)) ? cells.unusedNumber(slot) : cells.number(slot);
      if (!Double.isNaN(value)) {
        numbers[slot] = value;
      }
    }
    return numbers;
  }

  @Override
  public void close() {
    try {
      if (!closed) {
        closed = true;
        cursor.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
