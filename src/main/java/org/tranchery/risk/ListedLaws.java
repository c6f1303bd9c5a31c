package org.tranchery.risk;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tranchery.copula.Exposures;
import org.tranchery.copula.Scenario;
import org.tranchery.copula.ScenarioAverage;
import org.tranchery.loss.CellMasses;
import org.tranchery.loss.Lattice;
import org.tranchery.loss.Names;
import org.tranchery.math.Average;
import org.tranchery.math.Outputs;
import org.tranchery.math.Vectors;

/** Chooses how a listed pool's loss distribution is computed, and averages the discrete ones. */
final class ListedLaws {
  /** Up to this many obligors, every set of defaults can be listed. */
  private static final int ENUMERATED = 17;

  /** Past this many obligors, the small loans go into a series. */
  private static final int ON_A_LATTICE = 5_000;

  /** Groups times cells, for one normal factor. */
  private static final double WORK_FOR_EXACT = 1e8;

  private static final double WORK_FOR_SPLIT = 4e6;
  private static final double MAX_CELLS = 1e6;
  private static final double TOLERANCE = 1e-7;

  /** A sampled tail probability t is held to this times √(t + FLOOR). */
  private static final double SAMPLED_TOLERANCE = 3e-4;

  private static final double FLOOR = 1e-4;

  private ListedLaws() {}

  static LossLaw of(Names names, Exposures exposures, boolean isLarge) {
    if (isLarge) {
      return SeriesLaw.ofLargePool(names, exposures);
    }
    double obligors = Arrays.stream(names.counts()).sum();
    double work = names.size() * scenarios(exposures);
    double affordable =
        obligors > ON_A_LATTICE
            ? WORK_FOR_EXACT / (work * Math.sqrt(obligors) * 10)
            : WORK_FOR_EXACT / work;
    double unit = Lattice.commonUnit(names, 0, names.maxLoss() / Math.min(MAX_CELLS, affordable));
    if (unit > 0) {
      return onLattice(names, exposures, unit);
    }
    if (obligors <= ENUMERATED
        && Math.scalb(scenarios(exposures), (int) obligors) < WORK_FOR_SPLIT) {
      Enumeration sets = new Enumeration(names);
      return average(exposures, sets.losses(), sets);
    }
    SeriesLaw series = obligors > ON_A_LATTICE ? SeriesLaw.of(names, exposures) : null;
    if (series != null) {
      return series;
    }
    double cells = Math.max(4 * obligors, Math.min(WORK_FOR_SPLIT / work, MAX_CELLS / 4));
    double cell = names.maxLoss() / Math.min(cells, MAX_CELLS);
    double coarse = SplitLaw.COARSENING * cell;
    return new SplitLaw(
        onLattice(names, exposures, cell),
        cell,
        onLattice(names, exposures, coarse),
        Ends.of(names, exposures));
  }

  /** A rough count, relative to one normal factor. */
  private static double scenarios(Exposures exposures) {
    boolean hasScale = exposures.copula().scale().atScore(1) != 1;
    double factors = exposures.rank() <= 1 ? 1 : exposures.rank() == 2 ? 10 : 100;
    return factors * (hasScale ? 10 : exposures.copula().isNormalGivenScale() ? 1 : 4);
  }

  private static DiscreteLaw onLattice(Names names, Exposures exposures, double cell) {
    Lattice lattice = new Lattice(names, 0, cell);
    double cells = 0;
    for (int i = 0; i < lattice.size(); i++) {
      cells += lattice.count(i) * Math.ceil(lattice.cells(i));
    }
    int top = (int) cells;
    double[] losses = new double[top + 1];
    Arrays.setAll(losses, c -> c * cell);
    CellMasses distribution = new CellMasses(lattice, top);
    return average(
        exposures,
        losses,
        (scenario, out) -> {
          distribution.build(scenario.probabilities(), 0, top);
          Arrays.fill(out, distribution.high(), top + 1, 0);
          for (int c = distribution.high(); c > distribution.low(); c--) {
            out[c - 1] = out[c] + distribution.masses()[c];
          }
          Arrays.fill(out, 0, distribution.low(), 1);
        });
  }

  /** The payoff gives P(L &gt; loss) for each loss. */
  private static DiscreteLaw average(Exposures exposures, double[] losses, Scenario.Payoff tails) {
    int size = losses.length;
    if (exposures.rank() <= ScenarioAverage.MAX_QUADRATURE_RANK) {
      Average average =
          ScenarioAverage.of(exposures, tails, new Outputs(size, size, Vectors::maxAbs, TOLERANCE));
      return new DiscreteLaw(losses, average.values(), tail -> average.error());
    }
    double[] pilot =
        ScenarioAverage.of(exposures, tails, new Outputs(size, 0, errors -> 0, 1)).values();
    ToDoubleFunction<double[]> norm =
        errors ->
            IntStream.range(0, size)
                .mapToDouble(c -> Math.abs(errors[c]) / Math.sqrt(pilot[c] + FLOOR))
                .max()
                .orElse(0);
    Average average =
        ScenarioAverage.of(exposures, tails, new Outputs(size, size, norm, SAMPLED_TOLERANCE));
    return new DiscreteLaw(
        losses, average.values(), tail -> average.error() * Math.sqrt(tail + FLOOR));
  }
}
