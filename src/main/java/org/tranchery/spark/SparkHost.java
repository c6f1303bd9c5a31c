package org.tranchery.spark;

import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** The Spark that a command runs on: its own, or a caller's session. */
public interface SparkHost extends Supplier<JavaSparkContext> {
  /** Hadoop's settings. Asking for them starts nothing. */
  Configuration hadoop();

  SparkSession session();
}
