package org.tranchery.spark.catalog;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** An input table that a program hands over, in place of the job's or the input folder's. */
public sealed interface GivenTable {
  /** A Dataset of the session. */
  record OfRows(Dataset<Row> rows) implements GivenTable {}

  /** A table or view of the session's catalogs. */
  record InCatalog(String name) implements GivenTable {}

  /** A file or folder at any Hadoop path. */
  record AtPath(String path) implements GivenTable {}
}
