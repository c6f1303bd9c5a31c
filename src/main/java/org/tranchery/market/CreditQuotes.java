package org.tranchery.market;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import org.tranchery.check.Require;

/**
 * The rows of one credit curve on one date.
 *
 * @param recovery that of the quoted CDS; NaN for a curve of probabilities that gives none
 * @param points in ascending order of time
 */
public record CreditQuotes(
    String id, LocalDate asOf, double recovery, BusinessCalendar calendar, List<CreditQuote> points)
    implements Serializable {
  public CreditQuotes {
    Require.that(!points.isEmpty(), "the number of points", 0, "a curve needs one");
    if (points.stream().anyMatch(CreditQuote::isCds)) {
      Require.fraction("recovery", recovery);
    }
    points =
        points.stream().sorted(Comparator.comparingDouble(point -> point.years(asOf))).toList();
  }

  public boolean reachesPast(LocalDate date) {
    return points.stream().anyMatch(point -> point.years(date) > 0);
  }

  /** The same quotes on a date that they reach past, less those that have ended. */
  public CreditQuotes on(LocalDate date) {
    return new CreditQuotes(
        id,
        date,
        recovery,
        calendar,
        points.stream().filter(point -> point.years(date) > 0).toList());
  }
}
