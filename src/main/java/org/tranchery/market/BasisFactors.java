package org.tranchery.market;

import java.io.Serializable;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What forward hazards are multiplied by.
 *
 * @param factors its rate on each interval is the factor
 * @param index the quotes that the scaled names reprice, if any
 */
public record BasisFactors(PiecewiseLinear factors, @Nullable CreditQuotes index)
    implements Serializable {
  /** One factor at all times. */
  public static BasisFactors flat(double factor) {
    return new BasisFactors(new PiecewiseLinear(new double[] {1}, new double[] {factor}), null);
  }

  /** Names that share a curve still share one. */
  public List<CreditCurve> scale(List<CreditCurve> curves) {
    IdentityHashMap<CreditCurve, CreditCurve> scaled = new IdentityHashMap<>();
    return curves.stream()
        .map(curve -> scaled.computeIfAbsent(curve, base -> new ScaledCurve(base, this)))
        .toList();
  }
}
