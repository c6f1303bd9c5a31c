package org.tranchery.cli;

import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.Book;
import org.tranchery.check.InputException;
import org.tranchery.job.Job;
import org.tranchery.spark.Scratch;
import org.tranchery.spark.SparkHost;
import org.tranchery.spark.SparkSetup;
import org.tranchery.spark.catalog.GivenTable;
import org.tranchery.spark.catalog.SparkTables;
import org.tranchery.table.text.ReadOptions;
import org.tranchery.table.text.ReadOptions.DateOrder;
import org.tranchery.table.text.ReadOptions.DecimalMark;
import org.tranchery.text.InputText;
import org.tranchery.text.Labelled;
import picocli.CommandLine.Option;

/** The flags that say what to read, and how where a file leaves it open. */
final class InputOptions {
  /** Puts the seldom needed flags at the end of the help. */
  private static final int LAST = 1;

  @Option(
      names = "--input",
      paramLabel = "DIR",
      description =
          "The folder of input tables; any Hadoop path. Not needed if the job names every table.")
  private @Nullable String input;

  @Option(
      names = "--job",
      paramLabel = "FILE",
      description = "The job file. Default: gaussian, double_t and student_t.")
  private @Nullable String job;

  @Option(
      names = "--decimal-mark",
      order = LAST,
      paramLabel = "point|comma",
      description = "Settles numbers such as 1,000. Default: as each file shows.")
  private @Nullable String decimalMark;

  @Option(
      names = "--date-order",
      order = LAST,
      paramLabel = "dmy|mdy|ymd",
      description = "Settles dates such as 03/04/2026. Default: as each file shows.")
  private @Nullable String dateOrder;

  @Option(
      names = "--encoding",
      order = LAST,
      paramLabel = "NAME",
      description = "Of CSV files that are neither UTF-8 nor UTF-16. Default: Windows-1252.")
  private @Nullable String encoding;

  @Option(
      names = "--time-zone",
      order = LAST,
      paramLabel = "ZONE",
      description =
          "In which Parquet timestamps, and times written in UTC, are dated. Default: the zone that each file names.")
  private @Nullable String timeZone;

  @Option(
      names = "--scratch",
      order = LAST,
      paramLabel = "DIR",
      description =
          "For the temporary files of catalog tables; every executor must see it. Default: a local folder under a local master, else your home on the cluster's file system.")
  private @Nullable String scratch;

  Scratch newScratch(SparkHost spark) {
    return new Scratch(spark, scratch);
  }

  boolean hasJobFile() {
    return job != null;
  }

  Job loadJob(SparkHost spark) {
    return job == null ? Job.DEFAULT : Book.readJob(spark.hadoop(), SparkSetup.shippedFile(job));
  }

  Book openBook(Job job, SparkHost spark, Scratch copies, Map<String, GivenTable> given) {
    if (input == null && job.inputs().isEmpty() && given.isEmpty()) {
      throw new InputException(
          "--input is missing; give the folder of input tables, or name each table under the job key inputs");
    }
    ReadOptions options =
        new ReadOptions(
            choice("--decimal-mark", decimalMark, DecimalMark.values()),
            choice("--date-order", dateOrder, DateOrder.values()),
            known(
                "--encoding",
                encoding,
                name -> Charset.forName(name).name(),
                "windows-1251, GBK or Shift_JIS"),
            known("--time-zone", timeZone, ZoneId::of, "UTC, Europe/Paris or +01:00"));
    return Book.open(spark.hadoop(), input, options, job, new SparkTables(spark, copies, given));
  }

  private static <E extends Labelled> @Nullable E choice(
      String flag, @Nullable String typed, E[] choices) {
    if (typed == null) {
      return null;
    }
    String labels = Arrays.stream(choices).map(Labelled::label).collect(Collectors.joining(" or "));
    return Arrays.stream(choices)
        .filter(choice -> choice.label().equalsIgnoreCase(typed))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    flag + " is " + InputText.quote(typed) + " but must be " + labels));
  }

  private static <T> @Nullable T known(
      String flag, @Nullable String typed, Function<String, T> lookUp, String examples) {
    try {
      return typed == null ? null : lookUp.apply(typed);
    } catch (IllegalArgumentException | DateTimeException e) {
      throw new InputException(
          "%s %s is unknown; examples: %s"
              .formatted(flag, InputText.quote(String.valueOf(typed)), examples),
          e);
    }
  }
}
