package org.tranchery.spark.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.tranchery.calibration.GridPoint;
import org.tranchery.job.Task;
import org.tranchery.share.SharedValues;
import org.tranchery.spark.JavaSerialization;
import scala.Tuple2;

/** Scans the grids of expensive fits on all cores, each slice of a grid in its own partition. */
final class GridScan {
  private GridScan() {}

  /** Slice s of a task takes the grid points s, s + count, ... in partition first + s. */
  private record Slices(int first, int count) implements Serializable {}

  private record Scanned(TaskId task, int slice, List<GridPoint> points) implements Serializable {}

  /** Each task's grid, in order. A task that failed has none. */
  static Map<TaskId, List<GridPoint>> run(
      JavaRDD<PackedEntry> entries,
      List<WorkItem> items,
      Planner planner,
      SharedStage stage,
      int cores) {
    Map<TaskId, Slices> slices = new HashMap<>();
    Map<TaskId, List<GridPoint>> grids = new HashMap<>();
    int partitions = 0;
    for (WorkItem item : items) {
      // No more slices than cores: each one unpacks and groups the pool again.
      int count = Math.min(item.gridSize(), cores);
      slices.put(item.id(), new Slices(partitions, count));
      grids.put(item.id(), Arrays.asList(new GridPoint[item.gridSize()]));
      partitions += count;
    }
    List<byte[]> results =
        stage
            .run(
                entries.flatMapToPair(entry -> copies(entry, slices).iterator()),
                partitions,
                (own, shared) -> scan(own, slices, planner, shared))
            .collect();
    for (byte[] bytes : results) {
      Scanned scanned = JavaSerialization.unpack(bytes, Scanned.class);
      List<GridPoint> grid = Objects.requireNonNull(grids.get(scanned.task()));
      int stride = Objects.requireNonNull(slices.get(scanned.task())).count();
      for (int i = 0; i < scanned.points().size(); i++) {
        grid.set(scanned.slice() + i * stride, scanned.points().get(i));
      }
    }
    grids.values().removeIf(grid -> grid.contains(null));
    return grids;
  }

  private static List<Tuple2<ShuffleKey, PackedEntry>> copies(
      PackedEntry entry, Map<TaskId, Slices> slices) {
    List<Tuple2<ShuffleKey, PackedEntry>> copies = new ArrayList<>();
    for (WorkItem item : entry.items()) {
      Slices own = slices.get(item.id());
      for (int slice = 0; own != null && slice < own.count(); slice++) {
        copies.add(new Tuple2<>(new ShuffleKey(own.first() + slice, item.id()), entry));
      }
    }
    return copies;
  }

  private static List<byte[]> scan(
      Iterator<Tuple2<ShuffleKey, PackedEntry>> items,
      Map<TaskId, Slices> slices,
      Planner planner,
      SharedValues shared) {
    List<byte[]> results = new ArrayList<>();
    items.forEachRemaining(
        item -> {
          TaskId id = item._1().task();
          Slices own = Objects.requireNonNull(slices.get(id));
          int slice = item._1().partition() - own.first();
          Task task = planner.tasks(item._2().unpack(), shared).get(id.index());
          results.add(
              JavaSerialization.pack(new Scanned(id, slice, task.scan(slice, own.count()))));
        });
    return results;
  }
}
