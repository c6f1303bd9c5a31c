/** Internal: starts Spark and spreads a job's tasks over its executors. */
package org.tranchery.spark;
