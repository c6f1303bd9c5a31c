package org.tranchery.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.skew.ImpliedCorrelations;
import org.tranchery.calibration.skew.MarketSkew;
import org.tranchery.calibration.skew.ModelQuotes;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.fixture.TestPool;
import org.tranchery.fixture.TestTerm;
import org.tranchery.job.result.ResultRow;
import org.tranchery.loss.method.Method;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.market.Quote;
import org.tranchery.pricing.LossModel;
import org.tranchery.share.SharedValues;

/** Which tasks share a bootstrap, by counting those that are computed. */
class SkewRequestTest {
  private static final String GAUSSIAN = "'copula': 'gaussian'";
  private static final TestDeal POOL = TestDeal.onePeriod(125, 0.07, 0.65).quoted(Snapshots.SKEW);
  private static final TestDeal LISTED =
      TestDeal.listed(12, 0.06, 0.4).quoted(Snapshots.bases(0.2, 0.25));

  private final SharedValues shared = new SharedValues();

  /** Also checks that sharing changes no digit. */
  private Outcome run(TestDeal deal, String model) {
    List<ResultRow> rows = new ArrayList<>();
    TestDeal.job(model).tasks(deal.portfolio(), shared).get(0).run(rows::add);
    assertThat(rows).isEqualTo(deal.run(model).rows());
    return new Outcome(rows);
  }

  @Test
  void modelsTranchesNotionalsAndIdleSettingsDoNotMatter() {
    run(POOL, GAUSSIAN);
    run(POOL, "'copula': 'base_correlation', 'seed': 1, 'paths': 500, 'hermite_order': 3");
    run(POOL, "'copula': 'double_t', 'method': 'lhp', 'quote_method': 'auto'");
    run(POOL.holding(0, 0.01, 0.05), GAUSSIAN);
    run(
        new TestDeal(
            TestPool.alike(7e8, 125, TestPool.probability(0.07), 0.65),
            null,
            Snapshots.SKEW,
            List.of()),
        GAUSSIAN);
    assertThat(shared.computed()).isEqualTo(1);

    run(LISTED, GAUSSIAN + ", 'rho': 'loadings'");
    run(LISTED, GAUSSIAN);
    assertThat(shared.computed()).isEqualTo(2);
  }

  @Test
  void everythingThatMovesAPriceDoes() {
    List<TestDeal> deals =
        List.of(
            POOL,
            TestDeal.onePeriod(126, 0.07, 0.65).quoted(Snapshots.SKEW),
            TestDeal.onePeriod(125, Math.nextUp(0.07), 0.65).quoted(Snapshots.SKEW),
            TestDeal.onePeriod(125, 0.07, 0.6).quoted(Snapshots.SKEW),
            POOL.over(new TestTerm(1, 0, 1)),
            POOL.over(new TestTerm(1, 0, 2)),
            POOL.over(new TestTerm(1, 0.01, 2)),
            POOL.over(new TestTerm(2, 0.01, 2)),
            POOL.quoted(Snapshots.base(0, 0.03, 0.3)),
            POOL.quoted(Snapshots.base(0, 0.04, 0.3)),
            POOL.quoted(Snapshots.price(0, 0.04, 0.3)),
            LISTED,
            TestDeal.listed(12, 0.05, 0.4).quoted(LISTED.quotes()),
            TestDeal.listed(12, 0.06, 0.5).quoted(LISTED.quotes()));
    deals.forEach(deal -> run(deal, GAUSSIAN));
    List<String> methods =
        List.of(
            "'lhp'",
            "'hermite'",
            "'hermite', 'hermite_order': 3",
            "'monte_carlo', 'paths': 200",
            "'monte_carlo', 'paths': 300",
            "'monte_carlo', 'paths': 300, 'seed': 1");
    methods.forEach(method -> run(POOL, GAUSSIAN + ", 'quote_method': " + method));

    assertThat(shared.computed()).isEqualTo(deals.size() + methods.size());
  }

  @Test
  void aMessageNamesItsOwnPortfoliosRows() {
    for (String source : List.of("one.csv line 2", "other.csv line 9")) {
      TestDeal deal = POOL.quoted(new Quote(0, 0.03, Quote.Kind.PRICE, 0.01, 0, source));
      assertThat(run(deal, GAUSSIAN).failure().source()).isEqualTo(source);
    }
    assertThat(shared.computed()).isEqualTo(1);
  }

  /** An engine for another pool would show in the digits if any node were priced again. */
  @Test
  void theSharedValueHoldsTheWholeGaussianTable() {
    Model model = Model.withDefaults(CopulaFamily.GAUSSIAN);
    for (TestDeal deal : List.of(POOL, LISTED)) {
      MarketSkew own = Valuation.of(deal.portfolio(), model).own.bootstrap();
      TestPool riskier =
          new TestPool(
              deal.pool().pool(),
              deal.pool().risks().stream().map(risk -> TestPool.probability(0.2)).toList());
      PoolLoss wrong = riskier.engines(null, model.settings(), false).engine(Method.AUTO);
      ImpliedCorrelations direct = new ImpliedCorrelations(own);
      ImpliedCorrelations tabulated =
          new ImpliedCorrelations(new MarketSkew(own.quotes(), wrong, own.solved()));
      PoolLoss engine = deal.pool().engines(null, model.settings(), false).engine(Method.LHP);
      for (int percent = 1; percent < 100; percent++) {
        ModelQuotes values =
            own.values(new LossModel.OfCopula(engine, Dependence.gaussian(percent / 100.0)));
        assertThat(tabulated.base(values)).isEqualTo(direct.base(values));
      }
    }
  }
}
