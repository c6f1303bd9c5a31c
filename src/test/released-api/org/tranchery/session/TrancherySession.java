package org.tranchery.session;

import java.io.IOException;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The released signatures; see {@link org.tranchery.Tranchery}. */
public final class TrancherySession {
  private TrancherySession() {}

  public static native TrancherySession on(SparkSession session);

  public native TrancherySession withTable(String table, Dataset<Row> rows);

  public native TrancherySession withTable(String table, String catalogName);

  public native TrancherySession withFile(String table, String path);

  public native TrancherySession withJob(String json);

  public native TrancherySession withOption(String flag, String value);

  public native Results run() throws IOException;

  public static final class Results implements AutoCloseable {
    private Results() {}

    public native Dataset<Row> table(String name);

    public native String runId();

    public native long failedPortfolios();

    public native List<String> warnings();

    @Override
    public native void close();
  }
}
