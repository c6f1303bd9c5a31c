package org.tranchery.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Term;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestPool;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.HazardCurve;
import org.tranchery.market.MarketData;
import org.tranchery.market.PiecewiseLinear;
import org.tranchery.share.Parts;

/** Deltas from a few dates, against those from every date. */
class ChebyshevDatesTest {
  private static final LocalDate AS_OF = LocalDate.of(2026, 12, 18);

  /** A wild curve's hazard jumps, and may be 0 for years. */
  private static CreditCurve curve(SplittableRandom random, double level, boolean isWild) {
    double[] rates = random.doubles(4, 0.5 * level, 1.5 * level).toArray();
    if (isWild) {
      rates[random.nextInt(4)] *= List.of(0.0, 0.1, 10.0, 30.0).get(random.nextInt(4));
    }
    return new HazardCurve(new PiecewiseLinear(new double[] {0.6, 2, 3.3, 7}, rates));
  }

  static Risk.Request request(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int size = random.nextInt(30, 60);
    int years = random.nextInt(4, 11);
    double level = 0.002 * Math.pow(50, random.nextDouble());
    boolean isWild = random.nextInt(3) == 0;
    Term term =
        random.nextBoolean()
            ? new DatedTerm(AS_OF, LocalDate.of(2026 + years, 12, 20), BusinessCalendar.WEEKENDS)
            : new RegularTerm(years, List.of(0, 4, 12).get(random.nextInt(3)));
    ListedPool pool = TestPool.ofThreeSizes(size);
    List<CreditCurve> curves =
        Stream.generate(() -> curve(random, level, isWild)).limit(size).toList();
    List<Tranche> tranches =
        List.of(
            new Tranche("equity", 0, 0.031, 0.05),
            new Tranche("mezzanine", 0.031, 0.152, 0.01),
            new Tranche("senior", 0.152, 0.71, 0.01));
    return new Risk.Request(
        new Deal("d", pool, term, tranches, ""),
        new MarketData("m", curves, new DiscountCurve.Flat(0.04), List.of()),
        random.nextInt(5) == 0 ? RecoveryModel.KREKEL : RecoveryModel.FIXED,
        tranches,
        false,
        true);
  }

  static Dependence dependence(int seed) {
    return Dependence.gaussian(List.of(0.0, 0.1, 0.3, 0.5, 0.8).get(seed % 5));
  }

  static double[] deltas(Response of) {
    double[] own = {of.rho, of.probability, of.recovery, of.scale, of.spread, of.rate};
    return Stream.of(own, of.obligorProbability, of.obligorSpread, of.obligorJump)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  @Test
  void everyDeltaIsWithinItsTolerance() {
    int accepted = 0;
    for (int seed = 0; seed < 80; seed++) {
      Risk.Request request = request(seed);
      PoolRisk pool = new PoolRisk(request, dependence(seed));
      BaseResponses bases = BaseResponses.of(dependence(seed));
      Deltas few = Deltas.onFewDates(pool, request, Parts.NONE, bases, bases);
      if (few == null) {
        continue;
      }
      accepted++;
      Deltas all = Deltas.onAllDates(pool, request, Parts.NONE, bases, bases);
      for (int t = 0; t < request.tranches().size(); t++) {
        double[] expected = deltas(all.of(t));
        double[] found = deltas(few.of(t));
        for (int i = 0; i < expected.length; i++) {
          assertThat(found[i])
              .as("seed %d, tranche %d, figure %d", seed, t, i)
              .isCloseTo(expected[i], within(1e-4 + 0.002 * Math.abs(expected[i])));
        }
      }
    }
    assertThat(accepted).isBetween(10, 70);
  }
}
