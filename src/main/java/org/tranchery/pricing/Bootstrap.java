package org.tranchery.pricing;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tranchery.loss.Accuracy;

/**
 * Base correlations one quote at a time: a tranche is the base tranche at its detachment, under the
 * correlation sought, less that at its attachment, under the correlation already found.
 */
final class Bootstrap {
  /** A correlation is determined if this step in its angle moves the price... */
  static final double TELLING_STEP = 0.02;

  /** ...by this share of the engine's noise. A price that barely moves has far less noise. */
  static final double TELLING_SHARE = 0.01;

  private final QuoteLadder ladder;
  private final Legs legs;
  private final Gaussian gaussian;
  private final double noise;
  private final DoublePredicate canExceed;
  private final BaseSearch search;

  /** Gaussian base tranches. */
  @FunctionalInterface
  interface Gaussian {
    BaseLeg atDetachment(int quote, double angle);
  }

  private record Trial(double angle, double cost) {}

  Bootstrap(
      QuoteLadder ladder, Legs legs, Gaussian gaussian, double noise, DoublePredicate canExceed) {
    this.canExceed = canExceed;
    this.ladder = ladder;
    this.legs = legs;
    this.gaussian = gaussian;
    this.noise = noise;
    search = new BaseSearch(legs, Angle.MIN, noise);
  }

  /** The base tranche that a quote stands on, if its cost at this spread is known. */
  @Nullable BaseLeg footing(int quote, Implied[] found, double runningSpread) {
    int below = ladder.below(quote);
    if (below < 0) {
      return below == QuoteLadder.GROUND ? BaseLeg.ZERO : null;
    }
    return leg(below, found, runningSpread);
  }

  /** A quote with no premium and no correlation fixes its protection, but not its annuity. */
  @Nullable BaseLeg leg(int quote, Implied[] found, double runningSpread) {
    boolean lacksAnnuity =
        Double.isNaN(found[quote].rho()) && ladder.quote(quote).runningSpread() == 0;
    return lacksAnnuity && runningSpread > 0 ? null : found[quote].leg();
  }

  /** From a tranche's upfront, given what was found for the quotes before it. */
  Implied fromUpfront(int quote, double upfront, Implied[] found, Implied near) {
    double spread = ladder.quote(quote).runningSpread();
    BaseLeg footing = footing(quote, found, spread);
    if (footing == null) {
      return Implied.none(
          switch (ladder.below(quote)) {
            case QuoteLadder.GAP -> Implied.Status.GAP;
            case QuoteLadder.OVERLAP -> Implied.Status.OVERLAP;
            default -> Implied.Status.STOPPED;
          });
    }
    double premium = spread * legs.fullAnnuity();
    return fromCost(
        quote, footing.cost(spread) + (upfront + premium) * ladder.quote(quote).width(), near);
  }

  /** From the base tranche's own cost; {@code near} starts the search where it is ok. */
  Implied fromCost(int quote, double cost, Implied near) {
    List<Trial> trials = new ArrayList<>();
    DoubleUnaryOperator costAt =
        angle -> {
          Trial trial = new Trial(angle, cost(quote, angle));
          trials.add(trial);
          return trial.cost;
        };
    BaseSearch.Found root = search.solve(costAt, cost, ladder.quote(quote).runningSpread(), near);
    if (Double.isNaN(root.angle())) {
      return withoutRoot(quote, cost);
    }
    Implied found = solvedAt(quote, root.angle(), cost, trials);
    return found.isOk() && root.isOneOfSeveral()
        ? new Implied(found.rho(), found.slope(), found.leg(), Implied.Status.TWO_ROOTS)
        : found;
  }

  /** The price may be within noise of an end of the range, or not depend on correlation at all. */
  private Implied withoutRoot(int quote, double cost) {
    double tolerance = Math.min(noise, Accuracy.LISTED) * ladder.quote(quote).width();
    double atLowest = cost(quote, Angle.MIN);
    if (Math.abs(atLowest - cost) <= tolerance) {
      return solvedAt(quote, Angle.MIN);
    }
    double atHighest = cost(quote, Angle.MAX);
    if (Math.abs(atLowest - atHighest) <= resolution(quote)) {
      return Implied.indeterminate(gaussian.atDetachment(quote, Angle.MIN));
    }
    return Math.abs(atHighest - cost) <= tolerance
        ? solvedAt(quote, Angle.MAX)
        : Implied.none(Implied.Status.NO_ROOT);
  }

  /** A trial within the telling step may already show that the price moves, and save a pricing. */
  private Implied solvedAt(int quote, double angle, double cost, List<Trial> trials) {
    for (Trial trial : trials) {
      double step = trial.angle - angle;
      double change = trial.cost - cost;
      if (Math.abs(step) <= TELLING_STEP && Math.abs(change) > resolution(quote) / TELLING_SHARE) {
        BaseLeg leg = gaussian.atDetachment(quote, angle);
        return new Implied(Angle.rho(angle), change / step, leg, Implied.Status.OK);
      }
    }
    return solvedAt(quote, angle);
  }

  private Implied solvedAt(int quote, double angle) {
    Implied found = at(quote, angle, Angle.rho(angle));
    return found.isOk() ? found : Implied.indeterminate(found.leg());
  }

  /** A given correlation, with whether the price depends on it. */
  Implied at(int quote, double angle, double rho) {
    BaseLeg leg = gaussian.atDetachment(quote, angle);
    double change =
        cost(quote, angle + step(angle)) - leg.cost(ladder.quote(quote).runningSpread());
    boolean isTelling = Math.abs(change) > resolution(quote);
    return new Implied(
        rho,
        change / step(angle),
        leg,
        isTelling ? Implied.Status.OK : Implied.Status.INDETERMINATE);
  }

  private static double step(double angle) {
    return angle < 1 ? TELLING_STEP : -TELLING_STEP;
  }

  /** The lowest correlation that the price determines, by bisection from one that it does. */
  double lowestTelling(int quote, double telling) {
    double angle = Angle.of(telling);
    for (double stride = angle / 2; stride > 1e-9; stride /= 2) {
      angle -= at(quote, angle - stride, Double.NaN).isOk() ? stride : 0;
    }
    return Angle.rho(angle);
  }

  /** A correlation that is known to give this base tranche, unless every correlation does. */
  Implied known(int quote, double rho, BaseLeg leg) {
    return Math.abs(cost(quote, Angle.MIN) - cost(quote, Angle.MAX)) > resolution(quote)
        ? new Implied(rho, Double.NaN, leg, Implied.Status.OK)
        : Implied.indeterminate(leg);
  }

  private double cost(int quote, double angle) {
    return gaussian.atDetachment(quote, angle).cost(ladder.quote(quote).runningSpread());
  }

  /** A base tranche that covers every loss moves only by the noise of a simulation. */
  private double resolution(int quote) {
    return canExceed.test(ladder.quote(quote).detachment())
        ? TELLING_SHARE * noise * ladder.quote(quote).width()
        : Double.POSITIVE_INFINITY;
  }
}
