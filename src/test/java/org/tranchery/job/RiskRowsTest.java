package org.tranchery.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.calibration.skew.Interpolation;
import org.tranchery.calibration.skew.Mapping;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.deal.Deal;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestObligor;
import org.tranchery.fixture.TestPool;
import org.tranchery.fixture.TestTerm;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.Quote;
import org.tranchery.portfolio.Portfolio;

/** Risk through a whole task. */
class RiskRowsTest {
  private static final double[] STRIKES = {0, 0.03, 0.06, 0.12};
  private static final ModelKind CURVE =
      new ModelKind.Curve(Mapping.LOSS_PROPORTION, Interpolation.LOSS);
  private static final ModelKind GAUSSIAN = ModelKind.OfCopula.withDefaults(CopulaFamily.GAUSSIAN);
  private static final Job.Risk ASKED = new Job.Risk(List.of(0.99), true);

  private static List<Quote> baseQuotes(double[] points, IntToDoubleFunction correlation) {
    return IntStream.range(0, points.length - 1)
        .mapToObj(
            i ->
                new Quote(
                    points[i],
                    points[i + 1],
                    Quote.Kind.BASE_CORRELATION,
                    correlation.applyAsDouble(i),
                    0,
                    ""))
        .toList();
  }

  private static Portfolio portfolio(double probability, double shift, double skew) {
    List<Quote> quotes = baseQuotes(STRIKES, i -> 0.2 + shift + skew * i);
    List<Tranche> book =
        List.of(new Tranche("quoted", 0.03, 0.06, 0.01), new Tranche("bespoke", 0.045, 0.2, 0));
    TestPool pool = TestPool.alike(1, 125, TestPool.probability(probability), 0.42);
    return pool.portfolio(new TestTerm(3, 0.02, 2), quotes, book);
  }

  private static <T> List<T> rows(Portfolio portfolio, ModelKind kind, Class<T> table) {
    List<ResultRow> rows = new ArrayList<>();
    new Job(List.of(Model.withDefaults(kind)), ASKED).tasks(portfolio).get(0).run(rows::add);
    return rows.stream().filter(table::isInstance).map(table::cast).toList();
  }

  private static double quotedUpfront(double probability, double shift) {
    return rows(portfolio(probability, shift, 0.04), CURVE, ResultRow.TranchePrice.class)
        .get(0)
        .upfront();
  }

  @Test
  void theCurvesDeltasHoldItsCorrelationsFixed() {
    ResultRow.TrancheRisk risk =
        rows(portfolio(0.05, 0, 0.04), CURVE, ResultRow.TrancheRisk.class).get(0);
    assertThat(risk.pdDelta())
        .isCloseTo((quotedUpfront(0.05001, 0) - quotedUpfront(0.04999, 0)) / 2e-5, within(1e-5));
    assertThat(risk.rhoDelta())
        .isCloseTo((quotedUpfront(0.05, 1e-4) - quotedUpfront(0.05, -1e-4)) / 2e-4, within(1e-6));
  }

  @Test
  void doubtsAboutTheInputReachEveryRowThatHasAWarning() {
    Portfolio clean = portfolio(0.05, 0, 0);
    Portfolio doubted = new Portfolio(clean.deal(), clean.market(), List.of("one", "two"));
    for (Class<?> table :
        List.of(
            ResultRow.Calibration.class,
            ResultRow.TranchePrice.class,
            ResultRow.PortfolioRisk.class,
            ResultRow.TrancheRisk.class,
            ResultRow.ObligorRisk.class)) {
      assertThat(rows(doubted, GAUSSIAN, table))
          .isNotEmpty()
          .extracting("warning")
          .containsOnly("one; two");
      assertThat(rows(clean, GAUSSIAN, table)).extracting("warning").containsOnlyNulls();
    }
  }

  @Test
  void aFlatCurveHasTheGaussianModelsRisk() {
    for (Class<?> table :
        List.of(
            ResultRow.PortfolioRisk.class,
            ResultRow.TrancheRisk.class,
            ResultRow.ObligorRisk.class)) {
      assertThat(rows(portfolio(0.05, 0, 0), CURVE, table))
          .isNotEmpty()
          .usingRecursiveComparison()
          .ignoringFields("model")
          .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-5, Double.class)
          .isEqualTo(rows(portfolio(0.05, 0, 0), GAUSSIAN, table));
    }
  }

  /** One odd loan spoils the common unit; strikes lie on possible losses, the largest included. */
  @ParameterizedTest
  @ValueSource(ints = {10, 40})
  void aFlatCurveOnAListedPoolHasTheGaussianModelsTails(int size) {
    TestPool pool =
        TestPool.listed(
            IntStream.range(0, size)
                .mapToObj(
                    i ->
                        new TestObligor(
                            "o" + i, i == 0 ? 1.37 : 1, TestPool.probability(0.03 + 1e-3 * i), 0.4))
                .toList());
    double loss = 0.6 / pool.pool().notional();
    List<Tranche> book =
        List.of(new Tranche("atoms", loss, 2 * loss, 0), new Tranche("top", 0.12, 0.6, 0));
    Portfolio flat = pool.portfolio(null, portfolio(0.1, 0, 0).market().quotes(), book);
    for (Class<?> table : List.of(ResultRow.PortfolioRisk.class, ResultRow.TrancheRisk.class)) {
      assertThat(rows(flat, CURVE, table))
          .isNotEmpty()
          .usingRecursiveComparison()
          .ignoringFields("model", "rhoDelta", "pdDelta", "recoveryDelta", "indexDelta")
          .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-5, Double.class)
          .isEqualTo(rows(flat, GAUSSIAN, table));
    }
  }

  @Test
  void aSkewedCurvesProbabilitiesAreTheLossesOfItsThinnestTranches() {
    Portfolio skewed = portfolio(0.05, 0, 0.03);
    List<Tranche> book =
        DoubleStream.of(0, 0.02, 0.03 - 1e-4, 0.03, 0.05, 0.12, 0.3, 0.58 - 1e-4)
            .mapToObj(from -> new Tranche("t" + from, from, from + 1e-4, 0))
            .toList();
    Portfolio thin =
        new Portfolio(new Deal("p", skewed.deal().pool(), null, book, ""), skewed.market());
    List<ResultRow.TranchePrice> prices = rows(thin, CURVE, ResultRow.TranchePrice.class);
    List<ResultRow.TrancheRisk> risks = rows(thin, CURVE, ResultRow.TrancheRisk.class);
    for (int t = 0; t < book.size(); t++) {
      double loss = prices.get(t).expectedLoss();
      assertThat(risks.get(t).lossProbability()).isCloseTo(loss, within(1e-6));
      assertThat(risks.get(t).wipeoutProbability()).isCloseTo(loss, within(1e-6));
    }
  }

  @Test
  void tooManyObligorRowsAreRefusedBeforePricing() {
    TestPool pool =
        TestPool.listed(
            IntStream.range(0, 20_001)
                .mapToObj(i -> new TestObligor("o" + i, 1, TestPool.probability(0.1), 0))
                .toList());
    List<Tranche> book =
        IntStream.range(0, 1000).mapToObj(i -> new Tranche("t" + i, 0, (i + 1) / 1e3, 0)).toList();
    Portfolio portfolio = pool.portfolio(null, portfolio(0.1, 0, 0).market().quotes(), book);
    Task task = new Job(List.of(Model.withDefaults(GAUSSIAN)), ASKED).tasks(portfolio).get(0);
    assertThat(task.precheck().orElseThrow().message())
        .contains("20001000 rows", "limit of 20000000");
  }

  /** The iTraxx quotes leave more loss above 22% than a concave curve can hold. */
  @Test
  void aCurveWithArbitrageInItsTailWarnsOfItsValueAtRisk() {
    double[] points = {0, 0.03, 0.12, 0.22};
    double[] correlations = {0.1767, 0.4321, 0.6069};
    List<Quote> quotes = baseQuotes(points, i -> correlations[i]);
    TestPool pool = TestPool.alike(1, 125, TestPool.probability(0.0189), 0.4);
    Portfolio index = pool.portfolio(null, quotes, List.of());

    assertThat(rows(index, CURVE, ResultRow.PortfolioRisk.class).get(0).warning())
        .contains("arbitrage");
    List<ResultRow.TrancheRisk> tranches = rows(index, CURVE, ResultRow.TrancheRisk.class);
    assertThat(tranches.get(0).warning()).isNull();
    assertThat(tranches.get(2).warning()).contains("arbitrage");
  }
}
