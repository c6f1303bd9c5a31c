package org.tranchery.table;

import java.time.LocalDate;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.InputException;
import org.tranchery.table.text.ReadOptions;

/**
 * Learns how a file spells its numbers and dates, and which dates it holds. It takes one pass in
 * constant memory, before any cell is converted.
 */
public final class FileSurvey {
  private final Header header;
  private final ReadOptions options;
  private final int[] numberSlots;
  private final int[] dateSlots;
  private final NumberSurvey numbers;
  private final DateSurvey dates;
  private final Set<String> remarks = new LinkedHashSet<>();
  private final Set<String> doubts = new LinkedHashSet<>();

  public FileSurvey(Header header, ReadOptions options) {
    this.header = header;
    this.options = options;
    numberSlots = header.numberSlots();
    dateSlots = header.slotsOf(TableSchema.CellType.DATE);
    numbers = new NumberSurvey(header);
    dates = new DateSurvey(header, options.timeZone());
  }

  public void add(@Nullable Object[] cells, long line) {
    dates.add(cells, dateSlots, line);
    for (int slot : numberSlots) {
      if (cells[slot] instanceof String text) {
        numbers.add(text, slot, line);
      }
    }
  }

  public void remark(String remark) {
    remarks.add(remark);
  }

  public void doubt(String doubt) {
    doubts.add(doubt);
  }

  /** See {@link NumberSurvey#settle} for {@code pointIsUsual}. */
  public SurveyedFile finish(List<Split> splits, boolean pointIsUsual) {
    Conventions conventions =
        new Conventions(
            numbers.settle(options.decimalMark(), pointIsUsual),
            dates.settle(options.dateOrder()),
            options.timeZone(),
            numbers.mixesCurrencies());
    DateSurvey.Dates held = dates.dates(conventions.order());
    LocalDate folderDate = header.file().date();
    for (LocalDate date : held.rows().keySet()) {
      if (folderDate != null && !date.equals(folderDate)) {
        throw new InputException(
            "%s holds rows whose as_of is %s, but lies in the folder of %s"
                .formatted(header.file().name(), date, folderDate));
      }
    }
    for (String column : dates.assumedUtc()) {
      doubt(
          column
              + " holds times in UTC that name no time zone of their own; they are dated in UTC unless you pass --time-zone");
    }

    return new SurveyedFile(
        header, conventions, held, List.copyOf(splits), List.copyOf(remarks), List.copyOf(doubts));
  }
}
