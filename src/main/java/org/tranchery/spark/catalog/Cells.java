package org.tranchery.spark.catalog;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import org.tranchery.table.text.CellText;

/** Turns Spark's values into those that a copy's Parquet columns hold. */
final class Cells {
  private Cells() {}

  /** A date or a time becomes its date in the zone, as YYYY-MM-DD. */
  static String text(Object value, ZoneId zone) {
    if (value instanceof Timestamp time) {
      return text(time.toInstant(), zone);
    } else if (value instanceof Instant time) {
      return LocalDate.ofInstant(time, zone).toString();
    } else if (value instanceof LocalDateTime time) {
      return time.toLocalDate().toString();
    } else if (value instanceof byte[] bytes) {
      return new String(bytes, StandardCharsets.UTF_8);
    }
    return value instanceof BigDecimal ? CellText.plain(value) : value.toString();
  }
}
