package org.tranchery.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.Loadings;
import org.tranchery.loss.listed.ListedRisk;
import org.tranchery.loss.method.Method;
import org.tranchery.math.Vectors;

/**
 * Sampling against nested quadrature. A pool on two factors has its second spread over five, which
 * changes no correlation. The engines take loadings as they come, so they sample all six.
 */
class ManyFactorsTest {
  private static final double[] SPREAD = {0.6, -0.5, 0.4, -0.3, Math.sqrt(0.14)};
  private static final BaseTranches TRANCHES =
      BaseTranches.of(RandomPools.ladder(0, 0.03, 0.07, 0.15));

  private record Pools(PoolState sampled, PoolState nested, Dependence dependence) {}

  /** The first loan holds {@code lump} of the notional; with two outcomes, a loss may double. */
  private static Pools pools(CopulaFamily family, int size, double lump, int outcomes) {
    SplittableRandom random = new SplittableRandom(size);
    double[] counts = new double[size];
    double[] losses = new double[size * outcomes];
    double[] probabilities = new double[losses.length];
    double[][] two = new double[2][size];
    double[][] six = new double[1 + SPREAD.length][size];
    for (int i = 0; i < size; i++) {
      counts[i] = 1;
      double loss = 0.6 * (i == 0 && lump > 0 ? lump : random.nextDouble(0.3, 1.7) / size);
      double probability = random.nextDouble(0.01, 0.08);
      for (int k = 0; k < outcomes; k++) {
        losses[i * outcomes + k] = loss * (k + 1) / outcomes;
        probabilities[i * outcomes + k] = probability / (k + 1);
      }
      six[0][i] = two[0][i] = random.nextDouble(0.3, 0.5);
      two[1][i] = random.nextDouble(-0.4, 0.4);
      for (int k = 0; k < SPREAD.length; k++) {
        six[1 + k][i] = SPREAD[k] * two[1][i];
      }
    }
    int[] firsts = IntStream.rangeClosed(0, size).map(i -> i * outcomes).toArray();
    return new Pools(
        new PoolState(counts, firsts, losses, probabilities, Loadings.of(six, size)),
        new PoolState(counts, firsts, losses, probabilities, Loadings.of(two, size)),
        Dependence.ownLoadings(family.create(6)));
  }

  @ParameterizedTest
  @CsvSource({
    "AUTO, GAUSSIAN, 250, 0, 2",
    "HERMITE, GAUSSIAN, 500, 0, 1",
    "LHP, GAUSSIAN, 500, 0, 1"
  })
  void pricesKeepTheirPromise(
      Method method, CopulaFamily family, int size, double lump, int outcomes) {
    Pools pools = pools(family, size, lump, outcomes);
    LossEngine engine = method.create(pools.nested, MethodSettings.DEFAULTS);

    BaseLosses sampled = engine.expectedLosses(pools.sampled, pools.dependence, TRANCHES);
    BaseLosses nested = engine.expectedLosses(pools.nested, pools.dependence, TRANCHES);

    assertThat(sampled.warnings()).containsOnlyNulls();
    for (int t = 0; t < TRANCHES.size(); t++) {
      assertThat(TRANCHES.slice(t, sampled.base()))
          .isCloseTo(
              TRANCHES.slice(t, nested.base()), within(sampled.errors()[t] + nested.errors()[t]));
    }
  }

  @Tag("slow")
  @Test
  void soDoThoseOfALumpyPoolAndOfACommonScale() {
    pricesKeepTheirPromise(Method.AUTO, CopulaFamily.GAUSSIAN, 500, 0.1, 1);
    pricesKeepTheirPromise(Method.HERMITE, CopulaFamily.STUDENT_T, 500, 0, 1);
  }

  @Test
  void aSmallPoolsRiskAgrees() {
    riskAgrees(CopulaFamily.GAUSSIAN, 30, 0, 1);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"GAUSSIAN, 500, 0, 1", "GAUSSIAN, 200, 0.1, 2", "STUDENT_T, 160, 0, 1"})
  void riskAgrees(CopulaFamily family, int size, double lump, int outcomes) {
    Pools pools = pools(family, size, lump, outcomes);
    RiskEngine engine = new ListedRisk(false, true);
    LossDistribution sampled = engine.distribution(pools.sampled, pools.dependence);
    LossDistribution nested = engine.distribution(pools.nested, pools.dependence);
    for (double strike : TRANCHES.strikes()) {
      LossDistribution.Tail tail = sampled.at(strike)[0];
      assertThat(tail.above()).isCloseTo(nested.at(strike)[0].above(), within(1e-3));
    }
    for (double tail : new double[] {0.01, 0.001}) {
      double var = sampled.quantile(tail);
      double exact = nested.quantile(tail);
      assertThat(var).isCloseTo(exact, within(1e-3));
      assertThat(var + sampled.at(var)[0].call() / tail)
          .isCloseTo(exact + nested.at(exact)[0].call() / tail, within(1e-3));
    }

    Sensitivities found = engine.sensitivities(pools.sampled, pools.dependence, TRANCHES);
    Sensitivities exact = engine.sensitivities(pools.nested, pools.dependence, TRANCHES);
    assertThat(2 * found.error()).isLessThan(1e-3);
    assertAgree(found.perProbability(), exact.perProbability());
    assertAgree(found.jump(), exact.jump());
    assertAgree(found.perLoss(), exact.perLoss());
  }

  /** Each tranche's sum within 1%, and each obligor's figure within 3% of the largest. */
  private static void assertAgree(double[][] found, double[][] exact) {
    for (int t = 0; t < TRANCHES.size(); t++) {
      double[] ours = ofTranche(t, found);
      double[] theirs = ofTranche(t, exact);
      double sum = Arrays.stream(theirs).sum();
      assertThat(Arrays.stream(ours).sum()).isCloseTo(sum, within(0.01 * Math.abs(sum)));
      assertThat(ours).containsExactly(theirs, within(0.03 * Vectors.maxAbs(theirs)));
    }
  }

  private static double[] ofTranche(int tranche, double[][] byStrike) {
    double[] figures = byStrike[tranche].clone();
    if (tranche > 0) {
      Vectors.addScaled(figures, -1, byStrike[tranche - 1]);
    }
    return figures;
  }
}
