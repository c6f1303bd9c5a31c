package org.tranchery.spark.run;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.tranchery.book.Book;
import org.tranchery.check.InputException;
import org.tranchery.job.Job;
import org.tranchery.job.Product;
import org.tranchery.job.file.JobFile;
import org.tranchery.job.result.RunRow;
import org.tranchery.spark.SparkHost;
import org.tranchery.spark.input.SparkInput;
import org.tranchery.spark.run.RunResult.Day;
import org.tranchery.store.Publication;

/** One run: computes every date asked for in one Spark application, then publishes them all. */
public record Runner(
    Book book, RunRequest request, SparkHost spark, Progress progress, Consumer<String> warn) {

  /** Finds the dates; after this the book knows its warnings. */
  public List<LocalDate> dates() {
    progress.step("Reading the input");

    List<LocalDate> dates =
        book.dates(
            new SparkInput(spark), request.job(), request.asOf(), request.from(), request.to());
    LocalDate earlier = request.explainFrom();
    if (earlier != null) {
      if (!earlier.isBefore(dates.get(0))) {
        throw new InputException(
            "--explain-from " + earlier + " must be before the date being run, " + dates.get(0));
      }
      book.surveyEarlier(earlier, request.job(), new SparkInput(spark));
    }
    return dates;
  }

  public RunResult run(List<LocalDate> dates, String output) throws IOException {
    try (Publication publication = Publication.begin(spark.hadoop(), output)) {
      publication.removeStaleStaging();
      List<Day> days = new ArrayList<>();
      for (LocalDate date : dates) {
        days.add(stage(date, publication));
      }
      progress.step("Publishing");
      List<String> strangers = publication.publish();
      return new RunResult(
          publication.runId(), publication.location(), publication.address(), days, strangers);
    }
  }

  private Day stage(LocalDate date, Publication publication) throws IOException {
    Instant start = Instant.now();
    progress.step("Starting Spark");
    JavaSparkContext context = spark.get();
    progress.step("Reading the book of " + date);
    Job job = request.job();
    LocalDate earlier = request.explainFrom();
    SparkInput input = new SparkInput(spark);
    DateRun.Outcome outcome =
        new DateRun(context, new Planner.OfJob(job), progress, warn, date)
            .compute(
                earlier == null
                    ? input.load(book.join(date, job))
                    : input.loadMove(book.join(earlier, job), book.join(date, job)),
                publication.area(spark.hadoop(), date));
    RunRow run = describe(date, outcome, start, context);
    publication.stage(date, outcome.manifest().files(), run);
    return new Day(date, run, outcome.manifest().tally());
  }

  private RunRow describe(
      LocalDate date, DateRun.Outcome outcome, Instant start, JavaSparkContext context) {
    Manifest manifest = outcome.manifest();
    long failed = manifest.failedPortfolios();
    return new RunRow(
        RunRow.Status.of(failed, outcome.portfolios(), request.maxFailed()).label(),
        outcome.portfolios(),
        failed,
        request.maxFailed(),
        outcome.tasks(),
        manifest.tally().failures(),
        manifest.tally().prices(),
        manifest.tally().pricesWithWarning(),
        start,
        Instant.now(),
        manifest.seconds(),
        Product.version(),
        Product.FORMAT_VERSION,
        context.version(),
        context.appName(),
        context.sc().applicationId(),
        JobFile.toJson(request.job()),
        Stream.of(date, request.explainFrom())
            .filter(Objects::nonNull)
            .flatMap(read -> book.files(read).stream())
            .distinct()
            .toList(),
        Stream.concat(book.warnings().stream(), outcome.warnings().stream()).toList(),
        manifest.kernelLanes() > 1 ? "vector" : "scalar",
        manifest.kernelLanes());
  }
}
