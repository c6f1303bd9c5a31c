package org.tranchery.book.join;

import static org.tranchery.book.row.InputColumn.SECTOR;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Reading;
import org.tranchery.book.row.RowRole;

/**
 * Rows of one table that share an owner. They stay packed as bytes until they are read, because
 * shuffling a few large arrays is much faster than serialising an object for each row.
 */
public final class RowGroup {
  /** The most bad rows that are listed for one owner and table; the rest are counted. */
  public static final int MOST_BAD_ROWS = 1_000;

  record GroupKey(RowRole role, InputTable table, String owner) {}

  private static final Reading[] READINGS = Reading.values();

  private static final RowRole[] ROLES = RowRole.values();
  private static final InputTable[] TABLES = InputTable.values();
  private static final int FIRST_BUFFER_BYTES = 64;

  final GroupKey key;
  private final Output body;
  private long size;
  private long badRows;

  RowGroup(GroupKey key) {
    this.key = key;
    body = new Output(FIRST_BUFFER_BYTES, -1);
  }

  private RowGroup(Input in) {
    key = new GroupKey(ROLES[in.readByte()], TABLES[in.readByte()], in.readString());
    size = in.readLong(true);
    badRows = in.readLong(true);
    body = new Output(in.readBytes(in.readInt(true)), -1);
    body.setPosition(body.getBuffer().length);
  }

  /** A group with no rows that asks for a market's or a pool's to be sent to a partition. */
  static RowGroup request(InputTable table, String owner, int asker) {
    RowGroup request = new RowGroup(new GroupKey(RowRole.REQUEST, table, owner));
    request.body.writeInt(asker);
    return request;
  }

  int asker() {
    return new Input(body.getBuffer()).readInt();
  }

  static void unpack(Iterator<byte[]> packets, BiConsumer<Reading, RowGroup> sink) {
    while (packets.hasNext()) {
      for (Input in = new Input(packets.next()); !in.eof(); ) {
        sink.accept(READINGS[in.readByte()], new RowGroup(in));
      }
    }
  }

  @SuppressWarnings("EnumOrdinal") // The bytes never outlive a run.
  void pack(Reading reading, RowRole role, Output out) {
    out.writeByte(reading.ordinal());
    out.writeByte(role.ordinal());
    out.writeByte(key.table.ordinal());
    out.writeString(key.owner);
    out.writeLongs(new long[] {size, badRows}, true);
    out.writeInt(body.position(), true);
    out.writeBytes(body.getBuffer(), 0, body.position());
  }

  void add(InputRow row) {
    size++;
    // A row that is bad only in its other deal columns still gives its sector.
    if (row.problems().isEmpty() || badRows++ < MOST_BAD_ROWS || row.has(SECTOR)) {
      row.write(body);
    }
  }

  RowGroup addAll(RowGroup more) {
    size += more.size;
    badRows += more.badRows;
    body.writeBytes(more.body.getBuffer(), 0, more.body.position());
    if (isPastLimit()) {
      InputRow first = first();
      body.clear();
      first.write(body);
    }
    return this;
  }

  RowGroup copy() {
    return new RowGroup(key).addAll(this);
  }

  public InputTable table() {
    return key.table;
  }

  public String owner() {
    return key.owner;
  }

  public long size() {
    return size;
  }

  public long badRows() {
    return badRows;
  }

  /** If so, only the first row is sure to be kept. */
  public boolean isPastLimit() {
    return size > table().rowLimit();
  }

  public InputRow first() {
    return read().get(0);
  }

  /** Unpacks the rows into a new list, in file order. */
  public List<InputRow> read() {
    List<InputRow> rows = new ArrayList<>();
    Map<String, String> texts = new HashMap<>();
    for (Input in = new Input(body.getBuffer(), 0, body.position()); !in.eof(); ) {
      rows.add(InputRow.read(in, texts));
    }
    rows.sort(InputRow.FILE_ORDER);
    return rows;
  }
}
