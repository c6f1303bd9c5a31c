package org.tranchery.deal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tranchery.fixture.TestIndex;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.market.TenorText;

class DatedTermTest {
  @ParameterizedTest
  @CsvSource({
    "2026-03-19,5Y,2030-12-20",
    "2026-03-20,5Y,2031-06-20",
    "2026-09-19,5Y,2031-06-20",
    "2026-09-20,5Y,2031-12-20",
    "2027-01-05,6M,2027-06-20"
  })
  void aTenorRollsInMarchAndSeptember(LocalDate asOf, String tenor, LocalDate maturity) {
    assertThat(TenorText.parse(tenor).cdsMaturity(asOf)).isEqualTo(maturity);
  }

  /** 20 December 2026 is a Sunday, so the coupon moves to Monday the 21st. */
  @ParameterizedTest
  @CsvSource({
    "2026-12-18,89,2026-12-23",
    "2026-12-19,90,2026-12-23",
    "2026-12-20,0,2026-12-23",
    "2026-12-21,1,2026-12-24"
  })
  void accrualRestartsWhenTomorrowIsACouponDate(LocalDate asOf, int days, LocalDate settlement) {
    DatedTerm term = new DatedTerm(asOf, TestIndex.FIVE_YEARS, BusinessCalendar.WEEKENDS);
    assertThat(term.accrued()).isEqualTo(days / 360.0);
    assertThat(term.settlement()).isEqualTo(settlement);
  }

  @Test
  void theLastPeriodHoldsTheMaturityAndIsPaidOnTheNextWeekday() {
    assertThat(
            new DatedTerm(
                    LocalDate.of(2031, 12, 19), TestIndex.FIVE_YEARS, BusinessCalendar.WEEKENDS)
                .periods())
        .containsExactly(
            new DatedTerm.Period(
                LocalDate.of(2031, 9, 22), TestIndex.FIVE_YEARS, LocalDate.of(2031, 12, 22)));
  }

  @Test
  void aCalendarMovesSettlementPastItsHolidays() {
    LocalDate asOf = LocalDate.of(2026, 12, 22);
    assertThat(
            new DatedTerm(asOf, TestIndex.FIVE_YEARS, BusinessCalendar.named("usny")).settlement())
        .isEqualTo("2026-12-28");
    assertThat(
            new DatedTerm(asOf, TestIndex.FIVE_YEARS, BusinessCalendar.named("USNY + GBLO"))
                .settlement())
        .isEqualTo("2026-12-29");
    assertThatThrownBy(() -> BusinessCalendar.named("Narnia"))
        .hasMessageContaining("Narnia")
        .hasMessageContaining("USNY");
  }
}
