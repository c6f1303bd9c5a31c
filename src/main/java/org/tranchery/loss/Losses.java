package org.tranchery.loss;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Expected losses at one date.
 *
 * @param base E[min(L, K)] for each strike of the {@link Layers}, as a fraction of the pool
 * @param engine what computed them
 * @param standardErrors per unit of each tranche; null unless simulated
 * @param warnings for each tranche, why its figure may miss the promised accuracy
 */
public record Losses(
    double[] base, String engine, double @Nullable [] standardErrors, @Nullable String[] warnings) {

  /** Losses with no numerical error to speak of. */
  static Losses certain(double[] base, String engine, Layers layers) {
    return new Losses(base, engine, null, new String[layers.size()]);
  }

  /** Losses with a warning on each tranche whose estimated error is above the promised one. */
  static Losses checked(
      double[] base, String engine, Layers layers, IntToDoubleFunction error, double promise) {
    Losses losses = certain(base, engine, layers);
    for (int tranche = 0; tranche < layers.size(); tranche++) {
      losses.warnings[tranche] = Accuracy.warning(error.applyAsDouble(tranche), promise);
    }
    return losses;
  }
}
