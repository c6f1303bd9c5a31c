package org.tranchery.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tranchery.job.result.ResultRow;

/** The rows of one task. Asking for results asserts that the task did not fail. */
public record Outcome(List<ResultRow> rows) {

  public static Outcome of(List<Task> tasks) {
    List<ResultRow> rows = new ArrayList<>();
    tasks.forEach(task -> task.run(rows::add));
    return new Outcome(rows);
  }

  public ResultRow.Calibration fit() {
    return results(ResultRow.Calibration.class).get(0);
  }

  /** The promised accuracy of nu, or the uncertainty that the fit's warning states in its place. */
  public double nuTolerance() {
    Matcher stated =
        Pattern.compile("nu may be off by ([^,]+),").matcher(String.valueOf(fit().warning()));
    return stated.find() ? Double.parseDouble(stated.group(1)) : 1e-4;
  }

  public List<ResultRow.CalibrationGrid> grid() {
    return results(ResultRow.CalibrationGrid.class);
  }

  public List<ResultRow.ImpliedCorrelation> implied() {
    return results(ResultRow.ImpliedCorrelation.class);
  }

  public List<ResultRow.TranchePrice> prices() {
    return results(ResultRow.TranchePrice.class);
  }

  public ResultRow.Failure failure() {
    assertThat(rows).singleElement().isInstanceOf(ResultRow.Failure.class);
    return (ResultRow.Failure) rows.get(0);
  }

  public <T> List<T> results(Class<T> table) {
    assertThat(rows).doesNotHaveAnyElementsOfTypes(ResultRow.Failure.class);
    return rows.stream().filter(table::isInstance).map(table::cast).toList();
  }
}
