package org.tranchery.loss;

import org.tranchery.copula.Dependence;

/** What risk needs of a pool beyond its expected losses. */
public interface RiskEngine {
  LossDistribution distribution(PoolState state, Dependence dependence);

  Sensitivities sensitivities(PoolState state, Dependence dependence, BaseTranches tranches);

  /** The absolute error that the figures are held to. */
  double promise(PoolState state, Dependence dependence);

  /** The probability of the extreme factor values that its integrals leave out. */
  double massLeftOut();
}
