package org.tranchery.spark.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.tranchery.job.WorkEstimate;

/** What a book costs, in a size that does not grow with the book. */
final class BookCost implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int heaviestKept;
  private final ArrayList<WorkItem> heaviest = new ArrayList<>();
  private final double[] bucketSeconds = new double[TaskId.BUCKETS];
  private final WorkEstimate work = new WorkEstimate();
  private long portfolios;
  private long tasks;
  private long bytes;
  private double costlySeconds;
  private boolean hasPositions;

  BookCost(int cores) {
    heaviestKept = Placement.PARTITIONS_PER_CORE * cores;
  }

  void add(PackedEntry entry) {
    portfolios += entry.isOfBook() ? 1 : 0;
    hasPositions |= entry.hasPositions();
    tasks += entry.taskCount();
    bytes += entry.bytes();
    work.merge(entry.work());
    costlySeconds += entry.costlySeconds();
    for (WorkItem item : entry.items()) {
      if (item.id().index() == TaskId.ALL) {
        addToBucket(item);
      } else {
        heaviest.add(item);
      }
    }
    if (heaviest.size() > 2 * heaviestKept) {
      trim();
    }
  }

  BookCost merge(BookCost other) {
    portfolios += other.portfolios;
    hasPositions |= other.hasPositions;
    tasks += other.tasks;
    bytes += other.bytes;
    work.merge(other.work);
    costlySeconds += other.costlySeconds;
    for (int i = 0; i < bucketSeconds.length; i++) {
      bucketSeconds[i] += other.bucketSeconds[i];
    }
    heaviest.addAll(other.heaviest);
    trim();
    return this;
  }

  /** The dearest items, which are placed by name and are in no bucket. */
  List<WorkItem> heaviest() {
    return heaviest;
  }

  double bucketSeconds(int bucket) {
    return bucketSeconds[bucket];
  }

  double seconds() {
    double total = heaviest.stream().mapToDouble(WorkItem::seconds).sum();
    for (double seconds : bucketSeconds) {
      total += seconds;
    }
    return total;
  }

  /** As {@link PackedEntry#costlySeconds}; it is no part of {@link #seconds}. */
  double costlySeconds() {
    return costlySeconds;
  }

  WorkEstimate work() {
    return work;
  }

  boolean hasPositions() {
    return hasPositions;
  }

  long portfolios() {
    return portfolios;
  }

  long tasks() {
    return tasks;
  }

  long bytes() {
    return bytes;
  }

  private void trim() {
    heaviest.sort(WorkItem.HEAVIEST_FIRST);
    while (heaviest.size() > heaviestKept) {
      addToBucket(heaviest.remove(heaviest.size() - 1));
    }
  }

  private void addToBucket(WorkItem item) {
    bucketSeconds[item.id().bucket()] += item.seconds();
  }
}
