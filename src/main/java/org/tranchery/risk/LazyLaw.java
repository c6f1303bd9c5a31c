package org.tranchery.risk;

import org.jspecify.annotations.Nullable;

/** A model's law, built when first read: the deltas do not need it. */
final class LazyLaw implements LossLaw {
  private final PoolModel model;
  private @Nullable LossLaw law;

  LazyLaw(PoolModel model) {
    this.model = model;
  }

  private LossLaw law() {
    law = law == null ? model.law() : law;
    return law;
  }

  @Override
  public Tail[] at(double... losses) {
    return law().at(losses);
  }

  @Override
  public double quantile(double tail) {
    return law().quantile(tail);
  }
}
