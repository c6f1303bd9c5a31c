package org.tranchery.loss;

import java.util.Arrays;
import java.util.List;
import org.tranchery.math.Vectors;

/**
 * A pool's obligors in an order that depends on their figures alone, and in which those that are
 * alike are neighbours: by loss, then by each other figure that tells groups apart.
 */
final class ObligorOrder {
  /**
   * Wider than the share by which {@link PoolState#roughlyAscending} may leave losses out of order.
   */
  private static final double CLOSE = 2e-9;

  /** The figures, each by obligor. */
  private final double[][] keys;

  private final int[] obligors;

  /** By place in the order: whether the figures are those of the place before. */
  private final boolean[] repeats;

  /** The first of the keys are the losses. */
  ObligorOrder(List<double[]> keys) {
    this.keys = keys.toArray(new double[0][]);
    obligors = PoolState.roughlyAscending(this.keys[0]);
    repeats = new boolean[obligors.length];
    double[] losses = Vectors.select(this.keys[0], obligors);
    for (int from = 0, to = 1; from < obligors.length; from = to++) {
      while (to < obligors.length && losses[to] <= losses[to - 1] * (1 + CLOSE)) {
        to++;
      }
      if (to - from > 1) {
        sort(from, to);
      }
    }
  }

  /**
   * Equal losses mostly differ in the next figure, by which primitive keys are sorted far sooner
   * than objects.
   */
  private void sort(int from, int to) {
    int[] run = Arrays.copyOfRange(obligors, from, to);
    int[] order = PoolState.roughlyAscending(Vectors.select(keys[1], run));
    for (int i = 0; i < run.length; i++) {
      obligors[from + i] = run[order[i]];
    }
    if (!findRepeats(from, to)) {
      int[] sorted = Arrays.stream(run).boxed().sorted(this::compare).mapToInt(i -> i).toArray();
      System.arraycopy(sorted, 0, obligors, from, run.length);
      findRepeats(from, to);
    }
  }

  /** Stops, and returns false, where the obligors are out of order. */
  private boolean findRepeats(int from, int to) {
    for (int place = from + 1; place < to; place++) {
      int order = compare(obligors[place - 1], obligors[place]);
      if (order > 0) {
        return false;
      }
      repeats[place] = order == 0;
    }
    return true;
  }

  private int compare(int a, int b) {
    for (double[] key : keys) {
      if (key[a] != key[b]) {
        return key[a] < key[b] ? -1 : 1;
      }
    }
    return 0;
  }

  int obligor(int place) {
    return obligors[place];
  }

  boolean repeats(int place) {
    return repeats[place];
  }
}
