package org.tranchery.math.simd;

/**
 * The inner loops of distribution functions, and of sums of independent Bernoulli variables.
 *
 * <p>Every implementation gives the same bits. Each element goes through the same additions,
 * multiplications and divisions in the same order, and a sum along an array is kept as {@link
 * #BLOCK} partial sums, whatever the hardware's lane count. Fused multiply-add is not used, since
 * Java emulates it hundreds of times more slowly on a processor that lacks it.
 */
public interface Kernels {
  /** The doubles in the widest vector, that of AVX-512. */
  int BLOCK = 8;

  /** The implementation for this JVM. */
  Kernels ACTIVE = KernelLoader.load();

  /** The doubles that one instruction takes; 1 for the scalar implementation. */
  int lanes();

  /** Replaces each x by exp(x), within 2 ulps; by 0 below -708, and by infinity above 709. */
  void exp(double[] values);

  /** Replaces each x by ln(x), within 2 ulps. It must be finite and at least 2^-1022. */
  void log(double[] values);

  /**
   * Replaces each x by Φ(x), within 1e-12, and with a relative error below 2e-7 above -5. From 8
   * deviations on, where the tail is below 1e-15, it is 0 or 1.
   */
  void normalCdf(double[] values);

  /** Sets {@code out[i * BLOCK + node]} to {@code intercepts[i] - slopes[i] * y[node]}. */
  void linesAtNodes(double[] intercepts, double[] slopes, double[] y, double[] out);

  /**
   * Adds {@code weights[m][i]} times the m-th cumulant of a Bernoulli variable of probability
   * {@code p[i]} to {@code sums[m][i % BLOCK]}, for each i of the weights. It takes m from 1 to 2,
   * or to 5 if the weights go that far.
   */
  void addCumulants(double[] p, double[][] weights, double[][] sums);

  /**
   * The first two of those sums at each node of a block, whose probabilities are {@code p[i * BLOCK
   * + node]}.
   */
  void meanAndVarianceAtNodes(double[] p, double[][] weights, double[][] sums);

  /**
   * One step of their convolution, with cells as lanes: {@code target[i] = keep target[i] + lower
   * source[i - shift] + upper source[i - shift - 1]}. It goes from the top down, so source may be
   * target. The range is a whole number of blocks.
   */
  void shiftCells(
      double[] target,
      double[] source,
      int from,
      int to,
      int shift,
      double keep,
      double lower,
      double upper);

  /**
   * As {@link #shiftCells}, with quadrature nodes as lanes: each cell is a block with one element
   * for each node, and {@code weights} is a block each of keep, lower and upper.
   */
  void shiftNodes(double[] target, double[] source, int from, int to, int shift, double[] weights);

  /**
   * Four such steps in one pass, for four variables that each move mass by {@code shift} elements.
   * Their probabilities are the four blocks from {@code p[offset]}. There must be no mass below
   * {@code from}.
   */
  void addFourBernoullis(double[] masses, int from, int to, int shift, double[] p, int offset);

  /**
   * One step of the recursion on the number N of defaults that also follows a sum X. A cell is
   * three blocks, for P(N), E[X; N] and E[X² / 2; N] at each node. The variable, whose
   * probabilities are the block at {@code p[offset]}, adds 1 to N and {@code x} to X. There must be
   * no mass below {@code from}.
   */
  void addWithMoments(double[] moments, int from, int to, double x, double[] p, int offset);

  /**
   * One step for a variable that takes several values: {@code masses[i]} becomes the sum, over the
   * first {@code size} values of k, of {@code masses[i - shifts[k]]} times the weight of i's lane
   * in block k. It goes from the top down, over a whole number of blocks.
   */
  void convolve(double[] masses, int from, int to, int[] shifts, double[] weights, int size);

  /**
   * The transpose of {@link #convolve}: it reads {@code values[i + shifts[k]]}, from the bottom up.
   */
  void correlate(double[] values, int from, int to, int[] shifts, double[] weights, int size);

  /**
   * Sets {@code sums[lane]} to the sum of the products in that lane, over a whole number of blocks.
   */
  void dot(double[] a, int aFrom, double[] b, int bFrom, int length, double[] sums);
}
