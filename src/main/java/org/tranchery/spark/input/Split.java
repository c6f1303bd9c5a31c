package org.tranchery.spark.input;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A run of a file's rows that can be read without the rest. */
interface Split extends Serializable {
  long rows();

  Cursor open(Header header, Storage storage) throws IOException;

  /** Steps through the rows. */
  interface Cursor extends Closeable {
    boolean next() throws IOException;

    /** By slot: null, trimmed text, a number, a date, or an instant in no stated zone. Reused. */
    @Nullable Object[] cells();

    /** The row's line in a CSV file or its number in a Parquet file, from 1. */
    long line();

    /** What is wrong with the row's shape, if anything. */
    default @Nullable String fault() {
      return null;
    }
  }
}
