package org.tranchery.spark.output;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.tranchery.job.Column;
import org.tranchery.job.ResultTable;

/** Turns the records of one table into Parquet rows, with {@code run_id} first. */
final class RowWriteSupport extends WriteSupport<Object> {
  private final ResultTable table;
  private final Binary runId;

  @SuppressWarnings("NullAway.Init") // Parquet calls prepareForWrite first.
  private RecordConsumer consumer;

  RowWriteSupport(ResultTable table, String runId) {
    this.table = table;
    this.runId = Binary.fromString(runId);
  }

  @Override
  @SuppressWarnings("deprecation") // Its replacement is missing from Spark 3.5's Parquet.
  public WriteContext init(Configuration hadoop) {
    return new WriteContext(RowSchema.of(table), Map.of());
  }

  @Override
  public void prepareForWrite(RecordConsumer consumer) {
    this.consumer = consumer;
  }

  @Override
  public void write(Object row) {
    consumer.startMessage();
    consumer.startField(ResultTable.RUN_ID, 0);
    consumer.addBinary(runId);
    consumer.endField(ResultTable.RUN_ID, 0);
    List<Column> columns = table.columns();
    for (int i = 0; i < columns.size(); i++) {
      Column column = columns.get(i);
      Object cell = column.valueIn(row);
      if (cell instanceof Double number && !Double.isFinite(number)) {
        throw new IllegalArgumentException(column.name() + " is not finite in " + row);
      } else if (cell != null) {
        consumer.startField(column.name(), i + 1);
        writeCell(column.type(), cell);
        consumer.endField(column.name(), i + 1);
      } else if (!column.nullable()) {
        throw new IllegalArgumentException(column.name() + " is null in " + row);
      }
    }
    consumer.endMessage();
  }

  private void writeCell(Column.Type type, Object cell) {
    switch (type) {
      case TEXT -> consumer.addBinary(Binary.fromString((String) cell));
      case DOUBLE -> consumer.addDouble((Double) cell);
      case INT -> consumer.addInteger((Integer) cell);
      case LONG -> consumer.addLong((Long) cell);
      case TIMESTAMP -> consumer.addLong(ChronoUnit.MICROS.between(Instant.EPOCH, (Instant) cell));
      case TEXT_LIST -> writeList((List<?>) cell);
    }
  }

  /** Parquet's three-level list. */
  private void writeList(List<?> texts) {
    consumer.startGroup();
    if (!texts.isEmpty()) {
      consumer.startField("list", 0);
      for (Object text : texts) {
        consumer.startGroup();
        consumer.startField("element", 0);
        consumer.addBinary(Binary.fromString((String) text));
        consumer.endField("element", 0);
        consumer.endGroup();
      }
      consumer.endField("list", 0);
    }
    consumer.endGroup();
  }
}
