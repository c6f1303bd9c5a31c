package org.tranchery.spark;

import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Starts Spark only if a command turns out to need it, or at once in cluster deploy mode: there
 * YARN waits only 100 s for a context (spark.yarn.am.waitTime), and listing the input or waiting
 * for another run may take longer.
 */
public final class LazySpark implements SparkHost, AutoCloseable {
  private final @Nullable String master;
  private final String name;
  private @Nullable JavaSparkContext started;

  public LazySpark(@Nullable String master, String name) {
    this.master = master;
    this.name = name;
    if (SparkSetup.isClusterMode()) {
      started = SparkSetup.start(master, name);
    }
  }

  @Override
  public JavaSparkContext get() {
    if (started == null) {
      started = SparkSetup.start(master, name);
    }
    return started;
  }

  @Override
  public Configuration hadoop() {
    return SparkSetup.hadoopConfiguration();
  }

  /** Built on the one context, with the catalogs that its settings name. */
  @Override
  public SparkSession session() {
    return SparkSession.builder().sparkContext(get().sc()).getOrCreate();
  }

  @Override
  public void close() {
    if (started != null) {
      started.close();
    }
  }
}
