package org.tranchery.pricing;

/** The timing of default: an obligor survives to t with probability exp(-H hazardShare(t)). */
@FunctionalInterface
public interface SurvivalCurve {
  /** Rises from 0 today to 1 at the horizon, where the cumulative hazard is H. */
  double hazardShare(double years);

  static SurvivalCurve flat(double horizon) {
    return years -> years / horizon;
  }
}
