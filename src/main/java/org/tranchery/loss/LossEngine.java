package org.tranchery.loss;

import java.util.ArrayList;
import java.util.List;
import org.tranchery.copula.Dependence;

/** One loss method. An engine may cache, and is not thread-safe. */
public interface LossEngine {
  /** E[min(L, K)] for all strikes at once. The result depends on the arguments alone. */
  BaseLosses expectedLosses(PoolState state, Dependence dependence, BaseTranches tranches);

  /** The losses of one pool at ascending dates. Its groups are the same in every state. */
  default List<BaseLosses> expectedLosses(
      List<PoolState> states, Dependence dependence, BaseTranches tranches) {
    List<BaseLosses> losses = new ArrayList<>(states.size());
    for (PoolState state : states) {
      losses.add(expectedLosses(state, dependence, tranches));
    }
    return losses;
  }

  /** The same from the pool itself, which an engine may read group by group, or by sector. */
  default List<BaseLosses> expectedLosses(
      PoolPaths pool, double[] times, Dependence dependence, BaseTranches tranches) {
    return expectedLosses(pool.states(times), dependence, tranches);
  }

  /** Whether a date's digits or its cost depend on the other dates that are asked for with it. */
  default boolean takesDatesTogether(PoolPaths pool, Dependence dependence) {
    return false;
  }

  /** How far a tranche's loss may jump as the parameters move smoothly, as a share of it. */
  double precision();
}
