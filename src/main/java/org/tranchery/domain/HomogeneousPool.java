package org.tranchery.domain;

/** A pool of identical obligors; {@code notional} is their total. */
public record HomogeneousPool(double notional, long obligorCount, DefaultRisk risk, double recovery)
    implements Pool {
  public HomogeneousPool {
    Require.positive("notional", notional);
    Require.between("obligor_count", (double) obligorCount, 1, (double) Limits.OBLIGOR_COUNT);
    Require.fraction("recovery", recovery);
  }
}
