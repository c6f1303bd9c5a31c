package org.tranchery.copula;

import org.tranchery.math.Normal;
import org.tranchery.math.SymmetricLaw;

/** Vasicek's model: normal factors and noise. */
final class GaussianCopula implements Copula {
  @Override
  public SymmetricLaw factor() {
    return Normal.LAW;
  }

  @Override
  public SymmetricLaw noise() {
    return Normal.LAW;
  }

  @Override
  public CommonScale scale() {
    return UnitScale.INSTANCE;
  }

  @Override
  public double threshold(double probability, double loading) {
    return Normal.LAW.quantile(probability);
  }
}
