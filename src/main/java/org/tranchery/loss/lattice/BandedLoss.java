package org.tranchery.loss.lattice;

import static org.tranchery.math.simd.Kernels.BLOCK;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.series.Cumulants;
import org.tranchery.loss.series.TailBound;
import org.tranchery.math.Vectors;

/**
 * The conditional loss of obligors whose losses are close, but have no common unit. A lattice would
 * need dozens of cells for each default. Here the obligors are cut into a few bands of equal width,
 * and given the number of defaults in each band the loss is taken as normal, with its exact mean
 * and variance. The error falls as the fourth power of the number of bands; {@link BandingError}
 * estimates it.
 */
public final class BandedLoss implements ConditionalLoss {
  /** The largest loss is at most this many times the smallest. */
  private static final double WIDEST = 2;

  /** Losses that differ by less than this share are equal but for rounding. */
  private static final double SAME = 1e-8;

  /** Fewer obligors have too few defaults for a normal distribution, and a short lattice. */
  private static final int FEWEST_OBLIGORS = 24;

  /**
   * By the number of bands: the cells for each default from which a lattice is the slower, as timed
   * on 125 obligors. Five bands have too many combinations of defaults.
   */
  private static final double[] BREAK_EVEN_CELLS = {0, 0, 8, 16, 48};

  /**
   * The estimated error of a tranche under b bands is about this, times the range of the losses,
   * over its width and b⁴, where {@link #FEW_DEFAULTS} reach the strike. Past that it falls as one
   * over their number. Both are from Okunev's 125 names.
   */
  private static final double TYPICAL_ERROR = 3e-4;

  private static final double FEW_DEFAULTS = 7;

  private final PoolState state;
  private final FactorQuadrature quadrature;
  private final double[] strikes;
  private final Cumulants cumulants;

  /** By strike. Neighbours that need as many bands share them. */
  private final Banding[] bandings;

  /** By strike, then node. */
  private final double[][] puts;

  private final double[][] errors;

  private BandedLoss(
      PoolState state,
      FactorQuadrature quadrature,
      double[] strikes,
      int[] counts,
      double tolerance) {
    this.state = state;
    this.quadrature = quadrature;
    this.strikes = strikes;
    cumulants = Cumulants.of(state, state.size(), 2, BLOCK);
    bandings = new Banding[strikes.length];
    for (int j = strikes.length - 1; j >= 0; j--) {
      bandings[j] =
          j + 1 < strikes.length && counts[j] <= counts[j + 1]
              ? bandings[j + 1]
              : new Banding(state, counts[j], strikes[j], tolerance);
    }
    puts = new double[strikes.length][BLOCK];
    errors = new double[strikes.length][BLOCK];
  }

  /** Whether a pool's losses, which must ascend, are close but not equal. */
  static boolean suits(PoolState state) {
    return state.hasOneOutcomeEach()
        && state.largestLoss() > (1 + SAME) * state.loss(0)
        && state.largestLoss() <= WIDEST * state.loss(0)
        && state.obligorsBefore(state.size()) >= FEWEST_OBLIGORS;
  }

  /** Null where the losses are not close, or a lattice would be quicker. */
  public static @Nullable ConditionalLoss of(
      PoolState state, FactorQuadrature quadrature, BaseTranches tranches, double tolerance) {
    if (quadrature.isSampled() || !suits(state)) {
      return null;
    }
    double smallest = state.loss(0);
    double range = state.largestLoss() - smallest;
    double obligors = state.obligorsBefore(state.size());
    double[] strikes = state.exceedable(tranches.strikes());
    int[] counts = new int[strikes.length];
    for (int j = strikes.length - 1, above = 2; j >= 0; above = counts[j--]) {
      double error = TYPICAL_ERROR * range * Math.min(1, FEW_DEFAULTS * smallest / strikes[j]);
      double excess =
          error
              / (tolerance
                  * Math.min(tranches.narrowestAt(strikes[j]), strikes[j] / tranches.sharpness()));
      counts[j] = Math.max(above, (int) Math.ceil(Math.sqrt(Math.sqrt(excess))));
    }
    double cell = Lattice.cell(state, tranches, tolerance, strikes[strikes.length - 1]);
    return counts[0] < BREAK_EVEN_CELLS.length
            && smallest / cell * state.size() >= BREAK_EVEN_CELLS[counts[0]] * obligors
        ? new BandedLoss(state, quadrature, strikes, counts, tolerance * tranches.narrowest())
        : null;
  }

  @Override
  public String engine() {
    return "banded";
  }

  @Override
  public FactorQuadrature quadrature() {
    return quadrature;
  }

  @Override
  public int batchSize() {
    return BLOCK;
  }

  @Override
  public void update(double[] probabilities) {
    cumulants.update(probabilities);
    for (int to = strikes.length, from = to; to > 0; to = from) {
      while (from > 0 && bandings[from - 1] == bandings[to - 1]) {
        from--;
      }
      update(probabilities, from, to);
    }
  }

  /**
   * The strikes in this range, which share a banding. It is built only up to the highest that the
   * loss can reach.
   */
  private void update(double[] probabilities, int from, int to) {
    boolean[][] isInReach = new boolean[to][BLOCK];
    int highest = -1;
    for (int j = from; j < to; j++) {
      for (int node = 0; node < BLOCK; node++) {
        double distance = strikes[j] - cumulants.get(1, node);
        isInReach[j][node] =
            TailBound.canReach(Math.abs(distance), cumulants.get(2, node), state.largestLoss());
        highest = isInReach[j][node] ? j : highest;
        puts[j][node] = Math.max(distance, 0);
        errors[j][node] = 0;
      }
    }
    if (highest < 0) {
      return;
    }
    Banding banding = bandings[from];
    banding.update(probabilities, strikes[highest]);
    BandingError.Near[] near = new BandingError.Near[to];
    Arrays.setAll(near, j -> banding.error.near(strikes[j]));
    for (int node = 0; node < BLOCK; node++) {
      banding.read(node);
      for (int j = from; j <= highest; j++) {
        if (isInReach[j][node]) {
          puts[j][node] = banding.put(strikes[j], near[j]);
          errors[j][node] = banding.chanceNear();
        }
      }
    }
    for (int j = from; j <= highest; j++) {
      Vectors.scale(errors[j], banding.error.perChance(probabilities, near[j], errors[j]));
    }
  }

  @Override
  public double baseLoss(int node, double strike) {
    int j = Arrays.binarySearch(strikes, strike);
    return j < 0 ? cumulants.get(1, node) : strike - puts[j][node];
  }

  @Override
  public double error(int node, double strike) {
    int j = Arrays.binarySearch(strikes, strike);
    return j < 0 ? 0 : errors[j][node];
  }
}
