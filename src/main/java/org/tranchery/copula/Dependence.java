package org.tranchery.copula;

/**
 * A copula with its correlation.
 *
 * @param rho every pair's latent correlation, in [0, 1]; NaN for the obligors' own loadings
 */
public record Dependence(Copula copula, double rho) {
  public Dependence {
    if (rho < 0 || rho > 1) {
      throw new IllegalArgumentException("rho is " + rho + " but must be between 0 and 1");
    }
  }

  public static Dependence gaussian(double rho) {
    return new Dependence(new GaussianCopula(), rho);
  }

  public static Dependence ownLoadings(Copula copula) {
    return new Dependence(copula, Double.NaN);
  }

  public boolean isGaussian() {
    return copula instanceof GaussianCopula;
  }

  public boolean usesOwnLoadings() {
    return Double.isNaN(rho);
  }

  public Dependence withRho(double newRho) {
    return new Dependence(copula, newRho);
  }
}
