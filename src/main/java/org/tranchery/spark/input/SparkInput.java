package org.tranchery.spark.input;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.TaskCompletionListener;
import org.tranchery.book.BookJoin;
import org.tranchery.book.Validation;
import org.tranchery.book.Workers;
import org.tranchery.book.assembly.BookEntry;
import org.tranchery.book.assembly.Lookups;
import org.tranchery.book.assembly.Passes;
import org.tranchery.book.join.Outbox;
import org.tranchery.job.Job;
import org.tranchery.spark.JavaSerialization;
import scala.Tuple2;

/**
 * Spreads the reading of a book over executors. Portfolios, obligors and tranches are shuffled
 * once, by portfolio_id; quotes and shared pools go by way of {@link Outbox#answerRequests}.
 * Records travel as bytes or in a task's closure, because a cluster's Kryo cannot build them.
 *
 * @param spark called only when the work is too large for the driver
 */
public record SparkInput(Supplier<JavaSparkContext> spark) implements Workers {

  /** A partition's rows are held in memory. */
  private static final long PARTITION_ROWS = 200_000;

  private static final int MOST_PARTITIONS = 2_000;

  /** By the identity of a broadcast's bytes, so that an executor unpacks and indexes them once. */
  private static final Map<byte[], Lookups> UNPACKED = new WeakHashMap<>();

  @Override
  public <R extends Serializable> List<R> runAll(List<Work<R>> work, Class<R> type) {
    return distribute(work, 4 * spark.get().defaultParallelism())
        .map(piece -> JavaSerialization.pack(piece.run()))
        .collect()
        .stream()
        .map(bytes -> JavaSerialization.unpack(bytes, type))
        .toList();
  }

  public JavaRDD<BookEntry> load(BookJoin join) {
    if (join.rows() <= BookJoin.SMALL_BOOK_ROWS) {
      return spark.get().parallelize(List.of(0), 1).flatMap(only -> join.inPlace());
    }
    long wanted =
        Math.max(join.rows() / PARTITION_ROWS, Math.max(2, spark.get().defaultParallelism()));
    return load(join, (int) Math.min(MOST_PARTITIONS, wanted));
  }

  /**
   * The later book, in which each portfolio has its earlier self, and the portfolios that are gone.
   */
  public JavaRDD<BookEntry> loadMove(BookJoin earlier, BookJoin later) {
    LocalDate from = earlier.date();
    LocalDate to = later.date();
    JavaPairRDD<String, byte[]> before =
        byId(load(earlier).filter(entry -> entry.portfolioId() != null));
    JavaPairRDD<String, byte[]> after = byId(load(later));
    return before
        .cogroup(after, Math.max(before.getNumPartitions(), after.getNumPartitions()))
        .flatMap(
            group -> {
              List<BookEntry> entries = entries(group._2()._2());
              if (group._1().isEmpty()) {
                return entries.iterator();
              }
              BookEntry first = entries(group._2()._1()).stream().findFirst().orElse(null);
              return Stream.ofNullable(
                      BookEntry.between(from, first, to, entries.isEmpty() ? null : entries.get(0)))
                  .iterator();
            });
  }

  /** An entry of no portfolio has the empty key. */
  private static JavaPairRDD<String, byte[]> byId(JavaRDD<BookEntry> entries) {
    return entries.mapToPair(
        entry ->
            new Tuple2<>(Objects.toString(entry.portfolioId(), ""), JavaSerialization.pack(entry)));
  }

  private static List<BookEntry> entries(Iterable<byte[]> packed) {
    List<BookEntry> entries = new ArrayList<>();
    packed.forEach(bytes -> entries.add(JavaSerialization.unpack(bytes, BookEntry.class)));
    return entries;
  }

  /** What {@link #load} would find wrong. */
  public Validation validate(BookJoin join, Job job, int limit) {
    if (join.rows() <= BookJoin.SMALL_BOOK_ROWS) {
      return Validation.of(join.inPlace(), job, limit);
    }
    return validation(
        load(join)
            .mapPartitions(
                entries ->
                    List.of(JavaSerialization.pack(Validation.of(entries, job, limit))).iterator())
            .reduce(
                (one, other) -> JavaSerialization.pack(validation(one).merge(validation(other)))));
  }

  /** The shuffled rows are read once for each of the join's passes, and then to assemble. */
  JavaRDD<BookEntry> load(BookJoin join, int partitions) {
    HashPartitioner byNumber = new HashPartitioner(partitions);
    JavaPairRDD<Integer, byte[]> packets = pack(join, false, partitions);
    if (!join.sources(true).isEmpty()) {
      packets =
          pack(join, true, partitions)
              .partitionBy(byNumber)
              .values()
              .mapPartitionsToPair(arrived -> pairs(Outbox.answerRequests(arrived, partitions)))
              .union(packets);
    }
    JavaRDD<byte[]> shuffled = packets.partitionBy(byNumber).values();
    Broadcast<byte[]> lookups =
        broadcast(join.lookups((pass, known) -> runAll(pass, known, shuffled, join)));
    return shuffled.mapPartitions(
        arrived -> join.assemble(join.unpack(arrived), unpacked(lookups)));
  }

  private List<Lookups> runAll(
      Passes.Pass pass, Lookups known, JavaRDD<byte[]> shuffled, BookJoin join) {
    Broadcast<byte[]> sent = broadcast(known);
    try {
      return shuffled
          .mapPartitions(
              arrived ->
                  List.of(JavaSerialization.pack(pass.run(join.unpack(arrived), unpacked(sent))))
                      .iterator())
          .collect()
          .stream()
          .map(bytes -> JavaSerialization.unpack(bytes, Lookups.class))
          .toList();
    } finally {
      sent.unpersist(false);
    }
  }

  private Broadcast<byte[]> broadcast(Lookups lookups) {
    return spark.get().broadcast(JavaSerialization.pack(lookups));
  }

  private JavaPairRDD<Integer, byte[]> pack(BookJoin join, boolean viaRequests, int partitions) {
    return distribute(join.sources(viaRequests), 2 * partitions)
        .flatMapToPair(
            source -> {
              Stream<Outbox.Packet> packets = join.pack(source, viaRequests, partitions);
              TaskContext.get()
                  .addTaskCompletionListener((TaskCompletionListener) done -> packets.close());
              return pairs(packets);
            });
  }

  private <T extends Serializable> JavaRDD<T> distribute(List<T> items, int mostTasks) {
    List<Integer> indexes = IntStream.range(0, items.size()).boxed().toList();
    return spark
        .get()
        .parallelize(indexes, Math.max(1, Math.min(items.size(), mostTasks)))
        .map(index -> items.get(index));
  }

  private static Iterator<Tuple2<Integer, byte[]>> pairs(Stream<Outbox.Packet> packets) {
    return packets.map(packet -> new Tuple2<>(packet.partition(), packet.bytes())).iterator();
  }

  private static Validation validation(byte[] packed) {
    return JavaSerialization.unpack(packed, Validation.class);
  }

  private static synchronized Lookups unpacked(Broadcast<byte[]> lookups) {
    return UNPACKED.computeIfAbsent(
        lookups.value(), bytes -> JavaSerialization.unpack(bytes, Lookups.class));
  }
}
