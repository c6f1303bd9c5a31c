package org.tranchery.spark.input;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All the rows of one table that share an owner, still packed. They iterate in file order. */
final class RowGroup implements Iterable<Row> {
  /** A packed row starts with its file and line. */
  private static final Comparator<ByteBuffer> FILE_ORDER =
      Comparator.<ByteBuffer>comparingInt(body -> body.getInt(0))
          .thenComparingLong(body -> body.getLong(Integer.BYTES));

  private final InputTable table;
  private final String owner;
  private final List<ByteBuffer> bodies = new ArrayList<>(1);
  private long rows;
  private long badRows;

  RowGroup(InputTable table, String owner) {
    this.table = table;
    this.owner = owner;
  }

  void add(Segment segment) {
    rows += segment.rows();
    badRows += segment.badRows();
    if (segment.body().hasRemaining()) {
      bodies.add(segment.body());
    }
    if (isPastLimit() && !owner.equals(RowReader.NO_OWNER) && bodies.size() > 1) {
      ByteBuffer first = Collections.min(bodies, FILE_ORDER);
      bodies.clear();
      bodies.add(first);
    }
  }

  InputTable table() {
    return table;
  }

  String owner() {
    return owner;
  }

  long rows() {
    return rows;
  }

  long badRows() {
    return badRows;
  }

  /** If so, only the first rows are kept. */
  boolean isPastLimit() {
    return rows > table.rowLimit();
  }

  Row first() {
    return iterator().next();
  }

  @Override
  public Iterator<Row> iterator() {
    bodies.sort(FILE_ORDER);
    Iterator<ByteBuffer> remaining = bodies.iterator();
    return new Iterator<>() {
      private @Nullable ByteBuffer body;

      @Override
      public boolean hasNext() {
        return remaining.hasNext() || (body != null && body.hasRemaining());
      }

      @Override
      public Row next() {
        if (body == null || !body.hasRemaining()) {
          body = remaining.next().duplicate();
        }
        return Row.read(body);
      }
    };
  }
}
