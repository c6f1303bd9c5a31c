package org.tranchery.market;

import java.util.List;

/**
 * A hazard curve, with the quotes that it reprices.
 *
 * @param hazards one for each quote, which ends at that quote's time
 * @param repricingErrors for each quote, the curve's upfront or probability less the quoted one
 */
public record StrippedCurve(
    PiecewiseLinear hazards, CreditQuotes quotes, List<Double> repricingErrors)
    implements CreditCurve {
  @Override
  public double cumulativeHazard(double years) {
    return hazards.value(years);
  }

  @Override
  public double[] knots() {
    return hazards.knots();
  }

  @Override
  public CreditCurve withoutQuotes() {
    return new HazardCurve(hazards);
  }
}
