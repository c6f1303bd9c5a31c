package org.tranchery.job;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Model;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.share.SharedValues;

/**
 * What a run computes: the job file with its defaults filled in.
 *
 * @param inputs by table, how to read those that are not in Tranchery's own form
 * @param dealColumns whether to read the deal columns even of a portfolio that prices without them
 */
public record Job(
    List<Model> models, @Nullable Risk risk, Map<String, TableInput> inputs, boolean dealColumns)
    implements Serializable {
  public static final Job DEFAULT =
      new Job(
          Stream.of(CopulaFamily.GAUSSIAN, CopulaFamily.DOUBLE_T, CopulaFamily.STUDENT_T)
              .map(Model::withDefaults)
              .toList(),
          null);

  /** The risk figures asked for; each level lies strictly between 0 and 1. */
  public record Risk(List<Double> levels, boolean obligors) implements Serializable {
    public static final List<Double> DEFAULT_LEVELS = List.of(0.99, 0.999);

    public Risk {
      levels = List.copyOf(levels);
    }
  }

  public Job {
    models = List.copyOf(models);
  }

  /** A job with no other keys. */
  public Job(List<Model> models, @Nullable Risk risk) {
    this(models, risk, Map.of(), false);
  }

  /** One task for each model, in the job's order. They share values with each other alone. */
  public List<Task> tasks(Portfolio portfolio) {
    return tasks(portfolio, new SharedValues());
  }

  public List<Task> tasks(Portfolio portfolio, SharedValues shared) {
    return models.stream()
        .<Task>map(model -> new ModelTask(portfolio, model, risk, shared))
        .toList();
  }
}
