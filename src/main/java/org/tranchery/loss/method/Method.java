package org.tranchery.loss.method;

import java.util.function.BiFunction;
import org.tranchery.copula.Loadings;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.LossEngine;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.homogeneous.HomogeneousEngine;
import org.tranchery.loss.lattice.BandedLoss;
import org.tranchery.loss.lattice.ExactLosses;
import org.tranchery.loss.listed.ListedEngine;
import org.tranchery.loss.listed.SeniorityBands;
import org.tranchery.loss.series.HermiteLoss;
import org.tranchery.loss.series.LargePoolLoss;
import org.tranchery.loss.series.SaddlepointLoss;
import org.tranchery.loss.simulation.MonteCarloEngine;
import org.tranchery.text.Labelled;

/**
 * The loss methods that a job can name. A new one is a {@link ConditionalLoss} or a {@link
 * LossEngine}, and a line here that builds it for a pool's state at its horizon.
 */
@SuppressWarnings("ImmutableEnumChecker") // The factories are stateless.
public enum Method implements Labelled {
  AUTO((pool, settings) -> exact(pool, ExactLosses::auto)),
  EXACT((pool, settings) -> exact(pool, ExactLosses::exact)),
  LHP(
      (pool, settings) ->
          pool.isHomogeneous()
              ? HomogeneousEngine.largePool()
              : pool.size() == 1
                  ? ListedEngine.ofOneGroup(LargePoolLoss.factory())
                  : new ListedEngine(LargePoolLoss.factory())),
  KL((pool, settings) -> HomogeneousEngine.largeDeviation(pool, true)),
  KL_STIRLING((pool, settings) -> HomogeneousEngine.largeDeviation(pool, false)),
  NORMAL((pool, settings) -> new ListedEngine(HermiteLoss.factory("normal", 2))),
  HERMITE(
      (pool, settings) ->
          new ListedEngine(HermiteLoss.factory("hermite", settings.hermiteOrder()))),
  SADDLEPOINT(
      (pool, settings) -> new ListedEngine(SaddlepointLoss.factory(), SaddlepointLoss.ROOT_ERROR)),
  MONTE_CARLO((pool, settings) -> new MonteCarloEngine(settings));

  /** Two groups, which is all that a factory needs to know of a listed pool. */
  private static final PoolState UNEQUAL =
      new PoolState(
          new double[2],
          new int[] {0, 1, 2},
          new double[2],
          new double[2],
          Loadings.of(new double[0][], 2));

  private final BiFunction<PoolState, MethodSettings, LossEngine> factory;

  Method(BiFunction<PoolState, MethodSettings, LossEngine> factory) {
    this.factory = factory;
  }

  private static LossEngine exact(PoolState pool, ConditionalLoss.Factory listed) {
    if (pool.isHomogeneous()) {
      return HomogeneousEngine.binomial(pool);
    }
    // One group may have a billion obligors, which no lattice holds.
    return pool.size() == 1
        ? ListedEngine.ofOneGroup(ExactLosses::auto)
        : new SeniorityBands(ListedEngine.withShortcut(BandedLoss::of, listed));
  }

  /** Whether it keeps the promised {@link Accuracy} against the pool's true loss. */
  public boolean isExact() {
    return this == AUTO || this == EXACT;
  }

  /** Whether it takes a {@code sector_rho}. */
  public boolean hasSectors() {
    return isExact() || this == MONTE_CARLO;
  }

  /** For states of any shape, as an amortising pool's are. */
  LossEngine createListed(MethodSettings settings) {
    return create(UNEQUAL, settings);
  }

  /** For the states of the pool that has this one at its horizon. */
  public LossEngine create(PoolState atHorizon, MethodSettings settings) {
    return factory.apply(atHorizon, settings);
  }
}
