package org.tranchery.spark.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.DoubleAccumulator;
import org.tranchery.job.Task;
import org.tranchery.share.ContentKey;
import org.tranchery.share.Parts;
import org.tranchery.share.SharedValues;
import org.tranchery.spark.JavaSerialization;
import scala.Tuple2;

/**
 * Spreads the costliest tasks over all cores. In each {@link Task.Stage}, every slice of a task has
 * a partition of its own, and computes its share of the {@link Parts}. These travel by shuffle to
 * the later stages and to the task itself, and never reach the driver.
 */
final class Rehearsals implements AutoCloseable {
  private final SharedStage shared;

  /** One for each stage so far, of packed {@link Part}s. */
  private final List<JavaRDD<byte[]>> computed = new ArrayList<>();

  private double seconds;

  /** A task's slice s is in partition first + s. */
  private record Slices(int first, int count) implements Serializable {}

  private record Part(TaskId task, String digest, byte[] value) implements Serializable {}

  Rehearsals(SharedStage shared) {
    this.shared = shared;
  }

  /** One stage of these tasks, which all have it. */
  void run(
      Task.Stage stage,
      JavaRDD<PackedEntry> entries,
      List<WorkItem> items,
      Planner planner,
      int cores) {
    Map<TaskId, Slices> slices = new HashMap<>();
    Map<TaskId, List<Integer>> partitionsOf = new HashMap<>();
    int partitions = 0;
    for (WorkItem item : items) {
      // No more slices than cores: each one unpacks and groups the pool again.
      int count = Math.min(item.parts(stage), cores);
      slices.put(item.id(), new Slices(partitions, count));
      partitionsOf.put(item.id(), IntStream.range(partitions, partitions + count).boxed().toList());
      partitions += count;
    }
    DoubleAccumulator spent = entries.context().doubleAccumulator();
    JavaRDD<byte[]> parts =
        shared
            .run(
                entries.flatMapToPair(entry -> copies(entry, partitionsOf).iterator()),
                partitions,
                sentTo(partitionsOf),
                (own, values) -> {
                  long start = System.nanoTime();
                  List<byte[]> found = rehearse(stage, own, slices, planner, values);
                  spent.add((System.nanoTime() - start) / 1e9);
                  return found;
                })
            .persist(StorageLevel.DISK_ONLY());
    computed.add(parts);
    parts.count();
    seconds += spent.sum();
  }

  /** The time that the slices took, added up over all cores. */
  double seconds() {
    return seconds;
  }

  /** The parts so far, by digest, each under every partition that its task has. */
  List<JavaPairRDD<Integer, Tuple2<String, byte[]>>> sentTo(
      Map<TaskId, List<Integer>> partitionsOf) {
    return computed.stream()
        .map(parts -> parts.flatMapToPair(packed -> addressed(packed, partitionsOf)))
        .toList();
  }

  private static Iterator<Tuple2<Integer, Tuple2<String, byte[]>>> addressed(
      byte[] packed, Map<TaskId, List<Integer>> partitionsOf) {
    Part part = JavaSerialization.unpack(packed, Part.class);
    return partitionsOf.getOrDefault(part.task(), List.of()).stream()
        .map(partition -> new Tuple2<>(partition, new Tuple2<>(part.digest(), part.value())))
        .iterator();
  }

  /** A task's parts, among the values that its partition was sent. */
  static Parts received(TaskId task, SharedValues values) {
    return Parts.of(name -> values.precomputed(key(task, name)));
  }

  private static ContentKey key(TaskId task, String name) {
    return ContentKey.of(task, name);
  }

  private static List<Tuple2<ShuffleKey, PackedEntry>> copies(
      PackedEntry entry, Map<TaskId, List<Integer>> partitionsOf) {
    List<Tuple2<ShuffleKey, PackedEntry>> copies = new ArrayList<>();
    for (WorkItem item : entry.items()) {
      for (int partition : partitionsOf.getOrDefault(item.id(), List.of())) {
        copies.add(new Tuple2<>(new ShuffleKey(partition, item.id()), entry));
      }
    }
    return copies;
  }

  private static List<byte[]> rehearse(
      Task.Stage stage,
      Iterator<Tuple2<ShuffleKey, PackedEntry>> items,
      Map<TaskId, Slices> slices,
      Planner planner,
      SharedValues values) {
    Tuple2<ShuffleKey, PackedEntry> item = items.next();
    TaskId id = item._1().task();
    Slices own = Objects.requireNonNull(slices.get(id));
    List<byte[]> parts = new ArrayList<>();
    Parts slice =
        received(id, values)
            .slice(
                item._1().partition() - own.first(),
                own.count(),
                (name, value) ->
                    parts.add(
                        JavaSerialization.pack(
                            new Part(id, key(id, name).digest(), JavaSerialization.pack(value)))));
    Task task = planner.tasks(item._2().unpack(), values).get(id.index());
    try {
      task.rehearse(stage, slice);
    } catch (RuntimeException e) {
      return parts; // The task meets the fault again, and reports it.
    }
    return parts;
  }

  @Override
  public void close() {
    computed.stream()
        .filter(parts -> !parts.context().isStopped())
        .forEach(parts -> parts.unpersist(false));
  }
}
