package org.tranchery.table.parquet;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.schema.MessageType;
import org.tranchery.table.Header;
import org.tranchery.table.RowCursor;
import org.tranchery.table.Split;
import org.tranchery.table.Storage;

/** The row groups of a Parquet file from {@code firstGroup} up to {@code endGroup}. */
record ParquetSplit(
    int firstGroup, int endGroup, long rowsBefore, long rows, WriterMetadata metadata)
    implements Split {
  @Override
  public RowCursor open(Header header, Storage storage) throws IOException {
    return new Cursor(ParquetSurvey.open(header.file(), storage), header, field -> true, this);
  }

  static final class Cursor extends RowCursor {
    private final ParquetFileReader reader;
    private final ParquetSplit split;
    private final MessageType schema;
    private final int[] slots;
    private final ColumnReader[] columns;
    private final int indexSlot;
    private final boolean readsAll;
    private int nextGroup;
    private long leftInGroup;

    /** Reads those of the table's columns whose place in the file is {@code wanted}. */
    Cursor(ParquetFileReader reader, Header header, IntPredicate wanted, ParquetSplit split) {
      super(header);
      this.reader = reader;
      this.split = split;
      MessageType whole = reader.getFileMetaData().getSchema();
      int[] fields =
          IntStream.range(0, whole.getFieldCount())
              .filter(field -> header.slots()[field] != Header.IGNORED && wanted.test(field))
              .toArray();
      schema =
          new MessageType(whole.getName(), Arrays.stream(fields).mapToObj(whole::getType).toList());
      reader.setRequestedSchema(schema);
      slots = Arrays.stream(fields).map(field -> header.slots()[field]).toArray();
      columns = new ColumnReader[slots.length];
      readsAll =
          IntStream.range(0, whole.getFieldCount())
              .allMatch(field -> header.slots()[field] == Header.IGNORED || wanted.test(field));
      indexSlot =
          split.metadata().index() == null ? Header.IGNORED : header.slots()[whole.getFieldCount()];
      nextGroup = split.firstGroup();
      line = split.rowsBefore();
    }

    @Override
    protected boolean readRow() throws IOException {
      while (leftInGroup == 0) {
        if (nextGroup == split.endGroup()) {
          return false;
        }
        openGroup(nextGroup++);
      }
      WriterMetadata.RangeIndex index = split.metadata().index();
      if (index != null && indexSlot != Header.IGNORED) {
        cells[indexSlot] = index.start() + line * index.step();
      }
      leftInGroup--;
      line++;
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

    /** The columns that are left unread may be filled. */
    @Override
    protected boolean isEmptyRow() {
      return readsAll && super.isEmptyRow();
    }

    private void openGroup(int group) throws IOException {
      leftInGroup = reader.getRowGroups().get(group).getRowCount();
      if (leftInGroup == 0 || columns.length == 0) {
        return;
      }
      GroupConverter converters =
          new GroupConverter() {
            @Override
            public Converter getConverter(int field) {
              return new ParquetValues(
                  schema.getType(field).asPrimitiveType(), split.metadata(), cells, slots[field]);
            }

            @Override
            public void start() {}

            @Override
            public void end() {}
          };
      ColumnReadStoreImpl store =
          new ColumnReadStoreImpl(
              reader.readRowGroup(group),
              converters,
              schema,
              reader.getFileMetaData().getCreatedBy());
      Arrays.setAll(columns, i -> store.getColumnReader(schema.getColumns().get(i)));
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
