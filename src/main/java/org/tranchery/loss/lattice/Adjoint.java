package org.tranchery.loss.lattice;

import static org.tranchery.math.simd.Kernels.BLOCK;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.tranchery.loss.PoolState;
import org.tranchery.math.simd.Kernels;

/**
 * Every leave-one-out expectation on a lattice, from one pass each way.
 *
 * <p>The forward pass keeps the distribution of the obligors before each one. The backward pass
 * keeps the expected payoff given the loss so far, over those after it. Their product leaves that
 * obligor out. Both passes take only convex combinations and divide by nothing, so they are stable
 * at any default probability.
 *
 * <p>Like {@link LatticeDistribution}, it takes one factor node or a block of them.
 */
final class Adjoint implements Recursion {
  private final Lattice lattice;
  private final PoolState state;
  private final int nodes;
  private final OutcomeSteps steps;

  /** No obligor's loss is longer, in cells. */
  private final int margin;

  private final double[] payoff;
  private final int[] lows;
  private final int[] highs;
  private final int[] starts;
  private final double[] sums = new double[BLOCK];
  private double[] store = new double[1024];
  private double[] probabilities = new double[0];
  private int offset;
  private int top;

  /** By group, then node: the expected payoff if one of its obligors loses nothing. */
  final double[] withNoLoss;

  /** By outcome, then node: the same if it has that outcome. */
  final double[] withOutcome;

  /** The change in {@link #withOutcome} if it lost one cell more; only where losses are split. */
  final double[] perCell;

  Adjoint(Lattice lattice, int capacity, int nodes) {
    this.lattice = lattice;
    this.nodes = nodes;
    state = lattice.state();
    steps = new OutcomeSteps(lattice, nodes);
    int size = state.size();
    margin = (int) Math.min(state.largestLoss() / lattice.cell(), capacity) + 3;
    payoff = new double[(capacity + margin + 2) * nodes + BLOCK];
    lows = new int[size];
    highs = new int[size];
    starts = new int[size + 1];
    withNoLoss = new double[size * nodes];
    withOutcome = new double[state.outcomes() * nodes];
    perCell = new double[withOutcome.length];
  }

  /** The forward pass. */
  @Override
  public void addAll(LatticeDistribution distribution, double[] newProbabilities, int newOffset) {
    probabilities = newProbabilities;
    offset = newOffset;
    top = distribution.top();
    for (int group = 0; group < lows.length; group++) {
      if (state.count(group) > 1 && distribution.low() <= distribution.high()) {
        distribution.addObligors(group, state.count(group) - 1, probabilities, offset);
      }
      lows[group] = Math.min(distribution.low(), top);
      highs[group] = distribution.high() < distribution.low() ? -1 : distribution.high();
      starts[group + 1] = starts[group] + inBlocks(highs[group] - lows[group] + 1);
      if (store.length < starts[group + 1]) {
        store = Arrays.copyOf(store, starts[group + 1] * 3 / 2);
      }
      if (highs[group] >= 0) {
        Arrays.fill(store, starts[group + 1] - (nodes == 1 ? BLOCK : 0), starts[group + 1], 0);
        distribution.copyTo(store, starts[group]);
        distribution.addObligors(group, 1, probabilities, offset);
      }
    }
  }

  /** The elements that so many cells take, in whole blocks. */
  private int inBlocks(int cells) {
    return (Math.max(0, cells) * nodes + BLOCK - 1) / BLOCK * BLOCK;
  }

  /**
   * Fills the results, for a payoff of the total loss that is zero past {@code lastCell}.
   *
   * @param needsNoLoss false to leave {@link #withNoLoss} as it is
   */
  void backward(IntToDoubleFunction ofCell, int lastCell, boolean needsNoLoss) {
    int last = Math.min(lastCell, top);
    for (int c = 0; c <= last; c++) {
      Arrays.fill(payoff, c * nodes, (c + 1) * nodes, ofCell.applyAsDouble(c));
    }
    Arrays.fill(payoff, (last + 1) * nodes, (last + margin + 2) * nodes + BLOCK, 0);
    for (int group = lows.length - 1; group >= 0; group--) {
      if (needsNoLoss) {
        expect(group, 0, last, withNoLoss, group * nodes);
      }
      leaveOut(group, last);
      if (group > 0) {
        stepBack(group, last);
      }
    }
  }

  private void leaveOut(int group, int last) {

    for (int k = state.firstOutcome(group); k < state.firstOutcome(group + 1); k++) {
      int whole = (int) Math.min(lattice.cells(k), margin - 1);
      expect(group, whole, last, withOutcome, k * nodes);
      if (!lattice.isExact()) {
        expect(group, whole + 1, last, perCell, k * nodes);
        double fraction = whole == margin - 1 ? 0 : lattice.cells(k) - whole;
        for (int i = k * nodes; i < (k + 1) * nodes; i++) {
          perCell[i] -= withOutcome[i];
          withOutcome[i] += fraction * perCell[i];
        }
      }
    }
  }

  /** Writes the expected payoff at each node, where the obligor left out loses so many cells. */
  private void expect(int group, int cells, int last, double[] out, int at) {
    int length = inBlocks(Math.min(highs[group], last - cells) - lows[group] + 1);
    Kernels.ACTIVE.dot(store, starts[group], payoff, (lows[group] + cells) * nodes, length, sums);
    if (nodes == BLOCK) {
      System.arraycopy(sums, 0, out, at, BLOCK);
    } else {
      out[at] =
          ((sums[0] + sums[1]) + (sums[2] + sums[3])) + ((sums[4] + sums[5]) + (sums[6] + sums[7]));
    }
  }

  /**
   * Takes the payoff back past a group. It is kept up to date on the cells with mass, and one loss
   * to either side.
   */
  private void stepBack(int group, int last) {
    int outcome = state.firstOutcome(group);
    int at = (offset + outcome) * nodes;
    boolean isBinomial =
        state.count(group) > LatticeDistribution.ONE_BY_ONE
            && state.firstOutcome(group + 1) == outcome + 1;
    int from = Math.max(0, lows[group - 1] - margin);
    int reach = highs[group - 1] + 2 * margin;
    if (isBinomial) {
      passBinomial(group, from, Math.min(reach, last), last);
      return;
    }
    steps.read(group, probabilities, at, margin - 1);
    int[] shifts = steps.shifts();
    double[] chances = steps.blocks();
    int to = Math.min(last, Math.max(highs[group - 1], highs[group]) + margin);
    for (int copy = 0; copy < state.count(group) && from <= to; copy++) {
      Kernels.ACTIVE.correlate(
          payoff,
          from * nodes,
          from * nodes + inBlocks(to - from + 1),
          shifts,
          chances,
          steps.size());
    }
  }

  /** At a single node, past many obligors with one outcome. */
  private void passBinomial(int group, int from, int to, int last) {
    int outcome = state.firstOutcome(group);
    BinomialTerms terms =
        BinomialTerms.of(state.count(group), probabilities[offset + outcome], 1e-12);
    for (int c = from; c <= to; c++) {
      double sum = 0;
      for (int k = 0; k < terms.masses().length; k++) {
        double position = c + lattice.cells(outcome) * (terms.first() + k);
        if (position >= last + 1) {
          break;
        }
        int cell = (int) position;
        sum +=
            terms.masses()[k]
                * (payoff[cell] + (position - cell) * (payoff[cell + 1] - payoff[cell]));
      }
      payoff[c] = sum;
    }
  }
}
