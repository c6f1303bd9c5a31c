package org.tranchery.job;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Term;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.method.Method;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.portfolio.QuotedMaturity;

/**
 * A task's core time from its sizes. It balances executors and warns of long work, so a factor of a
 * few is good enough, and no result depends on it. A pricing is one loss calculation at one date.
 * The seconds are round figures from thread times of synthetic pools of 50 to 60,000 loans, with
 * five tranches from 0-3% up, on a first-generation EPYC core. A recent one takes a third as long.
 */
final class TaskCost {
  private static final double SECONDS_PER_TASK = 1e-4;

  /** The secant steps that solve for rho, and the pricing of all quotes. */
  private static final int PRICINGS_PER_SHAPE = 6;

  /** The nodes of the Gaussian table, and the secant steps of five base correlations. */
  private static final int PRICINGS_PER_SKEW = 80;

  /** It holds for sampled factors too: on the book ten-factors-risk, risk took 5 pricings. */
  private static final int PRICINGS_PER_RISK = 6;

  /** The Fourier engine's deltas try four versions of each obligor, and two other correlations. */
  private static final int PRICINGS_PER_FOURIER_RISK = 15;

  /** A skew prices each of its points apart, though on one strike each. */
  private static final int PRICINGS_PER_CURVE = 4;

  /** The dates at which an approximation is compared with the exact method. */
  private static final int REFERENCE_DATES = 3;

  /** A saving that is worth naming, being more than the error of these estimates. */
  private static final double MUCH_FASTER = 3;

  /** The shapes that are tried after the grid. */
  private static final int REFINEMENT_POINTS = 8;

  /** The dates of continuous legs, which are always doubled once: 43, and twice as many. */
  private static final int CONTINUOUS_DATES = 129;

  /** About as many dates as a long schedule keeps while quotes are fitted. */
  private static final int THINNED_DATES = 60;

  /**
   * Each slice reads and groups the pool again, in a Spark stage of its own. On the book
   * monthly-tape, estimated at 2 s, that doubled the work and saved no time.
   */
  private static final double SPLIT_SECONDS = 3;

  private TaskCost() {}

  static double ofSkew(Portfolio portfolio, Model model) {
    PricingCost gaussian =
        new PricingCost(
            portfolio.deal(), model, ModelKind.OfCopula.withDefaults(CopulaFamily.GAUSSIAN));
    return PRICINGS_PER_SKEW * gaussian.seconds(model.quoteMethod(), quoteDates(portfolio));
  }

  /** Without its fit. */
  static double ofPricing(Portfolio portfolio, Model model, boolean hasRisk) {
    PricingCost cost = new PricingCost(portfolio.deal(), model, model.kind());
    double dates = dates(portfolio.deal().term());
    double seconds = 0;
    for (Method method : model.priceWith()) {
      seconds += cost.seconds(method, dates);
      seconds += method.isExact() ? 0 : cost.ofReference(Math.min(dates, REFERENCE_DATES));
    }
    if (hasRisk) {
      Method method = model.method() == Method.LHP ? Method.LHP : Method.AUTO;
      seconds +=
          (cost.isFourier(method) ? PRICINGS_PER_FOURIER_RISK : PRICINGS_PER_RISK)
              * cost.seconds(method, dates);
    }
    return SECONDS_PER_TASK
        + seconds * (model.kind() instanceof ModelKind.Curve ? PRICINGS_PER_CURVE : 1);
  }

  static double ofFit(Portfolio portfolio, Model model) {
    int grid = model.kind().gridSize();
    double shapes = grid > 0 ? grid + REFINEMENT_POINTS : 1;
    return shapes
        * PRICINGS_PER_SHAPE
        * new PricingCost(portfolio.deal(), model, model.kind())
            .seconds(model.method(), quoteDates(portfolio));
  }

  /** The changes to the job that would each make this work much faster, as part of a sentence. */
  static String cheaperWays(Portfolio portfolio, Model model, boolean hasRisk) {
    List<Portfolio> quoted =
        SharedFits.maturities(portfolio, model).stream().map(QuotedMaturity::portfolio).toList();
    ToDoubleFunction<Model> fits =
        other -> quoted.stream().mapToDouble(own -> ofSkew(own, other) + ofFit(own, other)).sum();
    double fit = fits.applyAsDouble(model);
    double now = fit + ofPricing(portfolio, model, hasRisk);
    StringJoiner ways =
        new StringJoiner(", and ").setEmptyValue("no other method would be much faster");
    PricingCost cost = new PricingCost(portfolio.deal(), model, model.kind());
    // The most accurate first.
    for (Method method : List.of(Method.AUTO, Method.HERMITE, Method.MONTE_CARLO, Method.LHP)) {
      Model other =
          new Model(
              model.name(),
              model.kind(),
              method,
              List.of(method),
              method,
              model.target(),
              MethodSettings.DEFAULTS,
              model.recovery());
      String change =
          "the method "
              + method.label()
              + (method.isExact() ? "" : " (an approximation)")
              + (method == Method.MONTE_CARLO ? " on its default paths" : "");
      if (cost.allows(method)
          && addWay(
              ways,
              change,
              now / (fits.applyAsDouble(other) + ofPricing(portfolio, other, hasRisk)))) {
        break;
      }
    }
    addWay(ways, "leaving out risk", now / (fit + ofPricing(portfolio, model, false)));
    if (model.kind().gridSize() > 0) {
      double search = quoted.stream().mapToDouble(own -> ofFit(own, model)).sum();
      addWay(
          ways,
          "giving nu a number",
          now / (now - search + search / (model.kind().gridSize() + REFINEMENT_POINTS)));
    }
    return ways.toString();
  }

  private static boolean addWay(StringJoiner ways, String change, double speedup) {
    if (speedup >= MUCH_FASTER) {
      long rounded = new BigDecimal(speedup).round(new MathContext(1)).longValue();
      ways.add(change + " would be about " + rounded + " times as fast");
    }
    return speedup >= MUCH_FASTER;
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
      return Math.max(1, Math.ceil(4 * term.horizonYears())); // ISDA legs need about one a quarter.
    }
    return regular.paymentsPerYear() == 0
        ? CONTINUOUS_DATES
        : Math.ceil(regular.horizonYears() * regular.paymentsPerYear());
  }
}
