package org.tranchery.store;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.filter2.predicate.FilterApi;
import org.apache.parquet.io.api.Binary;
import org.tranchery.check.InputException;
import org.tranchery.job.Product;
import org.tranchery.job.result.ResultTable;
import org.tranchery.job.result.RunRow;

/**
 * The tables that one run published for one date. Rows come in no set order. If another run
 * replaces the date meanwhile, reading fails rather than mix the two.
 */
public final class PublishedDate {
  private final OutputFolder folder;
  private final LocalDate asOf;
  private final FileStatus runsFile;
  private final RunRow run;

  PublishedDate(OutputFolder folder, LocalDate asOf, FileStatus runsFile) throws IOException {
    this.folder = folder;
    this.asOf = asOf;
    this.runsFile = runsFile;
    List<Object> rows = new ArrayList<>();
    new ResultFileReader(folder.files(), runsFile)
        .read(ResultTable.RUNS, FilterCompat.NOOP, rows::add);
    this.run = (RunRow) rows.get(0);
    if (run.formatVersion() > Product.FORMAT_VERSION) {
      throw new InputException(
          "the results of %s are in format %s, from Tranchery %s; this release reads up to format %s"
              .formatted(asOf, run.formatVersion(), run.productVersion(), Product.FORMAT_VERSION));
    }
  }

  public LocalDate asOf() {
    return asOf;
  }

  public String runId() {
    return OutputFolder.runOf(runsFile).orElseThrow();
  }

  public RunRow run() {
    return run;
  }

  public boolean hasRows(ResultTable table) throws IOException {
    for (FileStatus part : folder.parts(table, asOf, runId())) {
      if (new ResultFileReader(folder.files(), part).hasRows()) {
        return true;
      }
    }
    return false;
  }

  /** Streams a table's rows. */
  public <T> void read(Class<T> rowType, Consumer<? super T> sink) throws IOException {
    read(rowType, Set.of(), sink);
  }

  /** Streams the rows of some portfolios, skipping the pages of others; empty means all. */
  public <T> void read(Class<T> rowType, Collection<String> portfolioIds, Consumer<? super T> sink)
      throws IOException {
    ResultTable table = ResultTable.of(rowType);
    FilterCompat.Filter filter =
        portfolioIds.isEmpty() || table == ResultTable.RUNS
            ? FilterCompat.NOOP
            : only(portfolioIds);
    for (FileStatus part : folder.parts(table, asOf, runId())) {
      new ResultFileReader(folder.files(), part)
          .read(table, filter, row -> sink.accept(rowType.cast(row)));
    }
    requireStillPublished();
  }

  /** Copies the run's files to the same places in another folder. */
  public void copyTo(Configuration hadoop, String location) throws IOException {
    OutputFolder copy = OutputFolder.at(hadoop, location);
    for (ResultTable table : ResultTable.values()) {
      for (FileStatus part : folder.parts(table, asOf, runId())) {
        Path target = new Path(copy.partition(table, asOf), part.getPath().getName());
        FileUtil.copy(folder.files(), part.getPath(), copy.files(), target, false, hadoop);
      }
    }
    requireStillPublished();
  }

  private void requireStillPublished() throws IOException {
    if (!folder.files().exists(runsFile.getPath())) {
      throw new IOException("another run replaced " + asOf + " while it was read; try again");
    }
  }

  private static FilterCompat.Filter only(Collection<String> portfolioIds) {
    Set<Binary> ids = portfolioIds.stream().map(Binary::fromString).collect(Collectors.toSet());
    return FilterCompat.get(FilterApi.in(FilterApi.binaryColumn("portfolio_id"), ids));
  }
}
