package org.tranchery.portfolio;

import java.time.LocalDate;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.PastDefaults;
import org.tranchery.deal.PastLosses;
import org.tranchery.deal.Position;
import org.tranchery.deal.Tranche;

/**
 * The cash of a position that fell due after one date and up to another, in money.
 *
 * @param coupons positive when received; null, like the next, for a deal with no dates
 * @param defaultAccrual the premium that defaults had accrued
 * @param lossesPaid positive when paid
 */
public record CashDue(
    @Nullable Double coupons, @Nullable Double defaultAccrual, double lossesPaid) {
  /** A period ends at most this long before it is paid. */
  private static final int LONGEST_HOLIDAY = 15;

  /**
   * On the earlier deal's tranche. A default with no date, or one that was booked late, counts on
   * the day that it is first seen.
   */
  public static CashDue of(
      Tranche tranche, Deal earlier, Deal later, LocalDate from, LocalDate to) {
    Position position = tranche.position();
    PastLosses start = RemainingDeal.pastLosses(earlier, earlier.defaults());
    double held = position == null ? 0 : position.notional() / (start.notional() * tranche.width());
    History history = new History(earlier, later, from, to);
    LocalDate lastCovered =
        earlier.term() instanceof DatedTerm dated && dated.maturity().isBefore(to)
            ? dated.maturity()
            : to;
    double losses =
        history.on(lastCovered).lost(tranche.attachment(), tranche.detachment())
            - start.lost(tranche.attachment(), tranche.detachment());
    if (!(earlier.term() instanceof DatedTerm term)) {
      return new CashDue(null, null, 0 + held * losses);
    }
    ToDoubleFunction<LocalDate> outstanding =
        day -> history.on(day).outstanding(tranche.attachment(), tranche.detachment());
    double coupons = 0;
    double accrual = 0;
    for (DatedTerm.Period period :
        new DatedTerm(from.minusDays(LONGEST_HOLIDAY), term.maturity(), term.calendar())
            .periods()) {
      if (period.payment().isAfter(from) && !period.payment().isAfter(to)) {
        coupons += period.yearFraction() * outstanding.applyAsDouble(period.lastDay());
      }
      for (LocalDate day : history.days()) {
        if (!day.isBefore(period.firstDay()) && !day.isAfter(period.lastDay())) {
          accrual +=
              new DatedTerm.Period(period.firstDay(), day, day).yearFraction()
                  * (outstanding.applyAsDouble(day.minusDays(1)) - outstanding.applyAsDouble(day));
        }
      }
    }
    double premium = held * tranche.runningSpread();
    return new CashDue(0 + premium * coupons, 0 + premium * accrual, 0 + held * losses);
  }

  /** The capital structure on the days between the two dates. */
  private record History(Deal earlier, Deal later, LocalDate from, LocalDate to) {
    /** Those on which it may have changed. */
    List<LocalDate> days() {
      return Stream.concat(
              later.defaults().names().stream().map(PastDefaults.Name::date).filter(from::isBefore),
              Stream.of(to))
          .distinct()
          .sorted()
          .toList();
    }

    PastLosses on(LocalDate day) {
      List<PastDefaults.Name> since =
          later.defaults().names().stream()
              .filter(name -> name.date().isAfter(from) && !name.date().isAfter(day))
              .toList();
      PastLosses past =
          day.isBefore(to)
              ? plus(
                  RemainingDeal.pastLosses(earlier, earlier.defaults()),
                  RemainingDeal.pastLosses(later, PastDefaults.ofNames(since)))
              : RemainingDeal.pastLosses(later, later.defaults());
      return new PastLosses(earlier.pool().notional(), past.loss(), past.writeDown());
    }

    private static PastLosses plus(PastLosses first, PastLosses second) {
      return new PastLosses(
          first.notional(), first.loss() + second.loss(), first.writeDown() + second.writeDown());
    }
  }
}
