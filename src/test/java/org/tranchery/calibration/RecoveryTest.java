package org.tranchery.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestTerm;
import org.tranchery.job.Outcome;
import org.tranchery.job.Snapshots;
import org.tranchery.job.TestDeal;
import org.tranchery.job.result.ResultRow;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.method.Method;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.market.Quote;
import org.tranchery.pricing.BaseLeg;
import org.tranchery.pricing.Legs;

/** A calibration recovers the parameters that made its quotes. */
class RecoveryTest {
  private static final double RHO = 0.27;
  private static final TestDeal HOMOGENEOUS =
      TestDeal.onePeriod(125, 0.06, 0.4).holding(0, Snapshots.points(5));
  private static final TestDeal LISTED =
      TestDeal.listed(30, 0.06, 0.4).holding(0, Snapshots.points(5));
  private static final TestDeal WITH_SPREADS =
      HOMOGENEOUS.over(new TestTerm(2.5, 0.03, 1)).holding(0.01, Snapshots.points(5));

  static Stream<Arguments> everyCopulaAndMethod() {
    return Stream.of("gaussian", "double_t", "student_t")
        .flatMap(
            copula -> Arrays.stream(Method.values()).map(method -> Arguments.of(copula, method)));
  }

  @ParameterizedTest
  @MethodSource("everyCopulaAndMethod")
  void onAHomogeneousPoolWithEveryTarget(String copula, Method method) {
    for (Target target :
        method == Method.MONTE_CARLO
            ? List.of(Target.BASE_CORRELATION)
            : List.of(Target.values())) {
      assertRecovered(HOMOGENEOUS, copula, method, target);
    }
  }

  @ParameterizedTest
  @MethodSource("everyCopulaAndMethod")
  void fromSpreadQuotes(String copula, Method method) {
    assertRecovered(WITH_SPREADS, copula, method, targetInTurn(method, 0));
  }

  @ParameterizedTest
  @MethodSource("everyCopulaAndMethod")
  void onListedObligors(String copula, Method method) {
    if (method == Method.KL || method == Method.KL_STIRLING) {
      Outcome outcome = LISTED.quoted(Snapshots.SKEW).run(model(copula, method));
      assertThat(outcome.failure().code()).isEqualTo("unsupported_model");
    } else {
      assertRecovered(LISTED, copula, method, targetInTurn(method, 1));
    }
  }

  private static Target targetInTurn(Method method, int offset) {
    List<Target> targets = List.of(Target.values());
    return targets.get((List.of(Method.values()).indexOf(method) + offset) % targets.size());
  }

  private static String model(String copula, Method method) {
    return "'copula': '" + copula + "', 'paths': 2000, 'method': '" + method.label() + "'";
  }

  /**
   * The model's prices with 256 times its usual accuracy, so that the quotes add no error of their
   * own.
   */
  private static TestDeal quoted(TestDeal deal, String json) {
    Model model = TestDeal.job(json).models().get(0);
    ModelKind.OfCopula kind = (ModelKind.OfCopula) model.kind();
    PoolLoss engine =
        deal.pool()
            .engines(deal.term(), model.settings(), kind.usesOwnLoadings())
            .engine(model.method());
    Legs legs = TestTerm.legs(deal.term());
    Dependence dependence = Fit.given(kind).dependence(kind);
    BaseLeg[] base =
        legs.atStrikes(
            engine.expectedLosses(
                dependence, legs.times(), BaseTranches.of(deal.book()).sharpened(256)));
    List<Quote> quotes = new ArrayList<>();
    for (int i = 0; i < base.length; i++) {
      Tranche tranche = deal.book().get(i);
      double spread = tranche.runningSpread();
      double upfront =
          legs.upfront(i == 0 ? BaseLeg.ZERO : base[i - 1], base[i], tranche.width(), spread);
      quotes.add(
          spread > 0
              ? Snapshots.spread(tranche.attachment(), tranche.detachment(), upfront, spread)
              : Snapshots.price(tranche.attachment(), tranche.detachment(), 1 - upfront));
    }
    return deal.quoted(quotes);
  }

  private static void assertRecovered(TestDeal deal, String copula, Method method, Target target) {
    boolean hasNu = !copula.equals("gaussian");
    String model = model(copula, method);
    String search = hasNu ? ", 'nu': {'min': 4, 'max': 12, 'points': 4}" : "";
    Outcome outcome =
        quoted(deal, model + ", 'rho': " + RHO + (hasNu ? ", 'nu': 6.3" : ""))
            .run(model + search + ", 'target': '" + target.label() + "'");
    ResultRow.Calibration fit = outcome.fit();
    assertThat(fit.status()).isEqualTo("ok");
    if (hasNu) {
      assertThat(fit.nu()).as("%s", fit).isCloseTo(6.3, within(outcome.nuTolerance()));
    }
    // Under Student-t the series' usual losses are far from their sharper ones, which counts as
    // doubt.
    boolean mayWarn =
        method == Method.MONTE_CARLO
            || method == Method.SADDLEPOINT
            || (method == Method.HERMITE && copula.equals("student_t"));
    assertThat(mayWarn || outcome.nuTolerance() == 1e-4).as("%s", fit).isTrue();
    if (hasNu && method == Method.MONTE_CARLO) {
      assertThat(fit.nu()).as("%s", fit).isCloseTo(6.3, within(0.5));
    }
    // rho is solved at the fitted nu, and moves with it by less than 0.03 a unit.
    double throughNu = hasNu && mayWarn ? 0.03 * Math.abs(fit.nu() - 6.3) : 0;
    assertThat(fit.rho())
        .as("%s", fit)
        .isCloseTo(RHO, within(rhoTolerance(deal, method) + throughNu));
  }

  /** rho is as accurate as the junior quote's loss: an error of 1e-5 there is worth up to 5e-5. */
  private static double rhoTolerance(TestDeal deal, Method method) {
    if (method == Method.MONTE_CARLO) {
      return 0.02;
    }
    boolean isSeries = Set.of(Method.NORMAL, Method.HERMITE, Method.SADDLEPOINT).contains(method);
    return isSeries || deal.pool().pool() instanceof ListedPool ? 5e-5 : 2e-6;
  }

  @ParameterizedTest
  @CsvSource({
    "double_t, 2.6",
    "double_t, 21",
    "double_t, 29.9",
    "student_t, 2.6",
    "student_t, 21",
    "student_t, 29.9"
  })
  void acrossTheDefaultRange(String copula, double nu) {
    TestDeal deal = HOMOGENEOUS.quotedBy("'copula': '" + copula + "', 'rho': 0.27, 'nu': " + nu);
    ResultRow.Calibration fit = deal.run("'copula': '" + copula + "'").fit();
    assertThat(fit.nu()).isCloseTo(nu, within(1e-4));
    assertThat(fit.status()).isEqualTo("ok");
  }

  @ParameterizedTest
  @CsvSource({
    "double_t, 0.27",
    "student_t, 0.27",
    "double_t, \"loadings\"",
    "student_t, \"loadings\""
  })
  void withRhoGiven(String copula, String rho) {
    String model = "'copula': '" + copula + "', 'rho': " + rho;
    assertThat(quoted(LISTED, model + ", 'nu': 6.3").run(model).fit().nu())
        .isCloseTo(6.3, within(1e-4));
  }

  /** Kendall's tau is far from the Gaussian correlation, at which the search starts. */
  @ParameterizedTest
  @ValueSource(doubles = {0.005, 0.1, 0.5, 0.9})
  void underClayton(double tau) {
    for (TestDeal deal : List.of(HOMOGENEOUS, LISTED, WITH_SPREADS)) {
      ResultRow.Calibration fit =
          quoted(deal, "'copula': 'clayton', 'rho': " + tau).run("'copula': 'clayton'").fit();
      assertThat(fit.rho()).isCloseTo(tau, within(rhoTolerance(deal, Method.AUTO)));
      assertThat(fit.nu()).isNull();
    }
  }

  @Test
  void withAnotherQuoteMethod() {
    TestDeal deal = HOMOGENEOUS.quotedBy("'copula': 'double_t', 'rho': 0.27, 'nu': 6.3");
    ResultRow.Calibration fit = deal.run("'copula': 'double_t', 'quote_method': 'lhp'").fit();
    assertThat(fit.nu()).isCloseTo(6.3, within(1e-4));
    assertThat(fit.rho()).isCloseTo(RHO, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.7})
  void fromEitherRootOfAMezzanineQuoteWhenThereIsNoEquity(double rho) {
    TestDeal deal =
        TestDeal.onePeriod(125, 0.07, 0.65)
            .holding(0, 0.03, 0.06, 0.09)
            .quotedBy("'copula': 'gaussian', 'rho': " + rho);
    ResultRow.Calibration fit = deal.run("'copula': 'gaussian', 'target': 'tranche_price'").fit();
    assertThat(fit.rho()).isCloseTo(rho, within(1e-7));
    assertThat(fit.warning()).contains("reprices the most junior quote too");
  }
}
