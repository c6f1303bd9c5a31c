package org.tranchery.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.tranchery.check.Refusal;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.Loadings;
import org.tranchery.loss.listed.ListedRisk;
import org.tranchery.loss.method.Method;

/** Obligors that may lose one of several amounts, against convolution under the Gaussian copula. */
class SeveralOutcomesTest {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
  private static final double RHO = 0.3;
  private static final BaseTranches TRANCHES =
      BaseTranches.of(RandomPools.ladder(0, 0.03, 0.07, 0.15, 1));

  /** Losses in whole units, of which the pool has {@code units}. */
  private record UnitPool(PoolState state, int units) {}

  /**
   * One to three outcomes each. The largest loss is the same at every share of the probabilities.
   */
  private static UnitPool pool(int groups, int largestCount, int typicalLoss, double share) {
    SplittableRandom random = new SplittableRandom(groups);
    double[] counts = random.ints(groups, 1, largestCount + 1).asDoubleStream().toArray();
    int[] largest = random.ints(groups, typicalLoss, 2 * typicalLoss).sorted().toArray();
    int units =
        (int) (1.2 * IntStream.range(0, groups).mapToDouble(g -> counts[g] * largest[g]).sum());
    int[] firstOutcomes = new int[groups + 1];
    DoubleStream.Builder losses = DoubleStream.builder();
    DoubleStream.Builder probabilities = DoubleStream.builder();
    for (int group = 0; group < groups; group++) {
      int outcomes = 1 + (group + 2) % 3;
      double probability = share * random.nextDouble(0.02, 0.12);
      for (int k = 1; k <= outcomes; k++) {
        losses.add(Math.ceil(largest[group] * (double) k / outcomes) / units);
        probabilities.add(probability * (outcomes + 1 - k) / outcomes);
      }
      firstOutcomes[group + 1] = firstOutcomes[group] + outcomes;
    }
    double[][] loadings = {new double[groups]};
    Arrays.fill(loadings[0], Math.sqrt(RHO));
    return new UnitPool(
        new PoolState(
            counts,
            firstOutcomes,
            losses.build().toArray(),
            probabilities.build().toArray(),
            Loadings.of(loadings, groups)),
        units);
  }

  private static double[] conditionalMasses(UnitPool pool, DoubleUnaryOperator conditional) {
    PoolState state = pool.state;
    double[] masses = new double[pool.units + 1];
    masses[0] = 1;
    int reached = 0;
    for (int group = 0; group < state.size(); group++) {
      int first = state.firstOutcome(group);
      int end = state.firstOutcome(group + 1);
      double[] atLeast =
          IntStream.rangeClosed(first, end)
              .mapToDouble(k -> k < end ? conditional.applyAsDouble(state.probability(k)) : 0)
              .toArray();
      for (int copy = 0; copy < state.count(group); copy++) {
        for (int c = reached; c >= 0; c--) {
          for (int k = first; k < end && masses[c] > 1e-30; k++) {
            masses[c + (int) Math.round(state.loss(k) * pool.units)] +=
                masses[c] * (atLeast[k - first] - atLeast[k - first + 1]);
          }
          masses[c] *= 1 - atLeast[0];
        }
        reached += (int) Math.round(state.largestLoss(group) * pool.units);
      }
    }
    return masses;
  }

  /** By a plain trapezoid rule. With {@code isLarge}, the conditional loss is its own mean. */
  private static double[] reference(UnitPool pool, boolean isLarge) {
    double[] base = new double[TRANCHES.strikes().length];
    double step = isLarge ? 0.004 : 0.06;
    for (double y = -6; y < 6; y += step) {
      double shift = Math.sqrt(RHO) * y;
      double[] masses =
          conditionalMasses(
              pool,
              p ->
                  NORMAL.cumulativeProbability(
                      (NORMAL.inverseCumulativeProbability(p) - shift) / Math.sqrt(1 - RHO)));
      for (int j = 0; j < base.length; j++) {
        double strike = TRANCHES.strikes()[j];
        double mean =
            IntStream.range(0, masses.length)
                .mapToDouble(
                    c -> masses[c] * Math.min((double) c / pool.units, isLarge ? 1 : strike))
                .sum();
        base[j] += step * NORMAL.density(y) * Math.min(mean, strike);
      }
    }
    return slices(base);
  }

  private static double[] slices(double[] base) {
    return IntStream.range(0, TRANCHES.size()).mapToDouble(t -> TRANCHES.slice(t, base)).toArray();
  }

  private static BaseLosses losses(PoolState state, Method method, Dependence dependence) {
    return method
        .create(state, MethodSettings.DEFAULTS)
        .expectedLosses(state, dependence, TRANCHES);
  }

  @ParameterizedTest
  @CsvSource({
    "EXACT, 20, 3, 3, 1e-5, recursion",
    "EXACT, 60, 4, 12, 1e-5, recursion",
    "EXACT, 40, 1, 700, 1e-5, lattice",
    "AUTO, 1, 40, 3, 1e-5, recursion",
    "LHP, 6, 2, 3, 1e-5, lhp",
    "NORMAL, 30, 20, 3, 5e-4, normal",
    "HERMITE, 30, 20, 3, 5e-5, hermite",
    "SADDLEPOINT, 30, 20, 3, 5e-5, saddlepoint",
    "MONTE_CARLO, 3, 300, 3, 5e-3, monte_carlo",
    "MONTE_CARLO, 20, 3, 3, 5e-3, monte_carlo"
  })
  void everyMethodMatchesConvolution(
      Method method,
      int groups,
      int largestCount,
      int typicalLoss,
      double tolerance,
      String engine) {
    UnitPool pool = pool(groups, largestCount, typicalLoss, 1);
    double[] expected = reference(pool, method == Method.LHP);
    Dependence gaussian = Dependence.gaussian(RHO);
    for (Dependence dependence : List.of(gaussian, Dependence.ownLoadings(gaussian.copula()))) {
      BaseLosses losses = losses(pool.state, method, dependence);
      assertThat(losses.engine()).isEqualTo(engine);
      assertThat(slices(losses.base())).containsExactly(expected, within(tolerance));
    }
  }

  @Test
  void theSeriesForSmallLoansMatchesTheLattice() {
    PoolState state = pool(400, 20, 3, 1).state;
    BaseLosses auto = losses(state, Method.AUTO, Dependence.gaussian(RHO));
    assertThat(auto.engine()).contains("edgeworth");
    assertThat(slices(auto.base()))
        .containsExactly(
            slices(losses(state, Method.EXACT, Dependence.gaussian(RHO)).base()),
            within(Accuracy.LISTED));
  }

  @ParameterizedTest
  @EnumSource
  void theExpectedLossIsTheSameUnderEveryCopula(CopulaFamily family) {
    PoolState state = pool(12, 3, 3, 1).state;
    BaseTranches nearlyAll = BaseTranches.base(state.maxLoss() * (1 - 1e-9), 1);
    for (double rho : new double[] {0, 0.4, 1}) {
      assertThat(
              Method.AUTO
                  .create(state, MethodSettings.DEFAULTS)
                  .expectedLosses(state, new Dependence(family.create(4), rho), nearlyAll)
                  .base()[0])
          .isCloseTo(state.expectedLoss(), within(1e-6));
    }
  }

  @Test
  void aSimulationFollowsTheOutcomesThroughTime() {
    List<PoolState> states = List.of(pool(20, 3, 3, 0.3).state, pool(20, 3, 3, 1).state);
    List<BaseLosses> byDate =
        Method.MONTE_CARLO
            .create(states.get(1), MethodSettings.DEFAULTS)
            .expectedLosses(states, Dependence.gaussian(RHO), TRANCHES);
    assertThat(slices(byDate.get(0).base()))
        .containsExactly(reference(pool(20, 3, 3, 0.3), false), within(5e-3));
  }

  @Test
  void theDistributionGivesTheSameBaseLosses() {
    UnitPool pool = pool(20, 3, 3, 1);
    LossDistribution distribution =
        new ListedRisk(false, true).distribution(pool.state, Dependence.gaussian(RHO));
    double[] base =
        Arrays.stream(distribution.at(TRANCHES.strikes()))
            .mapToDouble(tail -> pool.state.expectedLoss() - tail.call())
            .toArray();
    assertThat(slices(base)).containsExactly(reference(pool, false), within(1e-6));
  }

  @Test
  void whatNeedsOneOutcomeSaysSo() {
    PoolState state = pool(1, 40, 3, 1).state;
    assertThatThrownBy(() -> losses(state, Method.KL, Dependence.gaussian(RHO)))
        .isInstanceOf(Refusal.class);
  }
}
