package org.tranchery.loss.listed;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.LossEngine;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.lattice.ExactLosses;
import org.tranchery.math.Vectors;

/**
 * Prices junior strikes apart from senior ones. A lattice must be as fine as its narrowest tranche
 * and its fewest defaults need, and as long as its highest strike, so several short or coarse ones
 * cost far less than one.
 */
public record SeniorityBands(LossEngine whole) implements LossEngine {
  /** Another pass over the factor nodes costs about as much as this many cells. */
  private static final double PASS_COST = 200;

  /**
   * The two ends of a tranche across a cut are integrated apart, so their errors do not cancel. No
   * such tranche is thinner than this share of its detachment.
   */
  private static final double THINNEST = 0.25;

  /**
   * Of the promised error, the share that a lattice leaves to the integrals of one factor and the
   * scale.
   */
  private static final double INTEGRALS_SHARE = 0.24;

  /** Two or three factors take more of it, so each band is held to a little less. */
  private static final double SEVERAL_FACTORS_SHARPNESS = 1.3;

  @Override
  public BaseLosses expectedLosses(PoolState state, Dependence dependence, BaseTranches tranches) {
    int factors = dependence.usesOwnLoadings() ? state.factors() : 1;
    int[] ends =
        dependence.rho() == 1 || FactorQuadrature.samples(factors)
            ? new int[0]
            : cheapestEnds(state, tranches);
    if (ends.length < 2) {
      return whole.expectedLosses(state, dependence, tranches);
    }
    double sharpness = factors > 1 ? SEVERAL_FACTORS_SHARPNESS : 1;
    double[] base = new double[tranches.strikes().length];
    double[] errors = new double[tranches.size()];
    Set<String> engines = new LinkedHashSet<>();
    for (int band = 0, from = 0; band < ends.length; from = ends[band++]) {
      int[] members = tranches.endingBetween(from, ends[band]);
      BaseLosses losses =
          whole.expectedLosses(
              state, dependence, tranches.between(from, ends[band]).sharpened(sharpness));
      System.arraycopy(losses.base(), 0, base, from, ends[band] - from);
      Collections.addAll(engines, losses.engine().split("\\+", -1));
      for (int i = 0; i < members.length; i++) {
        errors[members[i]] = atBothEnds(errors[members[i]], losses.errors()[i] / sharpness);
      }
    }
    return BaseLosses.checked(
        base, String.join("+", engines), tranches, t -> errors[t], Accuracy.LISTED);
  }

  /** Splitting raises the calls at both ends, so those errors do not add; the integrals' may. */
  private static double atBothEnds(double one, double other) {
    return Math.max(one, other) + Math.min(Math.min(one, other), INTEGRALS_SHARE * Accuracy.LISTED);
  }

  /**
   * The strike after each band's last, for the fewest cells in all. The last band takes the strikes
   * that no loss passes.
   */
  private static int[] cheapestEnds(PoolState state, BaseTranches tranches) {
    double[] strikes = state.exceedable(tranches.strikes());
    double[] cellsPerLoss =
        strikes.length < 2
            ? null
            : ExactLosses.cellsPerLoss(
                state.ascending(), tranches, ListedEngine.CONDITIONAL_SHARE * Accuracy.LISTED);
    if (cellsPerLoss == null
        || strikes[strikes.length - 1] * Vectors.maxAbs(cellsPerLoss) <= PASS_COST) {
      return new int[0];
    }
    // The least cost of the strikes below each index, and where the last band of those starts.
    double[] costs = new double[strikes.length + 1];
    int[] starts = new int[strikes.length + 1];
    for (int to = 1; to <= strikes.length; to++) {
      costs[to] = Double.POSITIVE_INFINITY;
      double finest = 0;
      boolean canEnd = to == strikes.length || canCut(tranches, to);
      for (int from = to - 1; from >= 0 && canEnd; from--) {
        finest = Math.max(finest, cellsPerLoss[from]);
        double cost = costs[from] + PASS_COST + strikes[to - 1] * finest;
        starts[to] = cost < costs[to] ? from : starts[to];
        costs[to] = Math.min(costs[to], cost);
      }
    }
    return IntStream.iterate(strikes.length, to -> to > 0, to -> starts[to])
        .map(to -> to == strikes.length ? tranches.strikes().length : to)
        .sorted()
        .toArray();
  }

  /** Below the strike of this index. Both sides must have a tranche's end. */
  private static boolean canCut(BaseTranches tranches, int index) {
    double[] strikes = tranches.strikes();
    return tranches.endingBetween(index - 1, index).length > 0
        && tranches.endingBetween(index, strikes.length).length > 0
        && IntStream.range(0, tranches.size())
            .filter(
                t ->
                    tranches.lower(t) >= 0
                        && tranches.lower(t) < index
                        && tranches.upper(t) >= index)
            .allMatch(
                t -> strikes[tranches.lower(t)] <= (1 - THINNEST) * strikes[tranches.upper(t)]);
  }

  @Override
  public double precision() {
    return whole.precision();
  }
}
