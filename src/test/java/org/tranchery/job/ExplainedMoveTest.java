package org.tranchery.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.deal.PastDefaults;
import org.tranchery.fixture.TestIndex;
import org.tranchery.job.result.ResultRow;
import org.tranchery.share.SharedValues;

class ExplainedMoveTest {
  private static final Job JOB = TestDeal.job("'copula': 'base_correlation'");
  private static final List<String> PARTS =
      List.of("time", "rates", "spreads", "defaults", "correlation", "position");

  private static TestIndex index(boolean isBespoke, Consumer<TestIndex> change) {
    TestIndex index = new TestIndex(15, 1).holding(1e6, 0, 0.07, 1);
    index.maturity = TestIndex.THREE_YEARS;
    index.indexSpread = 0.009;
    index.quotes = TestIndex.skew(null, 0.2, 0.3);
    change.accept(index);
    if (!isBespoke) {
      return index;
    }
    TestIndex bespoke = new TestIndex(15, 2).holding(1e6, 0, 0.07, 1).with(change);
    bespoke.maturity = index.maturity;
    bespoke.quotes = List.of();
    bespoke.reference = index.portfolio();
    return bespoke;
  }

  private static List<ResultRow.PnlExplain> explain(TestIndex earlier, TestIndex later) {
    return Outcome.of(
            JOB.moveTasks(
                earlier.asOf,
                later.asOf,
                earlier.portfolio(),
                later.portfolio(),
                new SharedValues()))
        .results(ResultRow.PnlExplain.class);
  }

  private static double[] parts(ResultRow.PnlExplain row) {
    return new double[] {
      row.time(), row.rates(), row.spreads(), row.defaults(), row.correlation(), row.position()
    };
  }

  private static double mtm(TestIndex deal, int tranche) {
    return Outcome.of(JOB.tasks(deal.portfolio())).prices().get(tranche).mtm();
  }

  private static void move(TestIndex deal, String part) {
    deal.asOf = TestIndex.TODAY.plusDays(5);
    switch (part) {
      case "rates" -> deal.rate += 0.01;
      case "spreads" -> {
        deal.spreadScale = 1.2;
        deal.indexSpread *= 1.3;
      }
      case "defaults" ->
          deal.defaults = List.of(new PastDefaults.Name("N100", deal.asOf.minusDays(1)));
      case "correlation" -> deal.quotes = TestIndex.skew(null, 0.25, 0.37);
      case "position" -> deal.holding(-2e6, 0, 0.07, 1);
      default -> {}
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whereOneThingMovesItAndTimeExplainAll(boolean isBespoke) {
    TestIndex earlier = index(isBespoke, deal -> {});
    double before = mtm(earlier, 0);
    double aged = mtm(index(isBespoke, deal -> move(deal, "time")), 0);
    for (String part : PARTS) {
      TestIndex later = index(isBespoke, deal -> move(deal, part));
      double[] expected = new double[PARTS.size()];
      expected[0] = aged - before;
      expected[PARTS.indexOf(part)] += mtm(later, 0) - aged;
      ResultRow.PnlExplain row = explain(earlier, later).get(0);
      assertThat(parts(row)).as(part).containsExactly(expected, within(1e-3));
      assertThat(Math.abs(expected[PARTS.indexOf(part)])).isGreaterThan(10);
      assertThat(row.total()).isCloseTo(Arrays.stream(expected).sum(), within(1e-6));
    }
  }

  /**
   * The coupon of 21 December covers 91 days. The default of the 22nd takes 4% of the pool, two
   * days into the next period.
   */
  @Test
  void theCashBesideTheMoveIsWhatFellDue() {
    List<ResultRow.PnlExplain> rows =
        explain(index(false, deal -> {}), index(false, deal -> move(deal, "defaults")));
    assertThat(rows)
        .allSatisfy(
            row -> assertThat(row.coupons()).isCloseTo(1e6 * 0.01 * 91 / 360, within(1e-8)));
    assertThat(rows.get(0).lossesPaid()).isCloseTo(1e6 * 4 / 7, within(1e-6));
    assertThat(rows.get(0).defaultAccrual()).isCloseTo(1e6 * 4 / 7 * 0.01 * 2 / 360, within(1e-8));
    assertThat(rows.get(1).lossesPaid()).isZero();
    assertThat(rows.get(1).defaultAccrual())
        .isCloseTo(1e6 * (0.4 / 15) / 0.93 * 0.01 * 2 / 360, within(1e-8));
  }

  @Test
  void aDealThatMaturesLosesItsValueToTimeAndPaysItsLastCoupon() {
    TestIndex earlier = index(false, deal -> deal.asOf = TestIndex.THREE_YEARS.minusDays(10));
    ResultRow.PnlExplain row =
        explain(earlier, index(false, deal -> deal.asOf = TestIndex.THREE_YEARS)).get(1);
    assertThat(parts(row)).containsExactly(-mtm(earlier, 1), 0, 0, 0, 0, 0);
    assertThat(row.coupons()).isCloseTo(1e6 * 0.01 * 92 / 360, within(1e-8));
  }

  @Test
  void aPortfolioOfOneDateIsAChangeOfPosition() {
    TestIndex deal = index(false, any -> {});
    LocalDate later = deal.asOf.plusDays(1);
    assertThat(
            parts(
                Outcome.of(
                        JOB.moveTasks(
                            deal.asOf.minusDays(1),
                            deal.asOf,
                            null,
                            deal.portfolio(),
                            new SharedValues()))
                    .results(ResultRow.PnlExplain.class)
                    .get(0)))
        .containsExactly(0, 0, 0, 0, 0, mtm(deal, 0));
    ResultRow.PnlExplain gone =
        Outcome.of(JOB.moveTasks(deal.asOf, later, deal.portfolio(), null, new SharedValues()))
            .results(ResultRow.PnlExplain.class)
            .get(0);
    assertThat(parts(gone)).containsExactly(0, 0, 0, 0, 0, -mtm(deal, 0));
    assertThat(gone.warning()).contains("no row on " + later);
  }
}
