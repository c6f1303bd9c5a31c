package org.tranchery.spark.input;

import java.util.ArrayList;
import java.util.List;

/** Watches the widths of a CSV file's rows for signs of cells that are lost or shifted. */
final class CsvShape {
  /** With fewer columns, an address in a quoted cell could pass for a swallowed row. */
  private static final int TELLING_WIDTH = 4;

  private final CsvDialect dialect;
  private final int namedWidth;
  private int narrowest = Integer.MAX_VALUE;
  private long shortRows;
  private long firstShortLine;
  private boolean lastIsShort;
  private long lastLine;
  private long swallowingLine;

  CsvShape(CsvDialect dialect) {
    this.dialect = dialect;
    namedWidth = CsvSplit.filledWidth(dialect.names());
  }

  /** Returns whether the row's cells can be taken to lie under their headings. */
  boolean add(List<String> record, long line) {
    narrowest = Math.min(narrowest, record.size());
    lastLine = line;
    lastIsShort = record.size() < namedWidth;
    if (lastIsShort && shortRows++ == 0) {
      firstShortLine = line;
    }
    if (swallowingLine == 0 && namedWidth >= TELLING_WIDTH) {
      for (String cell : record) {
        if (cell.indexOf('\n') >= 0
            && cell.chars().filter(c -> c == dialect.separator()).count() >= namedWidth - 1) {
          swallowingLine = line;
        }
      }
    }
    return !CsvSplit.overflows(record, namedWidth);
  }

  /** Empty cells past the header are harmless only if every row has them. */
  int widest() {
    return Math.max(dialect.names().size(), narrowest);
  }

  /** The last line, if it alone is short and it has no line end; else 0. */
  long cutLine(boolean endedMidLine) {
    return endedMidLine && lastIsShort && shortRows == 1 ? lastLine : 0;
  }

  List<String> warnings(long cutLine) {
    List<String> warnings = new ArrayList<>();
    if (shortRows > 0 && cutLine == 0) {
      warnings.add(
          "line %s has fewer cells than the header (rows like it: %s); the last columns are taken as empty"
              .formatted(firstShortLine, shortRows));
    }
    if (swallowingLine > 0) {
      warnings.add(
          "line %s has a quoted cell that seems to hold whole rows; check it for a stray quote"
              .formatted(swallowingLine));
    }
    return warnings;
  }
}
