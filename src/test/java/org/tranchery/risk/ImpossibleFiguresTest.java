package org.tranchery.risk;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.calibration.skew.Interpolation;
import org.tranchery.calibration.skew.Mapping;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestPool;
import org.tranchery.fixture.TestTerm;
import org.tranchery.job.Job;
import org.tranchery.job.Snapshots;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.FlatHazard;
import org.tranchery.market.Quote;

/** Base correlation curves whose arbitrage leaves no loss distribution. */
class ImpossibleFiguresTest {
  private static final List<Double> LEVELS = List.of(0.5, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999);
  private static final TestTerm FIVE_YEARS = new TestTerm(5, 0.04, 4);
  private static final TestPool POOL = TestPool.alike(1, 125, FlatHazard.ofRate(0.0091667, 5), 0.4);

  private static <T> List<T> rows(List<Quote> quotes, List<Tranche> book, Class<T> table) {
    List<ResultRow> rows = new ArrayList<>();
    new Job(
            List.of(
                Model.withDefaults(
                    new ModelKind.Curve(Mapping.LOSS_PROPORTION, Interpolation.LOSS))),
            new Job.Risk(LEVELS, false))
        .tasks(POOL.portfolio(FIVE_YEARS, quotes, book))
        .get(0)
        .run(rows::add);
    return rows.stream().filter(table::isInstance).map(table::cast).toList();
  }

  /** The shortfall at 99% would be 0.776, on a pool that can lose 0.6. */
  @Test
  void aShortfallAboveTheLargestLossIsNull() {
    List<Quote> quotes =
        List.of(
            Snapshots.spread(0, 0.03, 0.3475, 0.05),
            Snapshots.spread(0.03, 0.07, 0, 0.015),
            Snapshots.spread(0.07, 0.1, 0, 0.0045),
            Snapshots.spread(0.1, 0.15, 0, 0.002),
            Snapshots.spread(0.15, 0.3, 0, 0.0009));
    List<ResultRow.PortfolioRisk> rows = rows(quotes, List.of(), ResultRow.PortfolioRisk.class);
    ResultRow.PortfolioRisk at99 = rows.get(LEVELS.indexOf(0.99));
    assertThat(at99.es()).isNull();
    assertThat(at99.warning()).contains("es is null", "0.776", "arbitrage");
    assertThat(rows.get(LEVELS.indexOf(0.9)).es()).isNotNull();
  }

  @Test
  void whatIsLeftOfRandomCurvesIsPossible() {
    List<Tranche> book =
        IntStream.range(0, 12)
            .mapToObj(i -> new Tranche("t" + i, 0.02 * i, 0.02 * i + 0.025, 0))
            .toList();
    int nullShortfalls = 0;
    int nullProbabilities = 0;
    for (int seed = 0; seed < 12; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double steepness = random.nextDouble(0.25);
      double[] rhos = random.doubles(5, 0, steepness).toArray();
      rhos[0] = 0.1;
      Arrays.parallelPrefix(rhos, (a, b) -> Math.min(0.95, a + b));
      double lower = 0;
      for (ResultRow.PortfolioRisk row :
          rows(Snapshots.bases(rhos), book, ResultRow.PortfolioRisk.class)) {
        nullShortfalls += row.es() == null ? 1 : 0;
        if (row.es() != null) {
          assertThat(row.es())
              .as("seed %s", seed)
              .isBetween(Math.max(lower, row.var()) - 1e-4, 0.6 + 1e-4);
          lower = row.es();
        }
      }
      for (ResultRow.TrancheRisk row :
          rows(Snapshots.bases(rhos), book, ResultRow.TrancheRisk.class)) {
        if (row.lossProbability() == null) {
          nullProbabilities++;
          assertThat(row.warning()).contains("probabilities are null");
        } else {
          assertThat(row.wipeoutProbability()).isBetween(0.0, row.lossProbability() + 1e-4);
        }
      }
    }
    assertThat(nullShortfalls).isPositive();
    assertThat(nullProbabilities).isPositive();
  }

  @Test
  void aFlatCurveKeepsEveryFigure() {
    assertThat(rows(Snapshots.bases(0.3, 0.3, 0.3), List.of(), ResultRow.PortfolioRisk.class))
        .hasSameSizeAs(LEVELS)
        .allMatch(row -> row.es() != null && row.warning() == null);
  }
}
