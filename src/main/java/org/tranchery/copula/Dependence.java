package org.tranchery.copula;

/**
 * A copula with its correlation.
 *
 * @param rho every pair's latent correlation, in [0, 1]; NaN for the obligors' own loadings
 * @param sectorRho what two obligors of one sector add to that
 */
public record Dependence(Copula copula, double rho, double sectorRho) {
  /** The most that rho and {@code sector_rho} add up to, as for an implied correlation. */
  public static final double MAX_WITHIN_SECTOR = 0.999;

  public Dependence {
    if (rho < 0 || rho > 1) {
      throw new IllegalArgumentException("rho is " + rho + " but must be between 0 and 1");
    }
  }

  public Dependence(Copula copula, double rho) {
    this(copula, rho, 0);
  }

  /** Whether the two add up to no more than the limit, but for rounding. */
  public static boolean fitsWithinSector(double rho, double sectorRho) {
    return rho + sectorRho <= MAX_WITHIN_SECTOR + 1e-12;
  }

  public static Dependence gaussian(double rho) {
    return new Dependence(new GaussianCopula(), rho);
  }

  public static Dependence ownLoadings(Copula copula) {
    return new Dependence(copula, Double.NaN);
  }

  /** Whether it is the one-factor model that markets quote in. */
  public boolean isGaussian() {
    return copula instanceof GaussianCopula && sectorRho == 0;
  }

  public boolean usesOwnLoadings() {
    return Double.isNaN(rho);
  }

  public Dependence withRho(double newRho) {
    return new Dependence(copula, newRho, sectorRho);
  }
}
