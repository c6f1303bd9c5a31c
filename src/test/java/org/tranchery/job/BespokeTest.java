package org.tranchery.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.PastDefaults;
import org.tranchery.fixture.TestIndex;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.DiscountQuotes;
import org.tranchery.market.FlatHazard;
import org.tranchery.market.MarketData;
import org.tranchery.market.Pillar;
import org.tranchery.market.Quote;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.share.SharedValues;

class BespokeTest {
  private static final String CURVE = "'copula': 'base_correlation'";

  private static TestIndex index(double... rhos) {
    return new TestIndex(20, 1).with(deal -> deal.quotes = TestIndex.skew(null, rhos));
  }

  private static TestIndex bespoke(TestIndex pool, TestIndex reference) {
    pool.id = "bespoke";
    pool.reference = reference.portfolio();
    return pool.holding(1, 0, 0.02, 0.1, 1);
  }

  private static List<ResultRow.SkewPoint> skew(TestIndex deal, String mapping) {
    return deal.under(CURVE + ", 'mapping': '" + mapping + "'").results(ResultRow.SkewPoint.class);
  }

  /** Of the base tranche's future loss in the pool's, by a copula with no mapping. */
  private static double lossShare(TestIndex pool, double strike, double rho) {
    pool.reference = null;
    pool.quotes = List.of();
    List<ResultRow.TranchePrice> prices =
        pool.holding(1, 0, strike, 1).under("'copula': 'gaussian', 'rho': " + rho).prices();
    double base = prices.get(0).expectedLoss() * prices.get(0).outstanding();
    return base / (base + prices.get(1).expectedLoss() * prices.get(1).outstanding());
  }

  @ParameterizedTest
  @ValueSource(strings = {"loss_proportion", "atm", "none"})
  void aPoolMapsToItself(String mapping) {
    assertThat(skew(bespoke(new TestIndex(20, 1), index(0.2, 0.3, 0.45)), mapping))
        .hasSize(3)
        .allSatisfy(
            point ->
                assertThat(point.detachment())
                    .isCloseTo(point.referenceDetachment(), within(1e-7)));
  }

  @Test
  void mappedBaseTranchesHoldTheSameShareOfTheirPoolsLoss() {
    TestIndex pool =
        new TestIndex(30, 2)
            .with(
                deal ->
                    deal.defaults =
                        List.of(new PastDefaults.Name(TestIndex.name(3), TestIndex.TODAY)));
    pool.spreadScale = 3;
    pool.maturity = TestIndex.THREE_YEARS;
    TestIndex reference = index(0.2, 0.3, 0.45);
    List<ResultRow.SkewPoint> points = skew(bespoke(pool, reference), "loss_proportion");
    reference.maturity = pool.maturity;
    assertThat(points)
        .hasSize(3)
        .allSatisfy(
            point ->
                assertThat(lossShare(pool, point.detachment(), point.baseCorrelation()))
                    .isCloseTo(
                        lossShare(reference, point.referenceDetachment(), point.baseCorrelation()),
                        within(1e-5)));
  }

  /** The bump holds the mapped points by quoting them as the pool's own. */
  @Test
  void deltasHoldTheMappedStrikesAndSaySo() {
    TestIndex pool = bespoke(new TestIndex(12, 2), index(0.2, 0.3, 0.45));
    Outcome mapped = pool.run("{'models': [{" + CURVE + "}], 'risk': {}}");
    pool.reference = null;
    pool.quotes =
        mapped.results(ResultRow.SkewPoint.class).stream()
            .map(
                point ->
                    new Quote(
                        0,
                        point.detachment(),
                        Quote.Kind.BASE_CORRELATION,
                        point.baseCorrelation(),
                        0,
                        ""))
            .toList();
    List<ResultRow.TrancheRisk> risk = mapped.results(ResultRow.TrancheRisk.class);
    List<Quote> held = pool.quotes;
    DoubleUnaryOperator mezzanine =
        shift -> {
          pool.quotes =
              held.stream()
                  .map(
                      quote ->
                          new Quote(
                              0, quote.detachment(), quote.kind(), quote.value() + shift, 0, ""))
                  .toList();
          return pool.under(CURVE).prices().get(1).upfront();
        };
    double bumped = (mezzanine.applyAsDouble(0.005) - mezzanine.applyAsDouble(-0.005)) / 0.01;
    assertThat(risk.get(1).rhoDelta()).isCloseTo(bumped, within(0.002 * Math.abs(bumped) + 1e-4));
    assertThat(risk).allSatisfy(row -> assertThat(row.warning()).contains("mapped strikes"));
  }

  @Test
  void aPointOutsideThePoolsLossesIsReported() {
    TestIndex risky =
        bespoke(new TestIndex(20, 1).with(deal -> deal.spreadScale = 7), index(0.2, 0.3, 0.45));
    Outcome outcome = risky.under(CURVE + ", 'mapping': 'atm'");
    assertThat(outcome.results(ResultRow.SkewPoint.class).get(2).warning())
        .contains("15% point maps to", "cannot pass");
    assertThat(outcome.prices().get(2).warning()).contains("15% point maps to");
    assertThat(String.valueOf(outcome.prices().get(0).warning())).doesNotContain("maps to");
  }

  /** A correlation that falls and rises this steeply moves a senior point below a junior one. */
  @Test
  void pointsThatCrossAreReportedAndNotReordered() {
    TestIndex pool =
        bespoke(new TestIndex(20, 1).with(deal -> deal.spreadScale = 8), index(0.01, 0.01, 0.99));
    Outcome outcome = pool.under(CURVE);
    List<ResultRow.SkewPoint> points = outcome.results(ResultRow.SkewPoint.class);
    assertThat(points.get(2).detachment()).isLessThan(points.get(1).detachment());
    assertThat(points.get(2).warning()).contains("not above the point before it");
    assertThat(outcome.prices().get(2).warning()).contains("left out");
  }

  @Test
  void aCopulaTakesTheReferencesFitWhichIsComputedOnce() {
    TestIndex reference =
        index(0.2, 0.3, 0.45).with(deal -> deal.maturity = LocalDate.of(2027, 12, 20));
    String model = "'copula': 'double_t', 'nu': 4";
    SharedValues shared = new SharedValues();
    double rho = reference.under(model).fit().rho();
    for (int seed = 2; seed < 5; seed++) {
      assertThat(
              Outcome.of(
                      TestDeal.job(model)
                          .tasks(bespoke(new TestIndex(10, seed), reference).portfolio(), shared))
                  .fit()
                  .rho())
          .isEqualTo(rho);
    }
    assertThat(shared.computed()).as("one bootstrap and one fit").isEqualTo(2);
  }

  @Test
  void aLinearCorrelationPricesEachStrikeAtItsOwn() {
    TestIndex index = index(0.2, 0.3, 0.46).holding(1, 0.01, 0.11, 0.4);
    List<ResultRow.TranchePrice> prices =
        index.under(CURVE + ", 'interpolation': 'correlation'").prices();
    double[] strikes = {0.01, 0.11, 0.4};
    double[] rhos = {0.2, 0.38, 0.46};
    double[] bases = new double[3];
    Arrays.setAll(
        bases,
        j ->
            strikes[j]
                * new TestIndex(20, 1)
                    .holding(1, 0, strikes[j])
                    .under("'copula': 'gaussian', 'rho': " + rhos[j])
                    .prices()
                    .get(0)
                    .upfront());
    assertThat(prices.get(0).upfront()).isCloseTo((bases[1] - bases[0]) / 0.1, within(2e-5));
    assertThat(prices.get(1).upfront()).isCloseTo((bases[2] - bases[1]) / 0.29, within(2e-5));
  }

  /**
   * Just above the last point a linear correlation stops rising, so the loss jumps up with
   * seniority.
   */
  @Test
  void aLinearCorrelationWarnsOfArbitrageThatTheLossInterpolationAvoids() {
    TestDeal deal =
        TestDeal.index(0.01)
            .quoted(TestIndex.skew(null, 0.2, 0.3, 0.45))
            .holding(0, 0.14, 0.15, 0.16);
    assertThat(deal.run(CURVE).prices()).allMatch(price -> price.warning() == null);
    List<ResultRow.TranchePrice> linear =
        deal.run(CURVE + ", 'interpolation': 'correlation'").prices();
    assertThat(linear.get(1).expectedLoss()).isGreaterThan(linear.get(0).expectedLoss());
    assertThat(linear.get(1).warning()).contains("arbitrage");
  }

  /** The quotes of the case stressed-index. */
  private static Outcome stressed(String model, double... points) {
    double[] ends = {0, 0.03, 0.07, 0.15, 0.3, 0.6, 1};
    double[] upfronts = {
      0.634518534, 0.322560107, 0.130930991, 0.031459208, -0.00611725, -0.02922243
    };
    List<Quote> quotes =
        IntStream.range(0, 6)
            .mapToObj(i -> Snapshots.spread(ends[i], ends[i + 1], upfronts[i], 0.01))
            .toList();
    int[] months = {6, 12, 24, 60, 120};
    double[] rates = {0.043, 0.041, 0.038, 0.037, 0.04};
    DiscountCurve discount =
        new DiscountQuotes(
                "ois",
                IntStream.range(0, 5)
                    .mapToObj(
                        i ->
                            new DiscountQuotes.Point(Pillar.ofTenor(months[i], 0), rates[i], false))
                    .toList())
            .curve(TestIndex.TODAY);
    Deal deal =
        new Deal(
            "crisis",
            new HomogeneousPool(1e9, 125, 0.4),
            new DatedTerm(TestIndex.TODAY, TestIndex.FIVE_YEARS, BusinessCalendar.WEEKENDS),
            new TestIndex(1, 1).holding(1, points).tranches,
            "");
    return Outcome.of(
        TestDeal.job(model)
            .tasks(
                new Portfolio(
                    deal,
                    new MarketData("m", List.of(FlatHazard.ofRate(0.03, 1)), discount, quotes))));
  }

  @Test
  void underKrekelAStressedLadderNeverRisesWithSeniority() {
    List<ResultRow.TranchePrice> ladder =
        stressed(
                CURVE + ", 'recovery': 'krekel'",
                IntStream.rangeClosed(0, 100).mapToDouble(i -> i / 100.0).toArray())
            .prices();
    for (int i = 1; i < ladder.size(); i++) {
      assertThat(ladder.get(i).expectedLoss())
          .isBetween(0.0, ladder.get(i - 1).expectedLoss() + 1e-9);
    }
    assertThat(
            ladder.subList(30, 60).stream()
                .mapToDouble(ResultRow.TranchePrice::upfront)
                .average()
                .orElseThrow())
        .isCloseTo(-0.00611725, within(1e-6));
    assertThat(ladder).allMatch(price -> price.warning() == null);
  }

  @Test
  void aFixedRecoveryThatMissesAQuoteSuggestsKrekel() {
    Outcome outcome = stressed(CURVE);
    assertThat(outcome.implied().get(4).status()).contains("try_recovery_krekel");
    assertThat(outcome.prices().get(4).warning()).contains("krekel");
    assertThat(outcome.implied().get(3).status()).doesNotContain("krekel");
  }
}
