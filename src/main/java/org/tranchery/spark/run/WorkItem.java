package org.tranchery.spark.run;

import java.io.Serializable;
import java.util.Comparator;
import java.util.Map;
import org.tranchery.job.Task;

/**
 * The unit of placement: all tasks of a cheap portfolio, or one task of a dearer one.
 *
 * @param parts {@link Task#parts} of each stage; empty if none is worth having
 */
record WorkItem(TaskId id, double seconds, Map<Task.Stage, Integer> parts) implements Serializable {
  static final Comparator<WorkItem> HEAVIEST_FIRST =
      Comparator.comparingDouble(WorkItem::seconds)
          .reversed()
          .thenComparing(WorkItem::id, TaskId.ORDER);

  int parts(Task.Stage stage) {
    return parts.getOrDefault(stage, 0);
  }
}
