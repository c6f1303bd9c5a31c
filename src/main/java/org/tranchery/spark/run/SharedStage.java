package org.tranchery.spark.run;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.StreamSupport;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.tranchery.share.Shared;
import org.tranchery.share.SharedValues;
import org.tranchery.spark.JavaSerialization;
import scala.Tuple2;

/**
 * Computes each costly {@link Shared} value of a book once, on the executors, and sends it to the
 * partitions whose tasks need it. The values travel by shuffle, and never reach the driver.
 */
final class SharedStage implements AutoCloseable {

  /** Below this over a whole book, the stages would take as long to start as they could save. */
  private static final double WORTH_A_STAGE_SECONDS = 1;

  /** Keys fall into partitions by hash; with this many a core, few of a short list collide. */
  private static final int PARTITIONS_PER_CORE = 8;

  /** Packed values by digest; null where each task is left to compute its own. */
  private final @Nullable JavaPairRDD<String, byte[]> values;

  /** What a partition does with its work items. It returns packed results. */
  @FunctionalInterface
  interface Worker extends Serializable {
    List<byte[]> run(Iterator<Tuple2<ShuffleKey, PackedEntry>> items, SharedValues shared)
        throws IOException;
  }

  SharedStage(JavaRDD<PackedEntry> entries, Planner planner, BookCost cost, int cores) {
    if (cost.costlySeconds() < WORTH_A_STAGE_SECONDS) {
      values = null;
      return;
    }
    int partitions =
        (int)
            Math.max(
                (double) PARTITIONS_PER_CORE * cores,
                Math.min(
                    (double) cost.portfolios(), cost.costlySeconds() / Placement.LONGEST_SECONDS));
    values =
        entries
            .flatMapToPair(
                entry ->
                    entry.costlyKeys(entry.all()).map(key -> new Tuple2<>(key, entry)).iterator())
            .reduceByKey((any, other) -> any, partitions)
            .mapPartitionsToPair(requests -> computeAll(requests, planner), true)
            .persist(StorageLevel.DISK_ONLY());
  }

  private static Iterator<Tuple2<String, byte[]>> computeAll(
      Iterator<Tuple2<String, PackedEntry>> requests, Planner planner) {
    SharedValues shared = new SharedValues();
    Iterable<Tuple2<String, PackedEntry>> once = () -> requests;
    return StreamSupport.stream(once.spliterator(), false)
        .flatMap(request -> compute(request._1(), request._2(), planner, shared).stream())
        .iterator();
  }

  /** Any portfolio with the key gives the same digits. */
  private static Optional<Tuple2<String, byte[]>> compute(
      String digest, PackedEntry entry, Planner planner, SharedValues shared) {
    try {
      return planner.tasks(entry.unpack(), shared).stream()
          .filter(task -> task.precheck().isEmpty())
          .flatMap(task -> task.shared().stream())
          .filter(request -> request.key().digest().equals(digest))
          .findFirst()
          .map(request -> new Tuple2<>(digest, JavaSerialization.pack(shared.get(request))));
    } catch (RuntimeException e) {
      return Optional.empty(); // Each task meets the fault again, and reports it as its own.
    }
  }

  /**
   * Moves each work item to its partition, and runs a worker there.
   *
   * @param others more packed values with their digests, by the partition that needs them
   */
  JavaRDD<byte[]> run(
      JavaPairRDD<ShuffleKey, PackedEntry> items,
      int partitions,
      List<JavaPairRDD<Integer, Tuple2<String, byte[]>>> others,
      Worker worker) {
    JavaPairRDD<ShuffleKey, PackedEntry> placed = ShuffleKey.shuffle(items, partitions);
    List<JavaPairRDD<Integer, Tuple2<String, byte[]>>> sent = new ArrayList<>(others);
    if (values != null) {
      sent.add(neededBy(items, values));
    }
    if (sent.isEmpty()) {
      return placed.mapPartitions(own -> worker.run(own, new SharedValues()).iterator());
    }
    return placed.zipPartitions(
        sent.stream()
            .reduce(JavaPairRDD::union)
            .orElseThrow()
            .partitionBy(new HashPartitioner(partitions)) // A small integer is its own hash.
            .values(),
        (own, received) -> worker.run(own, receive(received)).iterator());
  }

  private static JavaPairRDD<Integer, Tuple2<String, byte[]>> neededBy(
      JavaPairRDD<ShuffleKey, PackedEntry> items, JavaPairRDD<String, byte[]> values) {
    return items
        .flatMapToPair(
            item ->
                item._2()
                    .costlyKeys(item._1().task())
                    .map(key -> new Tuple2<>(key, item._1().partition()))
                    .iterator())
        .distinct(values.getNumPartitions())
        .join(values, new HashPartitioner(values.getNumPartitions()))
        .mapToPair(need -> new Tuple2<>(need._2()._1(), new Tuple2<>(need._1(), need._2()._2())));
  }

  private static SharedValues receive(Iterator<Tuple2<String, byte[]>> received) {
    Map<String, byte[]> packed = new HashMap<>();
    received.forEachRemaining(value -> packed.put(value._1(), value._2()));
    return new SharedValues(
        key -> {
          byte[] bytes = packed.get(key.digest());
          return bytes == null ? null : JavaSerialization.unpack(bytes, Serializable.class);
        });
  }

  @Override
  public void close() {
    if (values != null && !values.context().isStopped()) {
      values.unpersist(false);
    }
  }
}
