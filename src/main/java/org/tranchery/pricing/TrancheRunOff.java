package org.tranchery.pricing;

import org.tranchery.math.Elementary;

/**
 * What a tranche expects to have lost, and to have left, at each date of its legs.
 *
 * @param life the share that is left, integrated to the horizon, in years
 */
public record TrancheRunOff(double[] times, double[] losses, double[] outstanding, double life) {

  /** From its expected loss and its expected write-down from the top. */
  static TrancheRunOff of(Legs legs, double[] losses, double[] writeDowns) {
    double[] times = legs.times();
    double[] outstanding = new double[times.length];
    double life = times[times.length - 1];
    for (int date = 0; date < times.length; date++) {
      double gone = losses[date] + writeDowns[date];
      outstanding[date] = Elementary.clamp(1 - gone, 0, 1);
      life -= legs.lifeWeights()[date] * gone;
    }
    return new TrancheRunOff(times, losses, outstanding, Math.max(0, life));
  }
}
