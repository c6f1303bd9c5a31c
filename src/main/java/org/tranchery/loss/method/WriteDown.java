package org.tranchery.loss.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.PoolPaths;
import org.tranchery.text.Warnings;

/**
 * What recoveries and repayments V take from the top of each base tranche 0-K. That is the call
 * E[max(V - (1 - K), 0)] = E[V] - E[min(V, 1 - K)], whose last term is a base loss of the pool's
 * write-down state. The engine runs only at the dates, and for the tranches, that V can reach.
 */
final class WriteDown {
  private final BaseTranches tranches;
  private final BaseTranches mirrored;

  WriteDown(BaseTranches tranches) {
    this.tranches = tranches;
    mirrored = tranches.fromTheTop();
  }

  /** The same losses with their write-down at each of their times. */
  List<BaseLosses> addTo(
      List<BaseLosses> losses,
      PoolPaths pool,
      double[] times,
      BiFunction<double[], BaseTranches, List<BaseLosses>> engine) {
    double[] strikes = tranches.strikes();
    List<BaseLosses> result = new ArrayList<>();
    List<Integer> inReach = new ArrayList<>();
    List<PoolPaths.Extent> extents = pool.extents(times);
    int reached = 0;
    for (int date = 0; date < losses.size(); date++) {
      PoolPaths.Extent extent = extents.get(date);
      double[] writeDown = new double[strikes.length];
      Arrays.setAll(writeDown, j -> strikes[j] < 1 ? 0 : extent.mean() + (strikes[j] - 1));
      result.add(with(losses.get(date), writeDown));
      int exceedable = (int) Arrays.stream(mirrored.strikes()).filter(extent::canExceed).count();
      if (exceedable > 0) {
        inReach.add(date);
        reached = Math.max(reached, exceedable);
      }
    }
    if (reached == 0) {
      return result;
    }
    int[] affected = affectedTranches(reached);
    BaseTranches asked =
        mirrored
            .select(affected)
            .withStrikes(Arrays.copyOf(mirrored.strikes(), reached))
            .withStrikes(1);
    List<BaseLosses> found =
        engine.apply(inReach.stream().mapToDouble(date -> times[date]).toArray(), asked);
    for (int i = 0; i < inReach.size(); i++) {
      fill(result.get(inReach.get(i)), found.get(i), asked, affected);
    }
    return result;
  }

  /** Those with an end among the first so many mirrored strikes; all, if there is none. */
  private int[] affectedTranches(int reached) {
    int[] affected =
        IntStream.range(0, tranches.size())
            .filter(t -> (mirrored.lower(t) < 0 ? mirrored.upper(t) : mirrored.lower(t)) < reached)
            .toArray();
    return affected.length > 0 ? affected : IntStream.range(0, tranches.size()).toArray();
  }

  private static BaseLosses with(BaseLosses losses, double[] writeDown) {
    return new BaseLosses(
        losses.base(),
        losses.engine(),
        losses.standardErrors(),
        losses.errors().clone(),
        losses.warnings(),
        writeDown);
  }

  /** The mean is the engine's own, so that its errors cancel in the call. */
  private void fill(BaseLosses losses, BaseLosses found, BaseTranches asked, int[] affected) {
    double mean = found.base()[asked.indexOf(1)];
    for (int j = 0; j < tranches.strikes().length; j++) {
      double strike = 1 - tranches.strikes()[j];
      int at = asked.indexOf(strike);
      losses.writeDown()[j] =
          strike <= 0 ? mean - strike : at < 0 ? 0 : Math.max(0, mean - found.base()[at]);
    }
    // A simulation's errors and warnings are those of the expected loss alone.
    for (int i = 0; i < affected.length && found.standardErrors() == null; i++) {
      int t = affected[i];
      losses.errors()[t] = Math.max(losses.errors()[t], found.errors()[i]);
      losses.warnings()[t] = Warnings.join(losses.warnings()[t], described(found.warnings()[i]));
    }
  }

  private static @Nullable String described(@Nullable String warning) {
    return warning == null ? null : "in the write-down from the top, " + warning;
  }
}
