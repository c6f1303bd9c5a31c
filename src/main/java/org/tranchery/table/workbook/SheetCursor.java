package org.tranchery.table.workbook;

import java.io.IOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;
import org.tranchery.table.Header;
import org.tranchery.table.RowCursor;

/**
 * The rows below a sheet's header. Empty rows and repeats of the header are skipped, and a cell
 * that is merged down several rows holds for each.
 */
final class SheetCursor extends RowCursor {
  private final Workbook workbook;
  private final Header header;
  private final int headerRow;
  private final SheetCells values;
  private final Iterator<Row> rows;

  /** By column, the last row of each merged range, by its first. */
  private final Map<Integer, NavigableMap<Long, Long>> merged = new HashMap<>();

  private final @Nullable Object[] above;
  private @Nullable Row row;
  private List<String> texts = List.of();

  SheetCursor(Workbook workbook, Header header, SheetSplit split) throws IOException {
    super(header);
    this.workbook = workbook;
    this.header = header;
    headerRow = split.headerRow();
    values = new SheetCells(workbook.countsDaysFrom1904());
    rows = workbook.sheets().get(split.sheet()).openStream().iterator();
    above = new Object[header.slots().length];
    for (String text : split.mergedRanges()) {
      CellRangeAddress range = CellRangeAddress.valueOf(text);
      merged
          .computeIfAbsent(range.getFirstColumn(), column -> new TreeMap<>())
          .put(range.getFirstRow() + 1L, range.getLastRow() + 1L);
    }
  }

  /** The number of a row, from 1. A writer may leave it out, and the library then counts from 0. */
  static long numberOf(Row row, long previous) {
    return Math.max(row.getRowNum(), previous + 1);
  }

  @Override
  protected boolean readRow() {
    while (rows.hasNext()) {
      Row next = rows.next();
      line = numberOf(next, line);
      texts = SheetCells.texts(next);
      if (line > headerRow
          && !texts.stream().allMatch(String::isEmpty)
          && !texts.equals(header.names())) {
        row = next;
        fill(next);
        return true;
      }
    }
    return false;
  }

  private void fill(Row from) {
    int[] slots = header.slots();
    for (int column = 0; column < slots.length; column++) {
      if (slots[column] != Header.IGNORED) {
        if (!continuesMerge(column)) {
          Cell cell = column < from.getCellCount() ? from.getCell(column) : null;
          above[column] = values.read(cell, header.table().typeAt(slots[column]));
        }
        cells[slots[column]] = above[column];
      }
    }
  }

  private boolean continuesMerge(int column) {
    NavigableMap<Long, Long> ranges = merged.get(column);
    Map.Entry<Long, Long> range = ranges == null ? null : ranges.lowerEntry(line);
    return range != null && line <= range.getValue();
  }

  /** The library's own form of the current row. */
  Row row() {
    return Objects.requireNonNull(row);
  }

  @Override
  public List<String> texts() {
    return texts;
  }

  @Override
  public void close() throws IOException {
    workbook.close();
  }
}
