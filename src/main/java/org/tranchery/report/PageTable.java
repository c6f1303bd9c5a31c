package org.tranchery.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.tranchery.report.Table.Cell;
import org.tranchery.report.Table.Heading;
import org.tranchery.report.Table.Kind;

/** A table as {@code table.mustache} draws it: bounded in size, grouped and linked. */
record PageTable(
    String title, String caption, List<PageCell> headings, List<Row> rows, String leftOut) {
  static final int MAX_ROWS = 100;
  private static final int MAX_NAME = 100;
  private static final int MAX_PROSE = 600;

  record PageCell(String text, String note, String style, boolean flagged, String anchor) {}

  record Row(List<PageCell> cells, boolean continuesGroup) {}

  /** The tables that have rows. {@code anchors} has the portfolios with a part of their own. */
  static List<PageTable> of(List<Table> tables, Map<String, String> anchors) {
    return tables.stream().filter(t -> !t.rows().isEmpty()).map(t -> of(t, anchors)).toList();
  }

  private static PageTable of(Table table, Map<String, String> anchors) {
    List<Heading> headings = table.headings();
    boolean grouped = headings.get(0).kind() == Kind.GROUP;
    List<Row> rows = new ArrayList<>();
    for (int r = 0; r < Math.min(table.rows().size(), MAX_ROWS); r++) {
      List<Cell> row = table.rows().get(r);
      List<PageCell> cells = new ArrayList<>();
      for (int c = 0; c < headings.size(); c++) {
        cells.add(cell(row.get(c), headings.get(c).kind(), anchors));
      }
      rows.add(
          new Row(cells, grouped && r > 0 && row.get(0).equals(table.rows().get(r - 1).get(0))));
    }
    return new PageTable(
        table.title(),
        table.caption(),
        headings.stream().map(h -> cell(Cell.of(h.text()), h.kind(), Map.of())).toList(),
        rows,
        table.total() > rows.size()
            ? "The first %s of %s are shown.".formatted(rows.size(), Units.count(table.total()))
            : "");
  }

  private static PageCell cell(Cell cell, Kind kind, Map<String, String> anchors) {
    return new PageCell(
        shortened(cell.text(), kind == Kind.PROSE ? MAX_PROSE : MAX_NAME),
        cell.note(),
        kind.name().toLowerCase(Locale.ROOT),
        cell.flagged(),
        kind == Kind.PORTFOLIO ? anchors.getOrDefault(cell.text(), "") : "");
  }

  static String name(String identifier) {
    return shortened(identifier, MAX_NAME);
  }

  /** Keeps both ends of a long text, since identifiers often differ only in their last part. */
  static String shortened(String text, int length) {
    if (text.codePointCount(0, text.length()) <= length) {
      return text;
    }
    return text.substring(0, text.offsetByCodePoints(0, length / 2))
        + "…"
        + text.substring(text.offsetByCodePoints(text.length(), -length / 2));
  }
}
