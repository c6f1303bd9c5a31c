package org.tranchery.calibration.skew;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.pricing.BaseLeg;
import org.tranchery.pricing.Legs;

/**
 * Base correlations one quote at a time: a tranche is the base tranche at its detachment, under the
 * correlation sought, less that at its attachment, under the correlation already found.
 *
 * <p>A correlation is indeterminate where the price hardly depends on it: where a {@link #BUMP}
 * moves the price by less than {@link #RESOLUTION} of the engine's precision. These two constants
 * decide only that status, and change no correlation that is found.
 */
final class Bootstrap {
  /** In the {@link CorrelationAngle}: two points of correlation at 0.5. */
  static final double BUMP = 0.02;

  /** Below 1, since the error of a price that hardly moves is far below the engine's bound. */
  static final double RESOLUTION = 0.01;

  private final QuotedTranches quotes;
  private final Legs legs;
  private final PoolLoss engine;
  private final BasePrices prices;
  private final BaseSolver solver;

  /** Finds where a search starts. */
  private final @Nullable Bootstrap rough;

  /** Gaussian base tranches, priced or read from a table. */
  @FunctionalInterface
  interface BasePrices {
    BaseLeg atDetachment(int quote, double angle);
  }

  private record Trial(double angle, BaseLeg leg) {}

  /** On prices, and not on a table. */
  static Bootstrap of(GaussianPricer pricer) {
    GaussianPricer rough = pricer.rough();
    return new Bootstrap(pricer, pricer::atDetachment, rough == null ? null : of(rough));
  }

  Bootstrap(GaussianPricer pricer, BasePrices prices) {
    this(pricer, prices, null);
  }

  private Bootstrap(GaussianPricer pricer, BasePrices prices, @Nullable Bootstrap rough) {
    this.rough = rough;
    quotes = pricer.quotes();
    legs = pricer.legs();
    engine = pricer.engine();
    this.prices = prices;
    solver =
        new BaseSolver(legs, quotes, CorrelationAngle.MIN, engine.precision() * pricer.slack());
  }

  /** The base tranche that ends at a quote's attachment, if its cost at this spread is known. */
  @Nullable BaseLeg atAttachment(int quote, List<BaseCorrelation> found, double runningSpread) {
    int below = quotes.below(quote);
    if (below < 0) {
      return below == QuotedTranches.AT_ZERO ? BaseLeg.ZERO : null;
    }
    return atDetachment(below, found, runningSpread);
  }

  /** A quote with no premium and no correlation fixes its protection, but not its annuity. */
  private @Nullable BaseLeg atDetachment(
      int quote, List<BaseCorrelation> found, double runningSpread) {
    boolean lacksAnnuity =
        Double.isNaN(found.get(quote).rho()) && quotes.quote(quote).runningSpread() == 0;
    return lacksAnnuity && runningSpread > 0 ? null : found.get(quote).leg();
  }

  /** A quoted tranche's upfront at the correlations found; NaN where either end is unknown. */
  double upfront(int quote, List<BaseCorrelation> found, double runningSpread) {
    BaseLeg lower = atAttachment(quote, found, runningSpread);
    BaseLeg upper = atDetachment(quote, found, runningSpread);
    return lower == null || upper == null
        ? Double.NaN
        : legs.upfront(lower, upper, quotes.quote(quote).width(), runningSpread);
  }

  /** From a tranche's upfront, given what was found for the quotes before it. */
  BaseCorrelation fromUpfront(
      int quote, double upfront, List<BaseCorrelation> found, @Nullable BaseCorrelation near) {
    double spread = quotes.quote(quote).runningSpread();
    BaseLeg lower = atAttachment(quote, found, spread);
    if (lower == null) {
      return BaseCorrelation.none(
          switch (quotes.below(quote)) {
            case QuotedTranches.GAP -> BaseCorrelation.Status.GAP;
            case QuotedTranches.OVERLAP -> BaseCorrelation.Status.OVERLAP;
            default -> BaseCorrelation.Status.STOPPED;
          });
    }
    double premium = spread * legs.fullAnnuity();
    return fromCost(
        quote, lower.cost(spread) + (upfront + premium) * quotes.quote(quote).width(), near);
  }

  /** From the base tranche's own cost; {@code near} starts the search where it is ok. */
  BaseCorrelation fromCost(int quote, double cost, @Nullable BaseCorrelation near) {
    double spread = quotes.quote(quote).runningSpread();
    BaseCorrelation start =
        rough != null && legs.costRisesWithLoss(spread) ? rough.fromCost(quote, cost, near) : null;
    List<Trial> trials = new ArrayList<>();
    DoubleUnaryOperator costAt =
        angle -> {
          Trial trial = new Trial(angle, prices.atDetachment(quote, angle));
          trials.add(trial);
          return trial.leg.cost(spread);
        };
    double[] angles =
        solver.solve(costAt, cost, spread, start != null && start.isOk() ? start : near);
    if (angles.length == 0) {
      return withoutRoot(quote, cost);
    }
    BaseCorrelation found = solvedAt(quote, angles[0], cost, trials, start);
    return found.isOk() && angles.length > 1
        ? new BaseCorrelation(
            found.rho(), found.slope(), found.leg(), BaseCorrelation.Status.TWO_ROOTS)
        : found;
  }

  /** The root may be at an end of the range, or the price may not depend on correlation at all. */
  private BaseCorrelation withoutRoot(int quote, double cost) {
    double tolerance = Math.min(engine.precision(), Accuracy.LISTED) * quotes.quote(quote).width();
    double atLowest = cost(quote, CorrelationAngle.MIN);
    if (Math.abs(atLowest - cost) <= tolerance) {
      return solvedAt(quote, CorrelationAngle.MIN);
    }
    double atHighest = cost(quote, CorrelationAngle.MAX);
    if (Math.abs(atLowest - atHighest) <= resolution(quote)) {
      return BaseCorrelation.indeterminate(prices.atDetachment(quote, CorrelationAngle.MIN));
    }
    return Math.abs(atHighest - cost) <= tolerance
        ? solvedAt(quote, CorrelationAngle.MAX)
        : BaseCorrelation.none(BaseCorrelation.Status.NO_ROOT);
  }

  /**
   * The rough search, or a trial within a bump of the root, may already show that the price moves,
   * and save a pricing.
   */
  private BaseCorrelation solvedAt(
      int quote, double angle, double cost, List<Trial> trials, @Nullable BaseCorrelation start) {
    double plain = resolution(quote) / RESOLUTION;
    boolean isSteep =
        start != null
            && start.isOk()
            && Math.abs(CorrelationAngle.of(start.rho()) - angle) <= BUMP
            && -start.slope() * BUMP > plain / RESOLUTION;
    double slope = start != null && isSteep ? start.slope() : Double.NaN;
    for (Trial trial : trials) {
      double change = trial.leg.cost(quotes.quote(quote).runningSpread()) - cost;
      if (Double.isNaN(slope)
          && Math.abs(trial.angle - angle) <= BUMP
          && Math.abs(change) > plain) {
        slope = change / (trial.angle - angle);
      }
    }
    return Double.isNaN(slope)
        ? solvedAt(quote, angle)
        : new BaseCorrelation(
            CorrelationAngle.rho(angle),
            slope,
            legAt(quote, angle, trials),
            BaseCorrelation.Status.OK);
  }

  /**
   * On the line through the last two trials, where they are so near that its error is below any
   * engine's.
   */
  private BaseLeg legAt(int quote, double angle, List<Trial> trials) {
    Trial last = trials.get(trials.size() - 1);
    Trial before = trials.get(Math.max(0, trials.size() - 2));
    double share = (angle - last.angle) / (before.angle - last.angle);
    if (!(Math.abs(share) <= 1
        && Math.abs((angle - last.angle) * (angle - before.angle))
            <= engine.precision() / quotes.sharpness() / 1000)) {
      return prices.atDetachment(quote, angle);
    }
    BaseLeg change = before.leg.minus(last.leg);
    return new BaseLeg(
        last.leg.protection() + share * change.protection(),
        last.leg.lostAnnuity() + share * change.lostAnnuity());
  }

  private BaseCorrelation solvedAt(int quote, double angle) {
    BaseCorrelation found = at(quote, angle, CorrelationAngle.rho(angle));
    return found.isOk() ? found : BaseCorrelation.indeterminate(found.leg());
  }

  /** A given correlation, with whether the price depends on it. */
  BaseCorrelation at(int quote, double angle, double rho) {
    BaseLeg leg = prices.atDetachment(quote, angle);
    double bump = angle < 1 ? BUMP : -BUMP;
    double change = cost(quote, angle + bump) - leg.cost(quotes.quote(quote).runningSpread());
    BaseCorrelation.Status status =
        Math.abs(change) > resolution(quote)
            ? BaseCorrelation.Status.OK
            : BaseCorrelation.Status.INDETERMINATE;
    return new BaseCorrelation(rho, change / bump, leg, status);
  }

  /** The lowest correlation that is not indeterminate, by bisection from one that is not. */
  double lowestDeterminate(int quote, double determinate) {
    double angle = CorrelationAngle.of(determinate);
    for (double stride = angle / 2; stride > 1e-9; stride /= 2) {
      angle -= at(quote, angle - stride, Double.NaN).isOk() ? stride : 0;
    }
    return CorrelationAngle.rho(angle);
  }

  /** A correlation that is known to give this base tranche, unless every correlation does. */
  BaseCorrelation known(int quote, double rho, BaseLeg leg) {
    return Math.abs(cost(quote, CorrelationAngle.MIN) - cost(quote, CorrelationAngle.MAX))
            > resolution(quote)
        ? new BaseCorrelation(rho, Double.NaN, leg, BaseCorrelation.Status.OK)
        : BaseCorrelation.indeterminate(leg);
  }

  private double cost(int quote, double angle) {
    return prices.atDetachment(quote, angle).cost(quotes.quote(quote).runningSpread());
  }

  /** The least change in cost that counts. A base tranche that covers every loss has none. */
  private double resolution(int quote) {
    return engine.canExceed(quotes.quote(quote).detachment())
        ? RESOLUTION * engine.precision() * quotes.quote(quote).width()
        : Double.POSITIVE_INFINITY;
  }
}
