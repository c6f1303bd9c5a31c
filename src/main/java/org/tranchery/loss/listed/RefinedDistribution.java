package org.tranchery.loss.listed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.tranchery.loss.DiscreteDistribution;
import org.tranchery.loss.LossDistribution;

/**
 * Takes each figure from the first of ever finer lattices that gives it accurately. A finer one is
 * needed where many losses lie close together, as when loans are nearly equal, and is built then.
 */
final class RefinedDistribution implements LossDistribution {
  /** Nearly the promised error. */
  private static final double TOLERANCE = 9e-5;

  private final List<SmoothedDistribution> built = new ArrayList<>();
  private final DoubleFunction<DiscreteDistribution> onCell;
  private final int refinements;

  /** The function builds the lattice with a given cell, at most so many times. */
  RefinedDistribution(
      SmoothedDistribution first, DoubleFunction<DiscreteDistribution> onCell, int refinements) {
    built.add(first);
    this.onCell = onCell;
    this.refinements = refinements;
  }

  private <T> T accurate(Function<SmoothedDistribution, T> figure, ToDoubleFunction<T> error) {
    for (int step = 0; ; step++) {
      SmoothedDistribution lattice = built.get(step);
      T found = figure.apply(lattice);
      if (error.applyAsDouble(found) <= TOLERANCE || step == refinements) {
        return found;
      }
      if (step + 1 == built.size()) {
        double cell = lattice.cell() / SmoothedDistribution.COARSENING;
        built.add(
            new SmoothedDistribution(onCell.apply(cell), cell, lattice.fine(), lattice.extremes()));
      }
    }
  }

  @Override
  public Tail[] at(double... losses) {
    return Arrays.stream(losses)
        .mapToObj(loss -> accurate(lattice -> lattice.at(loss)[0], Tail::error))
        .toArray(Tail[]::new);
  }

  @Override
  public double quantile(double tail) {
    return withExcess(tail).loss();
  }

  @Override
  public Quantile withExcess(double tail) {
    return accurate(lattice -> lattice.withExcess(tail), Quantile::error);
  }
}
