package org.tranchery.spark.input;

import java.io.Serializable;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import org.tranchery.spark.input.ReadOptions.DateOrder;
import org.tranchery.spark.input.ReadOptions.DecimalMark;

/** How one file spells its numbers and dates. */
record Conventions(
    DecimalMark mark, DateOrder order, @Nullable ZoneId zone, boolean mixesCurrencies)
    implements Serializable {
  /** Date cells repeat, so readers keep this many parsed; timestamps could fill any cache. */
  static final int REMEMBERED_DATES = 10_000;
}
