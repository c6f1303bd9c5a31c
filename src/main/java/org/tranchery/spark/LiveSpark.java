package org.tranchery.spark;

import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.tranchery.check.InputException;

/** A caller's session, which is used as it is and never stopped. */
public record LiveSpark(SparkSession session) implements SparkHost {
  public LiveSpark {
    if (session.getClass().getName().contains(".connect.")) {
      throw new InputException(
          "Tranchery cannot run over Spark Connect, since it needs a SparkContext; use a classic session, or spark-submit with --output-catalog");
    }
    if (session.sparkContext().isStopped()) {
      throw new InputException("the Spark session has been stopped; start another");
    }
  }

  @Override
  public JavaSparkContext get() {
    return JavaSparkContext.fromSparkContext(session.sparkContext());
  }

  /** A copy, with the session's own settings on top of the context's. */
  @Override
  public Configuration hadoop() {
    return session.sessionState().newHadoopConf();
  }
}
