package org.tranchery.market;

import java.util.Arrays;

/** A curve whose forward hazards are scaled, to reprice an index or in a scenario. */
public record ScaledCurve(CreditCurve base, BasisFactors basis) implements CreditCurve {
  @Override
  public double cumulativeHazard(double years) {
    double[] ends = basis.factors().times();
    double sum = 0;
    double before = 0;
    for (int i = 0; ; i++) {
      boolean isLast = i + 1 == ends.length || ends[i] >= years;
      double soFar = base.cumulativeHazard(isLast ? years : ends[i]);
      double factor = basis.factors().rates()[i];
      // A certain default has an infinite hazard.
      sum += factor == 0 || soFar == before ? 0 : factor * (soFar - before);
      if (isLast) {
        return sum;
      }
      before = soFar;
    }
  }

  @Override
  public double[] knots() {
    double[] own = base.knots();
    double[] ends = basis.factors().times();
    double[] knots = Arrays.copyOf(own, own.length + ends.length - 1);
    System.arraycopy(ends, 0, knots, own.length, ends.length - 1);
    Arrays.sort(knots);
    return knots;
  }

  @Override
  public CreditCurve withoutQuotes() {
    return new ScaledCurve(base.withoutQuotes(), new BasisFactors(basis.factors(), null));
  }
}
