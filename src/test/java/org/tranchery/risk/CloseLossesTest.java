package org.tranchery.risk;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestObligor;
import org.tranchery.fixture.TestPool;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.market.FlatHazard;
import org.tranchery.portfolio.Portfolio;

/**
 * Tail figures where many losses lie close together. Whole-number losses have an exact lattice, and
 * the same losses moved by a billionth have none.
 */
class CloseLossesTest {
  private static final double PROMISE = 1e-4;

  /** How far a figure is from the exact one, and whether its row warns. */
  record Gap(String figure, double size, boolean isWarned) {}

  private static Risk risk(int seed, double nudge) {
    SplittableRandom random = new SplittableRandom(seed);
    int range = (int) (3 * Math.pow(100, random.nextDouble()));
    double level = 0.01 * Math.pow(20, random.nextDouble());
    List<TestObligor> loans = new ArrayList<>();
    for (int i = random.nextInt(24, 50); i > 0; i--) {
      double loss = (1_000 + random.nextInt(range)) * (1 + nudge * random.nextDouble());
      FlatHazard risk = TestPool.probability(level * random.nextDouble(0.3, 2));
      loans.add(new TestObligor("n" + i, loss, risk, 0));
    }
    // The middle of the losses of two defaults, where they are densest.
    double dense = 2.001 / loans.size();
    List<Tranche> tranches = List.of(new Tranche("t", dense, random.nextDouble(0.1, 0.3), 0));
    Portfolio portfolio = TestPool.listed(loans).portfolio(null, List.of(), tranches);
    return Risk.of(
        new Risk.Request(
            portfolio.deal(), portfolio.market(), RecoveryModel.FIXED, tranches, false, false),
        Dependence.gaussian(random.nextDouble(0.6)));
  }

  static List<Gap> gaps(int seed) {
    Risk exact = risk(seed, 0);
    Risk close = risk(seed, 1e-9);
    List<Gap> gaps = new ArrayList<>();
    for (double level : new double[] {0.9, 0.95, 0.99, 0.999}) {
      Risk.AtLevel expected = exact.atLevel(level);
      Risk.AtLevel found = close.atLevel(level);
      gaps.add(new Gap("var " + level, found.var() - expected.var(), found.warning() != null));
      gaps.add(new Gap("es " + level, found.es() - expected.es(), found.warning() != null));
    }
    Risk.OfTranche expected = exact.ofTranches().get(0);
    Risk.OfTranche found = close.ofTranches().get(0);
    boolean isWarned = String.valueOf(found.warning()).contains("numerical error");
    gaps.add(new Gap("loss", found.lossProbability() - expected.lossProbability(), isWarned));
    gaps.add(
        new Gap("wipeout", found.wipeoutProbability() - expected.wipeoutProbability(), isWarned));
    return gaps;
  }

  /** From seed 23 on, an atom beside the attachment has signed second differences that cancel. */
  @Test
  void tailFiguresKeepThePromiseOrWarn() {
    List<Gap> gaps =
        IntStream.of(0, 1, 23, 46, 54, 81, 110, 375)
            .mapToObj(CloseLossesTest::gaps)
            .flatMap(List::stream)
            .toList();

    assertThat(gaps).allMatch(gap -> gap.isWarned() || Math.abs(gap.size()) <= PROMISE);
    assertThat(gaps).filteredOn(Gap::isWarned).hasSizeLessThan(gaps.size() / 4);
  }
}
