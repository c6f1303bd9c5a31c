package org.tranchery.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.skew.ImpliedCorrelations;
import org.tranchery.calibration.skew.MarketSkew;
import org.tranchery.calibration.skew.ModelQuotes;
import org.tranchery.calibration.skew.QuotedTranches;
import org.tranchery.check.Refusal;
import org.tranchery.copula.Copula;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.method.Method;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.math.Lagrange;
import org.tranchery.math.Vectors;
import org.tranchery.pricing.LossModel;
import org.tranchery.text.Numerals;
import org.tranchery.text.Warnings;

/**
 * Fits a copula to one market's quotes: rho to the most junior quote at each value of the shape
 * parameter, and the shape to the target. A grid point depends on its shape alone, so the grid can
 * be computed in any order and place.
 */
public final class Calibrator {
  private final Model model;
  private final ModelKind.OfCopula kind;
  private final PoolLoss engine;
  private final MarketSkew skew;
  private final JuniorQuote junior;
  private final Objective objective;

  /** The quotes must have passed {@link #check}; {@code engine} runs the model's method. */
  public Calibrator(
      Model model, ModelKind.OfCopula kind, PoolLoss engine, ImpliedCorrelations implied) {
    this.model = model;
    this.kind = kind;
    this.engine = engine;
    skew = implied.skew();
    junior = new JuniorQuote(skew, engine, kind.sectorRho());
    objective = new Objective(model.target(), implied);
    if (kind.calibratesRho() && Double.isNaN(quotedRho())) {
      junior.requireSensitivity();
    }
    if (kind.gridSize() > 0) {
      objective.requireQuoteFrom(kind.calibratesRho() ? 1 : 0, kind.shapeName());
    }
  }

  /** Refuses what cannot be fitted whatever the prices. */
  public static void check(ModelKind.OfCopula kind, Target target, QuotedTranches quotes) {
    if (kind.gridSize() == 0) {
      return;
    }
    Objective.check(target, quotes);
    if (quotes.size() == 1 && kind.calibratesRho()) {
      String name = kind.shapeName();
      throw new Refusal(
          Refusal.Code.NO_FIT,
          "%s cannot be calibrated: the market's only quote sets rho; give %s a number or add a quote"
              .formatted(name, name),
          quotes.quote(0).source());
    }
  }

  /** The junior quote's own correlation, for the model that the market quotes in; or NaN. */
  private double quotedRho() {
    boolean isMarketsOwnModel =
        kind.family() == CopulaFamily.GAUSSIAN
            && kind.sectorRho() == 0
            && model.method() == model.quoteMethod();
    return isMarketsOwnModel ? junior.gaussianRho() : Double.NaN;
  }

  private double[] juniorRhos(Copula copula, double guess) {
    double quoted = quotedRho();
    return Double.isNaN(quoted) ? junior.rhos(copula, guess) : new double[] {quoted};
  }

  /** The grid points {@code first}, {@code first + stride}, and so on. */
  public List<GridPoint> scan(int first, int stride) {
    List<GridPoint> points = new ArrayList<>();
    if (kind.shape() instanceof ShapeChoice.Search search) {
      for (int index = first; index < search.points(); index += stride) {
        points.add(fitAt(search.at(index)).point());
      }
    }
    return points;
  }

  private Trial fitAt(double shape) {
    return fitAt(shape, List.of());
  }

  /** The cubic in the reciprocal of the shape through the nearest points; NaN with under two. */
  private static double guessRho(double shape, List<GridPoint> grid) {
    List<GridPoint> nearest =
        grid.stream()
            .filter(point -> point.rho() != null)
            .sorted(Comparator.comparingDouble(point -> Math.abs(Math.log(point.shape() / shape))))
            .limit(4)
            .toList();
    if (nearest.size() < 2) {
      return Double.NaN;
    }
    double[] weights = new double[nearest.size()];
    new Lagrange(nearest.stream().mapToDouble(point -> 1 / point.shape()).toArray())
        .weights(1 / shape, weights);
    return Vectors.dot(
        weights,
        nearest.stream().mapToDouble(point -> Objects.requireNonNull(point.rho())).toArray());
  }

  /**
   * Where several correlations reprice the junior quote, the first unless another fits better. The
   * grid only starts the search.
   */
  private Trial fitAt(double shape, List<GridPoint> grid) {
    Copula copula = kind.family().create(shape);
    if (!kind.calibratesRho()) {
      return fitAt(shape, copula, kind.givenRho());
    }
    Trial best =
        new Trial(new GridPoint(shape, null, null, GridPoint.Status.INFEASIBLE_NO_RHO), null, null);
    for (double rho : juniorRhos(copula, guessRho(shape, grid))) {
      Trial trial = fitAt(shape, copula, rho);
      boolean isBetter =
          trial.point().rootMeanError() < best.point().rootMeanError() - engine.precision();
      best = best.point().rho() == null || isBetter ? trial : best;
    }
    return best;
  }

  private Trial fitAt(double shape, Copula copula, @Nullable Double rho) {
    Dependence dependence =
        new Dependence(copula, rho == null ? Double.NaN : rho, kind.sectorRho());
    ModelQuotes values = skew.values(new LossModel.OfCopula(engine, dependence));
    double[] residuals = objective.residuals(values);
    Double mse = Objective.mse(residuals);
    return mse == null
        ? new Trial(
            new GridPoint(shape, rho, null, GridPoint.Status.INFEASIBLE_NO_MODEL_ROOT),
            values,
            null)
        : new Trial(new GridPoint(shape, rho, mse, GridPoint.Status.OK), values, residuals);
  }

  /**
   * From the whole grid, which is empty where the shape is not searched.
   *
   * @param sharpened the same market, solved with this many times the usual accuracy
   */
  public Fit fit(List<GridPoint> grid, DoubleFunction<ImpliedCorrelations> sharpened) {
    return grid.isEmpty() ? withGivenShape() : refine(grid, sharpened);
  }

  private Fit withGivenShape() {
    Double shape = kind.givenShape();
    GridPoint point = fitAt(shape == null ? Double.NaN : shape).point();
    if (point.status() == GridPoint.Status.INFEASIBLE_NO_RHO) {
      throw noFit(junior.whyNoRho(kind.family().create(point.shape())));
    }
    Fit.Status status = kind.calibratesRho() ? Fit.Status.OK : Fit.Status.FIXED;
    String otherRho = otherRho(point);
    String leftOut = point.mse() == null ? null : objective.leftOut();
    return new Fit(
        shape, point.rho(), point.mse(), status, Warnings.join(otherRho, leftOut), otherRho);
  }

  private Fit refine(List<GridPoint> grid, DoubleFunction<ImpliedCorrelations> sharpened) {
    requireFeasible(grid);
    boolean isFlat = isFlat(grid);
    boolean isSimulated =
        model.method() == Method.MONTE_CARLO || model.quoteMethod() == Method.MONTE_CARLO;
    double precision = Math.max(engine.precision(), skew.precision());
    ShapeSearch.Result result =
        ShapeSearch.of(grid, shape -> fitAt(shape, grid).point(), precision);
    boolean isFree = result.bound() == ShapeSearch.Bound.NONE;
    ShapeAccuracy accuracy = new ShapeAccuracy(shape -> fitAt(shape, grid), objective, grid);
    if (isSimulated) {
      // No loss between 0 and 1 has a standard deviation above a half.
      result = accuracy.withPriceError(result, 0.5 / Math.sqrt(model.settings().paths()));
    } else if (isFree && !isFlat && precision >= Accuracy.HOMOGENEOUS) {
      Calibrator sharper =
          new Calibrator(model, kind, engine, sharpened.apply(ShapeCorrection.SHARPNESS));
      result = accuracy.corrected(result, shape -> sharper.fitAt(shape, grid));
    }
    GridPoint best = result.point();
    String name = kind.shapeName();
    String doubts =
        Warnings.join(
            isFlat
                ? "every " + name + " fits the quotes equally well, so its value is arbitrary"
                : null,
            result.bound() == ShapeSearch.Bound.FEASIBILITY
                ? name + " is at the edge of the values that are feasible"
                : null,
            otherRho(best));
    String uncertain =
        (isFree || isSimulated) && !isFlat
            ? ShapeAccuracy.warning(name, result.uncertainty(), isSimulated)
            : null;
    return new Fit(
        best.shape(),
        best.rho(),
        best.mse(),
        isFree ? Fit.Status.OK : Fit.Status.AT_BOUND,
        Warnings.join(doubts, uncertain, objective.leftOut()),
        Warnings.join(
            doubts,
            isSimulated ? uncertain : null,
            objective.ignoresInformation() ? objective.leftOut() : null));
  }

  private void requireFeasible(List<GridPoint> grid) {
    if (grid.stream().anyMatch(point -> point.mse() != null)) {
      return;
    }
    double highest = grid.get(grid.size() - 1).shape();
    String cause =
        grid.stream().allMatch(point -> point.status() == GridPoint.Status.INFEASIBLE_NO_RHO)
            ? "at %s %s, %s"
                .formatted(
                    kind.shapeName(),
                    Numerals.number(highest, 7),
                    junior.whyNoRho(kind.family().create(highest)))
            : "wherever rho can be solved, the model has no "
                + model.target().label()
                + " for some quote that has one in the market; try the target tranche_price";
    throw noFit("no " + kind.shapeName() + " of the grid is feasible: " + cause);
  }

  /** Whether the error is the same at all feasible points, within the engine's precision. */
  private boolean isFlat(List<GridPoint> grid) {
    DoubleSummaryStatistics errors =
        grid.stream()
            .mapToDouble(GridPoint::rootMeanError)
            .filter(Double::isFinite)
            .summaryStatistics();
    double tolerance =
        Math.min(engine.precision(), Accuracy.LISTED) * skew.quotes().baseTranches().narrowest();
    return errors.getCount() > 1 && errors.getMax() - errors.getMin() <= tolerance;
  }

  /** Names a second correlation that reprices the junior quote. */
  private @Nullable String otherRho(GridPoint point) {
    if (!kind.calibratesRho() || junior.isMonotone()) {
      return null;
    }
    return Arrays.stream(juniorRhos(kind.family().create(point.shape()), Double.NaN))
        .filter(rho -> !Objects.equals(point.rho(), rho))
        .mapToObj(rho -> "rho " + Numerals.number(rho, 6) + " reprices the most junior quote too")
        .findFirst()
        .orElse(null);
  }

  private Refusal noFit(String message) {
    return new Refusal(Refusal.Code.NO_FIT, message, skew.quotes().quote(0).source());
  }
}
