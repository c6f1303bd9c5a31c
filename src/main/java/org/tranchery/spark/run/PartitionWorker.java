package org.tranchery.spark.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.TaskContext;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.assembly.BookEntry;
import org.tranchery.job.PoolRows;
import org.tranchery.job.Task;
import org.tranchery.job.result.ResultRow;
import org.tranchery.math.simd.Kernels;
import org.tranchery.share.Parts;
import org.tranchery.share.SharedValues;
import org.tranchery.store.StagingArea;
import org.tranchery.store.TableWriters;
import scala.Tuple2;

/**
 * Computes one partition's tasks, streams their rows into staged files and returns its {@link
 * Manifest} and its part of the {@link BookTotals}.
 *
 * @param rehearsed the tasks that were sent parts by {@link Rehearsals}
 * @param tasksDone for the progress line alone: retries may count twice
 */
record PartitionWorker(
    Planner planner,
    Set<TaskId> rehearsed,
    StagingArea area,
    TotalsStage totalsStage,
    LongAccumulator tasksDone)
    implements SharedStage.Worker {

  @Override
  public List<byte[]> run(Iterator<Tuple2<ShuffleKey, PackedEntry>> items, SharedValues shared)
      throws IOException {
    long start = System.nanoTime();
    Manifest manifest = new Manifest();
    BookTotals totals = new BookTotals();
    TableWriters writers = area.open(TaskContext.get().taskAttemptId());
    try (writers) {
      while (items.hasNext()) {
        Tuple2<ShuffleKey, PackedEntry> item = items.next();
        TaskId id = item._1().task();
        Sink sink = new Sink(writers, manifest.tally());
        compute(id, item._2().unpack(), shared, sink, totals);
        if (sink.failed) {
          manifest.addFailed(id);
        }
      }
    }
    manifest.finish(writers.files(), (System.nanoTime() - start) / 1e9, Kernels.ACTIVE.lanes());
    return totalsStage.send(manifest, totals);
  }

  private void compute(
      TaskId id, BookEntry entry, SharedValues shared, Sink sink, BookTotals totals) {
    if (id.index() <= 0) {
      entry.failures().forEach(sink);
      entry.marketRows().forEach(sink);
      Optional.ofNullable(entry.portfolio()).flatMap(PoolRows::summary).ifPresent(sink);
    }
    List<Task> tasks = planner.tasks(entry, shared);
    List<String> models = entry.hasPositions() ? planner.models() : List.of();
    for (int i = 0; i < Math.max(tasks.size(), models.size()); i++) {
      if (!id.covers(i)) {
        continue;
      }
      PositionFigures figures =
          i < models.size() ? new PositionFigures(entry, models.get(i)) : null;
      if (i < tasks.size()) {
        tasks
            .get(i)
            .run(
                rehearsed.contains(id) ? Rehearsals.received(id, shared) : Parts.NONE,
                figures == null ? sink : sink.andThen(figures));
        sink.requireWritten();
        tasksDone.add(1);
      }
      if (figures != null) {
        figures.addTo(totals);
      }
    }
  }

  private static final class Sink implements Consumer<ResultRow> {
    private final TableWriters writers;
    private final Tally tally;
    private boolean failed;
    private @Nullable RuntimeException broken;

    Sink(TableWriters writers, Tally tally) {
      this.writers = writers;
      this.tally = tally;
    }

    @Override
    public void accept(ResultRow row) {
      requireWritten();
      try {
        writers.write(row);
      } catch (IOException e) {
        broken = new UncheckedIOException(e);
      } catch (RuntimeException e) {
        broken = e;
      }
      requireWritten();
      tally.add(row);
      failed |= row instanceof ResultRow.Failure;
    }

    /** A full disk must break the run, even if a task takes it for a failure of its own. */
    void requireWritten() {
      if (broken != null) {
        throw broken;
      }
    }
  }
}
