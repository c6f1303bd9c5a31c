package org.tranchery.loss.homogeneous;

import java.util.Arrays;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.Comonotone;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.RiskEngine;
import org.tranchery.loss.Sensitivities;
import org.tranchery.math.Vectors;

/**
 * The risk of a homogeneous pool of one size. Its engine is smooth and good to 1e-11, so
 * derivatives are central differences.
 */
public final class HomogeneousRisk implements RiskEngine {
  /**
   * A bump is this share of the distance to the nearer end of the parameter's range. It is near the
   * cube root of the engine's error, which balances that against the difference's own.
   */
  private static final double BUMP = 3e-4;

  private static final double LEAST_RHO_BUMP = 1e-6;

  private final boolean isLarge;
  private final HomogeneousEngine engine;

  /** For the obligors that are left after one default. */
  private final HomogeneousEngine others;

  /** With {@code isLarge}, for the pool's infinitely granular limit. */
  public HomogeneousRisk(PoolState state, boolean isLarge) {
    this.isLarge = isLarge;
    engine = isLarge ? HomogeneousEngine.largePool() : HomogeneousEngine.binomial(state);
    others = isLarge ? engine : HomogeneousEngine.binomial(withoutOne(state));
  }

  private static PoolState withoutOne(PoolState state) {
    return state.resized(state.count(0) - 1, state.probability(0));
  }

  @Override
  public LossDistribution distribution(PoolState state, Dependence dependence) {
    return HomogeneousEngine.isAllOrNothing(state, dependence)
        ? new Comonotone(state).distribution()
        : new HomogeneousDistribution(engine, isLarge, state, dependence);
  }

  @Override
  public Sensitivities sensitivities(
      PoolState state, Dependence dependence, BaseTranches tranches) {
    double[] strikes = tranches.strikes();
    Sensitivities result = Sensitivities.zeros(strikes.length, state, 0);
    double[] base = base(state, dependence, tranches);
    double[] perProbability = perProbability(state, dependence, tranches);
    LossDistribution.Tail[] tails = distribution(state, dependence).at(strikes);
    for (int j = 0; j < strikes.length; j++) {
      result.base()[j] = base[j];
      result.perProbability()[j][0] = perProbability[j] / state.count(0);
      result.jump()[j][0] = afterOneDefault(state, dependence, strikes[j]) - base[j];
      // The base loss is homogeneous of degree 1 in the losses and the strike (Euler).
      double beyond = (tails[j].above() + tails[j].atLeast()) / 2;
      result.perLoss()[j][0] =
          state.maxLoss() == 0
              ? state.probability(0)
              : (base[j] - strikes[j] * beyond) / state.maxLoss();
    }
    if (dependence.usesOwnLoadings()) {
      Arrays.fill(result.perRho(), Double.NaN);
    } else {
      System.arraycopy(perRho(state, dependence, tranches), 0, result.perRho(), 0, strikes.length);
    }
    return result;
  }

  private double[] base(PoolState state, Dependence dependence, BaseTranches tranches) {
    return engine.expectedLosses(state, dependence, tranches).base();
  }

  private double[] perProbability(PoolState state, Dependence dependence, BaseTranches tranches) {
    double p = state.probability(0);
    double bump = BUMP * Math.min(p, 1 - p);
    return slope(
        base(state.resized(state.count(0), p + bump), dependence, tranches),
        base(state.resized(state.count(0), p - bump), dependence, tranches),
        (p + bump) - (p - bump));
  }

  private double[] perRho(PoolState state, Dependence dependence, BaseTranches tranches) {
    double rho = dependence.rho();
    double bump = rho == 0 ? LEAST_RHO_BUMP : 3 * BUMP * Math.min(rho, 1 - rho);
    double down = Math.max(0, rho - bump);
    return slope(
        base(state, dependence.withRho(rho + bump), tranches),
        base(state, dependence.withRho(down), tranches),
        rho + bump - down);
  }

  private static double[] slope(double[] up, double[] down, double change) {
    Vectors.addScaled(up, -1, down);
    Vectors.scale(up, 1 / change);
    return up;
  }

  /** One sure loss l, and the other obligors as a pool of their own with the strike K - l. */
  private double afterOneDefault(PoolState state, Dependence dependence, double strike) {
    double loss = state.loss(0);
    return strike <= loss
        ? strike
        : loss
            + others.expectedLosses(
                    withoutOne(state), dependence, BaseTranches.base(strike - loss, 1))
                .base()[0];
  }

  @Override
  public double promise(PoolState state, Dependence dependence) {
    return 1e-6;
  }

  @Override
  public double massLeftOut() {
    return 1e-11;
  }
}
