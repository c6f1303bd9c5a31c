package org.tranchery.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.deal.PastDefaults;
import org.tranchery.fixture.TestIndex;
import org.tranchery.job.Outcome;
import org.tranchery.job.result.ResultRow;

/** Tail figures after a default, against the expected losses of thin and senior tranches. */
class DatedTailsTest {
  private static final double THIN = 1e-5;
  private static final double LEVEL = 0.97;

  /** One of 30 names has gone, at a recovery of 40%. */
  private static final double PAST_LOSS = 0.02;

  private static final double LEFT = 29.0 / 30;

  private static Outcome run(String model, String risk, double... points) {
    TestIndex index = new TestIndex(30, 5).holding(1, points);
    index.defaults = List.of(new PastDefaults.Name(TestIndex.name(0), TestIndex.TODAY));
    index.maturity = TestIndex.TODAY.plusYears(1);
    index.quotes =
        model.contains("rho") ? List.of() : TestIndex.skew(index.maturity, 0.3, 0.33, 0.4);
    index.spreadScale = 6;
    return index.run("{'models': [{" + model + "}]" + risk + "}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'copula': 'gaussian', 'rho': 0.5, 'recovery': 'krekel'",
        "'copula': 'gaussian', 'rho': 1, 'recovery': 'krekel'",
        "'copula': 'base_correlation', 'interpolation': 'correlation', 'recovery': 'krekel'"
      })
  void theyAreSlopesAndTailsOfThePrices(String model) {
    Outcome risk = run(model, ", 'risk': {'levels': [" + LEVEL + "]}", 0.1003, 0.1003 + THIN);
    ResultRow.TrancheRisk thin = risk.results(ResultRow.TrancheRisk.class).get(0);
    assertThat(thin.lossProbability()).isCloseTo(risk.prices().get(0).expectedLoss(), within(1e-4));
    assertThat(thin.wipeoutProbability())
        .isCloseTo(risk.prices().get(0).expectedLoss(), within(1e-4));

    ResultRow.PortfolioRisk tail = risk.results(ResultRow.PortfolioRisk.class).get(0);
    double var = PAST_LOSS + tail.var() * LEFT;
    List<ResultRow.TranchePrice> around = run(model, "", var - 1e-3, var, var + 1e-3, 1).prices();
    assertThat(around.get(0).expectedLoss()).isGreaterThan(1 - LEVEL - 1e-4);
    assertThat(around.get(1).expectedLoss()).isLessThan(1 - LEVEL + 1e-4);
    double excess =
        around.stream()
                .skip(1)
                .mapToDouble(price -> price.expectedLoss() * price.outstanding())
                .sum()
            / (29 * 8e6);
    assertThat(tail.es()).isCloseTo(tail.var() + excess / (1 - LEVEL), within(1e-4));
  }
}
