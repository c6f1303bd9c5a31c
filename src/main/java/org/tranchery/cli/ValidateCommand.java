package org.tranchery.cli;

import java.io.PrintWriter;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.Book;
import org.tranchery.book.InputsGuess;
import org.tranchery.book.Validation;
import org.tranchery.check.InputException;
import org.tranchery.job.Job;
import org.tranchery.job.file.JobFile;
import org.tranchery.job.result.ResultRow.Failure;
import org.tranchery.spark.LazySpark;
import org.tranchery.spark.Scratch;
import org.tranchery.spark.input.SparkInput;
import org.tranchery.text.InputText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "validate",
    description = "Finds what a run would find wrong with the input, without pricing.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class ValidateCommand implements Callable<Integer> {
  private static final int MOST_FINDINGS = 100_000;

  @Spec private CommandSpec spec;
  @Mixin private InputOptions input;

  @Option(
      names = "--as-of",
      paramLabel = "DATE",
      description = "The date to check. Default: the latest in market.")
  private @Nullable LocalDate asOf;

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "The most findings to print. Default: ${DEFAULT-VALUE}.")
  private int limit = 1_000;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Spark's master, for a large book. Default: all local cores.")
  private @Nullable String master;

  @Override
  public Integer call() {
    if (limit < 1 || limit > MOST_FINDINGS) {
      throw new InputException("--limit %s must be from 1 to %s".formatted(limit, MOST_FINDINGS));
    }
    PrintWriter out = spec.commandLine().getOut();
    try (LazySpark spark = new LazySpark(master, "tranchery validate");
        Scratch copies = input.newScratch(spark)) {
      Job job = input.loadJob(spark);
      Book book = input.openBook(job, spark, copies, Map.of());
      SparkInput reader = new SparkInput(spark);
      boolean anyDate = asOf == null && book.isUndated(reader);
      PrintWriter err = spec.commandLine().getErr();
      LocalDate date;
      try {
        date = book.dates(reader, job, anyDate ? Book.ANY_DATE : asOf, null, null).get(0);
      } catch (InputException e) {
        int exit = ErrorMessages.stopped(e, err);
        suggest(book.guessInputs(job, asOf), out, err);
        return exit;
      }
      Validation found = reader.validate(book.join(date, job), job, limit);
      List<String> listed =
          found.findings().stream().map(finding -> finding.example().message()).toList();
      book.warnings().stream()
          .filter(warning -> !listed.contains(warning))
          .forEach(warning -> err.println("warning: " + Printable.text(warning)));
      found
          .work()
          .warning(Runtime.getRuntime().availableProcessors())
          .ifPresent(warning -> err.println("warning: " + Printable.text(warning)));
      found.findings().forEach(finding -> out.println(Printable.text(line(finding))));
      if (found.hasMoreFindings()) {
        out.println("... and more; raise --limit to see them.");
      }
      out.println((anyDate ? "" : date + ": ") + summary(found));
      if (anyDate) {
        out.println(
            "There is no market table to take a date from, so run needs --as-of. Any maturities were checked as of today.");
      }
      return found.failures() == 0 ? Exit.OK : Exit.FAILURES;
    }
  }

  /** Only the block goes to standard output, so that it can be saved as it is. */
  private static void suggest(InputsGuess guess, PrintWriter out, PrintWriter err) {
    if (guess.inputs().isEmpty()) {
      return;
    }
    err.println();
    err.println(
        "This is a guess from the headings, and was not applied. Check it, replace any \"?\", and paste it into the job file:");
    err.flush();
    JobFile.inputsBlock(guess.inputs()).lines().map(Printable::text).forEach(out::println);
    out.flush();
    guess.notes().forEach(note -> err.println("note: " + Printable.text(note)));
  }

  private static String line(Validation.Finding finding) {
    Failure failure = finding.example();
    boolean warning = failure.code().equals(Validation.WARNING);
    StringBuilder about = new StringBuilder(warning ? "" : failure.code());
    if (failure.portfolioId() != null) {
      about
          .append(warning ? "portfolio " : ", portfolio ")
          .append(InputText.quote(failure.portfolioId()));
    }
    if (finding.portfolios() > 1) {
      about.append(String.format(Locale.ROOT, " and %,d more", finding.portfolios() - 1));
    }
    if (failure.model() != null) {
      about.append(", model ").append(InputText.quote(failure.model()));
    }
    return "%s: %s [%s]"
        .formatted(
            Objects.toString(failure.source(), warning ? "warning" : "input"),
            failure.message(),
            about);
  }

  private static String summary(Validation found) {
    String portfolios =
        String.format(
            Locale.ROOT, "%,d portfolio%s", found.portfolios(), found.portfolios() == 1 ? "" : "s");
    List<String> outcomes = new ArrayList<>();
    if (found.failedPortfolios() > 0) {
      outcomes.add(String.format(Locale.ROOT, "%,d would fail", found.failedPortfolios()));
    } else if (found.failures() > 0) {
      outcomes.add("bad rows of no known portfolio would fail the run");
    }
    if (found.warnedPortfolios() > 0) {
      outcomes.add(
          String.format(
              Locale.ROOT, "%,d would be priced with a warning", found.warnedPortfolios()));
    }
    return portfolios
        + " checked; "
        + (outcomes.isEmpty() ? "nothing is wrong" : String.join("; ", outcomes))
        + ".";
  }
}
