package org.tranchery.loss.method;

import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Limits;
import org.tranchery.check.Refusal;
import org.tranchery.copula.Copula;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.Deal;
import org.tranchery.loss.LossEngine;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.ObligorGroups;
import org.tranchery.loss.PoolPaths;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.loss.fourier.FourierEngine;
import org.tranchery.market.MarketData;
import org.tranchery.share.Parts;

/** The engines of one pool, each built when first asked for. Not thread-safe. */
public final class PoolEngines {
  /**
   * With several factors, an exact price costs far more than an approximate one. So the reference
   * is held to this many times the promised error, at most 5e-4, which still shows an error of
   * 2e-3.
   */
  private static final double SEVERAL_FACTORS_SLACK = 5;

  private final ObligorGroups groups;
  private final double horizon;
  private final PoolPaths losses;
  private final PoolPaths writeDowns;
  private final boolean isWrittenDown;
  final RecoveryModel recovery;
  private final MethodSettings settings;
  private final Map<Method, PoolLoss> engines = new EnumMap<>(Method.class);
  private PoolPaths.@Nullable Extent lossAtHorizon;
  private PoolPaths.@Nullable Extent writeDownAtHorizon;

  /** Unless {@code usesOwnLoadings}, obligors that differ only in their loadings are alike. */
  public PoolEngines(
      Deal deal,
      MarketData market,
      RecoveryModel recovery,
      MethodSettings settings,
      boolean usesOwnLoadings) {
    groups = new ObligorGroups(deal, market, recovery, usesOwnLoadings, false);
    horizon = deal.horizon();
    losses = new PoolPaths(groups, false, horizon);
    writeDowns = new PoolPaths(groups, true, horizon);
    isWrittenDown = deal.isWrittenDown();
    this.recovery = recovery;
    this.settings = settings;
  }

  /** Refuses a copula that cannot take the pool's own loadings. */
  public void check(Copula copula) {
    groups.thresholds(new double[0], new int[0], Dependence.ownLoadings(copula));
  }

  public PoolLoss engine(Method method) {
    return engines.computeIfAbsent(method, key -> create(key, 1));
  }

  /** The exact method against which the others' errors are measured. */
  public PoolLoss reference() {
    return groups.factors() > 1 ? create(Method.AUTO, SEVERAL_FACTORS_SLACK) : engine(Method.AUTO);
  }

  private PoolLoss create(Method method, double slack) {
    if (!groups.hasFixedRecovery() && (method == Method.KL || method == Method.KL_STIRLING)) {
      throw new Refusal(
          Refusal.Code.UNSUPPORTED_MODEL,
          "the method "
              + method.label()
              + " needs a fixed recovery, but the model's recovery is stochastic; use auto, exact, lhp or saddlepoint");
    }
    if (groups.amortises()) {
      checkAmortising(method);
    }
    return new PoolLoss(
        this,
        create(method, losses),
        isWrittenDown ? create(method, writeDowns) : null,
        slack,
        Parts.NONE);
  }

  private LossEngine create(Method method, PoolPaths paths) {
    LossEngine engine =
        groups.amortises()
            ? method.createListed(settings)
            : method.create(paths.at(horizon), settings);
    return method.isExact() ? new FourierEngine(engine) : engine;
  }

  private void checkAmortising(Method method) {
    String name = "the method " + method.label();
    if (method == Method.KL || method == Method.KL_STIRLING) {
      throw new Refusal(
          Refusal.Code.UNSUPPORTED_MODEL,
          name + " needs a homogeneous pool with fixed balances, but the loans repay; use auto");
    }
    double outcomes = groups.outcomesAt(horizon);
    if (outcomes > Limits.OUTCOMES && (!method.isExact() || groups.factors() > 1)) {
      throw new Refusal(
          Refusal.Code.UNSUPPORTED_MODEL,
          "%s%s takes up to %s obligors times periods where loans repay, but this pool has %s; use auto, with one factor or sector_rho"
              .formatted(
                  name,
                  method.isExact() ? " with several factors" : "",
                  Limits.OUTCOMES,
                  (long) outcomes));
    }
  }

  public PoolPaths losses() {
    return losses;
  }

  /** The deal must be one that is written down. */
  public PoolPaths writeDowns() {
    return writeDowns;
  }

  PoolPaths.Extent lossAtHorizon() {
    if (lossAtHorizon == null) {
      lossAtHorizon = losses.extents(new double[] {horizon}).get(0);
    }
    return lossAtHorizon;
  }

  /**
   * Only where levels of recovery follow a changing balance may V reach further before the horizon.
   */
  boolean writesDown(double strike) {
    if (isWrittenDown && writeDownAtHorizon == null) {
      writeDownAtHorizon = writeDowns.extents(new double[] {horizon}).get(0);
    }
    return writeDownAtHorizon != null
        && (writeDownAtHorizon.canExceed(1 - strike)
            || (groups.amortises() && !recovery.isFixed()));
  }

  public PoolState stateAt(double time) {
    return losses.at(time);
  }

  double horizon() {
    return horizon;
  }
}
