package org.tranchery.market;

import com.opengamma.strata.basics.date.HolidayCalendars;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.Locale;
import org.tranchery.text.InputText;

/**
 * The days on which money settles.
 *
 * @param id a holiday calendar of OpenGamma Strata, such as {@code USNY} or {@code GBLO+EUTA};
 *     empty for weekends only
 */
public record BusinessCalendar(String id) implements Serializable {
  /** As in the ISDA standard model. */
  public static final BusinessCalendar WEEKENDS = new BusinessCalendar("");

  /** Throws {@link IllegalArgumentException} for an unknown calendar. Letter case is free. */
  public static BusinessCalendar named(String name) {
    String id = name.replace(" ", "").toUpperCase(Locale.ROOT);
    if (id.isEmpty() || id.equals("WEEKENDS") || id.equals("SAT/SUN")) {
      return WEEKENDS;
    }
    try {
      HolidayCalendars.of(id);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "calendar is "
              + InputText.quote(name)
              + ", but must be a code such as USNY, GBLO, EUTA or JPTO, or several joined by +",
          e);
    }
    return new BusinessCalendar(id);
  }

  /** The date itself, or the next business day. */
  public LocalDate following(LocalDate date) {
    if (!id.isEmpty()) {
      return HolidayCalendars.of(id).nextOrSame(date);
    }
    int weekday = date.getDayOfWeek().getValue();
    return weekday > 5 ? date.plusDays(8L - weekday) : date;
  }

  public LocalDate plusBusinessDays(LocalDate date, int days) {
    return days == 0 ? date : plusBusinessDays(following(date.plusDays(1)), days - 1);
  }
}
