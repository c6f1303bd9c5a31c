package org.tranchery.pricing;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tranchery.loss.Accuracy;
import org.tranchery.math.MonotoneRoot;

/**
 * Base correlations one quote at a time: a tranche is the base tranche at its detachment, under the
 * correlation sought, less that at its attachment, under the correlation already found.
 */
final class Bootstrap {
  /** A correlation is determined if this step in its angle moves the price by more than noise. */
  static final double TELLING_STEP = 0.02;

  private final QuoteLadder ladder;
  private final Legs legs;
  private final Gaussian gaussian;
  private final double noise;
  private final MonotoneRoot search;

  /** Gaussian base tranches. */
  @FunctionalInterface
  interface Gaussian {
    BaseLeg atDetachment(int quote, double angle);
  }

  Bootstrap(QuoteLadder ladder, Legs legs, Gaussian gaussian, double noise) {
    this.ladder = ladder;
    this.legs = legs;
    this.gaussian = gaussian;
    this.noise = noise;
    search = Angle.search(Angle.MIN, noise);
  }

  /** The base tranche that a quote stands on; null where it is not known. */
  @Nullable BaseLeg footing(int quote, Implied[] found) {
    int below = ladder.below(quote);
    return below == QuoteLadder.GROUND ? BaseLeg.ZERO : below < 0 ? null : found[below].leg();
  }

  /** From a tranche's upfront, given what was found for the quotes before it. */
  Implied fromUpfront(int quote, double upfront, Implied[] found, Implied near) {
    BaseLeg footing = footing(quote, found);
    if (footing == null) {
      return Implied.none(
          switch (ladder.below(quote)) {
            case QuoteLadder.GAP -> Implied.Status.GAP;
            case QuoteLadder.OVERLAP -> Implied.Status.OVERLAP;
            default -> Implied.Status.STOPPED;
          });
    }
    double spread = ladder.quote(quote).runningSpread();
    double premium = spread * legs.fullAnnuity();
    return fromCost(
        quote, footing.cost(spread) + (upfront + premium) * ladder.quote(quote).width(), near);
  }

  /** From the base tranche's own cost; {@code near} starts the search where it is ok. */
  Implied fromCost(int quote, double cost, Implied near) {
    double spread = ladder.quote(quote).runningSpread();
    double guess = near.isOk() ? Angle.of(near.rho()) : 0.5;
    double slope = near.isOk() ? near.slope() : -0.5 * Math.abs(cost) - 1e-12;
    double angle =
        search.solve(a -> gaussian.atDetachment(quote, a).cost(spread) - cost, guess, slope);
    if (Double.isNaN(angle)) {
      return withoutRoot(quote, cost);
    }
    Implied found = at(quote, angle, Angle.rho(angle));
    return found.isOk() ? found : new Implied(Double.NaN, Double.NaN, found.leg(), found.status());
  }

  /** The price may be within noise of an end of the range, or not depend on correlation at all. */
  private Implied withoutRoot(int quote, double cost) {
    double spread = ladder.quote(quote).runningSpread();
    Implied lowest = at(quote, Angle.MIN, Angle.rho(Angle.MIN));
    double atLowest = Objects.requireNonNull(lowest.leg()).cost(spread);
    if (Math.abs(atLowest - cost) <= resolution(quote) && lowest.isOk()) {
      return lowest;
    }
    double atHighest = gaussian.atDetachment(quote, Angle.MAX).cost(spread);
    if (Math.min(Math.abs(atLowest - cost), Math.abs(atLowest - atHighest)) <= resolution(quote)) {
      return new Implied(Double.NaN, Double.NaN, lowest.leg(), Implied.Status.INDETERMINATE);
    }
    return Math.abs(atHighest - cost) <= resolution(quote)
        ? at(quote, Angle.MAX, Angle.rho(Angle.MAX))
        : Implied.none(Implied.Status.NO_ROOT);
  }

  /** A given correlation, with whether the price depends on it. */
  Implied at(int quote, double angle, double rho) {
    double spread = ladder.quote(quote).runningSpread();
    BaseLeg leg = gaussian.atDetachment(quote, angle);
    double step = angle < 1 ? TELLING_STEP : -TELLING_STEP;
    double change = gaussian.atDetachment(quote, angle + step).cost(spread) - leg.cost(spread);
    boolean isTelling = -change * Math.signum(step) > resolution(quote);
    return new Implied(
        rho, change / step, leg, isTelling ? Implied.Status.OK : Implied.Status.INDETERMINATE);
  }

  private double resolution(int quote) {
    return Math.min(noise, Accuracy.LISTED) * ladder.quote(quote).width();
  }
}
