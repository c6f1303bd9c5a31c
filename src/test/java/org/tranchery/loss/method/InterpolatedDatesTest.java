package org.tranchery.loss.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.Deal;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.PaymentSchedule;
import org.tranchery.deal.RegularTerm;
import org.tranchery.fixture.TestPool;
import org.tranchery.fixture.TestTape;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.HazardCurve;
import org.tranchery.market.MarketData;
import org.tranchery.market.PiecewiseLinear;
import org.tranchery.math.Vectors;

/** Interpolated losses against those computed date by date. */
class InterpolatedDatesTest {
  /**
   * Each name's hazard jumps about on its own, and may be 0 for years or make its default certain.
   */
  private static CreditCurve curve(SplittableRandom random, double level, boolean isWild) {
    double[] rates = random.doubles(4, 0.5 * level, 1.5 * level).toArray();
    if (isWild) {
      rates[random.nextInt(4)] *= List.of(0.0, 0.0, 10.0, 1e9).get(random.nextInt(4));
      rates[1] = 0;
    }
    return new HazardCurve(new PiecewiseLinear(new double[] {0.6, 2, 3.3, 7}, rates));
  }

  @Test
  void theMeanOverTimeKeepsThePromise() {
    int interpolated = 0;
    for (int seed = 0; seed < 40; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int size = random.nextInt(2, 60);
      double level = 0.002 * Math.pow(100, random.nextDouble());
      boolean isWild = seed % 3 == 0;
      RegularTerm term = new RegularTerm(random.nextInt(3, 11), 4);
      ListedPool pool = TestPool.ofThreeSizes(size);
      List<CreditCurve> curves =
          Stream.generate(() -> curve(random, level, isWild)).limit(size).toList();
      BaseTranches tranches = BaseTranches.of(TestTape.tranches(0.03, 0.07, 0.15, 1));
      PoolLoss engine =
          new PoolEngines(
                  new Deal("d", pool, term, List.of(), ""),
                  new MarketData("m", curves, DiscountCurve.NONE, List.of()),
                  seed % 4 == 0 ? RecoveryModel.KREKEL : RecoveryModel.FIXED,
                  MethodSettings.DEFAULTS,
                  false)
              .engine(Method.AUTO);
      Dependence dependence = Dependence.gaussian(List.of(0.0, 0.1, 0.3, 0.8, 1.0).get(seed % 5));
      double[] times = PaymentSchedule.of(term).dates();
      List<BaseLosses> found = engine.expectedLosses(dependence, times, tranches);
      double[] errors = new double[tranches.strikes().length];
      for (int date = 0; date < times.length; date++) {
        double[] alone = engine.expectedLosses(dependence, times[date], tranches).base();
        Vectors.addScaled(errors, 1.0 / times.length, found.get(date).base());
        Vectors.addScaled(errors, -1.0 / times.length, alone);
        interpolated += Arrays.equals(alone, found.get(date).base()) ? 0 : 1;
        if (date + 1 == times.length) {
          assertThat(found.get(date).base()).isEqualTo(alone);
        }
      }
      assertThat(tranches.norm(errors)).as("seed %d", seed).isCloseTo(0, within(Accuracy.LISTED));
    }
    assertThat(interpolated).isGreaterThan(200);
  }
}
