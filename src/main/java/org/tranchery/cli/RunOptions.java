package org.tranchery.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.Book;
import org.tranchery.check.InputException;
import org.tranchery.job.Job;
import org.tranchery.job.file.JobFile;
import org.tranchery.spark.Scratch;
import org.tranchery.spark.SparkHost;
import org.tranchery.spark.catalog.CatalogOutput;
import org.tranchery.spark.catalog.GivenTable;
import org.tranchery.spark.run.Progress;
import org.tranchery.spark.run.RunRequest;
import org.tranchery.spark.run.RunResult;
import org.tranchery.spark.run.Runner;
import org.tranchery.text.InputText;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The flags of a run, and the run that they ask for, on the command line or in a session. */
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
public final class RunOptions {
  @Mixin private InputOptions input;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "The folder of result tables; any Hadoop path. The run replaces its own dates.")
  @Nullable String output;

  @Option(
      names = "--output-catalog",
      paramLabel = "NAME",
      description = "A namespace of Iceberg or Delta tables for the results, such as risk.results.")
  @Nullable String outputCatalog;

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
      names = "--explain-from",
      paramLabel = "DATE",
      description = "Writes pnl_explain: why each position's value has changed since this date.")
  private @Nullable LocalDate explainFrom;

  @Option(
      names = "--max-failed",
      paramLabel = "FRACTION",
      description = "The share of a date's portfolios that may fail with exit code 0. Default: 0.")
  private String maxFailed = "0";

  /** The values are by flag, without its dashes. */
  public static RunOptions of(Map<String, String> values) {
    RunOptions options = new RunOptions();
    try {
      Main.withConventions(new CommandLine(options))
          .parseArgs(
              values.entrySet().stream()
                  .map(flag -> "--" + flag.getKey() + "=" + flag.getValue())
                  .toArray(String[]::new));
    } catch (ParameterException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
    return options;
  }

  /** Every flag, without its dashes. */
  public static List<String> names() {
    return new CommandLine(new RunOptions())
        .getCommandSpec().options().stream().map(flag -> flag.longestName().substring(2)).toList();
  }

  public Scratch newScratch(SparkHost spark) {
    return input.newScratch(spark);
  }

  /** The job that this JSON describes, or else the job file's. */
  public Job loadJob(SparkHost spark, @Nullable String json) {
    if (json != null && input.hasJobFile()) {
      throw new InputException("the job is given both as a file and by its keys; give one of them");
    }
    return json == null
        ? input.loadJob(spark)
        : JobFile.parse(json.getBytes(StandardCharsets.UTF_8), "job");
  }

  /**
   * Computes every date and publishes it.
   *
   * @param results where the files stay if there is no {@code --output}
   */
  public RunResult run(
      SparkHost spark,
      Job job,
      Map<String, GivenTable> given,
      Scratch results,
      Progress progress,
      Consumer<String> warn)
      throws IOException {
    requireOneWayOfDating();
    if (output != null && output.isBlank()) {
      throw new InputException("--output is empty; give the folder for the result tables");
    }
    RunRequest request = new RunRequest(job, asOf, from, to, explainFrom, maxFailed());
    try (Scratch copies = newScratch(spark)) {
      Book book = input.openBook(job, spark, copies, given);
      Runner runner = new Runner(book, request, spark, progress, warn);
      List<LocalDate> dates = runner.dates();
      book.warnings().forEach(warn);
      CatalogOutput catalog =
          outputCatalog == null ? null : CatalogOutput.open(spark, outputCatalog);
      RunResult result = runner.run(dates, output != null ? output : results.child("results"));
      for (String file : result.strangers()) {
        warn.accept(file + " is not Tranchery's; it was kept, and queries may read it");
      }
      if (catalog != null) {
        progress.step("Publishing to " + catalog);
        catalog.publish(result.address(), result.runId(), dates);
      }
      return result;
    }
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
