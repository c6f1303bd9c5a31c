package org.tranchery.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.Book;
import org.tranchery.check.InputException;
import org.tranchery.spark.LazySpark;
import org.tranchery.spark.run.RunRequest;
import org.tranchery.spark.run.RunResult;
import org.tranchery.spark.run.Runner;
import org.tranchery.text.InputText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "run",
    description = "Calibrates and prices a book, and publishes the result tables.",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:Published, with no more failed portfolios than --max-failed allows.",
      "1:The run broke; earlier results are untouched.",
      "2:Bad flags, job file or table; nothing was written.",
      "3:Published all that worked; the rest is in the failures table."
    })
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private InputOptions input;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder of result tables; any Hadoop path. The run replaces its own dates.")
  private String output;

  @Option(
      names = "--as-of",
      paramLabel = "DATE",
      description = "The date to run. Default: the latest in market.")
  private @Nullable LocalDate asOf;

  @Option(
      names = "--from",
      paramLabel = "DATE",
      description = "With --to: run each date that market has in this range.")
  private @Nullable LocalDate from;

  @Option(names = "--to", paramLabel = "DATE", description = "The last date of the range.")
  private @Nullable LocalDate to;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Spark's master. Default: spark-submit's, or all local cores.")
  private @Nullable String master;

  @Option(
      names = "--max-failed",
      paramLabel = "FRACTION",
      description = "The share of a date's portfolios that may fail with exit code 0. Default: 0.")
  private String maxFailed = "0";

  @Override
  public Integer call() throws IOException {
    requireOneWayOfDating();
    if (output.isBlank()) {
      throw new InputException("--output is empty; give the folder for the result tables");
    }
    double allowed = maxFailed();
    VectorModule.load();
    PrintWriter err = spec.commandLine().getErr();
    RunResult result;
    try (OrderlyStop stop = new OrderlyStop();
        LazySpark spark = new LazySpark(master, "tranchery")) {
      RunRequest request = new RunRequest(input.loadJob(), output, asOf, from, to, allowed);
      Book book = input.openBook(request.job());
      try (ProgressLine progress = ProgressLine.on(err)) {
        Runner runner = new Runner(book, request, spark, progress);
        List<LocalDate> dates = runner.dates();
        book.warnings().forEach(progress::warn);
        result = runner.run(dates);
        for (String file : result.strangers()) {
          progress.warn(file + " is not Tranchery's; it was kept, and queries may read it");
        }
      }
      new RunSummary(spec.commandLine().getOut(), request.job(), output).print(result);
    }
    ClassArchive.saveIfAsked(err);
    return result.days().stream().anyMatch(RunResult.Day::tooManyFailed) ? Exit.FAILURES : Exit.OK;
  }

  private void requireOneWayOfDating() {
    if (asOf != null && (from != null || to != null)) {
      throw new InputException("give either --as-of, or --from and --to, but not both");
    }
    if ((from == null) != (to == null)) {
      throw new InputException("--from and --to go together; for one date, give --as-of");
    }
    if (from != null && to != null && from.isAfter(to)) {
      throw new InputException("--from " + from + " is after --to " + to);
    }
  }

  private double maxFailed() {
    String problem =
        "--max-failed is %s, but must be a fraction from 0 to 1, such as 0.05 or 5%%"
            .formatted(InputText.quote(maxFailed));
    try {
      double share = new BigDecimal(maxFailed.strip().replaceFirst("%$", "e-2")).doubleValue();
      if (share < 0 || share > 1) {
        throw new InputException(problem);
      }
      return share;
    } catch (NumberFormatException e) {
      throw new InputException(problem, e);
    }
  }
}
