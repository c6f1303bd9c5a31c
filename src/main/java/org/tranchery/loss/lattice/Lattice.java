package org.tranchery.loss.lattice;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.PoolState;

/**
 * Each outcome's loss in whole cells. A loss that falls between two cells is split between them so
 * that its mean is kept (Hull and White 2004), which adds the variance f (1 - f) per default, in
 * squared cells, for a fraction f.
 *
 * <p>What a survivor has repaid would be split on every path. So all of that group's outcomes are
 * raised by the fraction of a cell that makes it whole, and strikes are raised by the sum.
 */
public final class Lattice {
  static final double MAX_CELLS = 1 << 22;

  /**
   * A typical peak of K times the density of the pool's loss at K; for an exponential distribution
   * it is 0.37. The figure only sets a first cell: the error is then estimated.
   */
  static final double STRIKE_TIMES_DENSITY = 0.35;

  /** A loss this close to a whole number of cells, relative to itself, is that number. */
  private static final double WHOLE = 1e-10;

  /** A common loss unit has no error, so it is taken with up to this many times the cells... */
  private static final double UNIT_PREMIUM = 2;

  /** ...or where groups times cells are so few that a node takes some microseconds. */
  private static final double SMALL_WORK = 2e4;

  private final PoolState state;
  private final double cell;
  private final double[] sizes;
  private final double[] addedVariances;
  private final boolean isExact;
  private final boolean alignsCertainLosses;

  /** In cells, for all obligors together. */
  private double raisedBy;

  private double worstVariancePerCell;

  /** On which cell c stands for a loss of c cells. */
  public Lattice(PoolState state, double cell) {
    this(state, cell, false);
  }

  private Lattice(PoolState state, double cell, boolean alignsCertainLosses) {
    this.state = state;
    this.cell = cell;
    this.alignsCertainLosses = alignsCertainLosses;
    sizes = new double[state.outcomes()];
    addedVariances = new double[sizes.length];
    for (int group = 0; group < state.size(); group++) {
      int first = state.firstOutcome(group);
      double certain = isAligned(group) ? rounded(state.loss(first) / cell) : 0;
      double raise = Math.ceil(certain) - certain;
      raisedBy += state.count(group) * raise;
      for (int k = first; k < state.firstOutcome(group + 1); k++) {
        sizes[k] = rounded(state.loss(k) / cell + raise);
      }
    }
    for (int k = 0; k < sizes.length; k++) {
      double fraction = sizes[k] - Math.floor(sizes[k]);
      if (fraction > 0) {
        addedVariances[k] = fraction * (1 - fraction);
        worstVariancePerCell = Math.max(worstVariancePerCell, addedVariances[k] / sizes[k]);
      }
    }
    isExact = worstVariancePerCell == 0;
  }

  private static double rounded(double size) {
    return Math.abs(size - Math.rint(size)) <= WHOLE * size ? Math.rint(size) : size;
  }

  /**
   * A lattice for these tranches; null where it would be too large.
   *
   * @param tolerance as a fraction of each tranche
   * @param highest the highest strike that the lattice must reach
   */
  static @Nullable Lattice of(
      PoolState state, BaseTranches tranches, double tolerance, double highest) {
    if (state.maxLoss() == 0) {
      return new Lattice(state, 1);
    }
    double cell = cell(state, tranches, tolerance, highest);
    return Math.min(highest, state.maxLoss()) / cell > MAX_CELLS
        ? null
        : new Lattice(state, cell, true);
  }

  /** A practical common unit, or else the cell that keeps the tolerance. */
  static double cell(PoolState state, BaseTranches tranches, double tolerance, double highest) {
    double unit = unit(state, tranches, tolerance, highest);
    return unit > 0 ? unit : splitCell(state, tolerance * tranches.narrowest());
  }

  /** 0 where none is practical. */
  static double unit(PoolState state, BaseTranches tranches, double tolerance, double highest) {
    double cell = splitCell(state, tolerance * tranches.narrowest());
    double top = Math.min(highest, state.maxLoss());
    double smallest =
        Math.max(Math.min(cell / UNIT_PREMIUM, top * state.size() / SMALL_WORK), top / MAX_CELLS);
    return commonUnit(state, Math.max(smallest, 1e-12));
  }

  /**
   * For an error that is a fraction of the pool. At a strike K, K / l defaults of mean loss l each
   * add a variance of cell² / 6, and the error is half of that times the loss density.
   */
  static double splitCell(PoolState state, double error) {
    double meanLoss = state.maxLoss() / state.obligorsBefore(state.size());
    return Math.sqrt(12 * error * meanLoss / STRIKE_TIMES_DENSITY);
  }

  /** The same cells, where each default's variance may be off by this much if that is more. */
  Lattice withVariancesOfAtLeast(double[] variances) {
    Lattice copy = new Lattice(state, cell, alignsCertainLosses);
    for (int k = 0; k < variances.length; k++) {
      if (variances[k] > addedVariances[k]) {
        copy.addedVariances[k] = variances[k];
        copy.worstVariancePerCell =
            Math.max(copy.worstVariancePerCell, variances[k] / Math.max(sizes[k], 1));
      }
    }
    return copy;
  }

  /**
   * The largest unit of which all losses are whole multiples; 0 where it is below {@code smallest}.
   */
  public static double commonUnit(PoolState state, double smallest) {
    return commonUnit(state.outcomes(), state::loss, smallest);
  }

  public static double commonUnit(int size, IntToDoubleFunction losses, double smallest) {
    double unit = 0;
    for (int k = 0; k < size; k++) {
      double loss = losses.applyAsDouble(k);
      if (loss > 0 && (unit == 0 || loss != losses.applyAsDouble(k - 1))) {
        unit = unit == 0 ? loss : unit / denominator(loss / unit, unit / smallest);
        if (unit < smallest) {
          return 0;
        }
      }
    }
    return unit;
  }

  /** The least q that makes q times the ratio whole, by its continued fraction; or infinity. */
  private static double denominator(double ratio, double largest) {
    double previous = 0;
    double q = 1;
    double rest = ratio - Math.floor(ratio);
    while (q <= largest) {
      if (Math.abs(q * ratio - Math.rint(q * ratio)) <= 1e-13 * q * ratio) {
        return q;
      }
      double next = Math.floor(1 / rest) * q + previous;
      rest = 1 / rest - Math.floor(1 / rest);
      previous = q;
      q = next;
    }
    return Double.POSITIVE_INFINITY;
  }

  /** The obligors on the lattice. */
  PoolState state() {
    return state;
  }

  /** The loss that one cell stands for. */
  double cell() {
    return cell;
  }

  /** An outcome's loss in cells. */
  double cells(int outcome) {
    return sizes[outcome];
  }

  /** Where a loss of the pool lies, in cells. */
  double position(double loss) {
    return loss / cell + raisedBy;
  }

  /** The pool's loss at a cell. */
  double loss(int position) {
    return (position - raisedBy) * cell;
  }

  /** Whether a group's first outcome is certain, and was raised to a whole cell. */
  boolean isAligned(int group) {
    return alignsCertainLosses && state.startsCertain(group);
  }

  /** The most that one obligor of a group may lose, in cells. */
  double mostCells(int group) {
    double most = 0;
    for (int k = state.firstOutcome(group); k < state.firstOutcome(group + 1); k++) {
      most = Math.max(most, sizes[k]);
    }
    return most;
  }

  /** The cell that the loss reaches when all lose the most they can. */
  double lastCell() {
    double cells = 0;
    for (int group = 0; group < state.size(); group++) {
      cells += state.count(group) * Math.ceil(mostCells(group));
    }
    return cells;
  }

  /** The last cell that a strike needs, with a margin to measure the density around it. */
  int topCell(double strike) {
    double position = Math.min(position(strike), 2 * MAX_CELLS);
    return (int) (isExact ? position : position + SplittingError.margin(this, position));
  }

  /** The variance that splitting adds to an outcome's loss, in squared cells. */
  double addedVariance(int outcome) {
    return addedVariances[outcome];
  }

  /** The most variance that splitting adds per cell of loss. */
  double worstVariancePerCell() {
    return worstVariancePerCell;
  }

  /** Whether every loss is a whole number of cells. */
  boolean isExact() {
    return isExact;
  }
}
