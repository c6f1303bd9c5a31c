package org.tranchery.spark.run;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tranchery.book.assembly.BookEntry;
import org.tranchery.job.Task;
import org.tranchery.job.WorkEstimate;
import org.tranchery.share.Shared;
import org.tranchery.share.SharedValues;
import org.tranchery.spark.JavaSerialization;

/**
 * A serialised book entry, labelled with what its tasks cost and share, so that it can be routed
 * without being read. It is a plain class because Kryo cannot build records.
 */
final class PackedEntry implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A portfolio that costs more than the shortest partition has its models placed one by one. */
  private static final double DIVISIBLE_SECONDS = Placement.SHORTEST_SECONDS;

  /** What unpacking a portfolio and writing a task's rows add to the numerics, roughly. */
  private static final double OVERHEAD_SECONDS = 1e-4;

  private final String name;
  private final double[] seconds;

  /** For each task, the parts of each stage; none if it is not worth spreading. */
  private final int[][] parts;

  /** For each task, the digests of its costly shared values. */
  private final String[][] costlyKeys;

  private double costlySeconds;
  private final WorkEstimate work = new WorkEstimate();
  private final boolean isOfBook;
  private final boolean hasPositions;
  private final byte[] entry;

  PackedEntry(BookEntry entry, Planner planner) {
    List<Task> tasks = planner.tasks(entry, new SharedValues());
    name = entry.portfolioId() != null ? entry.portfolioId() : entry.failures().toString();
    seconds = new double[tasks.size()];
    parts = new int[tasks.size()][0];
    costlyKeys = new String[tasks.size()][0];
    for (int i = 0; i < seconds.length; i++) {
      label(i, tasks.get(i));
    }
    isOfBook = entry.isOfBook();
    hasPositions = entry.hasPositions();
    this.entry = JavaSerialization.pack(entry);
  }

  /** Nothing is computed ahead for a task that is bound to fail. */
  private void label(int index, Task task) {
    WorkEstimate.OfTask cost = WorkEstimate.OfTask.of(task);
    seconds[index] = cost.seconds();
    boolean isLong = cost.seconds() > Placement.SPREAD_SECONDS;
    if ((isLong || !cost.costly().isEmpty()) && task.precheck().isPresent()) {
      return;
    }
    if (isLong) {
      int[] byStage = Arrays.stream(Task.Stage.values()).mapToInt(task::parts).toArray();
      parts[index] = Arrays.stream(byStage).anyMatch(count -> count > 1) ? byStage : parts[index];
    }
    costlyKeys[index] = work.add(cost).toArray(String[]::new);
    costlySeconds += cost.costly().stream().mapToDouble(Shared::estimatedSeconds).sum();
  }

  List<WorkItem> items() {
    double total = Arrays.stream(seconds).sum();
    if (total <= DIVISIBLE_SECONDS) {
      double cost = total + OVERHEAD_SECONDS * Math.max(1, seconds.length);
      return List.of(new WorkItem(all(), cost, Map.of()));
    }
    return IntStream.range(0, seconds.length)
        .mapToObj(
            i ->
                new WorkItem(new TaskId(name, i), seconds[i] + OVERHEAD_SECONDS, byStage(parts[i])))
        .toList();
  }

  private static Map<Task.Stage, Integer> byStage(int[] parts) {
    Map<Task.Stage, Integer> byStage = new EnumMap<>(Task.Stage.class);
    for (int stage = 0; stage < parts.length; stage++) {
      byStage.put(List.of(Task.Stage.values()).get(stage), parts[stage]);
    }
    return byStage;
  }

  TaskId all() {
    return new TaskId(name, TaskId.ALL);
  }

  /** The digests of the costly shared values that some of its tasks need, each once. */
  Stream<String> costlyKeys(TaskId id) {
    return IntStream.range(0, costlyKeys.length)
        .filter(id::covers)
        .boxed()
        .flatMap(i -> Stream.of(costlyKeys[i]))
        .distinct();
  }

  /** What the costly shared values would take if each task computed its own. */
  double costlySeconds() {
    return costlySeconds;
  }

  WorkEstimate work() {
    return work;
  }

  boolean isOfBook() {
    return isOfBook;
  }

  boolean hasPositions() {
    return hasPositions;
  }

  int taskCount() {
    return seconds.length;
  }

  int bytes() {
    return entry.length;
  }

  BookEntry unpack() {
    return JavaSerialization.unpack(entry, BookEntry.class);
  }
}
