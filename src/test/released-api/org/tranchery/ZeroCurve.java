package org.tranchery;

/** The released signatures; see {@link Tranchery}. */
public final class ZeroCurve {
  private ZeroCurve() {}

  public static native ZeroCurve empty();

  public native ZeroCurve zeroRate(String point, double rate);

  public native ZeroCurve discountFactor(String point, double factor);
}
