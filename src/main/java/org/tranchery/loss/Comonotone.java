package org.tranchery.loss;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.tranchery.math.Elementary;

/**
 * The loss at correlation 1, under any copula: one uniform draw decides all, so thresholds are
 * crossed in descending order of probability.
 */
public final class Comonotone {
  private final PoolState state;
  private final int[] order;

  /** The pool's loss before any threshold is crossed, and after each. */
  private final double[] losses;

  public Comonotone(PoolState state) {
    this.state = state;
    order =
        IntStream.range(0, state.outcomes())
            .boxed()
            .sorted(Comparator.comparingDouble(outcome -> -state.probability(outcome)))
            .mapToInt(outcome -> outcome)
            .toArray();
    int[] groups = state.groupOfEachOutcome();
    losses = new double[order.length + 1];

    for (int rank = 0; rank < order.length; rank++) {
      int group = groups[order[rank]];
      losses[rank + 1] = losses[rank] + state.count(group) * state.extraLoss(group, order[rank]);
    }
  }

  public DiscreteDistribution distribution() {
    int[] ascending =
        IntStream.range(0, losses.length)
            .boxed()
            .sorted(Comparator.comparingDouble(rank -> losses[rank]))
            .mapToInt(rank -> rank)
            .toArray();
    double[] tails = new double[losses.length];
    for (int i = losses.length - 1; i > 0; i--) {
      tails[i - 1] = tails[i] + (crossing(ascending[i] - 1) - crossing(ascending[i]));
    }
    return new DiscreteDistribution(
        Arrays.stream(ascending).mapToDouble(rank -> losses[rank]).toArray(), tails, tail -> 0);
  }

  /** The chance of crossing the threshold of this rank. */
  private double crossing(int rank) {
    return rank < 0 ? 1 : rank < order.length ? state.probability(order[rank]) : 0;
  }

  /** Each threshold adds its probability times the change that it makes to min(L, K). */
  private double[] base(double[] strikes) {
    double[] base = new double[strikes.length];
    for (int j = 0; j < base.length; j++) {
      for (int rank = 0; rank < order.length; rank++) {
        base[j] +=
            state.probability(order[rank])
                * (Math.min(losses[rank + 1], strikes[j]) - Math.min(losses[rank], strikes[j]));
      }
    }
    return base;
  }

  public BaseLosses expectedLosses(BaseTranches tranches) {
    return BaseLosses.exact(base(tranches.strikes()), "comonotone", tranches);
  }

  public Sensitivities sensitivities(double[] strikes) {
    Sensitivities result = Sensitivities.zeros(strikes.length, state, 0);
    Arrays.fill(result.perRho(), Double.NaN);
    System.arraycopy(base(strikes), 0, result.base(), 0, strikes.length);
    if (!state.hasOneOutcomeEach()) {
      for (int j = 0; j < strikes.length; j++) {
        for (int group = 0; group < state.size(); group++) {
          addByInterval(result, j, strikes[j], group);
        }
      }
      return result;
    }
    DiscreteDistribution distribution = distribution();
    for (int j = 0; j < strikes.length; j++) {
      double strike = strikes[j];
      LossDistribution.Tail atStrike = distribution.tailAt(strike);
      for (int rank = 0; rank < order.length; rank++) {
        int group = order[rank];
        double p = state.probability(group);
        result.perProbability()[j][group] =
            (Math.min(losses[rank + 1], strike) - Math.min(losses[rank], strike))
                / state.count(group);
        // The integral over x from K - l to K of P(L < x, it survives), and it survives just
        // when the loss is at most that of the obligors before it.
        double from = strike - state.loss(group);
        double to = Elementary.clamp(losses[rank], from, strike);
        double belowTo =
            (to - from) - (distribution.tailAt(from).call() - distribution.tailAt(to).call());
        result.jump()[j][group] = belowTo + (1 - p) * (strike - to);
        result.perLoss()[j][group] =
            (Math.max(0, p - atStrike.above()) + Math.max(0, p - atStrike.atLeast())) / 2;
      }
    }
    return result;
  }

  /** Follows one group's outcome through the intervals between all thresholds. */
  private void addByInterval(Sensitivities result, int j, double strike, int group) {
    int first = state.firstOutcome(group);
    int last = state.firstOutcome(group + 1) - 1;
    int outcome = first - 1;
    for (int rank = -1; rank < order.length; rank++) {
      double loss = losses[rank + 1];
      if (rank >= 0 && order[rank] >= first && order[rank] <= last) {
        outcome = order[rank];
        result.perProbability()[j][outcome] =
            (Math.min(loss, strike) - Math.min(losses[rank], strike)) / state.count(group);
      }
      double chance = crossing(rank) - crossing(rank + 1);
      double change = state.loss(last) - (outcome < first ? 0 : state.loss(outcome));
      result.jump()[j][group] +=
          chance * (Math.min(loss + change, strike) - Math.min(loss, strike));
      if (outcome >= first) {
        boolean isAtStrike = Math.abs(loss - strike) <= LossDistribution.SAME_LOSS;
        result.perLoss()[j][outcome] += chance * (isAtStrike ? 0.5 : loss < strike ? 1 : 0);
      }
    }
  }
}
