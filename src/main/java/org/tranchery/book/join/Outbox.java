package org.tranchery.book.join;

import static org.tranchery.book.row.InputColumn.POOL_ID;

import com.esotericsoftware.kryo.io.Output;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tranchery.book.join.RowGroup.GroupKey;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Reading;
import org.tranchery.book.row.RowChecker;
import org.tranchery.book.row.RowRole;

/** Row groups on their way to partitions, as one byte array for each. */
public final class Outbox {
  /** The packed groups for one partition. */
  public record Packet(int partition, byte[] bytes) {}

  private static final int BATCH_ROWS = 1 << 16;
  private static final int FIRST_BUFFER_BYTES = 1 << 10;

  private final int partitions;
  private final Map<Integer, Output> byPartition = new TreeMap<>();

  private Outbox(int partitions) {
    this.partitions = partitions;
  }

  /**
   * Reads a split a batch of rows at a time, and sends each row to its owner's partition. The
   * caller closes the stream.
   *
   * @param requests whether to send each portfolio's requests for its quotes and its pool in place
   *     of its row
   */
  public static Stream<Packet> send(RowChecker reader, int partitions, boolean requests) {
    return Stream.generate(() -> new Outbox(partitions))
        .takeWhile(outbox -> outbox.readBatch(reader, requests))
        .flatMap(Outbox::packets)
        .onClose(reader::close);
  }

  /**
   * Takes the rows and requests of some markets and pools, and sends the rows of each to the
   * partitions that asked for them, once each. Portfolios never move to their market or pool, so
   * one that the whole book shares overloads no partition.
   */
  public static Stream<Packet> answerRequests(Iterator<byte[]> packets, int partitions) {
    List<Map.Entry<Reading, RowGroup>> groups = new ArrayList<>();
    Map<GroupKey, BitSet> requests = new HashMap<>();
    RowGroup.unpack(
        packets,
        (reading, group) -> {
          if (group.key.role() == RowRole.REQUEST) {
            requests.computeIfAbsent(group.key, key -> new BitSet()).set(group.asker());
          } else {
            groups.add(Map.entry(reading, group));
          }
        });
    // One outbox at a time, since a large pool may be copied to every partition.
    Iterator<Map.Entry<Reading, RowGroup>> left = groups.iterator();
    return Stream.generate(() -> new Outbox(partitions))
        .takeWhile(outbox -> outbox.answerBatch(left, requests))
        .flatMap(Outbox::packets);
  }

  /** Returns false if no group is left. */
  private boolean answerBatch(
      Iterator<Map.Entry<Reading, RowGroup>> groups, Map<GroupKey, BitSet> requests) {
    long rows = 0;
    while (rows < BATCH_ROWS && groups.hasNext()) {
      Map.Entry<Reading, RowGroup> next = groups.next();
      RowGroup group = next.getValue();
      BitSet askers =
          requests.getOrDefault(
              new GroupKey(RowRole.REQUEST, group.table(), group.owner()), new BitSet());
      answer(next.getKey(), group, askers);
      rows += group.size() * (1 + askers.cardinality());
    }
    return rows > 0;
  }

  /**
   * A pool's rows go to its own partition too, and travel with a request, which shows that they are
   * in use.
   */
  private void answer(Reading reading, RowGroup group, BitSet askers) {
    RowRole role = group.key.role();
    int home = partitionOf(group.owner());
    if (group.table() == InputTable.MARKET) {
      askers.stream().forEach(asker -> add(reading, group, role, asker));
      if (askers.isEmpty() && role == RowRole.DATA) {
        add(reading, group, RowRole.UNUSED, home);
      }
      return;
    }
    add(reading, group, role, home);
    if (!askers.isEmpty() && reading != Reading.WITHOUT_DEAL_COLUMNS) {
      askers.stream()
          .filter(asker -> asker != home)
          .forEach(asker -> add(Reading.WITH_DEAL_COLUMNS, group, role, asker));
      IntStream.concat(askers.stream(), IntStream.of(home))
          .forEach(
              asker ->
                  add(
                      Reading.WITH_DEAL_COLUMNS,
                      RowGroup.request(group.table(), group.owner(), asker),
                      RowRole.REQUEST,
                      asker));
    }
  }

  /** Returns false if the split has no more rows. */
  private boolean readBatch(RowChecker reader, boolean requests) {
    Map<Object, RowGroup> groups = new HashMap<>();
    int rows = 0;
    RowGroup last = null;
    for (InputRow row; rows < BATCH_ROWS && (row = reader.next()) != null; rows++) {
      if (!requests) {
        // An owner's rows usually come together, which spares most of them the look-up.
        if (last == null
            || !last.owner().equals(reader.owner())
            || last.key.role() != reader.role()) {
          GroupKey key = new GroupKey(reader.role(), reader.table(), reader.owner());
          last = groups.computeIfAbsent(key, k -> new RowGroup(key));
        }
        last.add(row);
      } else if (reader.role() != RowRole.OTHER_DATE
          && !reader.owner().equals(RowChecker.NO_OWNER)) {
        int asker = partitionOf(reader.owner());
        request(
            InputTable.MARKET, row.name().isEmpty() ? reader.owner() : row.name(), asker, groups);
        String pool = row.text(POOL_ID);
        if (!pool.isEmpty()
            && !pool.equals(reader.owner())
            && InputTable.HOMOGENEOUS.stream().noneMatch(row::isFilled)) {
          request(InputTable.OBLIGORS, pool, asker, groups);
        }
      }
    }
    groups
        .values()
        .forEach(
            group -> add(reader.reading(), group, group.key.role(), partitionOf(group.owner())));
    return rows > 0;
  }

  private static void request(
      InputTable table, String owner, int asker, Map<Object, RowGroup> groups) {
    groups.computeIfAbsent(
        List.of(table, owner, asker), key -> RowGroup.request(table, owner, asker));
  }

  private int partitionOf(String owner) {
    long mixed = owner.hashCode() * 0x9E3779B97F4A7C15L; // Fibonacci hashing.
    return (int) ((mixed >>> 33) % partitions);
  }

  private void add(Reading reading, RowGroup group, RowRole role, int partition) {
    group.pack(
        reading,
        role,
        byPartition.computeIfAbsent(partition, p -> new Output(FIRST_BUFFER_BYTES, -1)));
  }

  private Stream<Packet> packets() {
    return byPartition.entrySet().stream()
        .map(to -> new Packet(to.getKey(), to.getValue().toBytes()));
  }
}
