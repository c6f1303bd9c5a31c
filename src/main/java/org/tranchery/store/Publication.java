package org.tranchery.store;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.tranchery.check.InputException;
import org.tranchery.job.result.ResultTable;
import org.tranchery.job.result.RunRow;
import org.tranchery.table.Storage;

/**
 * One run's results on their way into an output folder. Every date is staged before any is moved,
 * and a move that fails is undone, so a run that reports an error has changed nothing.
 */
public final class Publication implements AutoCloseable {
  private final OutputFolder output;
  private final StagingFolder staging;
  private final Lease lease;
  private final List<Path> createdFolders;
  private final Map<LocalDate, List<StagedFile>> staged = new TreeMap<>();

  public static Publication begin(Configuration hadoop, String location) throws IOException {
    return new Publication(OutputFolder.at(hadoop, location), RunProcess.CURRENT);
  }

  Publication(OutputFolder output, RunProcess owner) throws IOException {
    this.output = output;
    this.createdFolders = missingFolders(output);
    Recovery.settleIfNeeded(output);
    this.staging = new StagingFolder(output, RunId.next(), owner);
    try {
      this.lease = new Lease(staging);
    } catch (IOException e) {
      throw new IOException("cannot write to " + output + ": " + e.getMessage(), e);
    }
  }

  public String runId() {
    return staging.runId();
  }

  public String location() {
    return output.toString();
  }

  /** The output folder with its file system, even if that is the local one. */
  public String address() {
    return output.root().toString();
  }

  /** Frees the room that killed runs took up. */
  public void removeStaleStaging() throws IOException {
    Recovery.removeAbandoned(lease);
  }

  public StagingArea area(Configuration hadoop, LocalDate date) {
    return new StagingArea(new Storage(hadoop), staging.staged().root().toString(), runId(), date);
  }

  /**
   * Completes a date with its file of the runs table, and a file for each table that has no rows.
   */
  public void stage(LocalDate date, List<StagedFile> files, RunRow run) throws IOException {
    for (StagedFile file : files) {
      if (!output.files().exists(file.in(staging.staged(), date))) {
        throw new IOException(
            "files that executors wrote are missing from "
                + output
                + "; the driver and every executor must see the same output folder");
      }
    }
    List<StagedFile> all = new ArrayList<>(files);
    try (TableWriters writers = new TableWriters(staging.staged(), date, runId(), "driver")) {
      for (ResultTable table : ResultTable.values()) {
        if (files.stream().noneMatch(file -> file.table() == table)) {
          writers.open(table);
        }
      }
      writers.write(run);
      all.addAll(writers.files());
    }
    staged.put(date, all);
  }

  /**
   * Moves every staged date into place.
   *
   * @return other people's files in the partitions, which queries would read with the results
   */
  public List<String> publish() throws IOException {
    List<String> foreignFiles = foreignFiles();
    lease.lock();
    Recovery.settleOthers(lease);
    List<DateSwap> begun = new ArrayList<>();
    try {
      for (Map.Entry<LocalDate, List<StagedFile>> date : staged.entrySet()) {
        DateSwap swap = new DateSwap(lease, staging, date.getKey());
        begun.add(swap);
        swap.apply(date.getValue());
      }
    } catch (IOException | RuntimeException failure) {
      undo(begun, failure);
      throw failure;
    }
    try {
      for (DateSwap swap : begun) {
        swap.settle();
      }
    } catch (IOException e) {
      // Every date has its runs file, so the next command settles it the same way.
    }
    return foreignFiles;
  }

  @Override
  public void close() {
    lease.close();
    try {
      for (Path folder : createdFolders) {
        output.deleteIfEmpty(folder);
      }
    } catch (IOException e) {
      // An empty folder is harmless.
    }
  }

  private void undo(List<DateSwap> begun, Exception failure) throws IOException {
    try {
      for (int i = begun.size() - 1; i >= 0; i--) {
        begun.get(i).undo();
      }
    } catch (IOException | RuntimeException e) {
      throw new IOException(
          failure.getMessage()
              + "; the earlier results are safe, and the next command on "
              + output
              + " completes or undoes this run",
          failure);
    }
  }

  private List<String> foreignFiles() throws IOException {
    List<String> found = new ArrayList<>();
    for (LocalDate date : staged.keySet()) {
      for (ResultTable table : ResultTable.values()) {
        for (FileStatus entry : output.list(output.partition(table, date))) {
          String name = entry.getPath().getName();
          if (OutputFolder.runOf(entry).isEmpty()
              && !name.startsWith("_")
              && !name.startsWith(".")) {
            found.add(output.describe(entry.getPath()));
          }
        }
      }
    }
    return found;
  }

  /** The output folder and those of its parents that do not exist yet, deepest first. */
  private static List<Path> missingFolders(OutputFolder output) throws IOException {
    List<Path> missing = new ArrayList<>();
    Path folder = output.root();
    for (; !folder.isRoot() && !output.files().exists(folder); folder = folder.getParent()) {
      missing.add(folder);
    }
    if (!output.files().getFileStatus(folder).isDirectory()) {
      throw new InputException(
          "--output must be a folder, but " + output.describe(folder) + " is a file");
    }
    return missing;
  }
}
