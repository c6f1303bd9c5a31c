/**
 * Internal: spreads a job's tasks over executors. A date takes up to three Spark jobs: survey the
 * costs, scan the grids of the few tasks too large for one core, then compute and write.
 */
package org.tranchery.spark.run;
