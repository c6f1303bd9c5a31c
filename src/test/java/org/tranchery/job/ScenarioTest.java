package org.tranchery.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tranchery.deal.PastDefaults;
import org.tranchery.fixture.TestIndex;
import org.tranchery.fixture.TestTerm;
import org.tranchery.job.result.ResultRow;
import org.tranchery.portfolio.Portfolio;

class ScenarioTest {
  private static final String GAUSSIAN = "'copula': 'gaussian', 'rho': 0.3";

  private static TestIndex index() {
    return new TestIndex(15, 1)
        .holding(1e6, 0, 0.03, 0.07, 0.15, 1)
        .with(deal -> deal.maturity = TestIndex.THREE_YEARS);
  }

  private static Outcome run(Portfolio portfolio, String model, String scenario) {
    return Outcome.of(
        TestDeal.parse(
                "{'models': [{" + model + "}], 'scenarios': [{'name': 's', " + scenario + "}]}")
            .tasks(portfolio));
  }

  private static List<ResultRow.ScenarioPrice> prices(
      Portfolio portfolio, String model, String scenario) {
    return run(portfolio, model, scenario).results(ResultRow.ScenarioPrice.class);
  }

  @Test
  void shiftsAreThoseOfTheInputs() {
    TestTerm term = new TestTerm(5, 0.03, 4);
    List<ResultRow.TranchePrice> expected =
        TestDeal.withHazard(50, 0.03, 0.3, term)
            .holding(0.01, 0, 0.05, 0.2)
            .run("'copula': 'gaussian', 'rho': 0.5")
            .prices();
    TestDeal quoted =
        TestDeal.withHazard(50, 0.01, 0.4, term)
            .holding(0.01, 0, 0.05, 0.2)
            .quoted(TestIndex.skew(null, 0.3, 0.3));
    for (String model : List.of("'copula': 'gaussian'", "'copula': 'base_correlation'")) {
      List<ResultRow.ScenarioPrice> rows =
          prices(
              quoted.portfolio(),
              model,
              "'hazard_scale': 3, 'recovery_shift': -0.1, 'rho_shift': 0.2");
      assertThat(rows.stream().mapToDouble(ResultRow.ScenarioPrice::upfront).toArray())
          .containsExactly(
              expected.stream().mapToDouble(ResultRow.TranchePrice::upfront).toArray(),
              within(1e-7));
      assertThat(rows).allMatch(row -> row.pnl() == null);
    }
  }

  /** One default loses 4% of the pool: all of the 0-3% tranche, and a quarter of the 3-7%. */
  @Test
  void aDefaultPaysItsLossAtOnce() {
    List<ResultRow.TranchePrice> before = index().under(GAUSSIAN).prices();
    List<ResultRow.TranchePrice> after =
        index()
            .with(deal -> deal.defaults = List.of(new PastDefaults.Name("N100", deal.asOf)))
            .under(GAUSSIAN)
            .prices();
    List<ResultRow.ScenarioPrice> rows =
        prices(index().portfolio(), GAUSSIAN, "'defaults': ['N100', 'elsewhere']");
    double[] paid = {1e6, 0.25e6, 0, 0};
    for (int t = 0; t < paid.length; t++) {
      assertThat(rows.get(t).pnl())
          .isCloseTo(after.get(t).mtm() - before.get(t).mtm() - paid[t], within(1e-6));
    }
    assertThat(rows.get(0).upfront()).isCloseTo(1, within(1e-14));
  }

  @Test
  void aScenarioThatChangesNothingCostsNothing() {
    TestIndex index =
        index()
            .with(deal -> deal.quotes = TestIndex.skew(null, 0.2, 0.3, 0.4))
            .with(deal -> deal.indexSpread = 0.01);
    assertThat(prices(index.portfolio(), "'copula': 'base_correlation'", "'defaults': []"))
        .hasSize(4)
        .allMatch(row -> row.pnl() == 0);
  }

  @Test
  void aShiftOutOfRangeSaysWhatWasDone() {
    assertThat(
            prices(index().portfolio(), GAUSSIAN, "'recovery_shift': -0.3, 'rho_shift': 0.8")
                .get(0)
                .warning())
        .contains("recovery_shift took a recovery below 0", "rho_shift took a correlation above 1");
  }

  @Test
  void aFaultIsReportedOnce() {
    assertThat(
            run(index().portfolio(), "'copula': 'gaussian'", "'hazard_scale': 2").failure().code())
        .isEqualTo("no_quotes");
    assertThat(
            run(
                    TestDeal.listed(5, 0.1, 0.4).holding(0, 0, 0.1).portfolio(),
                    "'copula': 'gaussian', 'rho': 'loadings'",
                    "'rho_shift': 0.1")
                .rows())
        .filteredOn(ResultRow.Failure.class::isInstance)
        .singleElement()
        .asString()
        .contains("scenario 's': rho_shift needs a correlation");
  }
}
