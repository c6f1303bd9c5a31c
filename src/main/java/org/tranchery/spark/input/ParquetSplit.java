package org.tranchery.spark.input;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** The row groups of a Parquet file from {@code firstGroup} up to {@code endGroup}. */
record ParquetSplit(
    int firstGroup,
    int endGroup,
    long rowsBefore,
    long rows,
    ParquetZone zone,
    @Nullable RangeIndex index)
    implements Split {

  @Override
  public Cursor open(Header header, Storage storage) throws IOException {
    ParquetFileReader reader = ParquetFile.open(header.file(), storage);
    return cursor(reader, header, knownFields(header, reader.getFileMetaData().getSchema()));
  }

  /** Reads only the given fields of the file's schema. */
  Cursor cursor(ParquetFileReader reader, Header header, List<Integer> fields) {
    return new Rows(reader, header, fields, this);
  }

  static List<Integer> knownFields(Header header, MessageType schema) {
    return IntStream.range(0, schema.getFieldCount())
        .filter(i -> header.slots()[i] != Header.IGNORED)
        .boxed()
        .toList();
  }

  private static final class Rows extends GroupConverter implements Cursor {
    private final ParquetFileReader reader;
    private final MessageType schema;
    private final int endGroup;
    private final @Nullable Object[] cells;
    private final int[] slots;
    private final ParquetValues[] values;
    private final ColumnReader[] columns;
    private final @Nullable RangeIndex index;
    private final int indexSlot;
    private int nextGroup;
    private long leftInGroup;
    private long row;

    Rows(ParquetFileReader reader, Header header, List<Integer> fields, ParquetSplit split) {
      this.reader = reader;
      MessageType whole = reader.getFileMetaData().getSchema();
      schema =
          new MessageType(
              whole.getName(), fields.stream().map(i -> whole.getType((int) i)).toList());
      reader.setRequestedSchema(schema);
      cells = header.newCells();
      slots = fields.stream().mapToInt(field -> header.slots()[field]).toArray();
      values = new ParquetValues[slots.length];
      Arrays.setAll(
          values,
          i ->
              new ParquetValues(
                  schema.getType(i).asPrimitiveType(), split.zone(), cells, slots[i]));
      columns = new ColumnReader[slots.length];
      index = split.index();
      indexSlot = index == null ? Header.IGNORED : header.slots()[whole.getFieldCount()];
      nextGroup = split.firstGroup();
      endGroup = split.endGroup();
      row = split.rowsBefore();
    }

    @Override
    public boolean next() throws IOException {
      while (leftInGroup == 0) {
        if (nextGroup == endGroup) {
          return false;
        }
        openGroup(nextGroup++);
      }
      if (index != null && indexSlot != Header.IGNORED) {
        cells[indexSlot] = index.at(row);
      }
      leftInGroup--;
      row++;
      for (int i = 0; i < columns.length; i++) {
        ColumnReader column = columns[i];
        if (column.getCurrentDefinitionLevel() == column.getDescriptor().getMaxDefinitionLevel()) {
          column.writeCurrentValueToConverter();
        } else {
          cells[slots[i]] = null;
        }
        column.consume();
      }
      return true;
    }

    private void openGroup(int group) throws IOException {
      leftInGroup = reader.getRowGroups().get(group).getRowCount();
      if (leftInGroup > 0 && columns.length > 0) {
        PageReadStore pages = reader.readRowGroup(group);
        ColumnReadStoreImpl store =
            new ColumnReadStoreImpl(pages, this, schema, reader.getFileMetaData().getCreatedBy());
        Arrays.setAll(columns, i -> store.getColumnReader(schema.getColumns().get(i)));
      }
    }

    @Override
    public @Nullable Object[] cells() {
      return cells;
    }

    @Override
    public long line() {
      return row;
    }

    @Override
    public Converter getConverter(int field) {
      return values[field];
    }

    @Override
    public void start() {}

    @Override
    public void end() {}

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
