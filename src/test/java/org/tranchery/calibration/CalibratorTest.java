package org.tranchery.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.fixture.TestObligor;
import org.tranchery.fixture.TestPool;
import org.tranchery.fixture.TestTerm;
import org.tranchery.job.Outcome;
import org.tranchery.job.Snapshots;
import org.tranchery.job.Task;
import org.tranchery.job.TestDeal;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.Quote;
import org.tranchery.share.Parts;

class CalibratorTest {
  private static final TestDeal POOL = TestDeal.onePeriod(125, 0.07, 0.65);
  private static final TestDeal SKEWED = POOL.quoted(Snapshots.SKEW);
  private static final Map<String, TestDeal> DEALS =
      Map.of(
          "skewed", SKEWED,
          "mild", POOL.quoted(Snapshots.bases(0.228, 0.24, 0.25, 0.26, 0.285)),
          "spreads",
              TestDeal.withHazard(125, 0.01, 0.4, new TestTerm(5, 0.03, 1))
                  .quoted(Snapshots.index(0.3, 310, 130, 68, 25)));

  /** The references are SciPy's {@code minimize_scalar} on an independent binomial model. */
  @ParameterizedTest
  @CsvSource({
    "skewed, base_correlation, 9.332621, 0.25345647, 1.5145438e-05",
    "skewed, compound_correlation, 9.022533, 0.25420660, 3.2184049e-05",
    "skewed, tranche_price, 9.242886, 0.25366931, 1.5615868e-09",
    "skewed, equity_price, 9.187750, 0.25380178, 7.2442905e-10",
    "mild, base_correlation, 26.439088, 0.23770563, 1.8497798e-06",
    "mild, compound_correlation, 24.828607, 0.23831152, 2.5703179e-07",
    "mild, tranche_price, 24.858499, 0.23829959, 7.5897555e-12",
    "mild, equity_price, 24.993510, 0.23824605, 2.4144845e-12",
    "spreads, base_correlation, 2.878569, 0.44574699, 1.1740592e-03",
    "spreads, tranche_price, 3.767994, 0.42686057, 5.4256882e-07",
    "spreads, equity_price, 3.010205, 0.44259454, 5.0245487e-07"
  })
  void doubleTFitsMatchIndependentOnes(
      String deal, String target, double nu, double rho, double mse) {
    ResultRow.Calibration fit =
        DEALS.get(deal).run("'copula': 'double_t', 'target': '" + target + "'").fit();
    assertThat(fit.nu()).isCloseTo(nu, within(1e-4));
    assertThat(fit.rho()).isCloseTo(rho, within(1e-6));
    assertThat(fit.mse()).isCloseTo(mse, within(1e-5 * mse));
    assertThat(fit.status()).isEqualTo("ok");
    assertThat(fit.warning()).isNull();
  }

  /**
   * Probabilities that differ in their tenth digit take the listed engine to the same references.
   */
  @ParameterizedTest
  @CsvSource({
    "skewed, base_correlation, 9.332621",
    "skewed, compound_correlation, 9.022533",
    "skewed, equity_price, 9.187750",
    "mild, base_correlation, 26.439088",
    "mild, tranche_price, 24.858499",
    "spreads, base_correlation, 2.878569",
    "spreads, equity_price, 3.010205"
  })
  void aListedPoolsFitMatchesThemOrDeservesItsWarning(String name, String target, double nu) {
    TestDeal deal = DEALS.get(name);
    double probability = deal.pool().risks().get(0).probability();
    double recovery = ((HomogeneousPool) deal.pool().pool()).recovery();
    TestPool listed =
        TestPool.listed(
            IntStream.range(0, 125)
                .mapToObj(
                    i ->
                        new TestObligor(
                            "o" + i,
                            1,
                            TestPool.probability(probability * (1 + 1e-10 * (i % 2))),
                            recovery))
                .toList());
    ResultRow.Calibration fit =
        new TestDeal(listed, deal.term(), deal.quotes(), List.of())
            .run("'copula': 'double_t', 'target': '" + target + "'")
            .fit();
    double error = Math.abs(fit.nu() - nu);
    assertThat(error).isLessThanOrEqualTo(new Outcome(List.of(fit)).nuTolerance());
    assertThat(fit.warning() == null || error > 1e-4).as("%s, off by %s", fit, error).isTrue();
  }

  @Test
  void aNuTooLargeToPlaceSaysSo() {
    TestDeal deal =
        POOL.holding(0, Snapshots.points(5))
            .quotedBy("'copula': 'double_t', 'rho': 0.27, 'nu': 900");
    Outcome outcome = deal.run("'copula': 'double_t', 'nu': {'min': 100, 'max': 2000}");
    assertThat(outcome.fit().nu()).isCloseTo(900, within(outcome.nuTolerance()));
    assertThat(outcome.nuTolerance()).isBetween(2e-4, 0.1);
    assertThat(outcome.prices()).extracting(ResultRow.TranchePrice::warning).containsOnlyNulls();
  }

  @Test
  void aSimulatedFitStatesItsSamplingErrorOnItsPricesToo() {
    for (int seed = 0; seed < 5; seed++) {
      Outcome outcome =
          SKEWED.run(
              "'copula': 'double_t', 'method': 'monte_carlo', 'quote_method': 'auto', 'price_with': ['auto'],"
                  + " 'nu': {'min': 5, 'max': 20, 'points': 4}, 'target': 'tranche_price', 'paths': 10000, 'seed': "
                  + seed);
      assertThat(outcome.fit().nu()).isCloseTo(9.242886, within(outcome.nuTolerance()));
      assertPricesWarn(outcome, "simulated");
    }
  }

  @Test
  void aFitAtAnEndOfTheRangeIsAtBound() {
    Outcome studentT = SKEWED.run("'copula': 'student_t'");
    assertThat(studentT.fit().nu()).isEqualTo(30);
    assertThat(studentT.fit().status()).isEqualTo("at_bound");
    assertThat(studentT.grid())
        .hasSize(12)
        .first()
        .isEqualTo(
            new ResultRow.CalibrationGrid("p", "student_t", 2.5, null, null, "infeasible_no_rho"));

    ResultRow.Calibration low =
        SKEWED.run("'copula': 'double_t', 'nu': {'min': 12, 'max': 20}").fit();
    assertThat(low.nu()).isEqualTo(12);
    assertThat(low.status()).isEqualTo("at_bound");
  }

  @Test
  void aFitAtTheEdgeOfTheFeasibleValuesSaysSo() {
    Outcome outcome =
        DEALS.get("spreads").run("'copula': 'double_t', 'target': 'compound_correlation'");
    assertThat(outcome.fit().nu()).isCloseTo(3.503139, within(1e-4));
    assertThat(outcome.fit().status()).isEqualTo("at_bound");
    assertThat(outcome.fit().warning()).contains("feasible");
    assertThat(outcome.grid())
        .extracting(ResultRow.CalibrationGrid::status)
        .contains("infeasible_no_model_root");
  }

  @Test
  void givenParametersAreFixedAndStillAssessed() {
    ResultRow.Calibration fit =
        SKEWED.run("'copula': 'double_t', 'nu': 9.332621, 'rho': 0.25345647").fit();
    assertThat(fit.status()).isEqualTo("fixed");
    assertThat(fit.mse()).isCloseTo(1.5145438e-05, within(1e-9));
  }

  @Test
  void theQuoteMethodTurnsCorrelationsIntoPrices() {
    Outcome outcome = SKEWED.run("'copula': 'gaussian', 'method': 'exact', 'quote_method': 'lhp'");
    double quoted =
        POOL.holding(0, 0, 0.03)
            .run("'copula': 'gaussian', 'rho': 0.228, 'method': 'lhp'")
            .prices()
            .get(0)
            .price();
    assertThat(outcome.prices().get(0).price()).isCloseTo(quoted, within(1e-8));
    assertThat(outcome.fit().rho()).isLessThan(0.22);
  }

  @Test
  void aSeniorPriceTooSmallToShowACorrelationDoesNotFailTheFit() {
    Outcome outcome =
        TestDeal.onePeriod(125, 0.002, 0.65).quoted(Snapshots.SKEW).run("'copula': 'student_t'");
    assertThat(outcome.fit().status()).isEqualTo("at_bound");
    assertThat(outcome.implied().get(4).status()).contains("model_base_indeterminate");
    assertThat(
            TestDeal.listed(125, 0.01, 0.65)
                .quoted(Snapshots.SKEW)
                .run("'copula': 'student_t'")
                .fit()
                .mse())
        .isPositive();
  }

  @Test
  void quotesThatSayNothingOfNuAreFlagged() {
    TestDeal deal = POOL.holding(0, 0, 0.03, 1).quotedBy("'copula': 'gaussian', 'rho': 0.3");
    assertThat(deal.run("'copula': 'double_t', 'target': 'tranche_price'").fit().warning())
        .contains("arbitrary");
    assertThat(deal.run("'copula': 'double_t'").failure().message())
        .contains("nu cannot be calibrated", "3-100%");
  }

  @Test
  void aDoubtAboutTheParametersIsOnEveryPrice() {
    TestDeal flat = POOL.holding(0, 0, 0.03, 1).quotedBy("'copula': 'gaussian', 'rho': 0.3");
    assertPricesWarn(flat.run("'copula': 'double_t', 'target': 'tranche_price'"), "arbitrary");
    assertPricesWarn(
        DEALS.get("spreads").run("'copula': 'double_t', 'target': 'compound_correlation'"),
        "feasible");
    TestDeal noEquity =
        POOL.holding(0, 0.03, 0.06, 0.09).quotedBy("'copula': 'gaussian', 'rho': 0.1");
    assertPricesWarn(noEquity.run("'copula': 'gaussian'"), "reprices the most junior quote too");
  }

  @Test
  void aQuoteLeftOutPutsPricesInDoubtOnlyIfItCouldHaveMovedTheFit() {
    List<Quote> quotes = new ArrayList<>(Snapshots.bases(0.228, 0.26, 0.291));
    quotes.add(Snapshots.price(0.09, 0.12, 0.5));
    assertPricesWarn(POOL.quoted(quotes).run("'copula': 'double_t'"), "left out of the fit");
    assertOnlyTheFitWarns(POOL.quoted(quotes).run("'copula': 'gaussian'"));

    quotes.set(3, Snapshots.price(0.09, 1, 0.998));
    assertOnlyTheFitWarns(POOL.quoted(quotes).run("'copula': 'double_t'"));
  }

  private static void assertPricesWarn(Outcome outcome, String words) {
    assertThat(outcome.fit().warning()).contains(words);
    assertThat(outcome.prices())
        .isNotEmpty()
        .allSatisfy(price -> assertThat(price.warning()).contains(words));
  }

  private static void assertOnlyTheFitWarns(Outcome outcome) {
    assertThat(outcome.fit().warning()).contains("left out of the fit");
    assertThat(outcome.prices()).extracting(ResultRow.TranchePrice::warning).containsOnlyNulls();
  }

  @Test
  void whatCannotBeFittedIsAFailureThatSaysWhy() {
    assertThat(
            POOL.quoted(Snapshots.price(0, 0.03, 0.01))
                .run("'copula': 'gaussian'")
                .failure()
                .message())
        .contains("no rho", "0-3%", "prices run from");
    assertThat(POOL.quoted(Snapshots.bases(0.2)).run("'copula': 'double_t'").failure().message())
        .contains("only quote sets rho");
    assertThat(
            SKEWED.run("'copula': 'student_t', 'nu': {'min': 2.5, 'max': 3}").failure().message())
        .contains("no nu of the grid is feasible");
    assertThat(POOL.holding(0, 0, 1).run("'copula': 'gaussian'").failure().code())
        .isEqualTo("no_quotes");
  }

  @Test
  void aJuniorPriceThatHidesRhoIsNotSolvedForIt() {
    TestDeal doomed = TestDeal.onePeriod(125, 0.99995, 0.4).quoted(Snapshots.SKEW);
    assertThat(doomed.run("'copula': 'gaussian'").fit().rho()).isEqualTo(0.228);
    assertThat(doomed.run("'copula': 'double_t', 'nu': 5").failure().message())
        .contains("rho cannot be calibrated");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'copula': 'double_t'",
        "'copula': 'student_t', 'target': 'compound_correlation'",
        "'copula': 'double_t', 'method': 'hermite'"
      })
  void gridPointsScannedApartGiveTheSameRows(String model) {
    for (TestDeal deal : List.of(SKEWED, TestDeal.listed(30, 0.06, 0.4).quoted(Snapshots.SKEW))) {
      Map<String, Serializable> grid = new HashMap<>();
      for (int slice = 0; slice < 12; slice++) {
        deal.task(model)
            .rehearse(Task.Stage.GRID, Parts.of(name -> null).slice(slice, 12, grid::put));
      }
      assertThat(grid).hasSize(12);
      List<ResultRow> rows = new ArrayList<>();
      deal.task(model).run(Parts.of(grid::get), rows::add);
      assertThat(new Outcome(rows).grid()).hasSize(12);
      assertThat(rows).isEqualTo(deal.run(model).rows());
    }
  }
}
