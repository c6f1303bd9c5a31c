package org.tranchery.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestObligor;
import org.tranchery.fixture.TestPool;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.portfolio.Portfolio;

/** The recovery delta where losses are nearly equal, and a strike lies among their sums. */
class RecoveryDeltaTest {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
  private static final double RHO = 0.2;
  private static final double RECOVERY = 0.5;

  /**
   * With whole-number notionals N(i) and one recovery R, the derivative of E[min(L, K)] in R is
   * -E[N; L &lt; K] for the notional N in default. The strike is in units of notional.
   */
  private static double reference(List<TestObligor> loans, double strike) {
    double sum = 0;
    for (double y = -5.5; y < 5.5; y += 0.2) {
      double[] masses = new double[(int) strike + 1];
      masses[0] = 1;
      for (TestObligor loan : loans) {
        double threshold = NORMAL.inverseCumulativeProbability(loan.risk().probability());
        double p =
            NORMAL.cumulativeProbability((threshold - Math.sqrt(RHO) * y) / Math.sqrt(1 - RHO));
        int size = (int) loan.notional();
        for (int c = masses.length - 1; c >= 0; c--) {
          masses[c] = (1 - p) * masses[c] + (c < size ? 0 : p * masses[c - size]);
        }
      }
      sum -=
          0.2
              * NORMAL.density(y)
              * IntStream.range(0, masses.length).mapToDouble(c -> c * masses[c]).sum();
    }
    return sum;
  }

  @Test
  void itIsWithinItsPromiseOrWarns() {
    int warned = 0;
    int pools = 30;
    for (int seed = 0; seed < pools; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      // The larger notionals have a unit that no affordable lattice reaches.
      int least = seed % 10 == 0 ? 60_000 : 4_000;
      int spread = 4 << random.nextInt(7);
      List<TestObligor> loans =
          IntStream.range(0, random.nextInt(15, 70))
              .mapToObj(
                  i ->
                      new TestObligor(
                          "o" + i,
                          least + random.nextInt(spread),
                          TestPool.probability(random.nextDouble(0.02, 0.1)),
                          RECOVERY))
              .toList();
      double total = loans.stream().mapToDouble(TestObligor::notional).sum();
      double strike = random.nextInt(1, 4) * (least + random.nextInt(spread)) + 0.5;
      Tranche equity = new Tranche("t", 0, strike * (1 - RECOVERY) / total, 0);
      Portfolio portfolio = TestPool.listed(loans).portfolio(null, List.of(), List.of(equity));
      Risk.OfTranche risk =
          Risk.of(
                  new Risk.Request(
                      portfolio.deal(),
                      portfolio.market(),
                      RecoveryModel.FIXED,
                      List.of(equity),
                      false,
                      false),
                  Dependence.gaussian(RHO))
              .ofTranches()
              .get(0);
      if (risk.warning() != null && risk.warning().contains("recovery_delta may be off")) {
        warned++;
      } else {
        double expected = reference(loans, strike) / total / equity.width();
        assertThat(risk.recoveryDelta())
            .as("seed %s", seed)
            .isCloseTo(expected, within(1e-3 * Math.max(1, Math.abs(expected))));
      }
    }
    assertThat(warned).isBetween(1, pools / 3);
  }
}
