package org.tranchery.job;

import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Pool;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Term;
import org.tranchery.loss.method.Method;
import org.tranchery.portfolio.Portfolio;

/**
 * A task's core time from its sizes. It only balances executors, so a factor of a few is good
 * enough, and no result depends on it. A pricing is one loss calculation at one date; its seconds
 * are round figures of the order that {@code bench/run} shows.
 */
final class TaskCost {
  private static final double SECONDS_PER_TASK = 1e-4;

  /** The secant steps that solve for rho, and one pricing of all quotes. */
  private static final int PRICINGS_PER_SHAPE = 4;

  /** The nodes of the Gaussian table, and the secant steps of five base correlations. */
  private static final int PRICINGS_PER_SKEW = 80;

  private static final int PRICINGS_PER_RISK = 8;

  /** The shapes that are tried after the grid. */
  private static final int REFINEMENT_POINTS = 8;

  /** The dates of continuous legs before any doubling. */
  private static final int CONTINUOUS_DATES = 43;

  /** The dates of a five-year deal on standard curves, before any doubling. */
  private static final int ISDA_DATES = 22;

  /** About as many dates as a long schedule keeps while quotes are fitted. */
  private static final int THINNED_DATES = 60;

  /** Each slice reads and groups the pool again, in a Spark stage of its own. */
  private static final double SPLIT_SECONDS = 1;

  private TaskCost() {}

  static double ofSkew(Portfolio portfolio, Model model) {
    return quoteDates(portfolio)
        * PRICINGS_PER_SKEW
        * pricing(portfolio.deal().pool(), model, model.quoteMethod(), 1);
  }

  /** Without its fit. */
  static double ofPricing(Portfolio portfolio, Model model, boolean hasRisk) {
    Pool pool = portfolio.deal().pool();
    double nodes = relativeNodes(pool, model.kind());
    double perDate = hasRisk ? PRICINGS_PER_RISK * pricing(pool, model, Method.AUTO, nodes) : 0;
    int references = 0;
    for (Method method : model.priceWith()) {
      perDate += pricing(pool, model, method, nodes);
      references += method.isExact() ? 0 : 1;
    }
    return SECONDS_PER_TASK
        + dates(portfolio.deal().term()) * perDate
        + references * pricing(pool, model, Method.AUTO, nodes);
  }

  static double ofFit(Portfolio portfolio, Model model) {
    Pool pool = portfolio.deal().pool();
    int grid = model.kind().gridSize();
    double shapes = grid > 0 ? grid + REFINEMENT_POINTS : 1;
    return quoteDates(portfolio)
        * shapes
        * PRICINGS_PER_SHAPE
        * pricing(pool, model, model.method(), relativeNodes(pool, model.kind()));
  }

  /** The dates of pricings that take so many seconds; 0 if they are better left in one piece. */
  static int datesToSplit(Portfolio portfolio, double seconds) {
    int dates = (int) dates(portfolio.deal().term());
    return seconds > SPLIT_SECONDS && dates > 1 ? dates : 0;
  }

  private static double quoteDates(Portfolio portfolio) {
    return portfolio.market().quotes().isEmpty()
        ? 0
        : Math.min(dates(portfolio.deal().term()), THINNED_DATES);
  }

  private static double dates(@Nullable Term term) {
    if (term == null) {
      return 1;
    }
    if (!(term instanceof RegularTerm regular)) {
      return ISDA_DATES;
    }
    return regular.paymentsPerYear() == 0
        ? CONTINUOUS_DATES
        : Math.ceil(regular.horizonYears() * regular.paymentsPerYear());
  }

  /**
   * The factor nodes, relative to one normal factor. Quadrature multiplies them with each factor;
   * past three factors a sample of fixed size takes its place.
   */
  private static double relativeNodes(Pool pool, ModelKind kind) {
    int factors =
        kind.usesOwnLoadings() && pool instanceof ListedPool listed ? listed.factors() : 1;
    return factors > 3 ? 500 : kind.relativeCost() * Math.pow(17, Math.max(0, factors - 1));
  }

  private static double pricing(Pool pool, Model model, Method method, double nodes) {
    double names = pool instanceof ListedPool listed ? listed.size() : 1;
    if (method == Method.MONTE_CARLO) {
      return model.settings().paths() * (3e-7 + 5e-9 * names);
    }
    if (pool instanceof HomogeneousPool) {
      boolean isSeries =
          method == Method.NORMAL || method == Method.HERMITE || method == Method.SADDLEPOINT;
      return nodes * (isSeries ? 1e-4 : 1.5e-6);
    }
    double recursion = 3e-7 * Math.pow(names, 1.5);
    return switch (method) {
      case EXACT -> nodes * recursion;
      case SADDLEPOINT -> nodes * 1e-5 * names;
      default -> 5e-7 * names + nodes * Math.min(recursion, 0.02);
    };
  }
}
