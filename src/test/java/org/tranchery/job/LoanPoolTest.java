package org.tranchery.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.deal.Amortisation;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.Facility;
import org.tranchery.deal.Obligor;
import org.tranchery.deal.PastDefaults;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Repayment;
import org.tranchery.deal.Term;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TapeSimulation;
import org.tranchery.fixture.TestTape;
import org.tranchery.job.result.ResultRow;
import org.tranchery.loss.method.Method;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.market.MarketData;
import org.tranchery.market.Quote;
import org.tranchery.portfolio.Portfolio;

/** Loans that repay, and sectors, from the job file to the rows. */
class LoanPoolTest {
  private static final String GAUSSIAN = "'copula': 'gaussian', 'rho': 0.2";
  private static final RegularTerm TWO_YEARS = new RegularTerm(2, 2);
  private static final List<Tranche> WHOLE = TestTape.tranches(1);
  private static final TestTape SMALL = TestTape.synthetic(12, 3, 1);
  private static final DatedTerm DATED =
      new DatedTerm(
          LocalDate.of(2026, 12, 18), LocalDate.of(2028, 12, 20), BusinessCalendar.WEEKENDS);

  private static Outcome run(Portfolio portfolio, String model) {
    List<ResultRow> rows = new ArrayList<>();
    TestDeal.job(model).tasks(portfolio).get(0).run(rows::add);
    return new Outcome(rows);
  }

  private static TestTape oneObligor(double probability, Facility... loans) {
    return new TestTape(List.of(new Obligor("a", List.of(loans), "retail")), List.of(probability));
  }

  @ParameterizedTest
  @CsvSource({"BULLET,0", "LINEAR,0", "ANNUITY,0.07", "ANNUITY,-0.01", "ANNUITY,1e-5"})
  void aDefaultLosesTheBalanceAtTheMiddleOfItsPeriod(Amortisation amortisation, double coupon) {
    // The first loan ends after the middle of its last period, and the second exactly at one.
    Facility first = new Facility(60, 0.3, new Repayment(17 / 12.0, amortisation, coupon, 0.1));
    Facility second = new Facility(40, 0.8, new Repayment(0.75, amortisation, coupon, 0));
    double loss = 0;
    double life = 0;
    for (int k = 0; k < 4; k++) {
      double start = k / 2.0;
      loss +=
          (Math.pow(0.9, start) - Math.pow(0.9, start + 0.5))
              * (0.7 * TapeSimulation.balance(first, start + 0.25)
                  + 0.2 * TapeSimulation.balance(second, start + 0.25))
              / 100;
      for (double time : new double[] {start, start + 0.5}) {
        double owed = TapeSimulation.balance(first, time) + TapeSimulation.balance(second, time);
        life += Math.pow(0.9, time) * owed / 100 / 4;
      }
    }
    ResultRow.TranchePrice price =
        run(oneObligor(0.1, first, second).portfolio(TWO_YEARS, WHOLE), GAUSSIAN).prices().get(0);
    assertThat(price.expectedLoss()).isCloseTo(loss, within(1e-8));
    assertThat(price.weightedAverageLife()).isCloseTo(life, within(1e-8));
  }

  @Test
  void repaymentsPayTheTranchesDownInSequence() {
    Facility loan = new Facility(1, 0.4, new Repayment(2, Amortisation.LINEAR, 0, 0));
    Portfolio riskless = oneObligor(0, loan).portfolio(TWO_YEARS, TestTape.tranches(0.25, 0.5, 1));
    assertThat(
            run(riskless, GAUSSIAN).prices().stream()
                .mapToDouble(row -> row.weightedAverageLife())
                .toArray())
        .containsExactly(new double[] {1.75, 1.25, 0.5}, within(1e-12));
  }

  @Test
  void aFixedBalanceLivesUntilItDefaults() {
    double hazard = -Math.log(0.9);
    TestTape name = oneObligor(0.1, new Facility(1, 0, Repayment.NONE));
    for (Term term : List.of(new RegularTerm(2, 0), DATED)) {
      assertThat(run(name.portfolio(term, WHOLE), GAUSSIAN).prices().get(0).weightedAverageLife())
          .isCloseTo(-Math.expm1(-hazard * term.horizonYears()) / hazard, within(1e-8));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", 'recovery': 'krekel'"})
  void longBulletsOnADatedDealPriceAsFixedBalancesDo(String recovery) {
    Function<Repayment, List<ResultRow.TranchePrice>> prices =
        repayment ->
            run(
                    SMALL
                        .withLoans(i -> List.of(new Facility(1 + i % 3, 0.4, repayment)))
                        .portfolio(DATED, TestTape.TRANCHES),
                    GAUSSIAN + recovery)
                .prices();
    List<ResultRow.TranchePrice> bullets =
        prices.apply(new Repayment(9, Amortisation.BULLET, 0, 0));
    List<ResultRow.TranchePrice> fixed = prices.apply(Repayment.NONE);
    for (int t = 0; t < fixed.size(); t++) {
      assertThat(bullets.get(t).upfront()).isCloseTo(fixed.get(t).upfront(), within(1e-5));
      assertThat(bullets.get(t).annuity()).isCloseTo(fixed.get(t).annuity(), within(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theTranchesRunOffAsThePoolDoes(boolean isDated) {
    Portfolio portfolio = SMALL.portfolio(isDated ? DATED : TWO_YEARS, TestTape.TRANCHES);
    Map<Double, List<ResultRow.RunOff>> byDate =
        run(portfolio, GAUSSIAN + ", 'sector_rho': 0.2, 'recovery': 'krekel'").rows().stream()
            .filter(ResultRow.RunOff.class::isInstance)
            .map(ResultRow.RunOff.class::cast)
            .collect(Collectors.groupingBy(ResultRow.RunOff::years));
    assertThat(byDate).hasSize(isDated ? 10 : 5);
    for (List<ResultRow.RunOff> rows : byDate.values()) {
      double left = 0;
      double lost = 0;
      for (ResultRow.RunOff row : rows) {
        double weight = row.trancheId() == null ? -1 : row.detachment() - row.attachment();
        left += weight * row.outstandingShare();
        lost += weight * row.expectedLoss();
      }
      assertThat(rows).hasSize(6);
      assertThat(new double[] {left, lost}).containsExactly(new double[2], within(1e-6));
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyMethodPricesLoansOrNamesItself(Method method) {
    Portfolio portfolio = TestTape.synthetic(60, 3, 2).portfolio(TWO_YEARS, TestTape.TRANCHES);
    for (String sectors : List.of("", ", 'sector_rho': 0.1")) {
      String model = GAUSSIAN + sectors + ", 'paths': 20000, 'method': '" + method.label() + "'";
      Outcome outcome = run(portfolio, model);
      if (method.label().startsWith("kl") || (!sectors.isEmpty() && !method.hasSectors())) {
        assertThat(outcome.failure().message()).contains("the method " + method.label());
      } else {
        assertThat(outcome.prices().get(4).weightedAverageLife())
            .isCloseTo(
                run(portfolio, GAUSSIAN + sectors).prices().get(4).weightedAverageLife(),
                within(5e-3));
      }
    }
  }

  @Test
  void rhoIsCalibratedBesideAGivenSectorRho() {
    String model = "'copula': 'gaussian', 'sector_rho': 0.3";
    Portfolio book = SMALL.portfolio(new RegularTerm(2, 1), TestTape.tranches(0.1));
    double upfront = run(book, model + ", 'rho': 0.25").prices().get(0).upfront();
    MarketData market = book.market();
    List<Quote> quotes = List.of(Snapshots.spread(0, 0.1, upfront, 0.01));
    Portfolio quoted =
        new Portfolio(
            book.deal(),
            new MarketData("m", market.creditCurves(), market.discountCurve(), quotes));
    Outcome outcome = run(quoted, model);
    assertThat(outcome.fit().rho()).isCloseTo(0.25, within(2e-4));
    assertThat(outcome.implied().get(0).modelBase())
        .isCloseTo(outcome.implied().get(0).marketBase(), within(2e-4))
        .isGreaterThan(0.3);
  }

  @Test
  void whatCannotBeModelledIsRefusedByName() {
    Portfolio portfolio = SMALL.portfolio(TWO_YEARS, WHOLE);
    assertThat(
            run(portfolio, "'copula': 'clayton', 'rho': 0.2, 'sector_rho': 0.1")
                .failure()
                .message())
        .contains("clayton", "sector_rho");
    assertThat(run(SMALL.portfolio(new RegularTerm(2, 0), WHOLE), GAUSSIAN).failure().message())
        .contains("payments_per_year 0");
    assertThat(run(SMALL.portfolio(null, WHOLE), GAUSSIAN).failure().message())
        .contains("no horizon_years");
    Portfolio crowded = TestTape.synthetic(3000, 600, 1).portfolio(new RegularTerm(30, 12), WHOLE);
    assertThat(run(crowded, GAUSSIAN + ", 'sector_rho': 0.1").failure().message())
        .contains("limit of 500");
    assertThat(run(crowded, GAUSSIAN + ", 'method': 'lhp'").failure().message())
        .contains("lhp", "1080000");
    for (String model :
        List.of(
            "'copula': 'base_correlation'",
            "'copula': 'gaussian', 'rho': 'loadings'",
            "'copula': 'gaussian', 'rho': 0.95")) {
      assertThatThrownBy(() -> TestDeal.job(model + ", 'sector_rho': 0.1"))
          .hasMessageContaining("sector_rho is 0.1 but");
    }
  }

  @Test
  void aSectorRhoWithNoSectorsWarns() {
    Portfolio portfolio = TestTape.synthetic(5, 0, 1).portfolio(TWO_YEARS, WHOLE);
    assertThat(run(portfolio, GAUSSIAN + ", 'sector_rho': 0.1").prices().get(0).warning())
        .contains("sector_rho has no effect");
  }

  @Test
  void theSummaryWeighsTheSurvivorsByBalance() {
    Facility linear = new Facility(40, 0.5, new Repayment(1, Amortisation.LINEAR, 0, 0));
    Facility bullet = new Facility(20, 0.2, new Repayment(9, Amortisation.BULLET, 0, 0));
    List<Obligor> obligors =
        List.of(
            new Obligor("a", List.of(linear, bullet), "farms"),
            new Obligor("b", List.of(linear), "shops"),
            new Obligor("c", List.of(bullet), "shops"));
    Portfolio all = new TestTape(obligors, List.of(0.1, 0.2, 0.5)).portfolio(TWO_YEARS, WHOLE);
    PastDefaults gone = PastDefaults.ofNames(List.of(new PastDefaults.Name("c", DATED.asOf())));
    Deal deal = new Deal("p", all.deal().pool(), TWO_YEARS, WHOLE, "", gone);
    assertThat(PoolRows.summary(new Portfolio(deal, all.market())).orElseThrow())
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-12, Double.class)
        .isEqualTo(
            new ResultRow.PoolSummary(
                "p",
                null,
                2,
                3,
                100,
                0.6 * 0.19 + 0.4 * 0.36,
                0.56,
                0.8,
                1 / 0.52,
                "a",
                0.6,
                2,
                "farms",
                0.6));
  }
}
