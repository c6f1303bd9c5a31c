package org.tranchery.job;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tranchery.text.Labelled;

/**
 * How to read one input table as its owner keeps it. Each map's keys are Tranchery's names of the
 * columns, which are checked when the book is opened. A constant, and the value of a code, is a
 * {@link String} or a {@link BigDecimal}.
 *
 * @param file a file or folder, in the input folder unless the path is absolute; null for the usual
 *     name
 * @param table a table or view of Spark's catalogs, in place of a file
 * @param sheet of a workbook; null for the first
 * @param columns the owner's heading of each column
 * @param units the unit of each column's plain numbers
 * @param constants the value, on every row, of each column that the owner lacks
 * @param values for each column, the value that each of the owner's codes stands for
 */
public record TableInput(
    @Nullable String file,
    @Nullable String table,
    @Nullable String sheet,
    Map<String, String> columns,
    Map<String, Unit> units,
    Map<String, Object> constants,
    Map<String, Map<String, Object>> values)
    implements Serializable {
  /** A table under its own name, with its own columns. */
  public static final TableInput AS_USUAL =
      new TableInput(null, null, null, Map.of(), Map.of(), Map.of(), Map.of());

  /** What a plain 1 in a column stands for. */
  public enum Unit implements Labelled {
    PERCENT("%", "0.01"),
    BASIS_POINTS("bp", "0.0001"),
    THOUSANDS("thousands", "1000"),
    MILLIONS("millions", "1000000"),
    YEARS("years", "12"),
    MONTHS("months", "1");

    private final String label;
    private final BigDecimal size;

    Unit(String label, String size) {
      this.label = label;
      this.size = new BigDecimal(size);
    }

    @Override
    public String label() {
      return label;
    }

    /** As a fraction, in money or in months. */
    public BigDecimal size() {
      return size;
    }
  }
}
