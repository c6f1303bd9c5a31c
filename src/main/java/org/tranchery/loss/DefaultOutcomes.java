package org.tranchery.loss;

import java.util.Arrays;
import org.tranchery.copula.Loadings;

/**
 * Builds a {@link PoolState} group by group, from the periods in which an obligor may have
 * defaulted and the levels of a {@link RecoveryModel}.
 *
 * <p>One latent variable sets both: the deeper it lies, the earlier the default and the lower the
 * recovery. So the thresholds of the periods and of the levels are merged, and each interval
 * between them is an outcome. The levels are shifted so that their mean, weighted by the balance at
 * default, is the obligor's own recovery. They are then narrowed about it, by one factor, until
 * they fit in [0, 1]. That keeps the obligor's expected loss.
 */
final class DefaultOutcomes {
  /** An amount below this share of the obligor's notional is what rounding left of zero. */
  private static final double ROUNDING = 1e-14;

  private final double[] levels;
  private final double[] atMost;
  private final boolean isWriteDown;
  private boolean mergesEqualAmounts = true;
  private double recoveryShift;

  private final int[] firstOutcomes;
  private int groups;
  private double[] amounts;
  private double[] probabilities;
  private int outcomes;

  private double notional;
  private double repaid;

  /** The group's periods, latest first. */
  private int periods;

  private double[] defaultedBy = new double[8];
  private double[] balances = new double[8];
  private double[] losses = new double[8];

  /** The intervals between its thresholds, shallowest first. */
  private int[] periodOf = {};

  private int[] levelOf = {};

  /** Given default, the chance of lying in an interval or deeper. */
  private double[] shares = {};

  /** With {@code isWriteDown} the amounts are what is recovered or repaid, and otherwise lost. */
  DefaultOutcomes(int groups, RecoveryModel recovery, boolean isWriteDown) {
    levels = recovery.levels().stream().mapToDouble(level -> level).toArray();
    atMost = recovery.atMost();
    this.isWriteDown = isWriteDown;
    firstOutcomes = new int[groups + 1];
    amounts = new double[groups * levels.length + 1];
    probabilities = new double[amounts.length];
  }

  /** With the same outcomes at any nearby hazard or recovery, and every recovery shifted. */
  static DefaultOutcomes unmerged(
      int groups, RecoveryModel recovery, boolean isWriteDown, double recoveryShift) {
    DefaultOutcomes outcomes = new DefaultOutcomes(groups, recovery, isWriteDown);
    outcomes.mergesEqualAmounts = false;
    outcomes.recoveryShift = recoveryShift;
    return outcomes;
  }

  /** Starts the next group, whose obligors owe {@code balance} at the date if they survive. */
  void start(double newNotional, double balance) {
    notional = newNotional;
    repaid = snapped(notional - balance);
    periods = 0;
  }

  /**
   * Adds the period before the last one added.
   *
   * @param probability of default by its end, or by the date if that is earlier
   * @param balance what a default in it leaves unpaid
   * @param loss the part of that which is lost, at the obligor's own recovery
   */
  void add(double probability, double balance, double loss) {
    double shifted = loss - recoveryShift * balance;
    if (periods > 0 && balance == balances[periods - 1] && shifted == losses[periods - 1]) {
      return;
    }
    if (periods == balances.length) {
      defaultedBy = Arrays.copyOf(defaultedBy, 2 * periods);
      balances = Arrays.copyOf(balances, 2 * periods);
      losses = Arrays.copyOf(losses, 2 * periods);
    }
    defaultedBy[periods] = probability;
    balances[periods] = balance;
    losses[periods++] = shifted;
  }

  /** Ends the group, which must have a period. */
  void finish() {
    int intervals = mergeThresholds();
    double mean = meanLevel(intervals);
    double narrowing = narrowing(intervals, mean);
    if (isWriteDown && repaid > 0) {
      append(repaid, 1);
    }
    int firstDefault = outcomes;
    for (int i = 0; i < intervals; i++) {
      int period = periodOf[i];
      double loss = losses[period] - balances[period] * narrowing * (levels[levelOf[i]] - mean);
      double amount = snapped(isWriteDown ? notional - loss : loss);
      // An amount that is that of the interval before needs no threshold.
      boolean isNew =
          outcomes > firstDefault
              ? amount != amounts[outcomes - 1]
              : amount > 0 || outcomes > firstOutcomes[groups] || i == intervals - 1;
      if (isNew || !mergesEqualAmounts) {
        append(amount, levelOf[i] == 0 ? defaultedBy[period] : defaultedBy[0] * shares[i]);
      }
    }
    firstOutcomes[++groups] = outcomes;
  }

  /** Gives the group just finished a last outcome, of probability 0, at its own recovery. */
  void addJump(double balance, double loss) {
    appendJump(loss - recoveryShift * balance);
  }

  void addJumpInFirstPeriod() {
    appendJump(losses[periods - 1]);
  }

  private void appendJump(double loss) {
    append(snapped(isWriteDown ? notional - loss : loss), 0);
    firstOutcomes[groups] = outcomes;
  }

  /** Returns the number of intervals. */
  private int mergeThresholds() {
    int intervals = periods + levels.length - 1;
    if (periodOf.length < intervals) {
      periodOf = new int[2 * intervals];
      levelOf = new int[2 * intervals];
      shares = new double[2 * intervals + 1];
    }
    shares[0] = 1;
    for (int i = 1, period = 0, level = 0; i < intervals; i++) {
      double byPeriod =
          period + 1 == periods
              ? -1
              : defaultedBy[0] > 0 ? defaultedBy[period + 1] / defaultedBy[0] : 0;
      double byLevel = level + 1 == levels.length ? -1 : atMost[level + 1];
      periodOf[i] = byPeriod >= byLevel ? ++period : period;
      levelOf[i] = byPeriod >= byLevel ? level : ++level;
      shares[i] = Math.max(byPeriod, byLevel);
    }
    shares[intervals] = 0;
    return intervals;
  }

  private double meanLevel(int intervals) {
    double sum = 0;
    double total = 0;
    for (int i = 0; i < intervals; i++) {
      double weight = (shares[i] - shares[i + 1]) * balances[periodOf[i]];
      sum += weight * (levels[levelOf[i]] - levels[0]);
      total += weight;
    }
    return levels[0] + (total > 0 ? sum / total : 0);
  }

  private double narrowing(int intervals, double mean) {
    double narrowing = 1;
    for (int i = 0; i < intervals; i++) {
      double balance = balances[periodOf[i]];
      double loss = losses[periodOf[i]];
      double extraRecovery = balance * (levels[levelOf[i]] - mean);
      if (extraRecovery != 0) {
        narrowing =
            Math.min(narrowing, (extraRecovery > 0 ? loss : loss - balance) / extraRecovery);
      }
    }
    // A shift past a recovery of 0 or 1 makes it negative, which continues the amounts in a line.
    return recoveryShift == 0 ? Math.max(0, narrowing) : narrowing;
  }

  private double snapped(double amount) {
    return Math.abs(amount) < ROUNDING * notional ? 0 : amount;
  }

  private void append(double amount, double probability) {
    if (outcomes == amounts.length) {
      amounts = Arrays.copyOf(amounts, 2 * outcomes);
      probabilities = Arrays.copyOf(probabilities, 2 * outcomes);
    }
    amounts[outcomes] = amount;
    probabilities[outcomes++] = probability;
  }

  /** Once every group is finished. */
  PoolState state(double[] counts, Loadings loadings) {
    return new PoolState(
        counts,
        firstOutcomes,
        Arrays.copyOf(amounts, outcomes),
        Arrays.copyOf(probabilities, outcomes),
        loadings);
  }
}
