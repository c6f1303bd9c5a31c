package org.tranchery.loss.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.LossEngine;
import org.tranchery.loss.PoolPaths;
import org.tranchery.share.Parts;

/**
 * Runs an engine with its dates as {@link Parts}. In a rehearsal it answers that nothing is lost,
 * so that its caller goes on to ask for all that it will need, and refines nothing.
 */
final class SplitDates {
  private SplitDates() {}

  static List<BaseLosses> expectedLosses(
      LossEngine engine,
      Parts parts,
      PoolPaths pool,
      double[] times,
      Dependence dependence,
      BaseTranches tranches) {
    if (parts.isNone()) {
      return engine.expectedLosses(pool, times, dependence, tranches);
    }
    int size = engine.takesDatesTogether(pool, dependence) ? times.length : 1;
    List<BaseLosses> losses = new ArrayList<>();
    parts.forEach(
        "dates",
        times.length / size,
        BaseLosses[].class,
        part ->
            engine
                .expectedLosses(
                    pool,
                    Arrays.copyOfRange(times, part * size, (part + 1) * size),
                    dependence,
                    tranches)
                .toArray(BaseLosses[]::new),
        found -> Collections.addAll(losses, found));
    return parts.isSlice()
        ? Collections.nCopies(
            times.length, BaseLosses.exact(new double[tranches.strikes().length], "none", tranches))
        : losses;
  }
}
