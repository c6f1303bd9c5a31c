package org.tranchery.loss.fourier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.copula.Copula;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.Obligor;
import org.tranchery.deal.RegularTerm;
import org.tranchery.fixture.TapeSimulation;
import org.tranchery.fixture.TestTape;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.LossEngine;
import org.tranchery.loss.ObligorGroups;
import org.tranchery.loss.PoolPaths;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.loss.lattice.ExactLosses;
import org.tranchery.loss.listed.ListedEngine;
import org.tranchery.loss.method.Method;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.pricing.TrancheValue;

/** The engine against the lattice, which shares no loss code with it, and against simulation. */
class FourierEngineTest {
  private static final RegularTerm ANNUAL = new RegularTerm(3, 1);

  private static void assertAgree(List<TrancheValue> found, List<TrancheValue> expected) {
    for (int t = 0; t < found.size(); t++) {
      TrancheValue value = found.get(t);
      TrancheValue other = expected.get(t);
      double error = value.errorEstimate() + other.errorEstimate();
      assertThat(value.engine()).isEqualTo("fourier").isNotEqualTo(other.engine());
      assertThat(value.warning()).isNull();
      assertThat(value.expectedLoss()).isCloseTo(other.expectedLoss(), within(error));
      assertThat(value.annuity()).isCloseTo(other.annuity(), within(3e-5));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 10, 13, 14, 18, 20, 21, 27, 40})
  void sectorsPriceAsTheirLoadingsDo(int seed) {
    AwkwardTapes pool = AwkwardTapes.of(seed, 120);
    RecoveryModel recovery = seed % 4 == 3 ? RecoveryModel.KREKEL : RecoveryModel.FIXED;
    Copula copula = CopulaFamily.GAUSSIAN.create(0);
    Dependence sectors = new Dependence(copula, pool.rho(), pool.sectorRho());
    assertAgree(
        TestTape.price(pool.inSectors(), sectors, Method.AUTO, recovery),
        TestTape.price(pool.withLoadings(), Dependence.ownLoadings(copula), Method.AUTO, recovery));
  }

  @Test
  @Tag("slow")
  void oneSectorAddsToRhoUnderStudentT() {
    TestTape tape = TestTape.synthetic(25, 1, 2);
    Portfolio portfolio = tape.portfolio(new RegularTerm(2, 1), TestTape.TRANCHES);
    Copula copula = CopulaFamily.STUDENT_T.create(4);
    assertAgree(
        TestTape.price(
            portfolio, new Dependence(copula, 0.2, 0.1), Method.AUTO, RecoveryModel.FIXED),
        TestTape.price(portfolio, new Dependence(copula, 0.3), Method.AUTO, RecoveryModel.FIXED));
  }

  /** Most of these loans are small enough for the series of cumulants. */
  @ParameterizedTest
  @CsvSource({"GAUSSIAN,0", "GAUSSIAN,0.95", "DOUBLE_T,0.3", "CLAYTON,0.2", "GAUSSIAN,NaN"})
  @Tag("slow")
  void aTapePricesAsOnALattice(CopulaFamily family, double rho) {
    TestTape drawn = TestTape.synthetic(700, 0, 3);
    List<Obligor> loaded =
        drawn.obligors().stream()
            .map(o -> new Obligor(o.id(), o.loans(), null, o.recovery() - 0.1))
            .toList();
    Portfolio portfolio =
        new TestTape(loaded, drawn.annualProbabilities()).portfolio(ANNUAL, TestTape.TRANCHES);
    Dependence dependence = new Dependence(family.create(3.5), rho);
    ObligorGroups groups =
        new ObligorGroups(
            portfolio.deal(),
            portfolio.market(),
            RecoveryModel.FIXED,
            dependence.usesOwnLoadings(),
            false);
    LossEngine lattice = new ListedEngine(ExactLosses::auto);
    for (boolean isWriteDown : new boolean[] {false, true}) {
      PoolPaths paths = new PoolPaths(groups, isWriteDown, 3);
      BaseTranches strikes =
          BaseTranches.of(isWriteDown ? TestTape.tranches(0.4, 0.6) : TestTape.tranches(0.03, 0.1));
      double[] times = {2.5};
      BaseLosses found =
          new FourierEngine(lattice).expectedLosses(paths, times, dependence, strikes).get(0);
      BaseLosses expected = lattice.expectedLosses(paths, times, dependence, strikes).get(0);
      assertThat(found.engine()).isEqualTo("fourier");
      for (int t = 0; t < strikes.size(); t++) {
        assertThat(found.warnings()[t]).isNull();
        assertThat(strikes.slice(t, found.base()))
            .isCloseTo(
                strikes.slice(t, expected.base()),
                within(found.errors()[t] + expected.errors()[t]));
      }
    }
  }

  @Test
  void aTapeInTwentySectorsPricesAsItSimulates() {
    TestTape tape = TestTape.synthetic(1500, 20, 4);
    List<TrancheValue> values =
        TestTape.price(
            tape.portfolio(ANNUAL, TestTape.TRANCHES),
            new Dependence(CopulaFamily.GAUSSIAN.create(0), 0.1, 0.25),
            Method.AUTO,
            RecoveryModel.FIXED);
    List<TapeSimulation.Estimate> simulated =
        new TapeSimulation(tape, ANNUAL).run(0.1, 0.25, TestTape.TRANCHES, 1024);
    for (int t = 0; t < values.size(); t++) {
      TapeSimulation.Estimate estimate = simulated.get(t);
      assertThat(values.get(t).expectedLoss())
          .isCloseTo(
              estimate.loss().getMean(),
              within(4 * TapeSimulation.standardError(estimate.loss()) + Accuracy.LISTED));
      assertThat(values.get(t).runOff().life())
          .isCloseTo(
              estimate.life().getMean(),
              within(4 * TapeSimulation.standardError(estimate.life()) + Accuracy.LISTED));
    }
  }

  @Test
  void monteCarloDrawsAFactorForEachSector() {
    AwkwardTapes pool = AwkwardTapes.of(5, 120);
    Dependence sectors = new Dependence(CopulaFamily.GAUSSIAN.create(0), 0.1, 0.5);
    List<TrancheValue> exact =
        TestTape.price(pool.inSectors(), sectors, Method.AUTO, RecoveryModel.FIXED);
    List<TrancheValue> simulated =
        TestTape.price(pool.inSectors(), sectors, Method.MONTE_CARLO, RecoveryModel.FIXED);
    for (int t = 0; t < 3; t++) {
      assertThat(simulated.get(t).expectedLoss())
          .isCloseTo(exact.get(t).expectedLoss(), within(4 * simulated.get(t).standardError()));
    }
  }
}
