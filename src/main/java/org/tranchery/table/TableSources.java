package org.tranchery.table;

import org.jspecify.annotations.Nullable;
import org.tranchery.table.text.ReadOptions;

/** Finds the tables that come from elsewhere than the input folder. */
@FunctionalInterface
public interface TableSources {
  /**
   * Null if the table is to be sought among the input's files.
   *
   * @param catalogName of the table or view that the job names for it, if any
   */
  @Nullable TableFiles find(TableSchema table, @Nullable String catalogName, ReadOptions options);
}
