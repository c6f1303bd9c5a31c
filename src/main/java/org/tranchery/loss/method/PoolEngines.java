package org.tranchery.loss.method;

import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Refusal;
import org.tranchery.copula.Copula;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.Deal;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.ObligorGroups;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.market.MarketData;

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
  private final PoolState atHorizon;

  /** Null unless the deal is written down from the top. */
  private final @Nullable PoolState writeDownAtHorizon;

  final RecoveryModel recovery;
  private final boolean amortises;
  private final MethodSettings settings;
  private final Map<Method, PoolLoss> engines = new EnumMap<>(Method.class);

  /** Unless {@code usesOwnLoadings}, obligors that differ only in their loadings are alike. */
  public PoolEngines(
      Deal deal,
      MarketData market,
      RecoveryModel recovery,
      MethodSettings settings,
      boolean usesOwnLoadings) {
    groups = new ObligorGroups(deal, market, recovery, usesOwnLoadings, false);
    horizon = deal.horizon();
    atHorizon = groups.at(horizon);
    writeDownAtHorizon = deal.isWrittenDown() ? groups.writeDownAt(horizon) : null;
    this.recovery = recovery;
    amortises = deal.pool().amortises();
    this.settings = settings;
  }

  /** Refuses a copula that cannot take the pool's own loadings. */
  public void check(Copula copula) {
    atHorizon.from(atHorizon.size()).thresholds(Dependence.ownLoadings(copula));
  }

  public PoolLoss engine(Method method) {
    return engines.computeIfAbsent(method, key -> create(key, 1));
  }

  /** The exact method against which the others' errors are measured. */
  public PoolLoss reference() {
    return groups.factors() > 1 ? create(Method.AUTO, SEVERAL_FACTORS_SLACK) : engine(Method.AUTO);
  }

  private PoolLoss create(Method method, double slack) {
    if (!recovery.isFixed() && (method == Method.KL || method == Method.KL_STIRLING)) {
      throw new Refusal(
          Refusal.Code.UNSUPPORTED_MODEL,
          "the method "
              + method.label()
              + " needs a fixed recovery, but the model's recovery is stochastic; use auto, exact, lhp or saddlepoint");
    }
    return new PoolLoss(
        this,
        method.create(atHorizon, settings),
        writeDownAtHorizon == null ? null : method.create(writeDownAtHorizon, settings),
        slack);
  }

  /**
   * Only where levels of recovery follow a changing balance may V reach further before the horizon.
   */
  boolean writesDown(double strike) {
    return writeDownAtHorizon != null
        && (writeDownAtHorizon.canExceed(1 - strike) || (amortises && !recovery.isFixed()));
  }

  PoolState writeDownAt(double time) {
    return time == horizon && writeDownAtHorizon != null
        ? writeDownAtHorizon
        : groups.writeDownAt(time);
  }

  public PoolState stateAt(double time) {
    return time == horizon ? atHorizon : groups.at(time);
  }

  double horizon() {
    return horizon;
  }
}
