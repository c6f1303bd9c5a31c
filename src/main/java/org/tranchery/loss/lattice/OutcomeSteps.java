package org.tranchery.loss.lattice;

import static org.tranchery.math.simd.Kernels.BLOCK;

import java.util.Arrays;
import org.tranchery.loss.PoolState;

/**
 * The whole numbers of cells by which one obligor may move a loss, with their chances at each
 * factor node. It is reused from group to group.
 */
final class OutcomeSteps {
  private final Lattice lattice;
  private final int nodes;

  /** The first is 0, for no loss. */
  private int[] cells = new int[8];

  /** A block for each step. A single node's chance is the first of its block. */
  private double[] chances = new double[cells.length * BLOCK];

  private int[] shifts = new int[cells.length];
  private int size;

  OutcomeSteps(Lattice lattice, int nodes) {
    this.lattice = lattice;
    this.nodes = nodes;
  }

  /**
   * Moves to a group, whose probabilities start at {@code at}.
   *
   * @param longest longer steps are left out
   */
  void read(int group, double[] probabilities, int at, int longest) {
    PoolState state = lattice.state();
    int first = state.firstOutcome(group);
    int outcomes = state.firstOutcome(group + 1) - first;
    if (cells.length < 2 * outcomes + 1) {
      cells = new int[4 * outcomes];
      shifts = new int[cells.length];
      chances = new double[cells.length * BLOCK];
    }
    size = 1;
    for (int node = 0; node < nodes; node++) {
      chances[node] = 1 - probabilities[at + node];
    }
    for (int k = 0; k < outcomes; k++) {
      double position = lattice.cells(first + k);
      if (position < longest + 1.0) {
        int whole = (int) position;
        int from = at + k * nodes;
        add(whole, 1 - (position - whole), probabilities, from, k + 1 == outcomes);
        if (position > whole && whole < longest) {
          add(whole + 1, position - whole, probabilities, from, k + 1 == outcomes);
        }
      }
    }
  }

  private void add(int step, double share, double[] probabilities, int from, boolean isDeepest) {
    // Neighbouring outcomes often share a cell.
    int index = step == 0 ? 0 : Math.max(1, size - 3);
    while (index < size && cells[index] != step) {
      index++;
    }
    boolean isNew = index == size;
    if (isNew) {
      cells[size++] = step;
    }
    for (int node = 0; node < nodes; node++) {
      double deeper = isDeepest ? 0 : probabilities[from + nodes + node];
      chances[index * BLOCK + node] =
          (isNew ? 0 : chances[index * BLOCK + node])
              + share * (probabilities[from + node] - deeper);
    }
  }

  int size() {
    return size;
  }

  /** The steps as distances in an array that has an element for each cell and node. */
  int[] shifts() {
    for (int step = 0; step < size; step++) {
      shifts[step] = cells[step] * nodes;
    }
    return shifts;
  }

  /** At a single node. */
  private double chance(int step) {
    return chances[step * BLOCK];
  }

  int longest() {
    int longest = 0;
    for (int step = 1; step < size; step++) {
      longest = Math.max(longest, cells[step]);
    }
    return longest;
  }

  /** A block of chances for each step; a single node's fills its block. */
  double[] blocks() {
    for (int step = 0; step < size && nodes == 1; step++) {
      for (int lane = 1; lane < BLOCK; lane++) {
        chances[step * BLOCK + lane] = chances[step * BLOCK];
      }
    }
    return chances;
  }

  /** The sum of so many obligors at a single node. No step may have been left out. */
  ConvolutionPower power(double count) {
    double[] atNode = new double[size];
    Arrays.setAll(atNode, this::chance);
    return ConvolutionPower.of(count, Arrays.copyOf(cells, size), atNode);
  }
}
