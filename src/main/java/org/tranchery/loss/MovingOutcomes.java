package org.tranchery.loss;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.ListedPool;
import org.tranchery.market.CreditCurve;
import org.tranchery.math.Vectors;

/**
 * A pool's outcomes as deltas need them: how their probabilities and amounts move with the hazards
 * and recoveries. Each group's last outcome is its jump to default, at its own recovery.
 *
 * <p>Outcomes are cheap and nearly linear in both, so where an obligor has several, their
 * derivatives are differences.
 */
public final class MovingOutcomes {
  /** Relative to the hazard, and absolute in the recovery. Rounding then leaves about 1e-9. */
  private static final double BUMP = 1e-7;

  private final ObligorGroups groups;
  private final RecoveryModel recovery;
  private final boolean isPlain;

  /** Whether a jump differs from the deepest default, which has the first period's balance. */
  private final boolean hasOwnJump;

  private final boolean isDated;

  /** Of one obligor of each group, as a fraction of the pool; a mean where they differ. */
  private final double[] notionals;

  /** By outcome: the derivatives of its probability and of its amount. */
  public record Slopes(double[] probabilities, double[] amounts) {}

  /** The groups must have kept every obligor. */
  public MovingOutcomes(Deal deal, ObligorGroups groups, RecoveryModel recovery) {
    this.groups = groups;
    this.recovery = recovery;
    isDated = deal.term() instanceof DatedTerm;
    isPlain = recovery.isFixed() && !deal.pool().amortises();
    hasOwnJump = !recovery.isFixed() || (isDated && !isPlain);
    notionals = new double[groups.size()];
    int obligors = deal.pool() instanceof ListedPool listed ? listed.size() : 1;
    for (int i = 0; i < obligors; i++) {
      int group = groups.groupOf(i);
      notionals[group] +=
          ObligorGroups.shareOf(deal.pool(), i, deal.notional())
              / (obligors == 1 ? 1 : groups.counts()[group]);
    }
  }

  /** What one obligor of a group loses, or recovers, if it defaults today. */
  public double today(int group, boolean isWriteDown) {
    return isWriteDown ? notionals[group] - groups.loss(group) : groups.loss(group);
  }

  public PoolState at(double time, boolean isWriteDown) {
    if (isPlain) {
      return isWriteDown ? groups.writeDownAt(time) : groups.at(time);
    }
    return build(time, isWriteDown, groups::curve, 0);
  }

  /** In every recovery, for the state that {@link #at} gives. At a kink, the mean of both sides. */
  public Slopes perRecovery(PoolState state, double time, boolean isWriteDown) {
    Slopes slopes = new Slopes(new double[state.outcomes()], new double[state.outcomes()]);
    if (isPlain) {
      Vectors.addScaled(slopes.amounts, isWriteDown ? 1 : -1, notionals);
      return slopes;
    }
    PoolState up = build(time, isWriteDown, groups::curve, BUMP);
    PoolState down = build(time, isWriteDown, groups::curve, -BUMP);
    Arrays.setAll(slopes.amounts, k -> (up.loss(k) - down.loss(k)) / (2 * BUMP));
    return slopes;
  }

  /** Along a change in each group's cumulative hazard, which is given as a curve of its own. */
  public Slopes along(
      IntFunction<CreditCurve> changes, PoolState state, double time, boolean isWriteDown) {
    Slopes slopes = new Slopes(new double[state.outcomes()], new double[state.outcomes()]);
    double[] steps = new double[state.size()];
    for (int group = 0; group < steps.length; group++) {
      double hazard = groups.curve(group).cumulativeHazard(time);
      double survival = Math.exp(-hazard);
      double change = survival == 0 ? 0 : changes.apply(group).cumulativeHazard(time);
      if (isPlain) {
        slopes.probabilities[group] = survival * change;
      }
      steps[group] = change == 0 ? 0 : BUMP * hazard / Math.abs(change);
    }
    if (isPlain) {
      return slopes;
    }
    PoolState moved =
        build(time, isWriteDown, group -> moved(group, changes.apply(group), steps[group]), 0);
    for (int group = 0; group < steps.length; group++) {
      for (int k = state.firstOutcome(group);
          k < state.firstOutcome(group + 1) && steps[group] > 0;
          k++) {
        slopes.probabilities[k] = (moved.probability(k) - state.probability(k)) / steps[group];
        slopes.amounts[k] = (moved.loss(k) - state.loss(k)) / steps[group];
      }
    }
    return slopes;
  }

  private CreditCurve moved(int group, CreditCurve change, double step) {
    CreditCurve curve = groups.curve(group);
    return step == 0
        ? curve
        : years -> curve.cumulativeHazard(years) + step * change.cumulativeHazard(years);
  }

  private PoolState build(
      double time, boolean isWriteDown, IntFunction<CreditCurve> curves, double recoveryShift) {
    DefaultOutcomes outcomes =
        DefaultOutcomes.unmerged(notionals.length, recovery, isWriteDown, recoveryShift);
    for (int group = 0; group < notionals.length; group++) {
      groups.describe(group, curves.apply(group), time, outcomes);
      outcomes.finish();
      if (hasOwnJump && isDated) {
        outcomes.addJump(notionals[group], groups.loss(group));
      } else if (hasOwnJump) {
        outcomes.addJumpInFirstPeriod();
      }
    }
    return groups.stateOf(outcomes);
  }
}
