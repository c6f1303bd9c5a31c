package org.tranchery.risk;

import org.tranchery.loss.Layers;

/** What risk needs of a pool under one copula and correlation. */
interface PoolModel {
  LossLaw law();

  Marginals marginals(double hazardShare, Layers layers);

  /** The error that its figures are held to. */
  double promise();
}
