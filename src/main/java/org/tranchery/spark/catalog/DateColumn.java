package org.tranchery.spark.catalog;

import static org.apache.spark.sql.functions.lit;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;
import org.tranchery.table.text.DateText;
import org.tranchery.table.text.UtcTime;
import org.tranchery.text.VisibleText;

/**
 * A table's {@code as_of}, and the filters on it that a data source can use to skip other dates.
 * They compare the bare column with values of its own type, since a cast would hide it from the
 * source.
 */
final class DateColumn {
  private final SourceRows source;
  private final int position;
  private final DataType type;
  private final ZoneId zone;
  private @Nullable List<Object> values;

  DateColumn(SourceRows source, int position, ZoneId zone) {
    this.source = source;
    this.position = position;
    this.zone = zone;
    type = source.fields()[position].dataType();
  }

  static boolean isTemporal(DataType type) {
    return type instanceof DateType
        || type instanceof TimestampType
        || type instanceof TimestampNTZType;
  }

  /** Null unless the value names one date, whatever the order of day and month and the zone. */
  static @Nullable LocalDate dateOf(@Nullable Object value, ZoneId zone) {
    String text = value == null ? "" : VisibleText.trim(Cells.text(value, zone));
    if (text.isEmpty() || UtcTime.written(text) != null) {
      return null;
    }
    DateText date = DateText.of(text);
    return date.isAmbiguous()
        ? null
        : Stream.of(date.ymd(), date.dmy(), date.mdy())
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
  }

  /** Text such as 03/04/2026 is settled by the other rows, so all of them must then be read. */
  boolean canFilter() {
    return isTemporal(type)
        || values().stream()
            .filter(value -> dateOf(value, zone) == null)
            .noneMatch(value -> DateText.of(VisibleText.trim(Cells.text(value, zone))).isDate());
  }

  /** Reads the column, and no other, on all dates. */
  Set<LocalDate> dates() {
    return values().stream()
        .map(value -> dateOf(value, zone))
        .filter(Objects::nonNull)
        .collect(Collectors.toSet());
  }

  /** Selects the rows of these dates, and if asked those whose date is empty or unreadable. */
  Column filter(Collection<LocalDate> dates, boolean undated) {
    Column column = TableCopy.column(position);
    Column condition = undated ? column.isNull() : lit(false);
    if (isTemporal(type)) {
      return dates.isEmpty() ? condition : condition.or(within(new TreeSet<>(dates), column));
    }
    Object[] wanted =
        values().stream()
            .filter(
                value -> {
                  LocalDate date = dateOf(value, zone);
                  return date == null ? undated : dates.contains(date);
                })
            .toArray();
    return wanted.length == 0 ? condition : condition.or(column.isin(wanted));
  }

  /** Times are selected from the first date to the last, so may include dates between. */
  private Column within(NavigableSet<LocalDate> dates, Column column) {
    return type instanceof DateType
        ? column.isin(dates.toArray())
        : column.geq(start(dates.first())).and(column.lt(start(dates.last().plusDays(1))));
  }

  private Object start(LocalDate date) {
    return type instanceof TimestampType
        ? date.atStartOfDay(zone).toInstant()
        : date.atStartOfDay();
  }

  private List<Object> values() {
    if (values == null) {
      Column column = TableCopy.column(position);
      List<Row> rows =
          source.read(
              all ->
                  TableCopy.numbered(all)
                      .select(column)
                      .where(column.isNotNull())
                      .distinct()
                      .collectAsList());
      values = rows.stream().map(row -> row.get(0)).toList();
    }
    return values;
  }
}
