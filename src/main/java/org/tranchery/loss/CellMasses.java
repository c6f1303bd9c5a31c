package org.tranchery.loss;

import java.util.Arrays;

/**
 * The distribution of a conditional loss on a {@link Lattice}, up to a top cell, by the recursion
 * of Andersen, Sidenius and Basu (2003). Only the cells that hold any mass to speak of are updated.
 */
public final class CellMasses {
  /** The mass that trimming may drop in one scenario. */
  private static final double TRIMMED = 2e-9;

  /** A larger group is added at once, through its binomial distribution. */
  private static final int ONE_BY_ONE = 8;

  /** From this many cells, copying to aligned arrays pays: only those loops are vectorised. */
  private static final int WORTH_ALIGNING = 96;

  private final Lattice lattice;
  private final int capacity;
  private final double trimmedPerStep;
  private final double[] masses;
  private final double[] shifted;
  private final double[] shiftedMore;
  private int low;
  private int high;
  private int top;

  /** Holds the cells from 0 to {@code capacity}. */
  public CellMasses(Lattice lattice, int capacity) {
    this.lattice = lattice;
    this.capacity = capacity;
    trimmedPerStep = TRIMMED / Math.max(1, lattice.size());
    masses = new double[capacity + 1];
    shifted = new double[capacity + 1];
    shiftedMore = new double[capacity + 1];
  }

  /** The first cell with mass. */
  public int low() {
    return low;
  }

  /** The last cell with mass; below {@link #low} where all of it is past the top. */
  public int high() {
    return high;
  }

  /** Indexed by cell, and zero outside {@link #low} to {@link #high}. It is reused. */
  public double[] masses() {
    return masses;
  }

  /** The mass that may be dropped for each group. */
  double negligible() {
    return trimmedPerStep;
  }

  /** Builds the distribution from the probabilities that start at {@code offset}. */
  public void build(double[] probabilities, int offset, int topCell) {
    reset(topCell);
    int size = lattice.size();
    for (int group = 0; group < size && low <= high; group++) {
      int at = offset + group;
      if (startsRunOfFour(group)) {
        addFour(probabilities, at, (int) Math.min(lattice.cells(group), top + 1));
        group += 3;
      } else {
        add(lattice.cells(group), lattice.count(group), probabilities[at]);
      }
    }
  }

  /** Starts again from no loss. */
  public void reset(int topCell) {
    if (low <= high) {
      Arrays.fill(masses, low, high + 1, 0);
    }
    top = Math.min(topCell, capacity);
    low = 0;
    high = 0;
    masses[0] = 1;
  }

  /** Adds {@code count} obligors that each lose {@code cells} with probability p. */
  public void add(double cells, double count, double p) {
    if (count > ONE_BY_ONE) {
      addBinomial(cells, BinomialTerms.of(count, p, trimmedPerStep));
      return;
    }
    int whole = (int) Math.min(cells, top + 1);
    double upper = whole > top ? 0 : p * (cells - whole);
    for (int copy = 0; copy < count && low <= high; copy++) {
      int end = Math.min(top, high + whole + (upper > 0 ? 1 : 0));
      if (end - low - whole >= WORTH_ALIGNING) {
        addAligned(whole, end, 1 - p, p - upper, upper);
      } else {
        addInPlace(whole, end, 1 - p, p - upper, upper);
      }
      trim(end);
    }
  }

  /**
   * Adds a loss that takes ascending values, in cells, with these chances. It goes by Horner's
   * rule, from the largest, so that each value costs one copy and one aligned loop.
   */
  void add(double[] values, double[] chances, int size) {
    double[] sum = masses;
    double[] old = shifted;
    double[] next = shiftedMore;
    int last = Math.min(top, high + 1);
    System.arraycopy(sum, low, old, low, last - low + 1);
    System.arraycopy(sum, low, next, low + 1, last - low);
    next[low] = 0;
    Arrays.fill(sum, low, last + 1, 0);
    int end = low - 1;
    for (int k = size - 1; k >= 0; k--) {
      if (low + values[k] >= top + 1) {
        continue;
      }
      int whole = (int) values[k];
      double upper = chances[k] * (values[k] - whole);
      double lower = chances[k] - upper;
      int reach = Math.min(last, top - whole);
      addBlend(sum, lower, old, upper, next, low, reach + 1);
      end = Math.max(end, reach);
      int step = whole - (k == 0 ? 0 : (int) values[k - 1]);
      System.arraycopy(sum, low, sum, low + step, end - low + 1);
      Arrays.fill(sum, low, low + step, 0);
      end += step;
    }
    trim(end);
  }

  private static void addBlend(
      double[] sum, double a, double[] x, double b, double[] y, int from, int to) {
    for (int c = from; c < to; c++) {
      sum[c] += a * x[c] + b * y[c];
    }
  }

  private void addInPlace(int whole, int end, double stay, double lower, double upper) {
    double[] m = masses;
    int firstMoved = low + whole;
    int c = end;
    for (; c > firstMoved; c--) {
      m[c] = stay * m[c] + lower * m[c - whole] + upper * m[c - whole - 1];
    }
    if (c == firstMoved) {
      m[c] = stay * m[c] + lower * m[low];
      c--;
    }
    for (c = Math.min(c, high); c >= low; c--) {
      m[c] *= stay;
    }
  }

  private void addAligned(int whole, int end, double stay, double lower, double upper) {
    double[] m = masses;
    double[] once = shifted;
    double[] twice = shiftedMore;
    int firstMoved = low + whole;
    System.arraycopy(m, low, once, firstMoved, end - firstMoved + 1);
    System.arraycopy(m, low, twice, firstMoved + 1, end - firstMoved);
    twice[firstMoved] = 0;
    for (int c = firstMoved; c <= end; c++) {
      m[c] = stay * m[c] + lower * once[c] + upper * twice[c];
    }
    for (int c = Math.min(firstMoved - 1, high); c >= low; c--) {
      m[c] *= stay;
    }
  }

  private boolean startsRunOfFour(int group) {
    if (!lattice.isExact() || group + 3 >= lattice.size() || top >= 4 * WORTH_ALIGNING) {
      return false;
    }
    double counts =
        lattice.count(group)
            + lattice.count(group + 1)
            + lattice.count(group + 2)
            + lattice.count(group + 3);
    return counts == 4
        && lattice.cells(group) == lattice.cells(group + 3)
        && lattice.cells(group) > 0;
  }

  /** Four single obligors of one whole size, in one pass over the cells. */
  private void addFour(double[] p, int at, int whole) {
    double a2 = p[at] * p[at + 1];
    double a0 = (1 - p[at]) * (1 - p[at + 1]);
    double a1 = 1 - a0 - a2;
    double b2 = p[at + 2] * p[at + 3];
    double b0 = (1 - p[at + 2]) * (1 - p[at + 3]);
    double b1 = 1 - b0 - b2;
    double t0 = a0 * b0;
    double t1 = a0 * b1 + a1 * b0;
    double t2 = a0 * b2 + a1 * b1 + a2 * b0;
    double t3 = a1 * b2 + a2 * b1;
    double t4 = a2 * b2;
    double[] m = masses;
    int end = Math.min(top, high + 4 * whole);
    for (int start = low; start < low + whole && start <= end; start++) {
      double m1 = 0;
      double m2 = 0;
      double m3 = 0;
      double m4 = 0;
      for (int c = start; c <= end; c += whole) {
        double m0 = m[c];
        m[c] = (t0 * m0 + t1 * m1) + (t2 * m2 + t3 * m3) + t4 * m4;
        m4 = m3;
        m3 = m2;
        m2 = m1;
        m1 = m0;
      }
    }
    trim(end);
  }

  private void addBinomial(double cells, BinomialTerms terms) {
    double[] old = Arrays.copyOfRange(masses, low, high + 1);
    Arrays.fill(masses, low, high + 1, 0);
    int end = low;
    for (int k = 0; k < terms.masses().length; k++) {
      double shift = cells * (terms.first() + k);
      if (low + shift > top + 1) {
        break;
      }
      int whole = (int) shift;
      double upper = terms.masses()[k] * (shift - whole);
      end = accumulate(old, low + whole, terms.masses()[k] - upper);
      if (upper > 0) {
        end = accumulate(old, low + whole + 1, upper);
      }
    }
    trim(end);
  }

  /** Adds a scaled copy that starts at a cell, and returns its last cell. */
  private int accumulate(double[] source, int start, double weight) {
    int length = Math.min(source.length, top + 1 - start);
    for (int c = 0; c < length; c++) {
      masses[start + c] += weight * source[c];
    }
    return Math.min(top, start + source.length - 1);
  }

  private void trim(int end) {
    high = end;
    for (double dropped = 0; high >= low && (dropped += masses[high]) < trimmedPerStep; ) {
      masses[high--] = 0;
    }
    for (double dropped = 0; low <= high && (dropped += masses[low]) < trimmedPerStep; ) {
      masses[low++] = 0;
    }
  }
}
