package org.tranchery.spark.run;

import java.time.LocalDate;
import java.util.List;
import org.tranchery.job.result.RunRow;

/**
 * What a run published, with its dates in order.
 *
 * @param location the output folder as a user would type it
 * @param address the same with its file system
 * @param strangers other people's files among the results
 */
public record RunResult(
    String runId, String location, String address, List<Day> days, List<String> strangers) {

  /** One published date. */
  public record Day(LocalDate asOf, RunRow run, Tally tally) {
    public boolean tooManyFailed() {
      return run.status().equals(RunRow.Status.TOO_MANY_FAILED.label());
    }
  }
}
