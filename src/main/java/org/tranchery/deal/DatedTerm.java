package org.tranchery.deal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.tranchery.check.Limits;
import org.tranchery.check.Require;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.market.Pillar;

/** The quarterly schedule of a standard CDS under the ISDA model, as seen on one date. */
public record DatedTerm(LocalDate asOf, LocalDate maturity, BusinessCalendar calendar)
    implements Term {
  /** Premium accrues ACT/360. */
  public static final double DAYS_PER_YEAR = 360;

  private static final int SETTLEMENT_DAYS = 3;

  /** One premium period; both its first and its last day accrue. */
  public record Period(LocalDate firstDay, LocalDate lastDay, LocalDate payment) {
    public double yearFraction() {
      return (lastDay.toEpochDay() - firstDay.toEpochDay() + 1) / DAYS_PER_YEAR;
    }
  }

  public DatedTerm {
    double years = Pillar.years(asOf, maturity);
    Require.that(
        years <= Limits.HORIZON_YEARS + 0.1,
        "the years to maturity",
        Math.floor(years),
        "the limit is " + Limits.HORIZON_YEARS);
  }

  /** 0 once it has matured. */
  @Override
  public double horizonYears() {
    return Math.max(0, years(maturity));
  }

  /** The model time of the end of a day. */
  public double years(LocalDate date) {
    return Pillar.years(asOf, date);
  }

  /** Whether no day of protection is left. */
  public boolean hasMatured() {
    return !maturity.isAfter(asOf);
  }

  public DatedTerm withMaturity(LocalDate other) {
    return new DatedTerm(asOf, other, calendar);
  }

  /** T+3, when the upfront is paid. */
  public LocalDate settlement() {
    return calendar.plusBusinessDays(asOf, SETTLEMENT_DAYS);
  }

  /**
   * From the one that holds T+1 to the one that ends on the unadjusted maturity; none once it has
   * matured.
   */
  public List<Period> periods() {
    List<Period> periods = new ArrayList<>();
    LocalDate lastDay = maturity;
    LocalDate payment = calendar.following(maturity);
    for (long months = 3; lastDay.isAfter(asOf); months += 3) {
      LocalDate firstDay = calendar.following(maturity.minusMonths(months));
      periods.add(new Period(firstDay, lastDay, payment));
      lastDay = firstDay.minusDays(1);
      payment = firstDay;
    }
    Collections.reverse(periods);
    return periods;
  }

  /** The year fraction that has accrued before T+1. */
  public double accrued() {
    return hasMatured()
        ? 0
        : (asOf.toEpochDay() + 1 - periods().get(0).firstDay().toEpochDay()) / DAYS_PER_YEAR;
  }
}
