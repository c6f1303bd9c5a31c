package org.tranchery.spark;

import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.InputException;

/** Starts Spark. Under spark-submit the master and every setting stay as they were given. */
public final class Sparks {
  private static final String HADOOP_PREFIX = "spark.hadoop.";

  private Sparks() {}

  /** Hadoop's settings with spark-submit's {@code spark.hadoop.*} on top. Starts no Spark. */
  public static Configuration hadoopConfiguration() {
    Configuration hadoop = new Configuration();
    for (String key : System.getProperties().stringPropertyNames()) {
      if (key.startsWith(HADOOP_PREFIX)) {
        hadoop.set(key.substring(HADOOP_PREFIX.length()), System.getProperty(key));
      }
    }
    return hadoop;
  }

  /**
   * A context that the caller closes.
   *
   * @param master from {@code --master}; null for spark-submit's, or else all local cores
   */
  public static JavaSparkContext start(@Nullable String master, String name) {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", name);
    boolean submitted = conf.contains("spark.submit.deployMode");
    if (!submitted) {
      embed(conf, master != null ? master : conf.get("spark.master", "local[*]"));
    } else if (master != null && !master.equals(conf.get("spark.master"))) {
      throw new InputException(
          "--master %s differs from spark-submit's %s; give it to spark-submit alone, before the jar"
              .formatted(master, conf.get("spark.master")));
    }
    return new JavaSparkContext(conf);
  }

  private static void embed(SparkConf conf, String master) {
    conf.setMaster(master).setIfMissing("spark.ui.enabled", "false");
    if (master.startsWith("local")) {
      conf.setIfMissing("spark.driver.bindAddress", "127.0.0.1")
          .setIfMissing("spark.driver.host", "127.0.0.1");
    }
  }
}
