package org.tranchery.spark.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import scala.Tuple2;

/** Reads a split a batch at a time, and packs its rows into parcels. */
final class SplitPacker implements Iterator<Tuple2<Integer, byte[]>> {
  private static final int BATCH_ROWS = 1 << 16;

  private final RowReader.Source source;
  private final InputTable table;
  private final RowReader rows;
  private final int partitions;
  private final boolean requests;
  private final Map<String, Tally> tallies = new HashMap<>();
  private Iterator<Tuple2<Integer, byte[]>> ready = Collections.emptyIterator();
  private boolean ended;

  /**
   * With {@code requests}, the rows are portfolios, and only their requests for quotes are sent.
   */
  SplitPacker(
      RowReader.Source source, Storage storage, LocalDate date, int partitions, boolean requests) {
    this.source = source;
    this.partitions = partitions;
    this.requests = requests;
    table = source.header().table();
    try {
      rows = new RowReader(source, storage, date);
    } catch (IOException | RuntimeException e) {
      throw source.header().file().unreadable(e);
    }
    TaskContext task = TaskContext.get();
    if (task != null) {
      task.addTaskCompletionListener((TaskCompletionListener) done -> close());
    }
  }

  @Override
  public boolean hasNext() {
    while (!ready.hasNext() && !ended) {
      Parcels parcels = new Parcels(partitions);
      try {
        if (requests) {
          packRequests(parcels);
        } else {
          packRows(parcels);
        }
      } catch (IOException | RuntimeException e) {
        throw source.header().file().unreadable(e);
      }
      ready = parcels.seal().iterator();
    }
    return ready.hasNext();
  }

  @Override
  public Tuple2<Integer, byte[]> next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.next();
  }

  private void packRequests(Parcels parcels) throws IOException {
    Set<Tuple2<String, Integer>> asked = new HashSet<>();
    readBatch(
        row -> {
          String market = row.name().isEmpty() ? rows.owner() : row.name();
          int partition = Parcels.home(rows.owner(), partitions);
          if (!rows.owner().equals(RowReader.NO_OWNER)
              && asked.add(new Tuple2<>(market, partition))) {
            parcels.sendHome(MarketRouter.request(market, partition));
          }
        });
  }

  private void packRows(Parcels parcels) throws IOException {
    readBatch(row -> tallies.computeIfAbsent(rows.owner(), owner -> new Tally()).add(row));
    tallies.forEach(
        (owner, tally) -> {
          if (tally.rows > 0) {
            Segment segment = tally.take(owner);
            if (table == InputTable.OBLIGORS && owner.equals(RowReader.NO_OWNER)) {
              parcels.sendEverywhere(segment);
            } else {
              parcels.sendHome(segment);
            }
          }
        });
    // Only owners with many rows need watching; forgetting the rest bounds the memory.
    tallies.values().removeIf(tally -> tally.rowsEver < Findings.MOST);
  }

  private void readBatch(Consumer<Row> sink) throws IOException {
    for (int i = 0; i < BATCH_ROWS; i++) {
      Row row = rows.next();
      if (row == null) {
        close();
        return;
      }
      sink.accept(row);
    }
  }

  private void close() {
    if (!ended) {
      ended = true;
      try {
        rows.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** One owner's rows in this batch, and its counts over the whole split. */
  private final class Tally {
    Bytes body = new Bytes();
    int rows;
    int badRows;
    long rowsEver;
    long badRowsEver;

    void add(Row row) {
      boolean bad = !row.problems().isEmpty();
      rows++;
      badRows += bad ? 1 : 0;
      if (rowsEver++ <= table.rowLimit() && (!bad || badRowsEver++ < Findings.MOST)) {
        row.write(body);
      }
    }

    Segment take(String owner) {
      Segment segment = new Segment(Segment.Role.ROWS, table, owner, rows, badRows, body.written());
      body = new Bytes();
      rows = 0;
      badRows = 0;
      return segment;
    }
  }
}
