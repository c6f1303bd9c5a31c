package org.tranchery.store;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.result.Column;
import org.tranchery.job.result.ResultTable;

/**
 * Reads a result file into its table's records. Columns are matched by name, so one that an earlier
 * release did not write is null and one that a later release added is passed over.
 *
 * <p>Parquet's own ParquetReader would parse Hadoop's default settings again for every file.
 */
record ResultFileReader(FileSystem files, FileStatus file) implements InputFile {
  @Override
  public long getLength() {
    return file.getLen();
  }

  @Override
  public SeekableInputStream newStream() throws IOException {
    return HadoopStreams.wrap(files.open(file.getPath()));
  }

  @Override
  public String toString() {
    return file.getPath().getName();
  }

  void read(ResultTable table, FilterCompat.Filter filter, Consumer<Object> sink)
      throws IOException {
    ParquetReadOptions options =
        HadoopReadOptions.builder(new Configuration(false)).withRecordFilter(filter).build();
    try (ParquetFileReader reader = ParquetFileReader.open(this, options)) {
      MessageType schema = reader.getFileMetaData().getSchema();
      MessageColumnIO columnIo = new ColumnIOFactory().getColumnIO(schema);
      List<Column> columns = table.columns();
      int[] fields = columns.stream().mapToInt(column -> fieldOf(column, schema)).toArray();
      for (PageReadStore pages; (pages = reader.readNextFilteredRowGroup()) != null; ) {
        RecordReader<Group> records =
            columnIo.getRecordReader(pages, new GroupRecordConverter(schema), filter);
        for (long i = 0; i < pages.getRowCount(); i++) {
          Group group = records.read();
          if (group != null && !records.shouldSkipCurrentRecord()) {
            @Nullable Object[] cells = new Object[fields.length];
            for (int c = 0; c < fields.length; c++) {
              cells[c] = cell(group, fields[c], columns.get(c).type());
            }
            sink.accept(table.newRow(cells));
          }
        }
      }
    }
  }

  /** From the footer alone. */
  boolean hasRows() throws IOException {
    try (ParquetFileReader reader =
        ParquetFileReader.open(this, HadoopReadOptions.builder(new Configuration(false)).build())) {
      return reader.getRecordCount() > 0;
    }
  }

  private static int fieldOf(Column column, MessageType schema) {
    return schema.containsField(column.name()) ? schema.getFieldIndex(column.name()) : -1;
  }

  private static @Nullable Object cell(Group row, int field, Column.Type type) {
    if (field < 0 || row.getFieldRepetitionCount(field) == 0) {
      return null;
    }
    return switch (type) {
      case TEXT -> row.getString(field, 0);
      case DOUBLE -> row.getDouble(field, 0);
      case INT -> row.getInteger(field, 0);
      case LONG -> row.getLong(field, 0);
      case TIMESTAMP -> Instant.EPOCH.plus(row.getLong(field, 0), ChronoUnit.MICROS);
      case TEXT_LIST -> texts(row.getGroup(field, 0));
    };
  }

  private static List<String> texts(Group list) {
    return IntStream.range(0, list.getFieldRepetitionCount(0))
        .mapToObj(i -> list.getGroup(0, i).getString(0, 0))
        .toList();
  }
}
