package org.tranchery;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** The released signatures; see {@link Tranchery}. */
public final class TrancheHedges {
  private TrancheHedges() {}

  public native double attachment();

  public native double detachment();

  public native OptionalDouble lossProbability();

  public native OptionalDouble wipeoutProbability();

  public native OptionalDouble cs01();

  public native OptionalDouble ir01();

  public native OptionalDouble indexDelta();

  public native OptionalDouble rhoDelta();

  public native OptionalDouble pdDelta();

  public native OptionalDouble recoveryDelta();

  public native Map<String, Double> cs01ByObligor();

  public native Map<String, Double> jumpToDefaultByObligor();

  public native Optional<String> warning();
}
