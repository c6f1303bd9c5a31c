package org.tranchery.session;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.row.InputTable;
import org.tranchery.cli.ErrorMessages;
import org.tranchery.cli.RunOptions;
import org.tranchery.job.Job;
import org.tranchery.job.result.ResultTable;
import org.tranchery.spark.LiveSpark;
import org.tranchery.spark.Scratch;
import org.tranchery.spark.SparkHost;
import org.tranchery.spark.catalog.GivenTable;
import org.tranchery.spark.catalog.ResultFrames;
import org.tranchery.spark.run.Progress;
import org.tranchery.spark.run.RunResult;
import org.tranchery.text.InputText;
import org.tranchery.text.Labelled;

/**
 * Runs a job on the caller's Spark session, with the checks, tasks and digits of the {@code run}
 * command. It never exits the JVM, stops Spark or changes a setting. Each method returns a new
 * object, so one can be shared between threads, and run again.
 */
public final class TrancherySession {
  private final SparkSession session;
  private final Map<String, GivenTable> tables;
  private final Map<String, String> options;
  private final @Nullable String job;

  private TrancherySession(
      SparkSession session,
      Map<String, GivenTable> tables,
      Map<String, String> options,
      @Nullable String job) {
    this.session = session;
    this.tables = tables;
    this.options = options;
    this.job = job;
  }

  /** A run with no tables yet, and the default job. The session must be a classic one. */
  public static TrancherySession on(SparkSession session) {
    return new TrancherySession(Objects.requireNonNull(session), Map.of(), Map.of(), null);
  }

  /** Takes an input table, such as {@code obligors}, from these rows. */
  public TrancherySession withTable(String table, Dataset<Row> rows) {
    return withSource(table, new GivenTable.OfRows(Objects.requireNonNull(rows)));
  }

  /** Takes an input table from a table or view of the session's catalogs. */
  public TrancherySession withTable(String table, String catalogName) {
    return withSource(table, new GivenTable.InCatalog(Objects.requireNonNull(catalogName)));
  }

  /** Takes an input table from a file or folder at any Hadoop path. */
  public TrancherySession withFile(String table, String path) {
    return withSource(table, new GivenTable.AtPath(Objects.requireNonNull(path)));
  }

  /** Sets the job, as the text of a job file. */
  public TrancherySession withJob(String json) {
    return new TrancherySession(session, tables, options, Objects.requireNonNull(json));
  }

  /** Sets a flag of the {@code run} command, named without its dashes: {@code as-of}, say. */
  public TrancherySession withOption(String flag, String value) {
    requireOneOf(RunOptions.names(), flag, "option");
    return new TrancherySession(session, tables, with(options, flag, value), job);
  }

  /**
   * Runs the job. A portfolio that fails is a row of the {@code failures} table, not an exception.
   *
   * @throws IllegalArgumentException for a bad option, job or table; nothing was written
   * @throws IOException if storage failed
   */
  public Results run() throws IOException {
    return run((step, done, total) -> {});
  }

  Results run(Progress progress) throws IOException {
    Scratch scratch = null;
    try {
      SparkHost spark = new LiveSpark(session);
      RunOptions flags = RunOptions.of(options);
      scratch = flags.newScratch(spark);
      List<String> warnings = new ArrayList<>();
      Job loaded = flags.loadJob(spark, job);
      RunResult result = flags.run(spark, loaded, tables, scratch, progress, warnings::add);
      Results results = new Results(session, loaded, result, warnings, scratch);
      scratch = null; // The results own it now.
      return results;
    } catch (Exception e) { // Scala throws checked exceptions undeclared.
      Optional<String> mistake = ErrorMessages.mistakeBehind(e);
      if (mistake.isPresent()) {
        throw new IllegalArgumentException(mistake.get(), e);
      }
      if (e instanceof UncheckedIOException unchecked) {
        throw Objects.requireNonNull(unchecked.getCause());
      }
      throw e;
    } finally {
      if (scratch != null) {
        scratch.close();
      }
    }
  }

  /**
   * A run's result tables. They are read from the files of the option {@code output}, or else from
   * temporary ones, which last until this is closed or the JVM exits.
   */
  public static final class Results implements AutoCloseable {
    private final SparkSession session;
    final Job job;
    final RunResult run;
    private final List<String> warnings;
    private final Scratch scratch;

    private Results(
        SparkSession session, Job job, RunResult run, List<String> warnings, Scratch scratch) {
      this.session = session;
      this.job = job;
      this.run = run;
      this.warnings = List.copyOf(warnings);
      this.scratch = scratch;
    }

    /** A result table, such as {@code tranche_prices}, with {@code as_of} as its last column. */
    public Dataset<Row> table(String name) {
      requireOneOf(labels(ResultTable.values()), name, "result table");
      return new ResultFrames(session, run.address(), run.runId())
          .read(
              ResultTable.named(name).orElseThrow(),
              run.days().stream().map(RunResult.Day::asOf).toList());
    }

    /** The {@code run_id} of every row. */
    public String runId() {
      return run.runId();
    }

    /** How many portfolios have a row in {@code failures}, summed over the dates. */
    public long failedPortfolios() {
      return run.days().stream().mapToLong(day -> day.run().failedPortfolios()).sum();
    }

    /** What the command line would have printed as warnings. */
    public List<String> warnings() {
      return warnings;
    }

    /** Deletes the temporary files. What was published by an option stays. */
    @Override
    public void close() {
      scratch.close();
    }
  }

  static List<String> labels(Labelled[] values) {
    return Stream.of(values).map(Labelled::label).toList();
  }

  private TrancherySession withSource(String table, GivenTable source) {
    requireOneOf(labels(InputTable.values()), table, "input table");
    return new TrancherySession(session, with(tables, table, source), options, job);
  }

  private static void requireOneOf(List<String> known, String name, String kind) {
    if (!known.contains(name)) {
      throw new IllegalArgumentException(
          "there is no %s %s; the names are %s"
              .formatted(kind, InputText.quote(name), String.join(", ", known)));
    }
  }

  private static <V> Map<String, V> with(Map<String, V> map, String key, V value) {
    Map<String, V> more = new TreeMap<>(map);
    more.put(key, Objects.requireNonNull(value));
    return more;
  }
}
