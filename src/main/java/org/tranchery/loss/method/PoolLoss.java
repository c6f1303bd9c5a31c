package org.tranchery.loss.method;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.LossEngine;
import org.tranchery.loss.PoolPaths;
import org.tranchery.math.Vectors;
import org.tranchery.share.Parts;

/** One pool's expected losses under one method. It may cache, and is not thread-safe. */
public final class PoolLoss {
  private final PoolEngines pool;
  private final LossEngine engine;

  /** Null unless the deal is written down from the top. */
  private final @Nullable LossEngine writeDownEngine;

  private final double slack;
  private final Parts parts;

  /** The engine is held to {@code slack} times its usual error. */
  PoolLoss(
      PoolEngines pool,
      LossEngine engine,
      @Nullable LossEngine writeDownEngine,
      double slack,
      Parts parts) {
    this.parts = parts;
    this.writeDownEngine = writeDownEngine;
    this.slack = slack;
    this.pool = pool;
    this.engine = engine;
  }

  /** The same, with dates that other cores may compute. */
  public PoolLoss split(Parts shared) {
    return shared.isNone() ? this : new PoolLoss(pool, engine, writeDownEngine, slack, shared);
  }

  /** At ascending times in years. */
  public List<BaseLosses> expectedLosses(
      Dependence dependence, double[] times, BaseTranches tranches) {
    BaseTranches asked = slack == 1 ? tranches : tranches.sharpened(1 / slack);
    List<BaseLosses> losses = atDates(engine, pool.losses(), dependence, times, asked);
    LossEngine fromTheTop = writeDownEngine;
    if (fromTheTop != null) {
      losses =
          new WriteDown(asked)
              .addTo(
                  losses,
                  pool.writeDowns(),
                  times,
                  (some, mirrored) ->
                      atDates(fromTheTop, pool.writeDowns(), dependence, some, mirrored));
    }
    losses.forEach(atDate -> Vectors.scale(atDate.errors(), slack));
    return losses;
  }

  /**
   * A homogeneous pool's date costs little more than interpolating it, and an amortising pool's
   * losses have a kink at every period's end. So neither is interpolated.
   */
  private List<BaseLosses> atDates(
      LossEngine own,
      PoolPaths paths,
      Dependence dependence,
      double[] times,
      BaseTranches tranches) {
    Parts step = parts.within("loss");
    Function<double[], List<BaseLosses>> compute =
        some -> SplitDates.expectedLosses(own, step, paths, some, dependence, tranches);
    boolean interpolates =
        times.length >= InterpolatedDates.FEWEST_DATES
            && own.precision() > Accuracy.HOMOGENEOUS
            && !paths.groups().amortises()
            && !own.takesDatesTogether(paths, dependence);
    double tolerance = 2 * own.precision() * Math.min(1, times[times.length - 1]);
    return interpolates
        ? InterpolatedDates.of(times, paths.extents(times), tranches, compute, tolerance)
        : compute.apply(times);
  }

  public BaseLosses expectedLosses(Dependence dependence, double time, BaseTranches tranches) {
    return expectedLosses(dependence, new double[] {time}, tranches).get(0);
  }

  /** How far a tranche's loss may jump as the parameters move smoothly, as a share of it. */
  public double precision() {
    return engine.precision();
  }

  public boolean hasFixedRecovery() {
    return pool.recovery.isFixed();
  }

  /** In years. */
  public double horizon() {
    return pool.horizon();
  }

  /** The pool's, at the horizon. */
  public double expectedLoss() {
    return pool.lossAtHorizon().mean();
  }

  /** The pool's loss when all default, at the lowest recovery. */
  public double maxLoss() {
    return pool.lossAtHorizon().max();
  }

  /** False where the base tranche of this strike surely loses nothing from the top. */
  public boolean writesDown(double strike) {
    return pool.writesDown(strike);
  }

  /** Whether the loss can pass a strike by more than rounding. */
  public boolean canExceed(double strike) {
    return pool.lossAtHorizon().canExceed(strike);
  }
}
