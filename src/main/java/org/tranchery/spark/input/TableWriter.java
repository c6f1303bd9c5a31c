package org.tranchery.spark.input;

import java.io.Closeable;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** Streams the rows of an input table into one Parquet file. */
final class TableWriter implements Closeable {
  /** Small row groups let a large file be read by many tasks. */
  private static final long ROW_GROUP_BYTES = 4 << 20;

  private final ParquetWriter<Object[]> writer;

  TableWriter(
      Configuration hadoop, Path file, List<InputColumn> columns, Map<String, String> metadata)
      throws IOException {
    writer =
        new Builder(HadoopOutputFile.fromPath(file, hadoop), new Support(columns, metadata))
            .withConf(hadoop)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .build();
  }

  /** A String, LocalDate, Long or Double for each column. */
  void write(Object... cells) throws IOException {
    writer.write(cells);
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }

  private static Type typeOf(InputColumn column) {
    Types.PrimitiveBuilder<? extends Type> type =
        switch (column.measure()) {
          case IDENTIFIER ->
              Types.required(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
          case DATE -> Types.required(PrimitiveTypeName.INT32).as(LogicalTypeAnnotation.dateType());
          case COUNT -> Types.required(PrimitiveTypeName.INT64);
          default -> Types.required(PrimitiveTypeName.DOUBLE);
        };
    return type.named(column.label());
  }

  private static final class Support extends WriteSupport<Object[]> {
    private final MessageType schema;
    private final Map<String, String> metadata;

    @SuppressWarnings("NullAway.Init") // Parquet calls prepareForWrite first.
    private RecordConsumer consumer;

    Support(List<InputColumn> columns, Map<String, String> metadata) {
      schema = new MessageType("table", columns.stream().map(TableWriter::typeOf).toList());
      this.metadata = metadata;
    }

    @Override
    @SuppressWarnings("deprecation") // Its replacement is missing from Spark 3.5's Parquet.
    public WriteContext init(Configuration hadoop) {
      return new WriteContext(schema, metadata);
    }

    @Override
    public void prepareForWrite(RecordConsumer consumer) {
      this.consumer = consumer;
    }

    @Override
    public void write(Object[] cells) {
      consumer.startMessage();
      for (int i = 0; i < cells.length; i++) {
        consumer.startField(schema.getFieldName(i), i);
        if (cells[i] instanceof String text) {
          consumer.addBinary(Binary.fromString(text));
        } else if (cells[i] instanceof LocalDate date) {
          consumer.addInteger(Math.toIntExact(date.toEpochDay()));
        } else if (cells[i] instanceof Long count) {
          consumer.addLong(count);
        } else {
          consumer.addDouble((Double) cells[i]);
        }
        consumer.endField(schema.getFieldName(i), i);
      }
      consumer.endMessage();
    }
  }

  private static final class Builder extends ParquetWriter.Builder<Object[], Builder> {
    private final Support support;

    Builder(OutputFile file, Support support) {
      super(file);
      this.support = support;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // As above.
    protected WriteSupport<Object[]> getWriteSupport(Configuration hadoop) {
      return support;
    }
  }
}
