package org.tranchery.spark.catalog;

import org.apache.spark.sql.SparkSession;

/**
 * Delta replays a table's log in 50 tasks, several times for each commit. That suits a table of
 * millions of files, but a result table gains a few a day.
 */
final class DeltaSession {
  private static final String LOG_TASKS = "spark.databricks.delta.snapshotPartitions";

  private DeltaSession() {}

  /** A copy of the session that replays a log in one task, unless the caller has chosen. */
  static SparkSession forSmallLogs(SparkSession session) {
    if (session.conf().getOption(LOG_TASKS).isDefined()) {
      return session;
    }
    try {
      // Spark 3.5 and 4 declare this in different classes.
      SparkSession copy =
          (SparkSession) session.getClass().getMethod("cloneSession").invoke(session);
      copy.conf().set(LOG_TASKS, 1);
      return copy;
    } catch (ReflectiveOperationException e) {
      return session; // Only slower.
    }
  }
}
