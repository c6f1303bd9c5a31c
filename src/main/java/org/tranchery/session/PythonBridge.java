package org.tranchery.session;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.tranchery.book.row.InputTable;
import org.tranchery.cli.ErrorMessages;
import org.tranchery.cli.RunOptions;
import org.tranchery.job.file.JobFile;
import org.tranchery.job.result.ResultTable;
import org.tranchery.report.HtmlReport;
import org.tranchery.spark.LiveSpark;
import org.tranchery.spark.Scratch;
import org.tranchery.spark.run.RunResult;
import org.tranchery.store.PublishedDate;
import org.tranchery.store.ResultStore;

/**
 * One run for the Python package, which calls this through Py4J. A live session's class path is
 * fixed, so Python loads this class with a loader of its own, and can reach no static method.
 */
public final class PythonBridge {
  private final SparkSession session;
  private volatile boolean cancelled;

  public PythonBridge(SparkSession session) {
    this.session = session;
  }

  public List<String> inputTables() {
    return TrancherySession.labels(InputTable.values());
  }

  public List<String> resultTables() {
    return TrancherySession.labels(ResultTable.values());
  }

  public List<String> options() {
    return RunOptions.names();
  }

  public List<String> jobKeys() {
    return JobFile.JOB_KEYS;
  }

  public TrancherySession newRun() {
    return TrancherySession.on(session);
  }

  public TrancherySession.Results run(TrancherySession run) throws Stopped {
    return call(
        () ->
            run.run(
                (step, done, total) -> {
                  if (cancelled) {
                    throw new CancellationException("the run was cancelled");
                  }
                }));
  }

  /** Stops the run before its next step. One that has begun to publish finishes that. */
  public void cancel() {
    cancelled = true;
  }

  /** Whether the job named a table of a catalog. */
  public boolean readCatalog(TrancherySession.Results results) {
    return results.job.inputs().values().stream().anyMatch(input -> input.table() != null);
  }

  public Scratch newScratch(@Nullable String parent) throws Stopped {
    return call(() -> new Scratch(new LiveSpark(session), parent));
  }

  /** Copies a file of the driver's to where executors can read it, and returns that address. */
  public String upload(String local, Scratch scratch) throws Stopped {
    return call(
        () -> {
          Path file = localPath(local);
          Path copy = new Path(scratch.child(file.getName()));
          copy.getFileSystem(hadoop()).copyFromLocalFile(file, copy);
          return copy.toString();
        });
  }

  /** Copies the run's files, and no others, to a folder of the driver's. */
  public void download(TrancherySession.Results results, String local) throws Stopped {
    call(
        () -> {
          ResultStore store = ResultStore.open(hadoop(), results.run.address());
          for (RunResult.Day day : results.run.days()) {
            ownDate(store, results, day.asOf()).copyTo(hadoop(), localPath(local).toString());
          }
          return local;
        });
  }

  /** The page of one of the run's dates. */
  public byte[] report(TrancherySession.Results results, String asOf, List<String> portfolios)
      throws Stopped {
    return call(
        () -> {
          ResultStore store = ResultStore.open(hadoop(), results.run.address());
          LocalDate date = ownDate(store, results, LocalDate.parse(asOf)).asOf();
          return HtmlReport.of(store, date, portfolios).html();
        });
  }

  /** Whether a path with no scheme is one of this machine's. */
  public boolean pathsAreLocal() {
    return "file".equals(FileSystem.getDefaultUri(hadoop()).getScheme());
  }

  private static PublishedDate ownDate(
      ResultStore store, TrancherySession.Results results, LocalDate asOf) throws IOException {
    PublishedDate date = store.date(asOf);
    if (!date.runId().equals(results.runId())) {
      throw new IOException("another run has replaced " + asOf + " in " + results.run.location());
    }
    return date;
  }

  private Configuration hadoop() {
    return session.sessionState().newHadoopConf();
  }

  private static Path localPath(String absolute) {
    return new Path("file", null, absolute);
  }

  /** Libraries, and Spark's deserialisers, find classes and resources by the thread's loader. */
  private static <T> T call(Callable<T> work) throws Stopped {
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    thread.setContextClassLoader(PythonBridge.class.getClassLoader());
    try {
      return work.call();
    } catch (Exception | OutOfMemoryError e) {
      LoggerFactory.getLogger(PythonBridge.class).info("the run stopped", e);
      throw new Stopped(e);
    } finally {
      thread.setContextClassLoader(usual);
    }
  }

  /** Has the message that the command line would print, and no cause for PySpark to convert. */
  public static final class Stopped extends Exception {
    private static final long serialVersionUID = 1L;

    private final boolean mistake;

    private Stopped(Throwable error) {
      super(ErrorMessages.mistakeBehind(error).orElseGet(() -> ErrorMessages.fault(error)));
      mistake = ErrorMessages.mistakeBehind(error).isPresent();
    }

    public boolean isMistake() {
      return mistake;
    }
  }
}
