package org.tranchery.loss;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.copula.Loadings;
import org.tranchery.copula.Thresholds;
import org.tranchery.math.Vectors;

/**
 * What a pool may have lost by one date. It is all that a loss engine knows of the deal, its credit
 * curves and time.
 *
 * <p>Identical obligors form a group. A group has one or more outcomes, in descending order of
 * probability. The copula turns each probability into a threshold, and an obligor loses the amount
 * of the lowest threshold that it crosses.
 *
 * <p>A fixed recovery on a fixed balance is one outcome. A stochastic recovery has one for each
 * level, and an amortising loan one for each period of default.
 *
 * <p>The same engines give the write-down from the top, for which an outcome's "loss" is what the
 * obligor has recovered or repaid. So amounts need not rise with depth, and what a survivor has
 * repaid is a first outcome of probability 1.
 *
 * <p>Losses are fractions of the pool. The arrays are shared, and must not be written to.
 */
public final class PoolState {
  private final double[] counts;
  private final int[] firstOutcomes;
  private final double[] losses;
  private final double[] probabilities;
  private final Loadings loadings;
  private final double[] largestLosses;
  private final double largestLoss;
  private final double maxLoss;

  /** NaN until it is first asked for. */
  private double expectedLoss = Double.NaN;

  /**
   * @param counts the obligors in each group
   * @param firstOutcomes where each group's outcomes start, and last their total number
   * @param losses by outcome
   * @param probabilities by outcome
   * @param loadings by group
   */
  public PoolState(
      double[] counts,
      int[] firstOutcomes,
      double[] losses,
      double[] probabilities,
      Loadings loadings) {
    this.counts = counts;
    this.firstOutcomes = firstOutcomes;
    this.losses = losses;
    this.probabilities = probabilities;
    this.loadings = loadings;
    largestLosses = hasOneOutcomeEach() ? losses : new double[counts.length];
    double sum = 0;
    double largest = 0;
    for (int group = 0; group < counts.length; group++) {
      for (int k = firstOutcomes[group];
          k < firstOutcomes[group + 1] && !hasOneOutcomeEach();
          k++) {
        largestLosses[group] = Math.max(largestLosses[group], losses[k]);
      }
      sum += counts[group] * largestLosses[group];
      largest = largestLosses[group] > largest ? largestLosses[group] : largest;
    }
    largestLoss = largest;
    maxLoss = sum;
  }

  /** The number of groups. */
  public int size() {
    return counts.length;
  }

  public double count(int group) {
    return counts[group];
  }

  /** The obligors in the groups before this one. */
  public double obligorsBefore(int group) {
    double sum = 0;
    for (int before = 0; before < group; before++) {
      sum += counts[before];
    }
    return sum;
  }

  /** A group's outcomes end where those of the next start, so {@link #size} is a valid argument. */
  public int firstOutcome(int group) {
    return firstOutcomes[group];
  }

  public int outcomes() {
    return losses.length;
  }

  /** Then groups and outcomes have the same index. */
  public boolean hasOneOutcomeEach() {
    return outcomes() == size();
  }

  /** Whether the first of a group's several outcomes is certain, as a survivor's repayment is. */
  public boolean startsCertain(int group) {
    int first = firstOutcomes[group];
    return probabilities[first] == 1 && firstOutcomes[group + 1] > first + 1;
  }

  /** Whether all obligors are alike and have one outcome, so that there is one threshold. */
  public boolean isHomogeneous() {
    return outcomes() <= 1;
  }

  public double loss(int outcome) {
    return losses[outcome];
  }

  /** What crossing an outcome's threshold adds to the loss of the outcome before it. */
  public double extraLoss(int group, int outcome) {
    return outcome == firstOutcomes[group]
        ? losses[outcome]
        : losses[outcome] - losses[outcome - 1];
  }

  /** Of crossing an outcome's threshold. */
  public double probability(int outcome) {
    return probabilities[outcome];
  }

  public double largestLoss(int group) {
    return largestLosses[group];
  }

  /** Of any one obligor. */
  public double largestLoss() {
    return largestLoss;
  }

  /** The pool's loss when all lose the most they can. */
  public double maxLoss() {
    return maxLoss;
  }

  public double expectedLoss() {
    if (Double.isNaN(expectedLoss)) {
      expectedLoss = sumOfMeans();
    }
    return expectedLoss;
  }

  private double sumOfMeans() {
    double sum = 0;
    for (int group = 0; group < counts.length; group++) {
      for (int k = firstOutcomes[group]; k < firstOutcomes[group + 1]; k++) {
        sum += counts[group] * extraLoss(group, k) * probabilities[k];
      }
    }
    return sum;
  }

  /** Whether the loss can pass a strike by more than rounding. */
  public boolean canExceed(double strike) {
    return strike < maxLoss * (1 - 1e-12);
  }

  /** Those of these ascending strikes that the loss can pass. */
  public double[] exceedable(double[] strikes) {
    int count = strikes.length;
    while (count > 0 && !canExceed(strikes[count - 1])) {
      count--;
    }
    return Arrays.copyOf(strikes, count);
  }

  /** The rank of the groups' own loadings. */
  public int factors() {
    return loadings.factors();
  }

  /** One for each outcome. Rho must be below 1. */
  public Thresholds thresholds(Dependence dependence) {
    return dependence.usesOwnLoadings()
        ? dependence
            .copula()
            .thresholds(
                probabilities,
                hasOneOutcomeEach() ? loadings : loadings.select(groupOfEachOutcome()))
        : dependence.copula().thresholds(probabilities, dependence.rho());
  }

  /** Factor nodes that are close enough for this pool. Rho must be below 1. */
  public FactorQuadrature quadrature(Dependence dependence) {
    return FactorQuadrature.of(
        thresholds(dependence), hasOneOutcomeEach() ? counts : countsPerThreshold());
  }

  /**
   * The same, for base tranches of these strikes alone. They bend where the share of the obligors
   * in default is a strike over the mean loss on default. That share is taken up to twice as high,
   * since obligors differ.
   */
  public FactorQuadrature quadrature(Dependence dependence, double[] strikes) {
    double defaults = 0;
    for (int group = 0; group < size(); group++) {
      defaults += counts[group] * probabilities[firstOutcomes[group]];
    }
    double perLoss =
        expectedLoss() > 0 ? defaults / obligorsBefore(size()) / expectedLoss() : 1 / maxLoss;
    double[] shares = new double[2 * strikes.length];
    Arrays.setAll(shares, i -> (1 + i % 2) * strikes[i / 2] * perLoss);
    double[] weights = hasOneOutcomeEach() ? counts : countsPerThreshold();
    return FactorQuadrature.of(thresholds(dependence), weights).near(shares, weights);
  }

  /**
   * However many thresholds an obligor has, they tell no more about the factor than its latent
   * variable does. That is π / 2 times the most that one threshold tells.
   */
  private double[] countsPerThreshold() {
    double[] shares = new double[outcomes()];
    for (int group = 0; group < size(); group++) {
      int first = firstOutcomes[group] + (startsCertain(group) ? 1 : 0);
      int end = firstOutcomes[group + 1];
      Arrays.fill(shares, first, end, counts[group] * Math.min(1, Math.PI / 2 / (end - first)));
    }
    return shares;
  }

  int[] groupOfEachOutcome() {
    int[] groups = new int[outcomes()];
    for (int group = 0; group < size(); group++) {
      Arrays.fill(groups, firstOutcomes[group], firstOutcomes[group + 1], group);
    }
    return groups;
  }

  /** The groups from this one on. */
  public PoolState from(int group) {
    return select(IntStream.range(group, size()).toArray());
  }

  /** The same pool, with its groups in {@link #ascendingOrder}. */
  public PoolState ascending() {
    return isAscending() ? this : select(ascendingOrder());
  }

  /** The groups in ascending order of their largest loss, as lattices and series take them. */
  public int[] ascendingOrder() {
    return isAscending() ? IntStream.range(0, size()).toArray() : roughlyAscending(largestLosses);
  }

  private boolean isAscending() {
    int group = 1;
    while (group < size() && largestLosses[group - 1] <= largestLosses[group]) {
      group++;
    }
    return group >= size();
  }

  /**
   * Sorts primitive keys, each a loss with its index in the last bits. Losses within 1e-9 of each
   * other may keep their order.
   */
  static int[] roughlyAscending(double[] losses) {
    long indexBits = 2L * Integer.highestOneBit(losses.length) - 1;
    long[] keys = new long[losses.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = (Double.doubleToRawLongBits(losses[i]) & ~indexBits) | i;
    }
    Arrays.sort(keys);
    int[] order = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      order[i] = (int) (keys[i] & indexBits);
    }
    return order;
  }

  /** These groups, in this order. */
  public PoolState select(int[] groups) {
    if (groups.length == size() && IntStream.range(0, size()).allMatch(g -> groups[g] == g)) {
      return this;
    }
    int[] firsts = new int[groups.length + 1];
    for (int i = 0; i < groups.length; i++) {
      firsts[i + 1] = firsts[i] + firstOutcomes[groups[i] + 1] - firstOutcomes[groups[i]];
    }
    double[] amounts = new double[firsts[groups.length]];
    double[] chances = new double[amounts.length];
    for (int i = 0; i < groups.length; i++) {
      int first = firstOutcomes[groups[i]];
      System.arraycopy(losses, first, amounts, firsts[i], firsts[i + 1] - firsts[i]);
      System.arraycopy(probabilities, first, chances, firsts[i], firsts[i + 1] - firsts[i]);
    }
    return new PoolState(
        Vectors.select(counts, groups), firsts, amounts, chances, loadings.select(groups));
  }

  /** The same outcomes, for groups of other sizes and loadings. */
  public PoolState with(double[] newCounts, Loadings newLoadings) {
    return new PoolState(newCounts, firstOutcomes, losses, probabilities, newLoadings);
  }

  /** A homogeneous pool of another size and default probability. */
  public PoolState resized(double count, double probability) {
    return new PoolState(
        new double[] {count}, firstOutcomes, losses, new double[] {probability}, loadings);
  }
}
