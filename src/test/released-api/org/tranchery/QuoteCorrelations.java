package org.tranchery;

import java.util.OptionalDouble;

/** The released signatures; see {@link Tranchery}. */
public final class QuoteCorrelations {
  private QuoteCorrelations() {}

  public native double attachment();

  public native double detachment();

  public native OptionalDouble marketBase();

  public native OptionalDouble modelBase();

  public native OptionalDouble marketCompound();

  public native OptionalDouble modelCompound();

  public native OptionalDouble marketCompoundHigh();

  public native OptionalDouble modelCompoundHigh();

  public native String status();
}
