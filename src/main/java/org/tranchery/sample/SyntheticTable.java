package org.tranchery.sample;

import java.io.Closeable;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.row.InputColumn;

/** Streams the rows of an input table into one Parquet file. */
final class SyntheticTable implements Closeable {
  /** Small row groups let a large file be read by many tasks. */
  private static final long ROW_GROUP_BYTES = 4 << 20;

  private final MessageType schema;
  private final ParquetWriter<Group> writer;

  SyntheticTable(
      Configuration hadoop, Path file, List<InputColumn> columns, Map<String, String> metadata)
      throws IOException {
    schema = new MessageType("table", columns.stream().map(SyntheticTable::typeOf).toList());
    writer =
        ExampleParquetWriter.builder(HadoopOutputFile.fromPath(file, hadoop))
            .withType(schema)
            .withExtraMetaData(metadata)
            .withConf(hadoop)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .build();
  }

  /** A String, LocalDate, Long or Double for each column; null for an empty cell. */
  void write(@Nullable Object... cells) throws IOException {
    Group row = new SimpleGroup(schema);
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] instanceof String text) {
        row.add(i, text);
      } else if (cells[i] instanceof LocalDate date) {
        row.add(i, Math.toIntExact(date.toEpochDay()));
      } else if (cells[i] instanceof Long count) {
        row.add(i, count.longValue());
      } else if (cells[i] instanceof Double number) {
        row.add(i, number.doubleValue());
      }
    }
    writer.write(row);
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }

  private static Type typeOf(InputColumn column) {
    Types.PrimitiveBuilder<? extends Type> type =
        switch (column.kind()) {
          case IDENTIFIER, TENOR ->
              Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
          case DATE -> Types.optional(PrimitiveTypeName.INT32).as(LogicalTypeAnnotation.dateType());
          case COUNT -> Types.optional(PrimitiveTypeName.INT64);
          default -> Types.optional(PrimitiveTypeName.DOUBLE);
        };
    return type.named(column.label());
  }
}
