package org.tranchery.spark.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;

/**
 * Which partition computes each work item. Items are dealt heaviest first to the lightest partition
 * (Graham's rule), so a heavy one has a partition to itself, and Spark starts it first.
 */
final class Placement implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Below this, spreading a task costs more in Spark stages than it saves. */
  static final double SPREAD_SECONDS = 0.5;

  /** A Spark task with its files takes tens of milliseconds to start, so none should be shorter. */
  static final double SHORTEST_SECONDS = 0.05;

  /** The least that a partition should take before a core gets more than a few. */
  private static final double USUAL_SECONDS = 5;

  /** The most work that a lost executor should cost each of its cores. */
  static final double LONGEST_SECONDS = 120;

  /** Spark's own default for the size of a partition. */
  private static final double MOST_BYTES = 128 << 20;

  /** Just above the two or three that Spark's tuning guide advises. */
  static final int PARTITIONS_PER_CORE = 4;

  /** With this many, the last partition to finish keeps a core idle for about 3% of the run. */
  private static final int MOST_PER_CORE = 32;

  private final int[] partitionOfBucket = new int[TaskId.BUCKETS];
  private final HashMap<TaskId, Integer> partitionOfHeavy = new HashMap<>();
  private final int partitions;

  private record Share(double seconds, IntConsumer place) {}

  private record Load(int partition, double seconds) {}

  Placement(BookCost cost, int cores) {
    List<Share> shares = new ArrayList<>();
    for (WorkItem item : cost.heaviest()) {
      shares.add(new Share(item.seconds(), to -> partitionOfHeavy.put(item.id(), to)));
    }
    for (int i = 0; i < TaskId.BUCKETS; i++) {
      int bucket = i;
      if (cost.bucketSeconds(bucket) > 0) {
        shares.add(new Share(cost.bucketSeconds(bucket), to -> partitionOfBucket[bucket] = to));
      }
    }
    shares.sort(Comparator.comparingDouble(Share::seconds).reversed());
    partitions = Math.max(1, Math.min(shares.size(), partitionsFor(cost, cores)));

    PriorityQueue<Load> loads =
        new PriorityQueue<>(
            Comparator.comparingDouble(Load::seconds).thenComparingInt(Load::partition));
    for (int partition = 0; partition < partitions; partition++) {
      loads.add(new Load(partition, 0));
    }
    for (Share share : shares) {
      Load lightest = loads.remove();
      share.place().accept(lightest.partition());
      loads.add(new Load(lightest.partition(), lightest.seconds() + share.seconds()));
    }
  }

  /** The tasks so large against one core's share of the run that their parts are spread. */
  static List<WorkItem> toSpread(BookCost cost, int cores) {
    double perCore = cost.seconds() / cores;
    return cost.heaviest().stream()
        .filter(item -> cores > 1 && !item.parts().isEmpty() && item.seconds() > perCore / 2)
        .toList();
  }

  /**
   * Each partition makes a file a table, so few are better; but several a core even out errors in
   * the estimates, and short ones make retries cheap and progress visible.
   */
  private static int partitionsFor(BookCost cost, int cores) {
    double seconds = cost.seconds();
    double wanted = Math.min(seconds / SHORTEST_SECONDS, (double) PARTITIONS_PER_CORE * cores);
    wanted = Math.max(wanted, Math.min(seconds / USUAL_SECONDS, (double) MOST_PER_CORE * cores));
    wanted = Math.max(wanted, Math.max(seconds / LONGEST_SECONDS, cost.bytes() / MOST_BYTES));
    double whole = wanted <= cores ? Math.ceil(wanted) : Math.ceil(wanted / cores) * cores;
    return (int) whole;
  }

  int partitions() {
    return partitions;
  }

  int partitionOf(TaskId id) {
    Integer own = partitionOfHeavy.get(id);
    return own != null ? own : partitionOfBucket[id.bucket()];
  }
}
