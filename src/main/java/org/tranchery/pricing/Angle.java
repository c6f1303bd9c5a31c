package org.tranchery.pricing;

import org.tranchery.math.MonotoneRoot;

/** Correlation as the angle asin √rho, in which prices are smooth up to both ends. */
public final class Angle {
  /** The range in which implied correlations are sought. */
  public static final double MIN = of(0.001);

  public static final double MAX = of(0.999);

  private Angle() {}

  public static double of(double rho) {
    return Math.asin(Math.sqrt(rho));
  }

  public static double rho(double angle) {
    double sine = Math.sin(angle);
    return sine * sine;
  }

  /** A search over the angle, as fine as an engine's noise allows. */
  public static MonotoneRoot search(double min, double noise) {
    return new MonotoneRoot(min, MAX, Math.max(1e-8, 0.05 * noise), 0.25);
  }
}
