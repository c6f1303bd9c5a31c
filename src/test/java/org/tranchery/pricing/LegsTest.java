package org.tranchery.pricing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.deal.PaymentSchedule;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestTerm;
import org.tranchery.job.Snapshots;
import org.tranchery.job.TestDeal;
import org.tranchery.job.result.ResultRow.TranchePrice;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.market.DiscountCurve;

class LegsTest {
  private static final String GAUSSIAN = "'copula': 'gaussian', 'rho': 0.3";

  /** The references sum SciPy's binomial law over the factor, and the legs period by period. */
  @ParameterizedTest
  @CsvSource({
    "125, 0.01, 0.4, 5, 0.03, 4, 0.03, 0.06, 0.3, 0.2158045286, 0.1987934355, 4.192394816",
    "125, 0.01, 0.4, 2.6, 0.03, 4, 0.03, 0.06, 0.3, 0.09758904304, 0.09327620989, 2.392112566",
    "125, 0.01, 0.4, 0.1, 0.03, 4, 0, 0.03, 0.3, 0.01936347053, 0.0193344471, 0.09873662519",
    "125, 0.01, 0.4, 5, 0, 2, 0, 0.03, 0.3, 0.5138911488, 0.5138911488, 3.471715439",
    "125, 0.01, 0.4, 5, -0.02, 4, 0.03, 0.06, 0.3, 0.2158045286, 0.2281466539, 4.752660463",
    "50, 1.5, 0.4, 5, 0.03, 12, 0.22, 1, 0.5, 0.4867540667, 0.4740661528, 2.802472301",
    "50, 0.002, 0.4, 100, 0.04, 1, 0.06, 0.09, 0.2, 0.5874186886, 0.1144610122, 21.5140651",
    "125, 0.01, 0.4, 5, 0.03, 0, 0.03, 0.06, 0.3, 0.2158045286, 0.1987866278, 4.20833583",
    "125, 0.01, 0.4, 7.3, -0.02, 0, 0, 0.03, 0.05, 0.8826254735, 0.9324722046, 3.414877965",
    "50, 1.5, 0.4, 100, 0.03, 0, 0, 0.03, 0.5, 1, 0.9966899671, 0.1103344308",
    "400, 0.003, 0.65, 100, 0.15, 0, 0.1, 0.15, 0.16, 0.2297920917, 0.0003778825434, 6.664145879"
  })
  void matchIndependentValues(
      int obligors,
      double hazard,
      double recovery,
      double years,
      double rate,
      int payments,
      double from,
      double to,
      double rho,
      double loss,
      double protection,
      double annuity) {
    TranchePrice row =
        TestDeal.withHazard(obligors, hazard, recovery, new TestTerm(years, rate, payments))
            .holding(0.01, from, to)
            .run("'copula': 'gaussian', 'rho': " + rho)
            .prices()
            .get(0);
    assertThat(row.expectedLoss()).isCloseTo(loss, within(1e-8));
    assertThat(row.protectionLeg()).isCloseTo(protection, within(1e-8));
    assertThat(row.annuity()).isCloseTo(annuity, within(1e-7));
    assertThat(row.fairSpread()).isCloseTo(protection / annuity, within(1e-6));
    assertThat(row.price()).isCloseTo(1 - protection + 0.01 * annuity, within(1e-8));
    assertThat(row.value()).isCloseTo(row.price() * (to - from), within(1e-15));
    assertThat(row.warning()).isNull();
  }

  @Test
  void theStubComesFirstAndRoundingMakesNone() {
    assertThat(PaymentSchedule.regular(1.1, 2).dates())
        .containsExactly(new double[] {0.1, 0.6, 1.1}, within(1e-15));
    assertThat(PaymentSchedule.regular(0.1 * 3, 10).dates()).hasSize(3);
  }

  @Test
  void periodicLegsTendToContinuousOnes() {
    TranchePrice limit = mezzanine(0);
    for (int payments : new int[] {1, 4, 12, 52, 365}) {
      TranchePrice periodic = mezzanine(payments);
      assertThat(periodic.protectionLeg())
          .isCloseTo(limit.protectionLeg(), within(3e-4 / payments));
      assertThat(periodic.annuity()).isCloseTo(limit.annuity(), within(0.07 / payments));
    }
  }

  private static TranchePrice mezzanine(int payments) {
    TestDeal deal = TestDeal.withHazard(125, 0.01, 0.4, new TestTerm(5, 0.03, payments));
    return deal.holding(0, 0.03, 0.06).run(GAUSSIAN).prices().get(0);
  }

  /** The pool's protection leg is (1 - R) h (1 - exp(-(h + r) T)) / (h + r). */
  @ParameterizedTest
  @ValueSource(
      strings = {
        GAUSSIAN,
        "'copula': 'double_t', 'nu': 4, 'rho': 0.3, 'method': 'lhp'",
        "'copula': 'student_t', 'nu': 6, 'rho': 0.3",
        "'copula': 'gaussian', 'rho': 0.3, 'method': 'kl'",
        "'copula': 'base_correlation'"
      })
  void theProtectionLegsOfACapitalStructureSumToThePools(String model) {
    TestDeal deal =
        TestDeal.withHazard(125, 0.02, 0.4, new TestTerm(5, 0.03, 0)).quoted(Snapshots.SKEW);
    double sum =
        deal.holding(0, 0, 0.02, 0.06, 0.15, 0.4, 0.7, 1).run(model).prices().stream()
            .mapToDouble(row -> row.protectionLeg() * row.notional())
            .sum();
    assertThat(sum).isCloseTo(0.6 * 0.02 * -Math.expm1(-0.25) / 0.05, within(1e-9));
  }

  @Test
  void aPoolThatCannotDefaultPaysEveryPremium() {
    TranchePrice row = equity(0, 1);
    assertThat(row.protectionLeg()).isZero();
    assertThat(row.annuity()).isCloseTo(Math.exp(-0.03) + Math.exp(-0.06), within(1e-15));
  }

  @Test
  void certainDefaultComesAtOnce() {
    assertThat(equity(1, 1).protectionLeg()).isCloseTo(Math.exp(-0.015), within(1e-15));
    assertThat(equity(1, 1).annuity()).isCloseTo(Math.exp(-0.015) / 2, within(1e-15));
    assertThat(equity(1, 0).protectionLeg()).isCloseTo(1, within(1e-14));
    assertThat(equity(1, 0).fairSpread()).isNull();
  }

  private static TranchePrice equity(double probability, int payments) {
    TestDeal deal = TestDeal.onePeriod(125, probability, 0.4).over(new TestTerm(2, 0.03, payments));
    return deal.holding(0, 0, 0.03).run(GAUSSIAN).prices().get(0);
  }

  @Test
  void onePeriodHasNoPremiumAndSaysSo() {
    TranchePrice row =
        TestDeal.onePeriod(125, 0.05, 0.4).holding(0.01, 0, 1).run(GAUSSIAN).prices().get(0);
    assertThat(row.upfront()).isCloseTo(0.03, within(1e-15));
    assertThat(row.annuity()).isNull();
    assertThat(row.fairSpread()).isNull();
    assertThat(row.warning()).contains("running_spread is not paid");
  }

  @Test
  void anApproximationIsBoundedWithAWarning() {
    LossModel overshooting =
        new LossModel() {
          @Override
          public boolean showsArbitrage() {
            return false;
          }

          @Override
          public List<BaseLosses> expectedLosses(double[] times, BaseTranches tranches) {
            return List.of(
                new BaseLosses(
                    new double[] {0.11, 0.1}, "test", null, new double[2], new String[2]));
          }

          @Override
          public double precision() {
            return 0;
          }
        };
    List<TrancheValue> values =
        TranchePricer.price(
            overshooting,
            null,
            new LegTerms(null, DiscountCurve.NONE),
            List.of(new Tranche("junior", 0, 0.1, 0), new Tranche("senior", 0.1, 0.2, 0)));
    assertThat(values).extracting(TrancheValue::expectedLoss).containsExactly(1.0, 0.0);
    assertThat(values)
        .extracting(TrancheValue::warning)
        .containsExactly(
            "the method gave an expected loss of 1.1, bounded to 1",
            "the method gave an expected loss of -0.1, bounded to 0");
  }

  @Test
  void theWorkedExampleInTheDocsIsWhatTheJobGives() throws IOException {
    TestDeal deal =
        TestDeal.withHazard(125, 0.02, 0.4, new TestTerm(1.25, 0.03, 2)).holding(0.05, 0, 0.03);
    TranchePrice row = deal.run(GAUSSIAN).prices().get(0);
    String page = Files.readString(Path.of("docs/legs.md"));
    assertThat(page)
        .contains(
            figure("expected_loss", row.expectedLoss()),
            figure("protection_leg", row.protectionLeg()),
            figure("annuity", row.annuity()),
            figure("fair_spread", row.fairSpread()),
            figure("upfront", row.upfront()),
            figure("price", row.price()));
    for (double years : new double[] {0.25, 0.75, 1.25}) {
      TestDeal shorter = TestDeal.withHazard(125, 0.02, 0.4, new TestTerm(years, 0.03, 2));
      double loss = shorter.holding(0, 0, 0.03).run(GAUSSIAN).prices().get(0).expectedLoss();
      assertThat(page).contains(String.format(Locale.ROOT, "to %s | %.6f |", years, loss));
    }
  }

  private static String figure(String column, double value) {
    return String.format(Locale.ROOT, "| `%s` | %.6f |", column, value);
  }
}
