package org.tranchery.market;

import java.io.Serializable;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** A point of a curve: a date, or else a tenor of whole months and days. */
public record Pillar(int months, int days, @Nullable LocalDate date) implements Serializable {
  public static Pillar ofTenor(int months, int days) {
    return new Pillar(months, days, null);
  }

  public static Pillar ofDate(LocalDate date) {
    return new Pillar(0, 0, date);
  }

  /**
   * A date's model time: the end of that day, in years of 365 days from the end of {@code asOf}.
   */
  public static double years(LocalDate asOf, LocalDate date) {
    return (date.toEpochDay() - asOf.toEpochDay()) / 365.0;
  }

  /** A tenor is exact years: 6M is 0.5. */
  public double years(LocalDate asOf) {
    return date == null ? months / 12.0 + days / 365.0 : years(asOf, date);
  }

  /** Whether a CDS can end here. */
  public boolean isCdsMaturity() {
    return days == 0 && months % 3 == 0;
  }

  /**
   * A standard tenor counts from 20 June for trades from 20 March, and from 20 December for trades
   * from 20 September.
   */
  public LocalDate cdsMaturity(LocalDate asOf) {
    if (date != null) {
      return date;
    }
    LocalDate roll = LocalDate.of(asOf.getYear(), 9, 20);
    while (roll.isAfter(asOf)) {
      roll = roll.minusMonths(6);
    }
    return roll.plusMonths(3L + months);
  }

  /** For example {@code 5Y}, {@code 6M} or {@code 2031-12-20}. */
  public String label() {
    if (date != null) {
      return date.toString();
    }
    String whole = months % 12 == 0 ? months / 12 + "Y" : months + "M";
    return days == 0 ? whole : (months == 0 ? "" : whole) + days + "D";
  }
}
