package org.tranchery.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.ReferenceCopula;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestPool;
import org.tranchery.fixture.TestTerm;
import org.tranchery.job.Snapshots;
import org.tranchery.job.TestDeal;
import org.tranchery.job.result.ResultRow;
import org.tranchery.loss.method.Method;
import org.tranchery.loss.method.PoolEngines;
import org.tranchery.market.DiscountCurve;
import org.tranchery.pricing.LegTerms;
import org.tranchery.pricing.LossModel;
import org.tranchery.pricing.TranchePricer;
import org.tranchery.pricing.TrancheValue;

/**
 * The error estimate of every method against the true error, on seeded pools under every copula.
 */
class ErrorEstimateTest {
  /** Below this, the references' own errors would decide. */
  private static final double RESOLVED = 2e-7;

  private record Outcome(String name, double error, double estimate, String warning) {}

  /**
   * The truth is the exact method, held to a thirtieth of its usual error; other tests check that.
   */
  private static List<Outcome> outcomes(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Draws draws = new Draws(random);
    CopulaFamily family = List.of(CopulaFamily.values()).get(seed % CopulaFamily.values().length);
    Dependence dependence =
        new Dependence(family.create(draws.logUniform(3, 30)), random.nextDouble(0.05, 0.5));
    boolean isListed = seed % 3 > 0;
    int size =
        (int)
            draws.logUniform(8, isListed ? (family == CopulaFamily.STUDENT_T ? 40 : 300) : 20_000);
    TestPool pool =
        isListed
            ? TestPool.listed(new RandomPools(seed).wholeLosses(size, 5_000).obligors())
            : TestPool.alike(1, size, TestPool.probability(draws.logUniform(0.005, 0.2)), 0.4);
    List<Tranche> ladder = RandomPools.ladder(0, 0.03, 0.07, 0.15);
    BaseTranches tranches = BaseTranches.of(ladder);
    PoolEngines engines = pool.engines(null, new MethodSettings(5, 2_000, seed), false);
    double[] truth =
        engines.engine(Method.EXACT).expectedLosses(dependence, 1, tranches.sharpened(30)).base();
    List<Outcome> outcomes = new ArrayList<>();
    for (Method method : Method.values()) {
      if (isListed && method.label().startsWith("kl")) {
        continue;
      }
      List<TrancheValue> values =
          TranchePricer.price(
              new LossModel.OfCopula(engines.engine(method), dependence),
              method.isExact() ? null : new LossModel.OfCopula(engines.reference(), dependence),
              new LegTerms(null, DiscountCurve.NONE),
              ladder);
      for (int t = 0; t < values.size(); t++) {
        TrancheValue value = values.get(t);
        outcomes.add(
            new Outcome(
                method.label(),
                Math.abs(value.expectedLoss() - tranches.slice(t, truth)),
                value.errorEstimate(),
                value.warning()));
      }
    }
    return outcomes;
  }

  @Test
  void itCoversTheErrorWithoutOverstatingIt() {
    List<Outcome> all =
        IntStream.range(0, 96).boxed().flatMap(seed -> outcomes(seed).stream()).toList();
    for (Method method : Method.values()) {
      List<Outcome> own =
          all.stream().filter(outcome -> outcome.name.equals(method.label())).toList();
      assertThat(own.stream().filter(outcome -> outcome.error > outcome.estimate).toList())
          .as("%s", method)
          .hasSizeLessThanOrEqualTo(own.size() / 100);
      double[] ratios =
          own.stream()
              .mapToDouble(outcome -> outcome.estimate / Math.max(outcome.error, RESOLVED))
              .sorted()
              .toArray();
      assertThat(ratios[ratios.length * 4 / 5]).as("%s", method).isLessThan(30);
    }
    assertThat(all)
        .filteredOn(outcome -> outcome.error > 2e-3)
        .hasSizeGreaterThan(100)
        .allMatch(outcome -> String.valueOf(outcome.warning).contains("from the exact one"));
    assertThat(all)
        .filteredOn(outcome -> outcome.error < 1.9e-3)
        .noneMatch(outcome -> String.valueOf(outcome.warning).contains("from the exact one"));
  }

  /**
   * Against an independent reference: the binomial sum and Vasicek's limit, integrated directly.
   */
  @Test
  void theLargePoolWarnsOnASmallPool() {
    HomogeneousCase small =
        new HomogeneousCase(
            new ReferenceCopula(CopulaFamily.GAUSSIAN, 0), 0.25, 20, 0.04, 0.4, 0, 0.03);
    ResultRow.TranchePrice row =
        TestDeal.onePeriod(20, 0.04, 0.4)
            .holding(0, 0, 0.03)
            .run("'copula': 'gaussian', 'rho': 0.25, 'method': 'lhp'")
            .prices()
            .get(0);
    assertThat(row.errorEstimate())
        .isCloseTo(small.reference(Method.LHP) - small.reference(Method.EXACT), within(1e-7));
    assertThat(row.warning()).contains("expected loss is about", "use auto");
    assertThat(
            TestDeal.onePeriod(100_000, 0.04, 0.4)
                .holding(0, 0, 0.03)
                .run("'copula': 'gaussian', 'rho': 0.25, 'method': 'lhp'")
                .prices()
                .get(0)
                .warning())
        .isNull();
  }

  @Test
  void aFitUnderAnApproximationWarnsToo() {
    String model = "'copula': 'gaussian', 'method': 'lhp', 'price_with': ['exact']";
    assertThat(TestDeal.onePeriod(20, 0.07, 0.65).quoted(Snapshots.SKEW).run(model).fit().warning())
        .contains("under lhp", "from the exact one");
    assertThat(
            TestDeal.onePeriod(100_000, 0.07, 0.65)
                .quoted(Snapshots.SKEW)
                .run(model)
                .fit()
                .warning())
        .isNull();
  }

  /** The tranche is lost by the horizon under both methods, but not as soon. */
  @Test
  void anErrorInTheTimingOfLossesIsWarnedOf() {
    TestDeal deal =
        TestDeal.withHazard(30, 0.08, 0.4, new TestTerm(5, 0.05, 4)).holding(0.1, 0, 0.03);
    List<ResultRow.TranchePrice> rows =
        deal.run("'copula': 'gaussian', 'rho': 0.02, 'price_with': ['lhp', 'exact']").prices();
    assertThat(rows.get(0).errorEstimate()).isLessThan(2e-3);
    assertThat(Math.abs(rows.get(0).price() - rows.get(1).price())).isGreaterThan(2e-3);
    assertThat(rows.get(0).warning()).contains("price is about");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "hermite", "monte_carlo"})
  void theBaseCorrelationModelHasAnEstimate(String method) {
    TestDeal deal =
        TestDeal.listed(40, 0.05, 0.4).quoted(Snapshots.SKEW).holding(0, 0, 0.02, 0.05, 0.2);
    List<ResultRow.TranchePrice> rows =
        deal.run("'copula': 'base_correlation', 'price_with': ['" + method + "', 'exact']")
            .prices();
    for (int t = 0; t < 3; t++) {
      double error = Math.abs(rows.get(t).expectedLoss() - rows.get(t + 3).expectedLoss());
      assertThat(rows.get(t).errorEstimate()).isPositive().isBetween(error, error + 4e-5);
    }
  }

  @Test
  void severalFactorsHaveAnEstimate() {
    SectorCase pool = SectorCase.random(0, 5, 6, CopulaFamily.GAUSSIAN);
    ListedCase listed = pool.listed();
    PoolEngines engines = listed.engines(MethodSettings.DEFAULTS);
    Dependence dependence = Dependence.ownLoadings(listed.copula().ours());
    List<TrancheValue> values =
        TranchePricer.price(
            new LossModel.OfCopula(engines.engine(Method.NORMAL), dependence),
            new LossModel.OfCopula(engines.reference(), dependence),
            new LegTerms(null, DiscountCurve.NONE),
            listed.tranches());
    double[] truth = pool.reference();
    for (int t = 0; t < truth.length; t++) {
      double error = Math.abs(values.get(t).expectedLoss() - truth[t]);
      assertThat(values.get(t).errorEstimate()).isBetween(error, error + 1e-3);
    }
  }
}
