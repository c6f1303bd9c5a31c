package org.tranchery.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tranchery.check.Refusal;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.ReferenceCopula;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestObligor;
import org.tranchery.fixture.TestPool;
import org.tranchery.loss.lattice.ExactLosses;
import org.tranchery.loss.listed.ListedEngine;
import org.tranchery.loss.method.Method;

/** Listed pools against brute force. */
class ListedTest {
  private static final ReferenceCopula GAUSSIAN = new ReferenceCopula(CopulaFamily.GAUSSIAN, 0);

  private static void assertKeeps(
      ListedCase pool, Method method, double[] expected, double promise) {
    BaseLosses losses = pool.losses(method);
    assertThat(pool.slices(losses))
        .as("%s by %s", pool, losses.engine())
        .containsExactly(expected, within(promise));
    assertThat(losses.warnings()).as("%s", pool).containsOnlyNulls();
  }

  private static TestObligor loan(int id, double loss, double probability, double... loadings) {
    return new TestObligor("n" + id, loss, TestPool.probability(probability), 0, loadings);
  }

  @Test
  void tinyPoolsMatchEnumeration() {
    for (int seed = 0; seed < 90; seed++) {
      ListedCase pool = new RandomPools(seed).tiny(seed < 88 ? 1 : 2);
      assertKeeps(
          pool, seed % 2 == 0 ? Method.AUTO : Method.EXACT, pool.reference(), Accuracy.LISTED);
    }
  }

  @Test
  void theLargePoolLimitMatchesDirectIntegration() {
    for (int seed = 30; seed < 50; seed++) {
      ListedCase pool = new RandomPools(seed).tiny(1);
      assertKeeps(pool, Method.LHP, pool.largePoolReference(), Accuracy.LISTED);
    }
  }

  @ParameterizedTest
  @CsvSource({"25,1000,4", "60,100,22", "200,30,3"})
  void splitLatticesMatchConvolution(int size, int typicalLoss, int pools) {
    for (int seed = 0; seed < pools; seed++) {
      ListedCase drawn = new RandomPools(seed).wholeLosses(size, typicalLoss);
      ListedCase pool = new ListedCase(GAUSSIAN, drawn.obligors(), drawn.tranches());
      assertKeeps(pool, Method.AUTO, pool.reference(), Accuracy.LISTED);
    }
  }

  /** Against one lattice that is held to a twentieth of the promise. */
  @Test
  void juniorAndSeniorStrikesPricedApartKeepThePromise() {
    int mixed = 0;
    for (int seed = 0; seed < 40; seed++) {
      ListedCase drawn = new RandomPools(seed).wholeLosses(20 + 2 * seed, 1_000);
      ListedCase pool =
          new ListedCase(
              drawn.copula(), drawn.obligors(), RandomPools.ladder(0, 0.006, 0.03, 0.1, 0.11, 0.3));
      double[] expected = pool.slices(pool.losses(new ListedEngine(ExactLosses::exact), 20));
      assertKeeps(pool, Method.AUTO, expected, Accuracy.LISTED);
      mixed += pool.losses(Method.AUTO).engine().contains("+") ? 1 : 0;
    }
    assertThat(mixed).isPositive();
  }

  @Test
  void closeLossesMatchConvolution() {
    Set<String> engines = new HashSet<>();
    for (int seed = 0; seed < 12; seed++) {
      ListedCase pool = new RandomPools(seed).closeLosses(70, 400);
      double[] expected = pool.reference();
      engines.add(pool.losses(Method.AUTO).engine());
      assertKeeps(pool, Method.AUTO, expected, Accuracy.LISTED);
      BaseLosses bundled = pool.losses(new ListedEngine(ExactLosses::auto), 1);
      engines.add(bundled.engine());
      assertThat(pool.slices(bundled)).containsExactly(expected, within(Accuracy.LISTED));
    }
    assertThat(engines).contains("banded", "bundled_lattice", "recursion");
  }

  /**
   * Against a lattice that is held to a thirtieth of the promise; the test above checks lattices.
   */
  @Test
  void theEstimatedErrorOfBandsCoversTheTrueOne() {
    int banded = 0;
    for (int seed = 0; seed < 80; seed++) {
      ListedCase pool = new RandomPools(seed).awkwardBands();
      BaseLosses losses = pool.losses(Method.AUTO);
      if (losses.engine().equals("banded")) {
        banded++;
        double[] expected = pool.slices(pool.losses(new ListedEngine(ExactLosses::exact), 30));
        for (int t = 0; t < expected.length; t++) {
          assertThat(pool.slices(losses)[t])
              .as("seed %d", seed)
              .isCloseTo(expected[t], within(Math.min(losses.errors()[t] + 3e-7, Accuracy.LISTED)));
        }
      }
    }
    assertThat(banded).isBetween(30, 70);
  }

  /**
   * Few sets of defaults lie near the thin junior tranche, so their mean added variance misleads.
   */
  @Test
  void aSparseLossKeepsThePromise() {
    ListedCase pool = new RandomPools(197).wholeLosses(16, 5_000);
    assertKeeps(pool, Method.AUTO, pool.reference(), Accuracy.LISTED);
  }

  /**
   * A small pool with a likely loss just off the strike, where a smooth estimate of the error is
   * too low.
   */
  @Test
  void anAtomBesideAStrikeIsNotSpreadOverIt() {
    ListedCase drawn = new RandomPools(65).wholeLosses(33, 5_000);
    List<TestObligor> loans =
        drawn.obligors().stream()
            .map(o -> new TestObligor(o.id(), o.notional(), o.risk(), 0, Math.sqrt(0.34)))
            .toList();
    ListedCase pool =
        new ListedCase(
            new ReferenceCopula(CopulaFamily.DOUBLE_T, 4),
            loans,
            RandomPools.ladder(0, 0.03, 0.07, 0.15));
    BaseLosses losses = pool.losses(Method.AUTO);
    assertThat(pool.slices(losses)[0])
        .isCloseTo(pool.reference()[0], within(Math.min(losses.errors()[0], Accuracy.LISTED)));
  }

  /** Five of the equal loans lose just the first detachment, and the odd ones spoil the unit. */
  @Test
  void anAtomOnAStrikeKeepsThePromise() {
    List<TestObligor> loans =
        IntStream.range(0, 60)
            .mapToObj(i -> loan(i, i < 57 ? 1009 : 700 + 13 * i, 0.03 + i * 1e-3, 0.5))
            .toList();
    double strike = 5 * 1009 / loans.stream().mapToDouble(TestObligor::notional).sum();
    ListedCase pool = new ListedCase(GAUSSIAN, loans, RandomPools.ladder(0, strike, 2 * strike));
    assertKeeps(pool, Method.EXACT, pool.reference(), Accuracy.LISTED);
  }

  @Test
  void aTapeWithHugeLoansMatchesConvolution() {
    SplittableRandom random = new SplittableRandom(1);
    List<TestObligor> loans =
        IntStream.range(0, 3_000)
            .mapToObj(
                i ->
                    loan(
                        i,
                        i < 3 ? 97 * (i + 1) : random.nextInt(1, 3),
                        random.nextDouble(0.01, 0.08),
                        random.nextDouble(0.3, 0.5)))
            .toList();
    ListedCase pool =
        new ListedCase(
            GAUSSIAN,
            loans,
            List.of(
                new Tranche("thin", 0, 0.004, 0),
                new Tranche("wide", 0.05, 0.12, 0),
                new Tranche("base", 0, 0.12, 0)));
    double[] expected = pool.reference();
    assertThat(pool.losses(Method.AUTO).engine()).isEqualTo("recursion+lattice+edgeworth");
    assertKeeps(pool, Method.AUTO, expected, Accuracy.LISTED);
    assertKeeps(pool, Method.EXACT, expected, Accuracy.LISTED);
  }

  /** A loan that all but never defaults makes the pool unequal without moving its losses. */
  @ParameterizedTest
  @CsvSource({"GAUSSIAN,0.3", "GAUSSIAN,0.9999", "DOUBLE_T,0.2", "STUDENT_T,0", "STUDENT_T,0.4"})
  void aLargeGroupMatchesTheHomogeneousPool(CopulaFamily family, double rho) {
    ReferenceCopula copula = new ReferenceCopula(family, 3.5);
    List<TestObligor> loans =
        IntStream.rangeClosed(0, 20_000)
            .mapToObj(i -> loan(i, 1, i == 0 ? 1e-9 : 0.05, Math.sqrt(rho)))
            .toList();
    ListedCase pool = new ListedCase(copula, loans, RandomPools.ladder(0.03, 0.06));
    double[] expected = {
      new HomogeneousCase(copula, rho, 20_000, 0.05, 1 / 20_001.0, 0.03, 0.06).loss(Method.EXACT)
    };
    assertKeeps(pool, Method.AUTO, expected, Accuracy.LISTED);
    assertKeeps(pool, Method.EXACT, expected, Accuracy.LISTED);
  }

  @ParameterizedTest
  @CsvSource({"GAUSSIAN,2,20", "GAUSSIAN,3,15", "STUDENT_T,2,6", "GAUSSIAN,8,12", "STUDENT_T,4,4"})
  void sectorPoolsMatchConvolvedSectors(CopulaFamily family, int sectors, int perSector) {
    SectorCase pool = SectorCase.random(0, sectors, perSector, family);
    assertKeeps(
        pool.listed(),
        Method.AUTO,
        pool.reference(),
        sectors > 3 ? Accuracy.MANY_FACTORS : Accuracy.LISTED);
  }

  @Test
  void largeDeviationsRefuseUnequalObligors() {
    ListedCase pool =
        new ListedCase(
            GAUSSIAN,
            List.of(loan(0, 1, 0.1, 0.5), loan(1, 2, 0.1, 0.5)),
            RandomPools.ladder(0, 0.5));
    assertThatThrownBy(() -> pool.losses(Method.KL))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("homogeneous");
  }
}
