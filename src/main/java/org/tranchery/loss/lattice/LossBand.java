package org.tranchery.loss.lattice;

import static org.tranchery.math.simd.Kernels.BLOCK;

import java.util.Arrays;
import org.tranchery.loss.PoolState;
import org.tranchery.math.simd.Kernels;

/**
 * Obligors of similar losses: the chance of each number of defaults among them, and the mean and
 * variance of their loss given that number. All three are exact, by the recursion of Andersen,
 * Sidenius and Basu (2003) on the moments.
 */
final class LossBand {
  private static final int CELL = 3 * BLOCK;

  /**
   * Testing for empty cells costs as much as a step over a few, so it follows every so many
   * obligors.
   */
  private static final int TRIM_EVERY = 4;

  /** A chance that is too small to divide by, or to matter. */
  private static final double NO_CHANCE = 1e-13;

  private final PoolState state;
  private final int first;
  private final int end;

  /** The moments are those of the losses less this, so that a variance keeps its digits. */
  private final double middle;

  private final double[] moments;
  private int low;
  private int high;

  /**
   * At the node that was {@link #read}, by the number of defaults from {@link #fewest} to {@link
   * #most}.
   */
  final double[] chances;

  final double[] means;
  final double[] variances;
  int fewest;
  int most;

  /**
   * Of the groups from {@code first} to before {@code end}, for up to {@code capacity} defaults.
   */
  LossBand(PoolState state, int first, int end, int capacity) {
    this.state = state;
    this.first = first;
    this.end = end;
    middle = (state.loss(first) + state.loss(end - 1)) / 2;
    moments = new double[(capacity + 1) * CELL];
    chances = new double[capacity + 1];
    means = new double[capacity + 1];
    variances = new double[capacity + 1];
  }

  /**
   * At a block of nodes, up to {@code top} defaults.
   *
   * @param negligible the mass that may be dropped for each obligor
   */
  void update(double[] probabilities, int top, double negligible) {
    Arrays.fill(moments, low * CELL, Math.max(low, high + 1) * CELL, 0);
    Arrays.fill(moments, 0, BLOCK, 1);
    low = 0;
    high = 0;
    int added = 0;
    for (int group = first; group < end && low <= high; group++) {
      for (int copy = (int) state.count(group); copy > 0 && low <= high; copy--) {
        high = Math.min(high + 1, top);
        Kernels.ACTIVE.addWithMoments(
            moments,
            low * CELL,
            (high + 1) * CELL,
            state.loss(group) - middle,
            probabilities,
            group * BLOCK);
        if (++added % TRIM_EVERY == 0) {
          trim(TRIM_EVERY * negligible);
        }
      }
    }
  }

  private void trim(double negligible) {
    for (double dropped = 0; high >= low && (dropped += total(high)) < negligible; high--) {
      Arrays.fill(moments, high * CELL, (high + 1) * CELL, 0);
    }
    for (double dropped = 0; low <= high && (dropped += total(low)) < negligible; low++) {
      Arrays.fill(moments, low * CELL, (low + 1) * CELL, 0);
    }
  }

  private double total(int defaults) {
    double[] m = moments;
    int i = defaults * CELL;
    return ((m[i] + m[i + 1]) + (m[i + 2] + m[i + 3]))
        + ((m[i + 4] + m[i + 5]) + (m[i + 6] + m[i + 7]));
  }

  /** Moves to one node of the block. */
  void read(int node) {
    fewest = low;
    most = high;
    while (fewest <= most && moments[fewest * CELL + node] < NO_CHANCE) {
      fewest++;
    }
    while (fewest <= most && moments[most * CELL + node] < NO_CHANCE) {
      most--;
    }
    for (int k = fewest; k <= most; k++) {
      int at = k * CELL + node;
      double inverse = 1 / moments[at];
      double mean = moments[at + BLOCK] * inverse;
      chances[k] = moments[at];
      means[k] = k * middle + mean;
      variances[k] = Math.max(0, 2 * moments[at + 2 * BLOCK] * inverse - mean * mean);
    }
  }
}
