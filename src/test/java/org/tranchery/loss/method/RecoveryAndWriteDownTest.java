package org.tranchery.loss.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.tranchery.check.Refusal;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestObligor;
import org.tranchery.fixture.TestPool;
import org.tranchery.fixture.TestTerm;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.math.Vectors;
import org.tranchery.portfolio.Portfolio;

/** Stochastic recovery and the write-down from the top, against a plain convolution. */
class RecoveryAndWriteDownTest {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
  private static final DatedTerm TERM =
      new DatedTerm(
          LocalDate.of(2026, 12, 18), LocalDate.of(2031, 12, 20), BusinessCalendar.WEEKENDS);
  private static final double[] POINTS = {0, 0.03, 0.07, 0.15, 0.35, 0.6, 0.75, 0.9, 1};
  private static final BaseTranches TRANCHES =
      BaseTranches.of(
          IntStream.range(1, POINTS.length)
              .mapToObj(i -> new Tranche("t" + i, POINTS[i - 1], POINTS[i], 0))
              .toList());
  private static final RecoveryModel FOUR_LEVELS =
      new RecoveryModel(List.of(0.6, 0.4, 0.2, 0.0), List.of(0.4, 0.3, 0.2, 0.1));

  private static RecoveryModel model(String name) {
    return switch (name) {
      case "fixed" -> RecoveryModel.FIXED;
      case "krekel" -> RecoveryModel.KREKEL;
      default -> FOUR_LEVELS;
    };
  }

  /** Whole notionals, and recoveries in steps of 10%. */
  private static List<TestObligor> names(int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new TestObligor(
                    "n" + i,
                    random.nextInt(1, 3),
                    TestPool.probability(random.nextDouble(0.02, 0.4)),
                    random.nextInt(0, 11) / 10.0))
        .toList();
  }

  private static List<TestObligor> alike(int count, double probability, double recovery) {
    return IntStream.range(0, count)
        .mapToObj(i -> new TestObligor("n" + i, 1, TestPool.probability(probability), recovery))
        .toList();
  }

  private static PoolEngines engines(TestPool pool, RecoveryModel recovery) {
    Portfolio undated =
        pool.portfolio(new TestTerm(TERM.horizonYears(), 0, 4), List.of(), List.of());
    return new PoolEngines(
        undated.deal().withTerm(TERM), undated.market(), recovery, MethodSettings.DEFAULTS, false);
  }

  private static BaseLosses losses(
      TestPool pool, RecoveryModel recovery, Method method, Dependence dependence) {
    return engines(pool, recovery)
        .engine(method)
        .expectedLosses(dependence, TERM.horizonYears(), TRANCHES);
  }

  private static double[] slices(double[] base) {
    return IntStream.range(0, TRANCHES.size()).mapToDouble(t -> TRANCHES.slice(t, base)).toArray();
  }

  /** Shifted to the mean, then narrowed. */
  private static double[] levels(RecoveryModel model, double recovery) {
    double[] levels = model.levels().stream().mapToDouble(x -> x).toArray();
    double mean =
        IntStream.range(0, levels.length)
            .mapToDouble(l -> levels[l] * model.probabilities().get(l))
            .sum();
    double factor =
        model.isFixed()
            ? 0
            : Math.min(
                1,
                Math.min(
                    (1 - recovery) / (levels[0] - mean),
                    recovery / (mean - levels[levels.length - 1])));
    return Arrays.stream(levels).map(level -> recovery + factor * (level - mean)).toArray();
  }

  /**
   * Each tranche's expected loss, or write-down, under the Gaussian copula. Every amount must be a
   * whole number of cells.
   */
  private static double[] reference(
      List<TestObligor> names,
      RecoveryModel model,
      double rho,
      int cellsPerUnit,
      boolean isWriteDown) {
    int cells = (int) (cellsPerUnit * names.stream().mapToDouble(TestObligor::notional).sum());
    double[] tails = new double[cells + 1];
    double step = 0.6 / Math.sqrt(1 + names.size() * rho / (1 - rho));
    for (double y = -6.5; y < 6.5; y += step) {
      double[] masses = new double[cells + 1];
      masses[0] = step * NORMAL.density(y);
      int reached = 0;
      for (TestObligor name : names) {
        double[] levels = levels(model, name.recovery());
        double[] next = new double[cells + 1];
        double share = 0;
        double deeper = 0;
        for (int l = levels.length - 1; l >= -1; l--) {
          share = Math.min(1, share + (l < 0 ? 0 : model.probabilities().get(l)));
          double barrier = NORMAL.inverseCumulativeProbability(share * name.risk().probability());
          double crosses =
              l < 0
                  ? 1
                  : NORMAL.cumulativeProbability(
                      (barrier - Math.sqrt(rho) * y) / Math.sqrt(1 - rho));
          double amount =
              l < 0
                  ? 0
                  : name.notional() * cellsPerUnit * (isWriteDown ? levels[l] : 1 - levels[l]);
          int shift = (int) Math.round(amount);
          if (Math.abs(amount - shift) > 1e-9) {
            throw new IllegalArgumentException(amount + " is not a whole number of cells");
          }
          for (int c = 0; c <= reached; c++) {
            next[c + shift] += masses[c] * (crosses - deeper);
          }
          deeper = crosses;
        }
        masses = next;
        reached += (int) (name.notional() * cellsPerUnit);
      }
      Vectors.addScaled(tails, 1, masses);
    }
    return slices(
        Arrays.stream(TRANCHES.strikes())
            .map(
                k ->
                    IntStream.rangeClosed(0, cells)
                        .mapToDouble(
                            c ->
                                tails[c]
                                    * (isWriteDown
                                        ? Math.max(0, (double) c / cells - (1 - k))
                                        : Math.min((double) c / cells, k)))
                        .sum())
            .toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "AUTO, fixed, 30, 1e-5",
    "AUTO, krekel, 30, 1e-5",
    "EXACT, krekel, 4, 1e-5",
    "EXACT, four, 30, 1e-5",
    "NORMAL, krekel, 60, 3e-3",
    "HERMITE, krekel, 60, 1e-3",
    "SADDLEPOINT, krekel, 60, 1e-3",
    "MONTE_CARLO, fixed, 30, 5e-3",
    "MONTE_CARLO, krekel, 30, 5e-3"
  })
  void aListedPoolMatchesConvolution(Method method, String recovery, int count, double tolerance) {
    List<TestObligor> names = names(count, 7);
    RecoveryModel model = model(recovery);
    int cells = recovery.equals("four") ? 20 : 10;
    BaseLosses losses = losses(TestPool.listed(names), model, method, Dependence.gaussian(0.6));
    assertThat(slices(losses.base()))
        .containsExactly(reference(names, model, 0.6, cells, false), within(tolerance));
    assertThat(slices(losses.writeDown()))
        .containsExactly(reference(names, model, 0.6, cells, true), within(tolerance));
  }

  @ParameterizedTest
  @CsvSource({
    "fixed, 125, 0.4, 5, 0.7",
    "krekel, 1, 0.4, 10, 0.3",
    "krekel, 125, 0.4, 10, 0.8",
    "krekel, 300, 0.4, 10, 0.2",
    "krekel, 25, 0.387, 1000, 0.3",
    "krekel, 60, 0.23, 100, 0.5",
    "four, 210, 0.4, 5, 0.3"
  })
  void aHomogeneousPoolKeepsItsPromise(
      String recovery, int count, double mean, int cells, double rho) {
    RecoveryModel model = model(recovery);
    List<TestObligor> names = alike(count, 0.15, mean);
    BaseLosses losses =
        losses(
            TestPool.alike(1, count, TestPool.probability(0.15), mean),
            model,
            Method.EXACT,
            Dependence.gaussian(rho));
    assertThat(losses.warnings()).containsOnlyNulls();
    assertThat(slices(losses.base()))
        .containsExactly(reference(names, model, rho, cells, false), within(Accuracy.HOMOGENEOUS));
    assertThat(slices(losses.writeDown()))
        .containsExactly(reference(names, model, rho, cells, true), within(Accuracy.HOMOGENEOUS));
  }

  /** The gap to the limit falls as one over the size, so two sizes foretell every larger one. */
  @ParameterizedTest
  @EnumSource(names = {"GAUSSIAN", "CLAYTON"})
  void largePoolsTendToTheirLimit(CopulaFamily family) {
    Dependence dependence = new Dependence(family.create(6), 0.4);
    List<double[]> gaps = new ArrayList<>();
    double[] limit = sized(1, Method.LHP, dependence);
    long[] sizes = {10_000, 200_000, 1_000_000_000};
    for (long size : sizes) {
      double[] gap = sized(size, Method.AUTO, dependence);
      Vectors.addScaled(gap, -1, limit);
      gaps.add(gap);
    }
    assertThat(Vectors.maxAbs(gaps.get(0))).isBetween(1e-5, 1e-3);
    for (int i = 1; i < sizes.length; i++) {
      double[] foretold = gaps.get(0).clone();
      Vectors.scale(foretold, (double) sizes[0] / (double) sizes[i]);
      assertThat(gaps.get(i)).containsExactly(foretold, within(Accuracy.HOMOGENEOUS));
    }
  }

  private static double[] sized(long count, Method method, Dependence dependence) {
    BaseLosses losses =
        losses(
            TestPool.alike(1, count, TestPool.probability(0.15), 0.4),
            RecoveryModel.KREKEL,
            method,
            dependence);
    assertThat(losses.warnings()).containsOnlyNulls();
    return slices(losses.base());
  }

  /** The strike is just in reach, so that the engine integrates and cannot take the known mean. */
  @ParameterizedTest
  @EnumSource
  void eachNameKeepsItsExpectedLossAtEveryCorrelation(CopulaFamily family) {
    SplittableRandom random = new SplittableRandom(family.name().length());
    for (int draw = 0; draw < 25; draw++) {
      double first = random.nextDouble(0.05, 0.6);
      RecoveryModel model =
          new RecoveryModel(
              random.doubles(3).boxed().toList(),
              List.of(first, 0.3 * (1 - first), 0.7 * (1 - first)));
      double probability = draw == 0 ? 1 : random.nextDouble();
      double recovery = draw == 1 ? 0 : random.nextDouble();
      double rho = draw % 5 < 2 ? draw % 5 : random.nextDouble();
      PoolLoss engine =
          engines(TestPool.alike(1, 1, TestPool.probability(probability), recovery), model)
              .engine(Method.AUTO);
      assertThat(engine.maxLoss()).isLessThanOrEqualTo(1 + 1e-15);
      BaseTranches nearlyAll = BaseTranches.base(engine.maxLoss() * (1 - 1e-9), 1);
      assertThat(
              engine.expectedLosses(
                      new Dependence(family.create(4), rho), TERM.horizonYears(), nearlyAll)
                  .base()[0])
          .isCloseTo(probability * (1 - recovery), within(2e-7));
    }
  }

  @ParameterizedTest
  @EnumSource
  void simulationAgreesUnderEveryCopula(CopulaFamily family) {
    TestPool pool = TestPool.listed(names(12, 3));
    for (double rho : new double[] {0.5, 1}) {
      Dependence dependence = new Dependence(family.create(4), rho);
      BaseLosses exact = losses(pool, RecoveryModel.KREKEL, Method.AUTO, dependence);
      BaseLosses simulated = losses(pool, RecoveryModel.KREKEL, Method.MONTE_CARLO, dependence);
      assertThat(slices(simulated.base())).containsExactly(slices(exact.base()), within(6e-3));
      assertThat(slices(simulated.writeDown()))
          .containsExactly(slices(exact.writeDown()), within(6e-3));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"KL", "KL_STIRLING"})
  void largeDeviationsNeedAFixedRecovery(Method method) {
    TestPool pool = TestPool.alike(1, 125, TestPool.probability(0.15), 0.4);
    assertThatThrownBy(() -> engines(pool, RecoveryModel.KREKEL).engine(method))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(method.label() + " needs a fixed recovery");
    assertThat(
            slices(losses(pool, RecoveryModel.FIXED, method, Dependence.gaussian(0.7)).writeDown()))
        .containsExactly(
            reference(alike(125, 0.15, 0.4), RecoveryModel.FIXED, 0.7, 5, true), within(2e-3));
  }

  @Test
  void anUndatedDealIsNotWrittenDown() {
    PoolEngines engines =
        TestPool.listed(names(5, 1)).engines(null, MethodSettings.DEFAULTS, false);
    assertThat(
            engines
                .engine(Method.AUTO)
                .expectedLosses(Dependence.gaussian(0.3), 1, TRANCHES)
                .writeDown())
        .containsOnly(0);
  }
}
