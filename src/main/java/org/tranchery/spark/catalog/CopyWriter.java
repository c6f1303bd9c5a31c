package org.tranchery.spark.catalog;

import java.io.Closeable;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Row;
import org.tranchery.table.Storage;

/**
 * Writes one partition's rows as a Parquet file for each date, and returns their names. Spark's own
 * writer would depend on the session's settings, and would lose in silence the files of an executor
 * that the driver cannot see.
 *
 * @param names the headings of the files. The rows fill the first ones, and the rest stay empty.
 * @param types of the columns that the rows fill
 * @param dateField by which rows are dealt to files; negative for one file
 * @param dates those to keep
 */
record CopyWriter(
    Storage storage,
    String folder,
    List<String> names,
    List<PrimitiveTypeName> types,
    int dateField,
    Set<LocalDate> dates,
    ZoneId zone)
    implements FlatMapFunction<Iterator<Row>, String> {

  /** In a file's name, which is otherwise DATE_ATTEMPT. */
  static final String UNDATED = "undated";

  /** A task holds one row group of each date in memory. */
  private static final long ROW_GROUP_BYTES = 8 << 20;

  @Override
  public Iterator<String> call(Iterator<Row> rows) throws IOException {
    MessageType schema = schema();
    String suffix = "_" + TaskContext.get().taskAttemptId();
    Map<String, ParquetWriter<Group>> writers = new TreeMap<>();
    try {
      Object lastValue = null;
      LocalDate date = null;
      while (rows.hasNext()) {
        Row row = rows.next();
        Object value = dateField < 0 ? null : row.get(dateField);
        date = Objects.equals(value, lastValue) ? date : DateColumn.dateOf(value, zone);
        lastValue = value;
        if (date == null || dates.contains(date)) {
          String name = Objects.toString(date, UNDATED) + suffix;
          ParquetWriter<Group> writer = writers.get(name);
          if (writer == null) {
            writer = open(name, schema);
            writers.put(name, writer);
          }
          writer.write(group(row, schema));
        }
      }
    } finally {
      IOUtils.close(writers.values().toArray(Closeable[]::new));
    }
    return writers.keySet().iterator();
  }

  private Group group(Row row, MessageType schema) {
    Group group = new SimpleGroup(schema);
    for (int field = 0; field < types.size(); field++) {
      Object value = row.get(field);
      if (value != null) {
        switch (types.get(field)) {
          case DOUBLE -> group.add(field, ((Number) value).doubleValue());
          case FLOAT -> group.add(field, ((Number) value).floatValue());
          case INT64 -> group.add(field, ((Number) value).longValue());
          default -> group.add(field, Cells.text(value, zone));
        }
      }
    }
    return group;
  }

  private MessageType schema() {
    List<Type> fields = new ArrayList<>();
    for (int field = 0; field < names.size(); field++) {
      PrimitiveTypeName type = field < types.size() ? types.get(field) : PrimitiveTypeName.DOUBLE;
      Types.PrimitiveBuilder<? extends Type> column = Types.optional(type);
      if (type == PrimitiveTypeName.BINARY) {
        column = column.as(LogicalTypeAnnotation.stringType());
      }
      fields.add(column.named(names.get(field)));
    }
    return new MessageType("copy", fields);
  }

  private ParquetWriter<Group> open(String name, MessageType schema) throws IOException {
    return ExampleParquetWriter.builder(new Path(folder, name))
        .withConf(storage.hadoop())
        .withType(schema)
        .withCompressionCodec(CompressionCodecName.SNAPPY)
        .withRowGroupSize(ROW_GROUP_BYTES)
        .build();
  }
}
