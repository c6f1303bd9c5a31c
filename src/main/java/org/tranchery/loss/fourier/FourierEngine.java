package org.tranchery.loss.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.LossEngine;
import org.tranchery.loss.ObligorGroups;
import org.tranchery.loss.PoolPaths;
import org.tranchery.loss.PoolState;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;

/**
 * Expected losses by inverting the pool's characteristic function, for loan tapes and for sectors.
 *
 * <p>Given the common factor, sectors are independent, so their characteristic functions multiply;
 * each is an average over the sector's own factor. Given that too, obligors are independent. Small
 * ones are summed once, in a series of cumulants, and large ones are multiplied in exactly. So the
 * cost is linear in the loans, the dates and the sectors, and no loss is rounded to a lattice.
 *
 * @param other for the pools that this does not suit
 */
public record FourierEngine(LossEngine other) implements LossEngine {
  private static final String NAME = "fourier";

  /**
   * The shares of the promised error that go to each end of a tranche, and to the copula's scale.
   */
  private static final double STRIKE_SHARE = 0.4;

  private static final double SCALE_SHARE = 0.08;

  /** What the tables' interpolation and the ends of the factors' ranges leave, of a tranche. */
  private static final double LEFT_OUT = 3e-8;

  /** The multiplications of one try at one date: a second or two. */
  private static final double MAX_WORK = 8e9;

  /** Without sectors, a smaller amortising pool is priced sooner on a lattice. */
  private static final int FEWEST_AMORTISING = 80;

  /**
   * A larger pool with a stochastic recovery is priced sooner here than by a series at each node.
   */
  private static final int FEWEST_STOCHASTIC = 5_000;

  /** Whether this is the engine for a pool and a dependence. */
  public static boolean suits(ObligorGroups groups, Dependence dependence) {
    return (dependence.sectorRho() > 0 && groups.hasSectors())
        || (dependence.rho() != 1
            && suitsWithoutSectors(
                groups.size(), groups.factors(), groups.amortises(), groups.hasFixedRecovery()));
  }

  /** For a pool of so many groups of alike obligors. */
  public static boolean suitsWithoutSectors(
      int groups, int factors, boolean amortises, boolean hasFixedRecovery) {
    return factors <= 1
        && (amortises
            ? groups >= FEWEST_AMORTISING
            : !hasFixedRecovery && groups >= FEWEST_STOCHASTIC);
  }

  @Override
  public BaseLosses expectedLosses(PoolState state, Dependence dependence, BaseTranches tranches) {
    return other.expectedLosses(state, dependence, tranches);
  }

  @Override
  public List<BaseLosses> expectedLosses(
      PoolPaths paths, double[] times, Dependence dependence, BaseTranches tranches) {
    FourierPool pool =
        suits(paths.groups(), dependence) ? new FourierPool(paths, times, dependence) : null;
    return pool != null && pool.canTabulate()
        ? expectedLosses(pool, times, tranches)
        : other.expectedLosses(paths, times, dependence, tranches);
  }

  @Override
  public boolean takesDatesTogether(PoolPaths paths, Dependence dependence) {
    return suits(paths.groups(), dependence);
  }

  @Override
  public double precision() {
    return other.precision();
  }

  private static List<BaseLosses> expectedLosses(
      FourierPool pool, double[] times, BaseTranches tranches) {
    int strikes = tranches.strikes().length;
    int size = times.length * strikes;
    double[] tolerances =
        Arrays.stream(tranches.strikes())
            .map(strike -> STRIKE_SHARE * Accuracy.LISTED * tranches.narrowestAt(strike))
            .toArray();
    Goal goal = new Goal(tranches.strikes(), (j, tail) -> tolerances[j], Goal.ANY, MAX_WORK);
    double sharpness = tranches.sharpness();
    Average average =
        pool.overScale(
            (scale, out) -> {
              Inversion[] found = pool.invert(scale, date -> goal);
              for (int date = 0; date < found.length; date++) {
                System.arraycopy(found[date].bases, 0, out, date * strikes, strikes);
                System.arraycopy(found[date].baseErrors, 0, out, size + date * strikes, strikes);
              }
            },
            new Outputs(
                2 * size,
                size,
                errors -> largestOverDates(errors, times.length, tranches) / sharpness,
                SCALE_SHARE * Accuracy.LISTED / sharpness));

    List<BaseLosses> losses = new ArrayList<>();
    for (int date = 0; date < times.length; date++) {
      double[] errors = row(average.values(), times.length + date, strikes);
      losses.add(
          BaseLosses.checked(
              row(average.values(), date, strikes),
              NAME,
              tranches,
              t -> atBothEnds(errors, tranches, t) + average.error() * sharpness + LEFT_OUT,
              Accuracy.LISTED));
    }
    return losses;
  }

  private static double atBothEnds(double[] errors, BaseTranches tranches, int tranche) {
    double lower = tranches.lower(tranche) < 0 ? 0 : errors[tranches.lower(tranche)];
    return (lower + errors[tranches.upper(tranche)]) / tranches.width(tranche);
  }

  private static double largestOverDates(double[] errors, int dates, BaseTranches tranches) {
    return IntStream.range(0, dates)
        .mapToDouble(date -> tranches.norm(row(errors, date, tranches.strikes().length)))
        .max()
        .orElseThrow();
  }

  private static double[] row(double[] table, int row, int columns) {
    return Arrays.copyOfRange(table, row * columns, (row + 1) * columns);
  }
}
