package org.tranchery.table;

import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.InputException;
import org.tranchery.table.text.CellText;
import org.tranchery.table.text.DateText;
import org.tranchery.table.text.ReadOptions.DateOrder;
import org.tranchery.table.text.UtcTime;
import org.tranchery.text.InputText;

/** Finds the as-of dates that a file holds, and one order of day and month for all its dates. */
public final class DateSurvey {
  private final Header header;
  private final @Nullable ZoneId zone;
  private final Map<DateText, Occurrences> seen = new LinkedHashMap<>();
  private final Map<Object, Occurrences> recent = new HashMap<>();
  private boolean undated;
  private final Set<String> assumedUtc = new LinkedHashSet<>();

  DateSurvey(Header header, @Nullable ZoneId zone) {
    this.header = header;
    this.zone = zone;
  }

  void add(@Nullable Object[] cells, int[] dateSlots, long line) {
    undated |= CellText.isMissing(cells[TableSchema.AS_OF]);
    for (int slot : dateSlots) {
      Object cell = cells[slot];
      if (cell != null && !CellText.isMissing(cell)) {
        if (recent.size() > Conventions.REMEMBERED_DATES) {
          recent.clear();
        }
        Occurrences same =
            recent.computeIfAbsent(Map.entry(slot, cell), first -> addNew(cell, slot, line));
        same.asOfRows += slot == TableSchema.AS_OF ? 1 : 0;
      }
    }
  }

  private Occurrences addNew(Object cell, int slot, long line) {
    String column = header.table().labelAt(slot);
    String example =
        header.file().place(line) + ": " + column + " is " + InputText.quote(CellText.plain(cell));
    if (cell instanceof Instant instant) {
      checkZone(instant, column, example);
    }
    Instant written = zone == null && !assumedUtc.contains(column) ? UtcTime.written(cell) : null;
    if (written != null && UtcTime.startsNextDaySomewhere(written)) {
      assumedUtc.add(column);
    }
    DateText text = DateText.of(cell, zone);
    // Only an unreadable as_of is reported from here; another column's is a bad row.
    return text.isDate() || slot == TableSchema.AS_OF
        ? seen.computeIfAbsent(text, first -> new Occurrences(example))
        : new Occurrences(example);
  }

  private String exampleOf(DateText cell) {
    return Objects.requireNonNull(seen.get(cell)).example;
  }

  private void checkZone(Instant instant, String column, String example) {
    if (UtcTime.startsNextDaySomewhere(instant)) {
      throw new InputException(
          example
              + ", which is ambiguous: the file names no time zone, and this may be midnight of the"
              + " next day in the zone that wrote it. Pass --time-zone, such as UTC or Europe/Paris");
    }
    if (!UtcTime.isMidnight(instant)) {
      assumedUtc.add(column);
    }
  }

  /**
   * The {@code stated} order may be meant for another file, so it applies only if this one is
   * ambiguous.
   */
  DateOrder settle(@Nullable DateOrder stated) {
    List<DateText> cells = seen.keySet().stream().filter(DateText::isDate).toList();
    List<DateOrder> orders =
        Arrays.stream(DateOrder.values())
            .filter(order -> cells.stream().allMatch(cell -> cell.in(order) != null))
            .toList();
    if (stated != null && (orders.isEmpty() || cells.stream().anyMatch(DateText::isAmbiguous))) {
      return stated;
    }
    if (orders.isEmpty()) {
      throw new InputException(
          "%s mixes orders of day and month (%s; %s). Write every date as YYYY-MM-DD"
              .formatted(
                  header.file().name(),
                  firstNot(DateOrder.MDY, cells),
                  firstNot(DateOrder.DMY, cells)));
    }
    for (DateText cell : cells) {
      if (orders.stream().map(cell::in).distinct().count() > 1) {
        throw new InputException(
            "%s, which is ambiguous, and no other date in the file shows the order of day and month. Pass %s"
                .formatted(
                    exampleOf(cell),
                    orders.stream()
                        .map(order -> "--date-order " + order.label() + " for " + cell.in(order))
                        .collect(Collectors.joining(" or "))));
      }
    }
    return orders.get(0);
  }

  private String firstNot(DateOrder order, List<DateText> cells) {
    DateText cell = cells.stream().filter(c -> c.in(order) == null).findFirst().orElseThrow();
    return exampleOf(cell);
  }

  Dates dates(DateOrder order) {
    Map<LocalDate, Long> dates = new TreeMap<>();
    String unreadable = null;
    for (Map.Entry<DateText, Occurrences> cells : seen.entrySet()) {
      if (cells.getValue().asOfRows == 0) {
        continue;
      }
      LocalDate date = cells.getKey().in(order);
      if (date != null) {
        dates.merge(date, cells.getValue().asOfRows, Long::sum);
      } else if (unreadable == null) {
        unreadable = cells.getValue().example;
      }
    }
    return new Dates(dates, undated, unreadable);
  }

  /** The columns whose times were dated in UTC for want of a zone. */
  Set<String> assumedUtc() {
    return assumedUtc;
  }

  /**
   * The dates of a file's rows.
   *
   * @param rows how many name each date
   * @param unreadable the first cell that is no date, for messages
   */
  public record Dates(Map<LocalDate, Long> rows, boolean undated, @Nullable String unreadable)
      implements Serializable {
    /** A row whose date cannot be read may be of any date. */
    boolean mayInclude(LocalDate date) {
      return undated || unreadable != null || rows.containsKey(date);
    }
  }

  private static final class Occurrences {
    final String example;
    long asOfRows;

    Occurrences(String example) {
      this.example = example;
    }
  }
}
