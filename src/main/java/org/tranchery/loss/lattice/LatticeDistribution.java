package org.tranchery.loss.lattice;

import static org.tranchery.math.simd.Kernels.BLOCK;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tranchery.copula.FactorNodes;
import org.tranchery.loss.PoolState;
import org.tranchery.math.Elementary;
import org.tranchery.math.simd.Kernels;

/**
 * The distribution of a conditional loss on a {@link Lattice}, up to a top cell, by the recursion
 * of Andersen, Sidenius and Basu (2003). Only the cells whose mass is not negligible are updated.
 *
 * <p>It holds either one factor node, with cells as the vector lanes, or a block of nodes, with
 * nodes as the lanes. Probabilities are indexed as in {@link FactorNodes#probabilities}.
 */
final class LatticeDistribution {
  /** The mass that trimming may drop at one node. */
  private static final double TRIMMED = 2e-9;

  /** A larger group takes fewer steps through its binomial distribution than one by one. */
  static final int ONE_BY_ONE = 8;

  /**
   * A Fourier transform costs roughly as much for each cell as this many steps, which are one
   * vector multiplication and addition each.
   */
  private static final double TRANSFORM_COST = 600;

  private final Lattice lattice;
  private final PoolState state;
  private final int nodes;
  private final int capacity;
  private final double trimmedPerGroup;

  /** The index of cell 0. The zeros before it let a step read one loss below any cell. */
  private final int origin;

  /** For each node: the chance of staying in a cell, and of moving to the cells around a loss. */
  private final double[] weights = new double[3 * BLOCK];

  private final OutcomeSteps steps;
  private final ConvolutionPower.Roots roots = new ConvolutionPower.Roots();

  private double[] masses;

  /** All zeros between steps. */
  private double[] spare = {};

  private int low;
  private int high;
  private int top;

  /** Holds the cells from 0 to {@code capacity}. */
  LatticeDistribution(Lattice lattice, int capacity, int nodes) {
    this.lattice = lattice;
    this.nodes = nodes;
    this.capacity = capacity;
    state = lattice.state();
    trimmedPerGroup = TRIMMED / Math.max(1, state.size());
    origin = BLOCK + nodes * ((int) Math.min(state.largestLoss() / lattice.cell(), capacity) + 3);
    steps = new OutcomeSteps(lattice, nodes);
    masses = new double[index(capacity + 1)];
  }

  private int index(int cell) {
    return origin + cell * nodes;
  }

  int nodes() {
    return nodes;
  }

  /** The first cell with mass at any node. */
  int low() {
    return low;
  }

  /** The last cell with mass; below {@link #low} where all of it is past the top. */
  int high() {
    return high;
  }

  int top() {
    return top;
  }

  double mass(int cell, int node) {
    return masses[index(cell) + node];
  }

  /** Copies the masses from {@link #low} to {@link #high}. */
  void copyTo(double[] target, int offset) {
    System.arraycopy(masses, index(low), target, offset, Math.max(0, high - low + 1) * nodes);
  }

  /** E[(position - L)+], in cells. */
  double put(int node, double position) {
    int last = (int) Math.min(high, position);
    double put = 0;
    for (int c = low; c <= last; c++) {
      put += mass(c, node) * (position - c);
    }
    return put;
  }

  /** The mass that may be dropped for each group. */
  double negligible() {
    return trimmedPerGroup;
  }

  /** Starts again from no loss. */
  void reset(int topCell) {
    clear(masses);
    top = Math.min(topCell, capacity);
    low = 0;
    high = 0;
    Arrays.fill(masses, index(0), index(1), 1);
  }

  private void clear(double[] array) {
    Arrays.fill(array, index(low), index(Math.max(low, high + 1)), 0);
  }

  /**
   * Adds a group, or four if they are single obligors that lose the same whole number of cells, and
   * returns the next group's index.
   *
   * @param offset where the lattice's outcomes start among the probabilities
   */
  int addNext(int group, double[] probabilities, int offset) {
    int outcome = state.firstOutcome(group);
    int at = (offset + outcome) * nodes;
    if (startsRunOfFour(group)) {
      int whole = (int) lattice.cells(outcome);
      int end = Math.min(top, high + 4 * whole);
      Kernels.ACTIVE.addFourBernoullis(
          masses, index(low), index(end + 1), whole * BLOCK, probabilities, at);
      trim(end);
      return group + 4;
    }
    addObligors(group, state.count(group), probabilities, offset);
    return group + 1;
  }

  /** Adds so many of a group's obligors. */
  void addObligors(int group, double count, double[] probabilities, int offset) {
    int outcome = state.firstOutcome(group);
    int at = (offset + outcome) * nodes;
    if (state.firstOutcome(group + 1) == outcome + 1) {
      addAlike(lattice.cells(outcome), count, probabilities, at);
    } else if (low <= high && !addByTransform(group, count, probabilities, at)) {
      addWithSeveralOutcomes(group, count, probabilities, at);
    }
  }

  private boolean startsRunOfFour(int group) {
    return nodes == BLOCK
        && lattice.isExact()
        && state.hasOneOutcomeEach()
        && group + 3 < state.size()
        && lattice.cells(group) == lattice.cells(group + 3)
        && lattice.cells(group) > 0
        && lattice.cells(group) <= top
        && state.count(group)
                + state.count(group + 1)
                + state.count(group + 2)
                + state.count(group + 3)
            == 4;
  }

  /**
   * Adds {@code count} obligors that each lose {@code cells} with the probabilities from {@code
   * at}.
   */
  private void addAlike(double cells, double count, double[] probabilities, int at) {
    if (count > ONE_BY_ONE) {
      addBinomial(cells, count, probabilities, at);
      return;
    }
    boolean fits = cells < top + 1;
    int whole = fits ? (int) cells : 0;
    for (int node = 0; node < nodes; node++) {
      double p = probabilities[at + node];
      setWeights(node, 1 - p, fits ? p : 0, fits ? cells - whole : 0);
    }
    for (int copy = 0; copy < count && low <= high; copy++) {
      int end = fits ? Math.min(top, high + (int) Math.ceil(cells)) : high;
      shift(masses, low, end, whole);
      trim(end);
    }
  }

  private void addBinomial(double cells, double count, double[] probabilities, int at) {
    BinomialTerms[] terms = new BinomialTerms[nodes];
    int fewest = Integer.MAX_VALUE;
    int most = 0;
    for (int node = 0; node < nodes; node++) {
      terms[node] = BinomialTerms.of(count, probabilities[at + node], trimmedPerGroup);
      fewest = Math.min(fewest, terms[node].first());
      most = Math.max(most, terms[node].first() + terms[node].masses().length - 1);
    }
    // Obligors that lose nothing have any number of defaults in the same cell.
    int size =
        cells == 0 ? 0 : (int) Math.max(0, Math.min(most, (top + 1 - low) / cells) - fewest + 1);
    double[] losses = new double[size];
    double[] chances = new double[size * nodes];
    for (int k = 0; k < size; k++) {
      losses[k] = cells * (fewest + k);
      for (int node = 0; node < nodes; node++) {
        chances[k * nodes + node] = terms[node].at(fewest + k);
      }
    }
    if (cells > 0) {
      add(losses, chances, size);
    }
  }

  private void addWithSeveralOutcomes(int group, double count, double[] probabilities, int at) {
    steps.read(group, probabilities, at, top - low);
    int[] shifts = steps.shifts();
    double[] chances = steps.blocks();
    int longest = steps.longest();
    for (int copy = 0; copy < count && low <= high; copy++) {
      int end = Math.min(top, high + longest);
      int to = index(end + 1);
      // The cells that fill the range to whole blocks lie below all mass, and stay empty.
      int from = to - (to - index(low) + BLOCK - 1) / BLOCK * BLOCK;
      Kernels.ACTIVE.convolve(masses, from, to, shifts, chances, steps.size());
      trim(end, trimmedPerGroup / count);
    }
  }

  /**
   * Roughly the scalar operations at one node for a pool of one group. Steps are vector operations,
   * and a large pool's mass lies within a few times the root of its size from the mean.
   */
  static double work(PoolState state, double cells) {
    double withMass = cells * Math.min(1, 10 / Math.sqrt(state.count(0)));
    return withMass * Math.min(state.count(0) * (state.outcomes() + 1), TRANSFORM_COST) / 3;
  }

  /** Whether some group has so many obligors with several outcomes that a transform may pay. */
  static boolean needsTransforms(PoolState state) {
    return !state.hasOneOutcomeEach()
        && IntStream.range(0, state.size()).anyMatch(group -> mayTransform(state, group));
  }

  private static boolean mayTransform(PoolState state, int group) {
    int outcomes = state.firstOutcome(group + 1) - state.firstOutcome(group);
    return outcomes > 1 && state.count(group) * outcomes > TRANSFORM_COST;
  }

  /** Adds the obligors all at once if that is cheaper than one by one, and says whether it did. */
  private boolean addByTransform(int group, double count, double[] probabilities, int at) {
    if (nodes > 1 || !mayTransform(state, group) || lattice.mostCells(group) > Lattice.MAX_CELLS) {
      return false;
    }
    steps.read(group, probabilities, at, Integer.MAX_VALUE);
    ConvolutionPower power = steps.power(count);
    double width = high - low + 1.0;
    double kept = Elementary.clamp((double) (top + 1 - low - power.first()), 0, power.size());
    if (power.size() * TRANSFORM_COST + kept * width > count * steps.size() * (width + kept / 2)
        || power.size() > Lattice.MAX_CELLS) {
      return false;
    }
    double[] losses = new double[(int) kept];
    Arrays.setAll(losses, k -> (double) (power.first() + k));
    double[] chances = kept == 0 ? losses : power.masses(roots);
    if (low < high || kept == 0) {
      add(losses, chances, losses.length);
      return true;
    }
    double mass = masses[index(low)];
    drop(low);
    low += (int) power.first();
    for (int k = 0; k < losses.length; k++) {
      masses[index(low + k)] = mass * chances[k];
    }
    trim(low + losses.length - 1);
    return true;
  }

  /** Adds a loss that takes these values, in cells, with a chance for each value and node. */
  void add(double[] losses, double[] chances, int size) {
    spare = spare.length == 0 ? new double[masses.length] : spare;
    int start = top + 1;
    int end = -1;
    for (int k = 0; k < size; k++) {
      if (low + losses[k] < top + 1) {
        int whole = (int) losses[k];
        for (int node = 0; node < nodes; node++) {
          setWeights(node, 1, chances[k * nodes + node], losses[k] - whole);
        }
        int last = Math.min(top, high + whole + 1);
        shift(spare, low + whole, last, whole);
        start = Math.min(start, low + whole);
        end = Math.max(end, last);
      }
    }
    double[] old = masses;
    clear(old);
    masses = spare;
    spare = old;
    low = start;
    trim(end);
  }

  private void setWeights(int node, double keep, double chance, double fraction) {
    weights[node] = keep;
    weights[2 * BLOCK + node] = chance * fraction;
    weights[BLOCK + node] = chance - weights[2 * BLOCK + node];
  }

  private void shift(double[] target, int first, int last, int whole) {
    int to = index(last + 1);
    if (nodes == BLOCK) {
      Kernels.ACTIVE.shiftNodes(target, masses, index(first), to, whole * BLOCK, weights);
    } else {
      // The cells that fill the range to whole blocks lie below all mass, and do not change.
      int from = to - (last - first + BLOCK) / BLOCK * BLOCK;
      Kernels.ACTIVE.shiftCells(
          target, masses, from, to, whole, weights[0], weights[BLOCK], weights[2 * BLOCK]);
    }
  }

  private void trim(int end) {
    trim(end, trimmedPerGroup);
  }

  private void trim(int end, double negligible) {
    high = end;
    for (double dropped = 0; high >= low && (dropped += total(high)) < negligible; high--) {
      drop(high);
    }
    for (double dropped = 0; low <= high && (dropped += total(low)) < negligible; low++) {
      drop(low);
    }
  }

  private double total(int cell) {
    double[] m = masses;
    int i = index(cell);
    return nodes == 1
        ? m[i]
        : ((m[i] + m[i + 1]) + (m[i + 2] + m[i + 3]))
            + ((m[i + 4] + m[i + 5]) + (m[i + 6] + m[i + 7]));
  }

  private void drop(int cell) {
    int i = index(cell);
    if (nodes == 1) {
      masses[i] = 0;
    } else {
      for (int node = 0; node < BLOCK; node++) {
        masses[i + node] = 0;
      }
    }
  }
}
