package org.tranchery.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tranchery.report.Table;
import org.tranchery.report.Table.Cell;
import org.tranchery.report.Table.Kind;

/** Prints a table in aligned columns. Messages, which can be long, go on lines under their row. */
final class ShowTable {
  /** A longer cell pushes its own row out of line rather than widen every row. */
  private static final int MAX_WIDTH = 60;

  /** What a reader sees as one character, accents included. */
  private static final Pattern GRAPHEME = Pattern.compile("\\X");

  /** Unicode's East Asian wide and fullwidth blocks, and the emoji. */
  private static final Pattern WIDE =
      Pattern.compile(
          "[\\u1100-\\u115F\\u2E80-\\u303E\\u3041-\\uA4CF\\uAC00-\\uD7A3\\uF900-\\uFAFF\\uFE30-\\uFE6F"
              + "\\uFF01-\\uFF60\\uFFE0-\\uFFE6\\x{1F1E6}-\\x{1F64F}\\x{1F680}-\\x{1F6FF}"
              + "\\x{1F7E0}-\\x{1FAFF}\\x{20000}-\\x{3FFFD}]");

  private final Table table;
  private final int[] widths;
  private final boolean proseBelow;

  private ShowTable(Table table) {
    this.table = table;
    this.proseBelow = table.headings().size() > 2;
    this.widths = IntStream.range(0, table.headings().size()).map(this::widthOf).toArray();
  }

  static void print(Table table, PrintWriter out) {
    new ShowTable(table).print(out);
  }

  /** The table's own words in ASCII, with the Greek letters spelt as in the result tables. */
  static String spelt(String label) {
    return label.replace("ν", "nu").replace("ρ", "rho");
  }

  private void print(PrintWriter out) {
    out.println(aligned(table.headings().stream().map(h -> spelt(h.text())).toList()));
    out.println(aligned(IntStream.of(widths).mapToObj("-"::repeat).toList()));
    for (List<Cell> row : table.rows()) {
      List<String> texts = row.stream().map(cell -> Printable.text(cell.text())).toList();
      out.println(aligned(texts));
      for (int c = 0; c < widths.length; c++) {
        if (isBelow(c) && !texts.get(c).isEmpty()) {
          out.println("    " + table.headings().get(c).text() + ": " + texts.get(c));
        }
      }
    }
  }

  private String aligned(List<String> texts) {
    StringBuilder line = new StringBuilder();
    for (int c = 0; c < widths.length; c++) {
      if (!isBelow(c)) {
        String text = texts.get(c);
        String padding = " ".repeat(Math.max(0, widths[c] - width(text)));
        line.append(table.headings().get(c).kind() == Kind.NUMBER ? padding + text : text + padding)
            .append("  ");
      }
    }
    return line.toString().stripTrailing();
  }

  private boolean isBelow(int column) {
    return proseBelow && table.headings().get(column).kind() == Kind.PROSE;
  }

  private int widthOf(int column) {
    int widest = width(spelt(table.headings().get(column).text()));
    for (List<Cell> row : table.rows()) {
      widest = Math.max(widest, width(Printable.text(row.get(column).text())));
    }
    return Math.min(widest, MAX_WIDTH);
  }

  /** The terminal columns that a text takes. */
  private static int width(String text) {
    if (text.chars().allMatch(c -> c < 0x80)) {
      return text.length();
    }
    return GRAPHEME
        .matcher(text)
        .results()
        .mapToInt(character -> WIDE.matcher(character.group()).lookingAt() ? 2 : 1)
        .sum();
  }
}
