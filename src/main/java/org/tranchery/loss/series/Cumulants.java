package org.tranchery.loss.series;

import java.util.Arrays;
import org.tranchery.check.Limits;
import org.tranchery.loss.PoolState;
import org.tranchery.math.simd.Kernels;

/**
 * The cumulants of a sum of independent losses, given their probabilities.
 *
 * <p>Obligors with one outcome give κ(m) = Σ weight(m) B(m)(p), where B(m) is a Bernoulli
 * variable's cumulant and a group's weight is its count times its loss to the power m. Those with
 * several give theirs through their moments.
 */
public final class Cumulants {
  /** The highest order that the vector kernel sums. */
  private static final int KERNEL_ORDER = 5;

  /**
   * With v = p (1 - p), B(m) is a polynomial in v, times 1 - 2p for odd m. The coefficients follow
   * from B(m + 1) = v dB(m) / dp.
   */
  private static final double[][] POLYNOMIALS = new double[Limits.HERMITE_ORDER + 1][];

  static {
    POLYNOMIALS[2] = new double[] {0, 1};
    for (int m = 3; m < POLYNOMIALS.length; m++) {
      double[] last = POLYNOMIALS[m - 1];
      double[] next = new double[m / 2 + 1];
      for (int k = 1; k < last.length; k++) {
        next[k] += k * last[k];
        if (m % 2 == 0) {
          next[k + 1] -= (4 * k + 2) * last[k];
        }
      }
      POLYNOMIALS[m] = next;
    }
  }

  private final PoolState state;
  private final int batchSize;

  /** Indexed by order, then outcome; zero for the groups with several outcomes. */
  private final double[][] weights;

  private final int[] withSeveralOutcomes;

  /** Indexed by order, then node. */
  private final double[][] values;

  /** One obligor's central moments and cumulants, by order. */
  private final double[] moments;

  private final double[] own;

  Cumulants(PoolState state, int batchSize, double[][] weights, int... withSeveralOutcomes) {
    moments = new double[weights.length];
    own = new double[weights.length];
    this.state = state;
    this.batchSize = batchSize;
    this.weights = weights;
    this.withSeveralOutcomes = withSeveralOutcomes;
    values = new double[weights.length][];
    Arrays.setAll(values, m -> new double[Kernels.BLOCK]);
  }

  /** Of the first so many groups, to at least this order. Batches of nodes go up to order 2. */
  public static Cumulants of(PoolState state, int groups, int order, int batchSize) {
    double[][] weights = newWeights(order, state.firstOutcome(groups));
    int[] several = state.hasOneOutcomeEach() ? new int[0] : new int[groups];
    int count = 0;
    for (int group = 0; group < groups; group++) {
      int outcome = state.firstOutcome(group);
      if (state.firstOutcome(group + 1) > outcome + 1) {
        several[count++] = group;
        continue;
      }
      double weight = state.count(group);
      for (int m = 1; m < weights.length; m++) {
        weight *= state.loss(outcome);
        weights[m][outcome] = weight;
      }
    }
    return new Cumulants(state, batchSize, weights, Arrays.copyOf(several, count));
  }

  /** Zeros for the orders that the kernel takes together. */
  static double[][] newWeights(int order, int size) {
    double[][] weights = new double[1 + (order <= 2 ? 2 : Math.max(order, KERNEL_ORDER))][];
    Arrays.setAll(weights, m -> new double[m == 0 ? 0 : size]);
    return weights;
  }

  /** Reads as many of the probabilities as it has weights. */
  public void update(double[] probabilities) {
    if (batchSize == 1) {
      sumAtOneNode(probabilities);
    } else {
      Kernels.ACTIVE.meanAndVarianceAtNodes(probabilities, weights, values);
    }
    for (int group : withSeveralOutcomes) {
      if (values.length == 3) {
        addMeanAndVariance(group, probabilities);
      } else {
        addByMoments(group, probabilities);
      }
    }
  }

  private void sumAtOneNode(double[] probabilities) {
    for (double[] sums : values) {
      for (int lane = 0; lane < Kernels.BLOCK; lane++) {
        sums[lane] = 0;
      }
    }
    Kernels.ACTIVE.addCumulants(probabilities, weights, values);
    for (int m = 1; m < values.length; m++) {
      double[] s = values[m];
      s[0] =
          m > KERNEL_ORDER
              ? byPolynomial(m, probabilities)
              : ((s[0] + s[1]) + (s[2] + s[3])) + ((s[4] + s[5]) + (s[6] + s[7]));
    }
  }

  public double get(int order, int node) {
    return values[order][node];
  }

  private double byPolynomial(int order, double[] probabilities) {
    double[] polynomial = POLYNOMIALS[order];
    double sum = 0;
    for (int i = 0; i < weights[order].length; i++) {
      double p = probabilities[i];
      double v = p * (1 - p);
      double value = 0;
      for (int k = polynomial.length - 1; k > 0; k--) {
        value = (value + polynomial[k]) * v;
      }
      sum += weights[order][i] * (order % 2 == 0 ? value : value * (1 - 2 * p));
    }
    return sum;
  }

  /** Measured from any certain amount, so that a small variance keeps its digits. */
  private void addMeanAndVariance(int group, double[] probabilities) {
    int first = state.firstOutcome(group);
    int end = state.firstOutcome(group + 1);
    double certain = state.startsCertain(group) ? state.loss(first++) : 0;
    double count = state.count(group);
    for (int node = 0; node < batchSize; node++) {
      double mean = 0;
      double square = 0;
      double deeper = 0;
      for (int k = end - 1; k >= first; k--) {
        double p = probabilities[k * batchSize + node];
        double loss = state.loss(k) - certain;
        double term = (p - deeper) * loss;
        mean += term;
        square += term * loss;
        deeper = p;
      }
      values[1][node] += count * (certain + mean);
      values[2][node] += count * Math.max(0, square - mean * mean);
    }
  }

  /**
   * With the central moments μ, κ(m) = μ(m) - Σ C(m - 1, j - 1) κ(j) μ(m - j), j from 2 to m - 2.
   */
  private void addByMoments(int group, double[] probabilities) {
    int first = state.firstOutcome(group);
    int end = state.firstOutcome(group + 1);
    double mean = 0;
    for (int k = first; k < end; k++) {
      mean += state.extraLoss(group, k) * probabilities[k];
    }
    Arrays.fill(moments, 0);
    for (int k = first - 1; k < end; k++) {
      double distance = (k < first ? 0 : state.loss(k)) - mean;
      double chance = (k < first ? 1 : probabilities[k]) - (k + 1 < end ? probabilities[k + 1] : 0);
      double term = Math.max(0, chance) * distance;
      for (int m = 2; m < moments.length; m++) {
        term *= distance;
        moments[m] += term;
      }
    }
    values[1][0] += state.count(group) * mean;
    for (int m = 2; m < own.length; m++) {
      own[m] = moments[m];
      double binomial = 1;
      for (int j = 2; j < m - 1; j++) {
        binomial = binomial * (m - j + 1) / (j - 1);
        own[m] -= binomial * own[j] * moments[m - j];
      }
      values[m][0] += state.count(group) * own[m];
    }
  }
}
