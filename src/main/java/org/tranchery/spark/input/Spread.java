package org.tranchery.spark.input;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Hands items to tasks inside the closure, since a cluster's Kryo cannot build records. */
final class Spread {
  private Spread() {}

  static <T extends Serializable> JavaRDD<T> over(
      JavaSparkContext spark, List<T> items, int mostTasks) {
    List<Integer> indexes = IntStream.range(0, items.size()).boxed().toList();
    int tasks = Math.max(1, Math.min(items.size(), mostTasks));
    return spark.parallelize(indexes, tasks).map(index -> items.get(index));
  }
}
