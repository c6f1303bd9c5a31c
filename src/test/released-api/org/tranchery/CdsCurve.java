package org.tranchery;

/** The released signatures; see {@link Tranchery}. */
public final class CdsCurve {
  private CdsCurve() {}

  public static native CdsCurve of(String id, double recovery);

  public native CdsCurve parSpread(String point, double spread);

  public native CdsCurve upfront(String point, double upfront, double runningSpread);

  public native CdsCurve quotedSpread(String point, double spread, double runningSpread);

  public native CdsCurve defaultProbability(String point, double probability);
}
