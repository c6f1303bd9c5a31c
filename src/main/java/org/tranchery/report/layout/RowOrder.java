package org.tranchery.report.layout;

import static java.util.Comparator.comparing;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.result.ResultRow;
import org.tranchery.job.result.ResultTable;

/** A total order for each table, so that what is shown never depends on how rows were stored. */
public final class RowOrder {
  /** Alphabetical, but with runs of digits by their value: pool2 comes before pool10. */
  public static final Comparator<String> NAMES = RowOrder::compareNames;

  /** The columns that sort a table, where it has them. */
  private static final List<String> KEYS =
      List.of(
          "portfolio_id",
          "pool_id",
          "curve_id",
          "index_curve_id",
          "discount_curve_id",
          "discount_rate",
          "calendar",
          "horizon_years",
          "model",
          "scenario",
          "nu",
          "level",
          "obligor_id",
          "reference_detachment",
          "detachment",
          "attachment",
          "tranche_id",
          "years",
          "method",
          "book",
          "currency",
          "source",
          "message",
          "code");

  /** A table of books has no portfolios, and starts with these. */
  private static final List<String> BOOK_KEYS = List.of("book", "currency", "model", "obligor_id");

  private RowOrder() {}

  public static <T> Comparator<T> of(Class<T> rowType) {
    List<String> keys =
        rowType == ResultRow.BookValue.class || rowType == ResultRow.BookRisk.class
            ? BOOK_KEYS
            : KEYS;
    return ResultTable.of(rowType).columns().stream()
        .filter(column -> keys.contains(column.name()))
        .sorted(comparing(column -> keys.indexOf(column.name())))
        .<Comparator<T>>map(column -> (a, b) -> compareCells(column.valueIn(a), column.valueIn(b)))
        .reduce(Comparator::thenComparing)
        .orElseThrow();
  }

  private static int compareCells(@Nullable Object a, @Nullable Object b) {
    if (a == null || b == null) {
      return Boolean.compare(a != null, b != null);
    }
    return a instanceof Double number
        ? number.compareTo((Double) b)
        : compareNames((String) a, (String) b);
  }

  private static int compareNames(String a, String b) {
    int i = 0;
    while (i < a.length() && i < b.length()) {
      int digits = digitsAt(a, i);
      int otherDigits = digitsAt(b, i);
      if (digits > 0 && otherDigits > 0 && digits != otherDigits) {
        return Integer.compare(digits, otherDigits);
      }
      for (int end = i + Math.max(1, Math.min(digits, otherDigits)); i < end; i++) {
        if (a.charAt(i) != b.charAt(i)) {
          return Character.compare(a.charAt(i), b.charAt(i));
        }
      }
    }
    return Integer.compare(a.length(), b.length());
  }

  private static int digitsAt(String text, int start) {
    int end = start;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end - start;
  }
}
