package org.tranchery.loss.lattice;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.series.CondensedPool;
import org.tranchery.loss.series.Edgeworth;

/**
 * A pool cut in two for one accuracy: the first groups, whose loans are small enough for an {@link
 * Edgeworth} series, and the rest, on a lattice.
 *
 * @param small null where all are on the lattice
 * @param quadrature has the thresholds that stand for the small loans, and then the lattice's
 */
public record LoanSplit(@Nullable SmallLoans small, Lattice lattice, FactorQuadrature quadrature) {
  /** With fewer small loans than this, the series saves little. */
  private static final double FEWEST_SMALL = 300;

  /** No small loan is more than this many times the largest typical loss allowed. */
  private static final double OUTLIER = 3;

  /** The series, and how its thresholds stand for each small group. */
  public record SmallLoans(Edgeworth series, IntFunction<CondensedPool.Stencil> stencils) {}

  /**
   * Null where the lattice would be too large.
   *
   * @param tolerance as a fraction of each tranche
   * @param highest the highest strike at which the lattice will be read
   */
  public static @Nullable LoanSplit of(
      PoolState state,
      FactorQuadrature quadrature,
      BaseTranches tranches,
      double tolerance,
      double highest) {
    double allowed = largestSmallLoss(tolerance * tranches.narrowest(), tranches.strikes()[0]);
    int size = 0;
    double typical = 0;
    double squares = 0;
    double cubes = 0;
    for (int group = 0;
        group < state.size() && state.largestLoss(group) <= OUTLIER * allowed;
        group++) {
      double loss = state.largestLoss(group);
      squares += state.count(group) * loss * loss;
      cubes += state.count(group) * loss * loss * loss;
      if (squares > 0 && cubes <= allowed * squares) {
        size = group + 1;
        typical = cubes / squares;
      }
    }
    if (state.obligorsBefore(size) < FEWEST_SMALL) {
      return onLattice(state, quadrature, tranches, tolerance, highest);
    }
    Lattice lattice = Lattice.of(state.from(size), tranches, tolerance / 2, highest);
    if (lattice == null) {
      return null;
    }
    CondensedPool pool = CondensedPool.of(state, quadrature, size, Edgeworth.ORDER);
    Edgeworth series = new Edgeworth(pool.cumulants(), state.largestLoss(size - 1), typical);
    return new LoanSplit(new SmallLoans(series, pool.stencils()), lattice, pool.quadrature());
  }

  /** The series misses up to l² / 12 times the density, and that may take half of the error. */
  private static double largestSmallLoss(double error, double strike) {
    return Math.sqrt(6 * error * strike / Lattice.STRIKE_TIMES_DENSITY);
  }

  /** Whether a series would take the mean loan, for an error that is a fraction of the pool. */
  static boolean isMostlySmall(PoolState state, double error, double strike) {
    double obligors = state.obligorsBefore(state.size());
    return obligors >= FEWEST_SMALL
        && state.maxLoss() / obligors <= largestSmallLoss(error, strike);
  }

  /** With no series. */
  static @Nullable LoanSplit onLattice(
      PoolState state,
      FactorQuadrature quadrature,
      BaseTranches tranches,
      double tolerance,
      double highest) {
    Lattice lattice = Lattice.of(state, tranches, tolerance, highest);
    return lattice == null ? null : new LoanSplit(null, lattice, quadrature);
  }

  /** Where the lattice's outcomes start among the thresholds. */
  int offset() {
    return quadrature.thresholds().size() - lattice.state().outcomes();
  }
}
