package org.tranchery.pricing;

import org.jspecify.annotations.Nullable;
import org.tranchery.deal.Tranche;
import org.tranchery.text.Warnings;

/**
 * A priced tranche, per unit of its notional.
 *
 * @param errorEstimate of the expected loss, against the exact one for the same model and pool
 * @param annuity null for one period
 * @param runOff null for one period, and where nothing is outstanding
 */
public record TrancheValue(
    Tranche tranche,
    String engine,
    double expectedLoss,
    @Nullable Double standardError,
    double errorEstimate,
    double protectionLeg,
    @Nullable Double annuity,
    @Nullable TrancheRunOff runOff,
    @Nullable String warning) {

  /** Of a tranche with nothing outstanding. */
  public static TrancheValue ofNothing(Tranche tranche, String engine, String why) {
    return new TrancheValue(tranche, engine, 0, null, 0, 0, 0.0, null, why);
  }

  /** The same figures, under the tranche's original strikes. */
  public TrancheValue of(Tranche original) {
    return new TrancheValue(
        original,
        engine,
        expectedLoss,
        standardError,
        errorEstimate,
        protectionLeg,
        annuity,
        runOff,
        warning);
  }

  public double upfront() {
    return annuity == null ? protectionLeg : protectionLeg - tranche.runningSpread() * annuity;
  }

  public double price() {
    return 1 - upfront();
  }

  /** Null where no premium is ever paid. */
  public @Nullable Double fairSpread() {
    return annuity == null || annuity < 1e-12 ? null : protectionLeg / annuity;
  }

  TrancheValue withErrorEstimate(double estimate) {
    return new TrancheValue(
        tranche,
        engine,
        expectedLoss,
        standardError,
        estimate,
        protectionLeg,
        annuity,
        runOff,
        warning);
  }

  public TrancheValue withWarning(@Nullable String another) {
    return new TrancheValue(
        tranche,
        engine,
        expectedLoss,
        standardError,
        errorEstimate,
        protectionLeg,
        annuity,
        runOff,
        Warnings.join(warning, another));
  }
}
