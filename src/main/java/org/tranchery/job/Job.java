package org.tranchery.job;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Model;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.portfolio.Scenario;
import org.tranchery.share.SharedValues;

/**
 * What a run computes: the job file with its defaults filled in.
 *
 * @param inputs by table, how to read those that are not in Tranchery's own form
 * @param dealColumns whether to read the deal columns even of a portfolio that prices without them
 */
public record Job(
    List<Model> models,
    @Nullable Risk risk,
    List<Scenario> scenarios,
    Map<String, TableInput> inputs,
    boolean dealColumns)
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
    scenarios = List.copyOf(scenarios);
  }

  /** A job with no other keys. */
  public Job(List<Model> models, @Nullable Risk risk) {
    this(models, risk, List.of(), Map.of(), false);
  }

  /**
   * One task for each model, in the job's order, and then one for each model and scenario. They
   * share values with each other alone.
   */
  public List<Task> tasks(Portfolio portfolio) {
    return tasks(portfolio, new SharedValues());
  }

  public List<Task> tasks(Portfolio portfolio, SharedValues shared) {
    List<Task> tasks = new ArrayList<>();
    models.forEach(model -> tasks.add(new ModelTask(portfolio, model, risk, shared)));
    for (Model model : models) {
      scenarios.forEach(
          scenario -> tasks.add(new ScenarioTask(portfolio, model, scenario, shared)));
    }
    return tasks;
  }

  /**
   * One task for each model that explains a portfolio's move between two dates; it may exist on
   * only one of them.
   */
  public List<Task> moveTasks(
      LocalDate from,
      LocalDate to,
      @Nullable Portfolio earlier,
      @Nullable Portfolio today,
      SharedValues shared) {
    boolean isHeld =
        Stream.of(earlier, today)
            .filter(Objects::nonNull)
            .flatMap(portfolio -> portfolio.deal().tranches().stream())
            .anyMatch(tranche -> tranche.position() != null);
    return models.stream()
        .filter(model -> isHeld)
        .<Task>map(model -> new MoveTask(from, to, earlier, today, model, shared))
        .toList();
  }
}
