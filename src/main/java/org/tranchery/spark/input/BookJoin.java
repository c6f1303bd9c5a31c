package org.tranchery.spark.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.tranchery.spark.input.RowReader.Source;
import scala.Tuple2;

/**
 * Brings each portfolio's rows from all four tables into one partition. Portfolios, obligors and
 * tranches are shuffled once, by portfolio_id; quotes go by way of {@link MarketRouter}. A small
 * book takes the same steps in one place, with no shuffle.
 */
record BookJoin(Storage storage, BookShard.Context context, List<Source> sources)
    implements Serializable {
  private static final long SMALL_BOOK_ROWS = 50_000;
  private static final long PARTITION_ROWS = 200_000;
  private static final int MOST_PARTITIONS = 2_000;

  boolean isSmall() {
    return rows() <= SMALL_BOOK_ROWS;
  }

  JavaRDD<BookEntry> onExecutors(JavaSparkContext spark) {
    if (isSmall()) {
      return spark.parallelize(List.of(0), 1).flatMap(only -> inPlace());
    }
    long wanted = Math.max(rows() / PARTITION_ROWS, Math.max(2, spark.defaultParallelism()));
    return shuffled(spark, (int) Math.min(MOST_PARTITIONS, wanted));
  }

  JavaRDD<BookEntry> shuffled(JavaSparkContext spark, int partitions) {
    HashPartitioner byNumber = new HashPartitioner(partitions);
    JavaPairRDD<Integer, byte[]> parcels = pack(spark, byPortfolio(), partitions, false);
    if (context.hasMarket()) {
      parcels =
          pack(spark, of(InputTable.MARKET), partitions, false)
              .union(pack(spark, of(InputTable.PORTFOLIOS), partitions, true))
              .partitionBy(byNumber)
              .mapPartitionsToPair(arrived -> MarketRouter.route(arrived, partitions))
              .union(parcels);
    }
    return parcels
        .partitionBy(byNumber)
        .mapPartitionsWithIndex((index, arrived) -> assemble(index, partitions, arrived), false);
  }

  Iterator<BookEntry> inPlace() {
    List<Tuple2<Integer, byte[]>> toRouter = new ArrayList<>();
    List<Tuple2<Integer, byte[]>> toShard = new ArrayList<>();
    if (context.hasMarket()) {
      of(InputTable.MARKET).forEach(s -> packer(s, 1, false).forEachRemaining(toRouter::add));
      of(InputTable.PORTFOLIOS).forEach(s -> packer(s, 1, true).forEachRemaining(toRouter::add));
    }
    byPortfolio().forEach(s -> packer(s, 1, false).forEachRemaining(toShard::add));
    MarketRouter.route(toRouter.iterator(), 1).forEachRemaining(toShard::add);
    return assemble(0, 1, toShard.iterator());
  }

  private JavaPairRDD<Integer, byte[]> pack(
      JavaSparkContext spark, List<Source> some, int partitions, boolean requests) {
    return Spread.over(spark, some, 2 * partitions)
        .flatMapToPair(source -> packer(source, partitions, requests));
  }

  private SplitPacker packer(Source source, int partitions, boolean requests) {
    return new SplitPacker(source, storage, context.date(), partitions, requests);
  }

  private Iterator<BookEntry> assemble(
      int partition, int partitions, Iterator<Tuple2<Integer, byte[]>> parcels) {
    boolean reportOwnerless = partition == Parcels.home(RowReader.NO_OWNER, partitions);
    return new BookShard(context, new ShardRows(parcels)).entries(reportOwnerless);
  }

  private long rows() {
    return sources.stream().mapToLong(source -> source.split().rows()).sum();
  }

  private List<Source> of(InputTable table) {
    return sources.stream().filter(source -> source.header().table() == table).toList();
  }

  private List<Source> byPortfolio() {
    return sources.stream().filter(source -> source.header().table() != InputTable.MARKET).toList();
  }
}
