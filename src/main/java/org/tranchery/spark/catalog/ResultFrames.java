package org.tranchery.spark.catalog;

import java.time.LocalDate;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.tranchery.job.result.Column;
import org.tranchery.job.result.ResultTable;

/**
 * One run's published files, as Datasets.
 *
 * @param location the full address of the output folder
 */
public record ResultFrames(SparkSession session, String location, String runId) {
  static final String AS_OF = "as_of";

  /** As a query of the output folder sees it, with {@code as_of} last. */
  static StructType schema(ResultTable table) {
    StructType schema = new StructType().add(ResultTable.RUN_ID, DataTypes.StringType);
    for (Column column : table.columns()) {
      schema = schema.add(column.name(), typeOf(column.type()));
    }
    return schema.add(AS_OF, DataTypes.DateType);
  }

  /** If another run replaces the files, reading fails rather than return fewer rows. */
  public Dataset<Row> read(ResultTable table, List<LocalDate> dates) {
    String folder = location + "/" + table.label();
    String literal = folder.replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0"); // Spark reads paths as globs.
    return session
        .read()
        .schema(schema(table))
        .option("basePath", folder)
        .option("ignoreMissingFiles", false)
        .option("ignoreCorruptFiles", false)
        .parquet(
            dates.stream()
                .map(date -> "%s/%s=%s/part-*-%s.parquet".formatted(literal, AS_OF, date, runId))
                .toArray(String[]::new));
  }

  private static DataType typeOf(Column.Type type) {
    return switch (type) {
      case TEXT -> DataTypes.StringType;
      case DOUBLE -> DataTypes.DoubleType;
      case INT -> DataTypes.IntegerType;
      case LONG -> DataTypes.LongType;
      case TIMESTAMP -> DataTypes.TimestampType;
      case TEXT_LIST -> DataTypes.createArrayType(DataTypes.StringType);
    };
  }
}
