package org.tranchery.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.PastDefaults;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestIndex;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.FlatHazard;
import org.tranchery.market.MarketData;
import org.tranchery.market.Quote;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.pricing.CdsLegs;

class DatedDealTest {
  private static final String CURVE = "'copula': 'base_correlation'";
  private static final String GAUSSIAN = "'copula': 'gaussian', 'rho': 0.3";

  private static List<PastDefaults.Name> first(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> new PastDefaults.Name(TestIndex.name(i), TestIndex.TODAY.minusDays(i)))
        .toList();
  }

  /** The index is valued name by name in closed form, with no copula. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        GAUSSIAN,
        GAUSSIAN + ", 'recovery': 'krekel'",
        "'copula': 'clayton', 'rho': 0.2",
        "'copula': 'double_t', 'rho': 0.4, 'nu': 4",
        "'copula': 'gaussian', 'rho': 1",
        CURVE,
        CURVE + ", 'interpolation': 'correlation'",
        CURVE + ", 'recovery': 'krekel'"
      })
  void tranchesAddUpToTheIndex(String model) {
    SplittableRandom random = new SplittableRandom(model.hashCode());
    for (int trial = 0; trial < 3; trial++) {
      int gone = random.nextInt(4);
      TestIndex index =
          new TestIndex(12, random.nextLong())
              .holding(
                  1,
                  0,
                  random.nextDouble(0.01, 0.2),
                  random.nextDouble(0.2, 0.6),
                  random.nextDouble(0.6, 0.99),
                  1);
      index.asOf = TestIndex.TODAY.plusDays(random.nextInt(400));
      index.maturity = TestIndex.THREE_YEARS;
      index.spreadScale = random.nextDouble(1, 10);
      index.defaults = first(gone);
      index.quotes =
          model.startsWith(CURVE)
              ? List.of(
                  new Quote(0, 0.2, Quote.Kind.BASE_CORRELATION, 0.3, 0, ""),
                  new Quote(0.2, 0.4, Quote.Kind.BASE_CORRELATION, 0.4, 0, ""))
              : List.of();
      Portfolio portfolio = index.portfolio();
      CdsLegs legs =
          new CdsLegs((DatedTerm) portfolio.deal().term(), portfolio.market().discountCurve());
      double names =
          IntStream.range(gone, 12)
              .mapToDouble(
                  i ->
                      8e6
                          * legs.on(portfolio.market().creditCurves().get(i))
                              .upfront(((ListedPool) portfolio.deal().pool()).recovery(i), 0.01))
              .sum();
      List<ResultRow.TranchePrice> prices = index.under(model).prices();
      assertThat(prices.stream().mapToDouble(ResultRow.TranchePrice::outstanding).sum())
          .isCloseTo(8e6 * (12 - gone), within(1e-6));
      assertThat(prices.stream().mapToDouble(price -> price.upfront() * price.outstanding()).sum())
          .isCloseTo(names, within(2e-6 * 8e6 * (12 - gone)));
    }
  }

  @Test
  void pastDefaultsWriteBothEndsDown() {
    TestIndex index =
        new TestIndex(20, 1)
            .holding(1e6, 0, 0.03, 0.07, 0.9, 0.97, 1)
            .with(deal -> deal.defaults = first(2));
    List<ResultRow.TranchePrice> prices = index.under(GAUSSIAN).prices();
    assertThat(prices.stream().mapToDouble(price -> price.outstanding() / 160e6).toArray())
        .containsExactly(new double[] {0, 0.01, 0.83, 0.06, 0}, within(1e-14));
    assertThat(prices.get(0).warning()).contains("past losses have wiped");
    assertThat(prices.get(4).warning()).contains("past recoveries have written");
    assertThat(List.of(prices.get(0).value(), prices.get(4).mtm())).containsOnly(0.0);
    assertThat(prices.get(1).mtm()).isCloseTo(-prices.get(1).upfront() * 1e6 / 4, within(1e-6));
  }

  /**
   * Without dates, recovered money stays in the structure: 8 names under strikes that the past loss
   * of 0.12 has lowered.
   */
  @Test
  void anUndatedDealIsNotWrittenDown() {
    Deal deal =
        new Deal(
            "d",
            new HomogeneousPool(100, 10, 0.4),
            null,
            List.of(new Tranche("a", 0.1, 0.2, 0), new Tranche("b", 0.2, 1, 0)),
            "",
            PastDefaults.ofCount(2, 0.4));
    MarketData market =
        new MarketData(
            "m", List.of(FlatHazard.ofProbability(0.1, 1)), DiscountCurve.NONE, List.of());
    List<ResultRow.TranchePrice> prices =
        Outcome.of(
                TestDeal.job("'copula': 'gaussian', 'rho': 0").tasks(new Portfolio(deal, market)))
            .prices();
    double none = Math.pow(0.9, 8);
    double one = 0.8 * Math.pow(0.9, 7);
    assertThat(prices.get(0).expectedLoss())
        .isCloseTo((one * 0.06 + (1 - none - one) * 0.08) / 0.08, within(1e-12));
    assertThat(prices.get(1).outstanding()).isCloseTo(80, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {GAUSSIAN, CURVE, "'copula': 'double_t'"})
  void aMaturedDealIsWorthNothingAndSaysSo(String model) {
    TestIndex index =
        new TestIndex(5, 1).holding(1e6, 0, 0.1).with(deal -> deal.asOf = deal.maturity);
    ResultRow.TranchePrice price =
        index
            .run(
                "{'models': [{"
                    + model
                    + "}], 'risk': {}, 'scenarios': [{'name': 's', 'hazard_scale': 2}]}")
            .prices()
            .get(0);
    assertThat(List.of(price.upfront(), price.value(), price.mtm(), price.accrued()))
        .containsOnly(0.0);
    assertThat(price.warning()).contains("matured on 2031-12-20");
    index.asOf = index.maturity.minusDays(1);
    assertThat(index.under(GAUSSIAN).prices().get(0).protectionLeg()).isBetween(1e-6, 1e-3);
  }

  private static TestIndex twoMaturities(LocalDate maturity) {
    TestIndex index =
        new TestIndex(15, 2).holding(1, 0, 0.03, 0.07).with(deal -> deal.maturity = maturity);
    index.quotes =
        Stream.concat(
                TestIndex.skew(TestIndex.THREE_YEARS, 0.2, 0.3).stream(),
                TestIndex.skew(TestIndex.FIVE_YEARS, 0.4, 0.5, 0.66).stream())
            .toList();
    return index;
  }

  @ParameterizedTest
  @CsvSource({
    "2028-12-20,0.2,0.3,",
    "2030-06-20,0.24986301369863,0.34986301369863,0.389753424657534",
    "2033-12-20,0.4,0.5,0.66"
  })
  void baseCorrelationIsLinearBetweenMaturities(
      LocalDate maturity, double equity, double mezzanine, Double senior) {
    Outcome outcome = twoMaturities(maturity).under(CURVE);
    assertThat(
            outcome.results(ResultRow.SkewPoint.class).stream()
                .mapToDouble(ResultRow.SkewPoint::baseCorrelation)
                .toArray())
        .containsExactly(
            senior == null
                ? new double[] {equity, mezzanine}
                : new double[] {equity, mezzanine, senior},
            within(1e-12));
    assertThat(outcome.prices()).allMatch(price -> price.marketPrice() == null);
  }

  @ParameterizedTest
  @CsvSource({"2030-09-20,0.2", "2031-03-20,0.4"})
  void aCopulaFitsTheNearestMaturity(LocalDate maturity, double rho) {
    assertThat(twoMaturities(maturity).under("'copula': 'gaussian'").fit().rho()).isEqualTo(rho);
  }

  @Test
  void quotesOnWhatRemainsGiveBackTheirCorrelations() {
    TestIndex index =
        new TestIndex(20, 4).holding(1, 0, 0.03, 0.07, 0.15).with(deal -> deal.defaults = first(1));
    index.quotes = TestIndex.skew(null, 0.2, 0.3, 0.45);
    index.quotes =
        index.under(CURVE).prices().stream()
            .map(
                price ->
                    Snapshots.spread(price.attachment(), price.detachment(), price.upfront(), 0.01))
            .toList();
    List<ResultRow.ImpliedCorrelation> implied = index.under(CURVE).implied();
    assertThat(implied)
        .extracting(ResultRow.ImpliedCorrelation::attachment)
        .containsExactly(0.03, 0.07);
    assertThat(implied.stream().mapToDouble(ResultRow.ImpliedCorrelation::marketBase).toArray())
        .containsExactly(new double[] {0.3, 0.45}, within(1e-4));
  }

  @Test
  void quotesByMaturityNeedADatedDeal() {
    assertThat(
            TestDeal.index(0.01)
                .quoted(TestIndex.skew(TestIndex.FIVE_YEARS, 0.3))
                .run(CURVE)
                .failure()
                .message())
        .contains("quoted by maturity");
  }
}
