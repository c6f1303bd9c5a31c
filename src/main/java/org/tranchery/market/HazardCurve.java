package org.tranchery.market;

/** Forward hazards that are flat between times. */
public record HazardCurve(PiecewiseLinear hazards) implements CreditCurve {
  /** The cumulative hazard that stands for a certain default, whose own is infinite. */
  public static final double CERTAIN = 1e9;

  @Override
  public double cumulativeHazard(double years) {
    return hazards.value(years);
  }

  @Override
  public double[] knots() {
    return hazards.knots();
  }
}
