package org.tranchery.spark.run;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.LongAccumulator;
import org.tranchery.book.assembly.BookEntry;
import org.tranchery.check.InputException;
import org.tranchery.job.Task;
import org.tranchery.spark.JavaSerialization;
import org.tranchery.store.StagingArea;
import scala.Tuple2;

/** Computes one date's book into staged files. Neither portfolios nor rows reach the driver. */
record DateRun(
    JavaSparkContext spark,
    Planner planner,
    Progress progress,
    Consumer<String> warn,
    LocalDate date) {

  record Outcome(long portfolios, long tasks, Manifest manifest, List<String> warnings) {}

  Outcome compute(JavaRDD<BookEntry> book, StagingArea area) {
    // On disk, because it is read a few times, in order, and would crowd the heap.
    JavaRDD<PackedEntry> entries = pack(book, planner).persist(StorageLevel.DISK_ONLY());
    try {
      BookCost cost = costOf(entries, cores());
      if (cost.portfolios() == 0) {
        throw new InputException("the portfolios table has no row that holds on " + date);
      }
      List<String> warnings = cost.work().warning(cores()).stream().toList();
      warnings.forEach(warn);
      return new Outcome(cost.portfolios(), cost.tasks(), price(entries, cost, area), warnings);
    } finally {
      if (!spark.sc().isStopped()) {
        entries.unpersist(false);
      }
    }
  }

  private Manifest price(JavaRDD<PackedEntry> entries, BookCost cost, StagingArea area) {
    int cores = cores(); // Again: more executors may have arrived.
    try (SharedStage stage = new SharedStage(entries, planner, cost, cores);
        Rehearsals rehearsals = new Rehearsals(stage)) {
      List<WorkItem> spread = Placement.toSpread(cost, cores);
      for (Task.Stage next : Task.Stage.values()) {
        List<WorkItem> items = spread.stream().filter(item -> item.parts(next) > 0).toList();
        if (!items.isEmpty()) {
          progress.step(step(next) + date);
          rehearsals.run(next, entries, items, planner, cores);
        }
      }
      LongAccumulator done = spark.sc().longAccumulator();
      progress.step("Pricing " + date, done::sum, cost.tasks());
      Placement placement = new Placement(cost, cores);
      Map<TaskId, List<Integer>> rehearsed = new HashMap<>();
      spread.forEach(item -> rehearsed.put(item.id(), List.of(placement.partitionOf(item.id()))));
      TotalsStage totals =
          new TotalsStage(cost.hasPositions() ? Math.min(cores, placement.partitions()) : 0, area);
      return totals
          .run(
              stage.run(
                  place(entries, placement),
                  placement.partitions(),
                  rehearsals.sentTo(rehearsed),
                  new PartitionWorker(planner, Set.copyOf(rehearsed.keySet()), area, totals, done)))
          .withSeconds(rehearsals.seconds());
    }
  }

  private static String step(Task.Stage stage) {
    return switch (stage) {
      case GRID -> "Scanning the largest fits of ";
      case FIT -> "Fitting the largest portfolios of ";
      case DATES -> "Pricing the largest portfolios of ";
    };
  }

  private static JavaRDD<PackedEntry> pack(JavaRDD<BookEntry> book, Planner planner) {
    return book.map(entry -> new PackedEntry(entry, planner));
  }

  private static BookCost costOf(JavaRDD<PackedEntry> entries, int cores) {
    byte[] merged =
        entries
            .mapPartitions(
                partition -> {
                  BookCost cost = new BookCost(cores);
                  partition.forEachRemaining(cost::add);
                  return List.of(JavaSerialization.pack(cost)).iterator();
                })
            .fold(
                JavaSerialization.pack(new BookCost(cores)),
                (a, b) ->
                    JavaSerialization.pack(
                        JavaSerialization.unpack(a, BookCost.class)
                            .merge(JavaSerialization.unpack(b, BookCost.class))));
    return JavaSerialization.unpack(merged, BookCost.class);
  }

  private static JavaPairRDD<ShuffleKey, PackedEntry> place(
      JavaRDD<PackedEntry> entries, Placement placement) {
    return entries.flatMapToPair(
        entry ->
            entry.items().stream()
                .map(
                    item ->
                        new Tuple2<>(
                            new ShuffleKey(placement.partitionOf(item.id()), item.id()), entry))
                .iterator());
  }

  /**
   * The cores that the application has, or has asked for. An open-ended request counts as 64
   * executors, and any as 2048 cores at most, so that partitions stay few.
   */
  private int cores() {
    SparkConf conf = spark.getConf();
    long executors =
        conf.getBoolean("spark.dynamicAllocation.enabled", false)
            ? conf.getInt("spark.dynamicAllocation.maxExecutors", 64)
            : conf.getInt("spark.executor.instances", 0);
    long asked =
        Math.max(
            executors * conf.getInt("spark.executor.cores", 1), conf.getInt("spark.cores.max", 0));
    return (int) Math.max(spark.defaultParallelism(), spark.isLocal() ? 1 : Math.min(asked, 2048));
  }
}
