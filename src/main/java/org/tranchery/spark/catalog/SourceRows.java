package org.tranchery.spark.catalog;

import java.util.Arrays;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** The rows of a Dataset, or of a catalog's table as it was when the run opened it. */
final class SourceRows {
  private final String name;
  private final @Nullable CatalogTable table;
  private final String format;
  private final @Nullable Long version;
  private Dataset<Row> rows;
  private boolean pinned;

  SourceRows(String name, Dataset<Row> rows) {
    this.name = name;
    this.rows = rows;
    table = null;
    format = "";
    version = null;
  }

  SourceRows(CatalogTable table) {
    this.table = table;
    name = table.name().toString();
    format = table.format();
    version = table.version(format);
    rows = table.rows();
  }

  String name() {
    return name;
  }

  /** As {@code runs} records it, and as a query can read it again. */
  String describe() {
    if (table == null) {
      return name + " (DataFrame)";
    }
    return version == null ? name : name + " VERSION AS OF " + version;
  }

  /**
   * Applies a query to the rows, and again to the recorded version if the table was written to
   * meanwhile. Time travel is not the first choice, since under Iceberg it also undoes the changes
   * of columns that were made after the last write.
   */
  <T> T read(Function<Dataset<Row>, T> query) {
    return SqlErrors.explain(
        "cannot read " + name,
        () -> {
          T result = query.apply(rows);
          if (pinned || table == null || version == null || version.equals(table.version(format))) {
            return result;
          }
          Dataset<Row> earlier = table.rowsAt(version);
          if (!Arrays.equals(earlier.columns(), rows.columns())) {
            throw new IllegalStateException("its columns changed while it was read; run again");
          }
          rows = earlier;
          pinned = true;
          return query.apply(rows);
        });
  }

  /** Whether this is a Dataset of at most so many rows. A catalog's table is never counted. */
  boolean isDatasetWithin(int mostRows) {
    return table == null && read(all -> all.limit(mostRows + 1).count()) <= mostRows;
  }

  StructField[] fields() {
    return rows.schema().fields();
  }
}
