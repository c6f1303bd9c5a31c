package org.tranchery.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.table.text.CellText;
import org.tranchery.table.text.Rate;
import org.tranchery.text.InputText;

/** Steps through the rows of a file. */
public abstract class RowCursor implements Closeable {
  private static final Pattern SCALE =
      Pattern.compile("(?i)%|\\b(bps?|percent|years|thousands|millions)\\b|['’]000");
  private static final Pattern PLAIN_UNIT =
      Pattern.compile(
          "(?i)[(\\[]?(in )?(-|\\p{Sc}|eur|usd|gbp|chf|jpy|months|date|text|[dmy/.-]{8,10})[)\\]]?");

  /**
   * The current row by slot: null, trimmed text, a number, a {@link Rate}, a date, or an instant in
   * no stated zone.
   */
  public final @Nullable Object[] cells;

  protected long line;
  protected @Nullable String fault;

  private final Header layout;
  private final MappedTable mapping;
  private final boolean isMapped;
  private @Nullable String unknownCode;
  private boolean isFirstRow = true;

  protected RowCursor(Header header) {
    layout = header;
    mapping = header.mapping();
    isMapped =
        !(mapping.constants().isEmpty()
            && mapping.codes().isEmpty()
            && mapping.units().isEmpty()
            && header.copies().isEmpty());
    cells = header.newCells();
  }

  /** Moves to the next row, if there is one. */
  public final boolean next() throws IOException {
    boolean found = readRow();
    if (found && isMapped) {
      applyMapping();
    }
    return found;
  }

  /** Fills the slots of the file's own columns from the next row, if there is one. */
  protected abstract boolean readRow() throws IOException;

  /** An empty row stays empty, so that constants do not make a loan of it. */
  private void applyMapping() {
    if (isFirstRow && fault == null && isRowOfUnits()) {
      Arrays.fill(cells, null);
    }
    isFirstRow = false;
    boolean empty = fault == null && isEmptyRow();
    unknownCode = null;
    layout.constants().forEach((slot, cell) -> cells[slot] = empty ? null : cell);
    layout.copies().forEach((slot, source) -> cells[slot] = cells[source]);
    if (!empty) {
      mapping.codes().forEach(this::decode);
    }
  }

  /** Whether the file's own cells are all empty. */
  protected boolean isEmptyRow() {
    for (int slot : layout.slots()) {
      if (slot != Header.IGNORED && !CellText.isMissing(cells[slot])) {
        return false;
      }
    }
    return true;
  }

  /** Whether the row only gives units, and the job has one for each that would scale its column. */
  private boolean isRowOfUnits() {
    for (int slot : layout.slots()) {
      if (slot != Header.IGNORED && !CellText.isEmpty(cells[slot])) {
        String text = String.valueOf(cells[slot]);
        boolean scales = SCALE.matcher(text).find();
        if (scales
            ? !mapping.units().containsKey(slot) || text.matches(".*[1-9].*")
            : !PLAIN_UNIT.matcher(text).matches()) {
          return false;
        }
      }
    }
    return true;
  }

  private void decode(int slot, Codes codes) {
    Object cell = cells[slot];
    Object meaning = codes.meaningOf(cell);
    if (meaning != null) {
      cells[slot] = meaning;
    } else if (cell != null && codes.areRequired() && !CellText.isMissing(cell)) {
      unknownCode =
          "%1$s is %2$s, which is not among the codes in inputs.%3$s.values.%1$s"
              .formatted(
                  mapping.labelAt(slot), InputText.quote(CellText.plain(cell)), mapping.label());
    }
  }

  /** The row's line in a CSV file or its number in any other, from 1. */
  public long line() {
    return line;
  }

  /** What is wrong with the row's shape or codes, if anything. */
  public @Nullable String fault() {
    return fault != null ? fault : unknownCode;
  }

  /** Whether the row has fewer cells than the header. */
  public boolean isShort() {
    return false;
  }

  /**
   * The row's cells as text, but for the job's constants, and in a text file those of ignored
   * columns too.
   */
  public List<String> texts() {
    return IntStream.range(0, cells.length)
        .filter(slot -> !mapping.constants().containsKey(slot))
        .mapToObj(slot -> cells[slot])
        .filter(cell -> !CellText.isEmpty(cell))
        .map(String::valueOf)
        .toList();
  }
}
