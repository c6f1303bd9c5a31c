package org.tranchery.copula;

import org.tranchery.math.Normal;
import org.tranchery.math.StudentT;
import org.tranchery.math.SymmetricLaw;

/** The Gaussian model divided by a common √(χ²/nu), so each latent variable is Student's t. */
final class StudentTCopula implements Copula {
  private final StudentT latent;
  private final ChiScale scale;

  StudentTCopula(double nu) {
    latent = new StudentT(nu);
    scale = new ChiScale(nu);
  }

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
    return scale;
  }

  @Override
  public double threshold(double probability, double loading) {
    return latent.quantile(probability);
  }
}
