package org.tranchery.spark.run;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.tranchery.job.result.ResultRow;
import org.tranchery.spark.JavaSerialization;
import org.tranchery.store.StagingArea;
import org.tranchery.store.TableWriters;
import scala.Tuple2;

/**
 * Merges the partitions' {@link BookTotals} on the executors, and writes them. The manifests travel
 * with the totals, so that each partition is computed once; one that is lost and computed again
 * gives the same totals, and one manifest still arrives.
 *
 * @param partitions how many write totals; 0 for a book with no positions, which needs no such
 *     stage
 */
record TotalsStage(int partitions, StagingArea area) implements Serializable {
  private record Share(Manifest manifest, BookTotals totals) implements Serializable {}

  /**
   * What a pricing task returns: its share for each partition, in order, or else its manifest
   * alone.
   */
  List<byte[]> send(Manifest manifest, BookTotals totals) {
    if (partitions == 0) {
      return List.of(JavaSerialization.pack(manifest));
    }
    List<BookTotals> shares = totals.split(partitions);
    return IntStream.range(0, partitions)
        .mapToObj(
            i ->
                JavaSerialization.pack(
                    new Share(i == 0 ? manifest : new Manifest(), shares.get(i))))
        .toList();
  }

  /** Runs the pricing tasks, and then this stage. */
  Manifest run(JavaRDD<byte[]> sent) {
    JavaRDD<byte[]> manifests =
        partitions == 0
            ? sent
            : sent.mapPartitionsToPair(TotalsStage::addressed)
                .partitionBy(new HashPartitioner(partitions))
                .values()
                .mapPartitions(this::write);
    Manifest all = new Manifest();
    manifests
        .collect()
        .forEach(bytes -> all.merge(JavaSerialization.unpack(bytes, Manifest.class)));
    return all;
  }

  private static Iterator<Tuple2<Integer, byte[]>> addressed(Iterator<byte[]> shares) {
    List<Tuple2<Integer, byte[]>> pairs = new ArrayList<>();
    shares.forEachRemaining(share -> pairs.add(new Tuple2<>(pairs.size(), share)));
    return pairs.iterator();
  }

  private Iterator<byte[]> write(Iterator<byte[]> shares) throws IOException {
    Manifest manifest = new Manifest();
    BookTotals totals = new BookTotals();
    shares.forEachRemaining(
        bytes -> {
          Share share = JavaSerialization.unpack(bytes, Share.class);
          manifest.merge(share.manifest());
          totals.merge(share.totals());
        });
    TableWriters writers = area.open(TaskContext.get().taskAttemptId());
    try (writers) {
      for (ResultRow row : totals.rows(TaskContext.getPartitionId(), partitions).toList()) {
        writers.write(row);
      }
    }
    manifest.finish(writers.files(), 0, Integer.MAX_VALUE);
    return List.of(JavaSerialization.pack(manifest)).iterator();
  }
}
