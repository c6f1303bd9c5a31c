package org.tranchery.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.copula.Copula;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Facility;
import org.tranchery.deal.Obligor;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Repayment;
import org.tranchery.deal.Term;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestTape;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.loss.method.Method;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.pricing.TrancheValue;

/** The risk of tapes and sectors against that of the lattice, which shares no loss code with it. */
class TapeRiskTest {
  private static final List<Tranche> TRANCHES = TestTape.tranches(0.03, 0.09, 0.6, 1);
  private static final Copula GAUSSIAN = CopulaFamily.GAUSSIAN.create(0);

  private static Risk risk(Portfolio portfolio, Dependence dependence, RecoveryModel recovery) {
    return Risk.of(
        new Risk.Request(
            portfolio.deal(),
            portfolio.market(),
            recovery,
            portfolio.deal().tranches(),
            false,
            true),
        dependence);
  }

  private static void assertClose(String figure, double found, double expected, double error) {
    if (Double.isNaN(expected)) {
      assertThat(found).as(figure).isNaN();
    } else {
      assertThat(found)
          .as(figure)
          .isCloseTo(expected, within(error * Math.max(1, Math.abs(expected))));
    }
  }

  private static void assertAgree(Risk found, Risk expected) {
    Risk.AtLevel tail = found.atLevel(0.99);
    assertClose("var", tail.var(), expected.atLevel(0.99).var(), 2e-4);
    assertClose("es", tail.es(), expected.atLevel(0.99).es(), 1e-4);
    List<Risk.OfTranche> tranches = expected.ofTranches();
    List<Risk.OfTranche> own = found.ofTranches();
    for (int t = 0; t < own.size(); t++) {
      Risk.OfTranche a = own.get(t);
      Risk.OfTranche b = tranches.get(t);
      assertThat(String.valueOf(a.warning())).doesNotContain("may");
      assertClose("any loss", a.lossProbability(), b.lossProbability(), 2e-4);
      assertClose("wipeout", a.wipeoutProbability(), b.wipeoutProbability(), 2e-4);
      assertClose("pd_delta", a.pdDelta(), b.pdDelta(), 2e-4);
      assertClose("recovery_delta", a.recoveryDelta(), b.recoveryDelta(), 2e-3);
      assertClose("cs01", 1e4 * a.cs01(), 1e4 * b.cs01(), 2e-4);
      assertClose("ir01", 1e4 * a.ir01(), 1e4 * b.ir01(), 1e-4);
      assertClose("index_delta", a.indexDelta(), b.indexDelta(), 2e-4);
      if (!Double.isNaN(b.rhoDelta())) {
        assertClose("rho_delta", a.rhoDelta(), b.rhoDelta(), 1e-4);
      }
    }
    List<Risk.OfObligor> obligors = expected.ofObligors().toList();
    List<Risk.OfObligor> ownObligors = found.ofObligors().toList();
    for (int row = 0; row < obligors.size(); row++) {
      assertClose(
          "own pd_delta", ownObligors.get(row).pdDelta(), obligors.get(row).pdDelta(), 1e-4);
      assertClose(
          "jump", ownObligors.get(row).jumpToDefault(), obligors.get(row).jumpToDefault(), 1e-4);
    }
  }

  /**
   * With a unit, of which the strikes of the first pool are multiples and those of the next not.
   */
  @ParameterizedTest
  @CsvSource({"40,false", "41,false", "23,true"})
  void roundLoansInSectorsHaveTheRiskOfTheirLoadings(int size, boolean isStochastic) {
    TestTape tape =
        TestTape.synthetic(size, 2, 5)
            .withLoans(i -> List.of(new Facility(1 + i % 4, i == 7 ? 1 : 0.5, Repayment.NONE)));
    List<Obligor> loaded = new ArrayList<>();
    for (Obligor obligor : tape.obligors()) {
      double[] loadings = {Math.sqrt(0.1), 0, 0};
      loadings["s0".equals(obligor.sector()) ? 1 : 2] = Math.sqrt(0.2);
      loaded.add(new Obligor(obligor.id(), obligor.loans(), null, loadings));
    }
    RecoveryModel recovery =
        isStochastic
            ? new RecoveryModel(List.of(0.6, 0.2), List.of(0.5, 0.5))
            : RecoveryModel.FIXED;
    Term term = new RegularTerm(2, 1);
    assertAgree(
        risk(tape.portfolio(term, TRANCHES), new Dependence(GAUSSIAN, 0.1, 0.2), recovery),
        risk(
            new TestTape(loaded, tape.annualProbabilities()).portfolio(term, TRANCHES),
            Dependence.ownLoadings(GAUSSIAN),
            recovery));
  }

  /** The lattice prices these tapes where they have no sector, since they are below 80 obligors. */
  @ParameterizedTest
  @CsvSource({"true,false", "false,true"})
  @Tag("slow")
  void oneSectorOfLoansHasTheRiskOfAHigherRho(boolean isDated, boolean isStochastic) {
    LocalDate today = LocalDate.of(2026, 12, 18);
    Term term =
        isDated
            ? new DatedTerm(today, today.plusMonths(5), BusinessCalendar.WEEKENDS)
            : new RegularTerm(3, 1);
    Portfolio portfolio = TestTape.synthetic(70, 1, 6).portfolio(term, TRANCHES);
    RecoveryModel recovery = isStochastic ? RecoveryModel.KREKEL : RecoveryModel.FIXED;
    assertAgree(
        risk(portfolio, new Dependence(GAUSSIAN, 0.2, 0.1), recovery),
        risk(portfolio, new Dependence(GAUSSIAN, 0.3), recovery));
  }

  /** Most of these loans are small enough for the series of cumulants. */
  @ParameterizedTest
  @ValueSource(doubles = 0.15)
  void aLargerTapesDeltasAreThoseOfBumps(double sectorRho) {
    TestTape tape = TestTape.synthetic(800, 5, 7);
    Term term = new RegularTerm(2, 1);
    BiFunction<TestTape, Double, double[]> upfronts =
        (bumped, rho) ->
            TestTape.price(
                    bumped.portfolio(term, TRANCHES),
                    new Dependence(GAUSSIAN, rho, sectorRho),
                    Method.AUTO,
                    RecoveryModel.FIXED)
                .stream()
                .mapToDouble(TrancheValue::upfront)
                .toArray();
    double[] perRho = Books.slope(h -> upfronts.apply(tape, 0.2 + h), 2e-3);
    double[] perRecovery =
        Books.slope(
            h -> upfronts.apply(tape.withLoans(i -> recovering(tape.obligors().get(i), h)), 0.2),
            2e-3);
    double[] perProbability = Books.slope(h -> upfronts.apply(shifted(tape, i -> h), 0.2), 2e-5);
    double[] before = upfronts.apply(tape, 0.2);
    double[] after = upfronts.apply(shifted(tape, i -> i == 0 ? 1 : 0), 0.2);

    Risk risk =
        risk(
            tape.portfolio(term, TRANCHES),
            new Dependence(GAUSSIAN, 0.2, sectorRho),
            RecoveryModel.FIXED);
    List<Risk.OfTranche> tranches = risk.ofTranches();
    List<Risk.OfObligor> first = risk.ofObligors().limit(tranches.size()).toList();
    for (int t = 0; t < tranches.size(); t++) {
      assertThat(tranches.get(t).warning()).isNull();
      assertClose("rho_delta", tranches.get(t).rhoDelta(), perRho[t], 1e-4);
      assertClose("recovery_delta", tranches.get(t).recoveryDelta(), perRecovery[t], 1e-4);
      assertClose("pd_delta", tranches.get(t).pdDelta(), perProbability[t], 1e-4);
      assertClose("jump", first.get(t).jumpToDefault(), after[t] - before[t], 2e-6);
    }
  }

  private static List<Facility> recovering(Obligor obligor, double more) {
    Facility loan = obligor.loans().get(0);
    return List.of(new Facility(loan.notional(), loan.recovery() + more, loan.repayment()));
  }

  /** In each obligor's default probability over two years. */
  private static TestTape shifted(TestTape tape, IntToDoubleFunction shift) {
    List<Double> annual = new ArrayList<>(tape.annualProbabilities());
    for (int i = 0; i < annual.size(); i++) {
      double survival = Math.pow(1 - annual.get(i), 2) - shift.applyAsDouble(i);
      annual.set(i, 1 - Math.sqrt(Math.max(0, survival)));
    }
    return new TestTape(tape.obligors(), annual);
  }
}
