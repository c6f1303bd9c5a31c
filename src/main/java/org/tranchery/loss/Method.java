package org.tranchery.loss;

import java.util.function.Function;
import org.tranchery.domain.Labelled;

/** The loss methods that a job can name. A new one is a class and a line here. */
@SuppressWarnings("ImmutableEnumChecker") // The factories are stateless.
public enum Method implements Labelled {
  AUTO(pool -> pool.byShape(BinomialKernel::engine, AutoPlan::engine)),
  EXACT(pool -> pool.byShape(BinomialKernel::engine, LatticePlan::engine)),
  LHP(pool -> pool.byShape(LargePoolKernel::engine, LargePoolLoss::engine)),
  KL(pool -> smooth(pool, pool.homogeneousOnly(alike -> KlKernel.engine(alike, true)))),
  KL_STIRLING(pool -> smooth(pool, pool.homogeneousOnly(alike -> KlKernel.engine(alike, false)))),
  NORMAL(pool -> smooth(pool, HermiteLoss.engine(pool.names(), "normal", 2))),
  HERMITE(
      pool ->
          smooth(
              pool, HermiteLoss.engine(pool.names(), "hermite", pool.settings().hermiteOrder()))),
  SADDLEPOINT(pool -> smooth(pool, SaddlepointLoss.engine(pool.names()))),
  MONTE_CARLO(pool -> new MonteCarloEngine(pool.names(), pool.settings()));

  private final Function<PoolEngines, LossEngine> factory;

  Method(Function<PoolEngines, LossEngine> factory) {
    this.factory = factory;
  }

  private static LossEngine smooth(PoolEngines pool, LossEngine method) {
    return new SmoothApproximation(pool.names(), method);
  }

  LossEngine create(PoolEngines pool) {
    return factory.apply(pool);
  }
}
