package org.tranchery.calibration.skew;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.method.PoolLoss;

/** The Gaussian losses from which a {@link ConcaveCurve} is drawn at each date. */
final class CurveSamples {
  private final List<BaseCorrelationCurve.Knot> points;
  private final double[] knots;
  private final BaseTranches strikesRead;

  /** By knot above zero, then by date. */
  private final List<List<BaseLosses>> atKnots = new ArrayList<>();

  /** By interval, then by date; none where the tranches end on knots. */
  private final List<List<BaseLosses>> betweenKnots = new ArrayList<>();

  /**
   * The last of the points is the pool's largest loss. Unless it {@code fillsIn}, only the knots
   * are sampled.
   */
  CurveSamples(
      PoolLoss engine,
      List<BaseCorrelationCurve.Knot> points,
      double[] times,
      BaseTranches baseTranches,
      boolean fillsIn) {
    this.points = points;
    knots =
        DoubleStream.concat(
                DoubleStream.of(0), points.stream().mapToDouble(BaseCorrelationCurve.Knot::strike))
            .toArray();
    strikesRead = baseTranches.withStrikes(ConcaveCurve.strikesRead(knots));
    boolean hasStrikeBetweenKnots =
        fillsIn && Arrays.stream(baseTranches.strikes()).anyMatch(this::isBetweenKnots);
    for (int k = 0; k < points.size(); k++) {
      BaseCorrelationCurve.Knot point = points.get(k);
      atKnots.add(
          engine.expectedLosses(Dependence.gaussian(point.rho()), times, point.baseTranches()));
      if (hasStrikeBetweenKnots) {
        betweenKnots.add(
            engine.expectedLosses(Dependence.gaussian(shapeRho(k)), times, strikesRead));
      }
    }
  }

  private boolean isBetweenKnots(double strike) {
    return strike < knots[knots.length - 1] && Arrays.binarySearch(knots, strike) < 0;
  }

  /** Whether a strike's base tranche was priced as a knot's. */
  boolean hasKnot(double strike) {
    return knotAt(strike) >= 0;
  }

  /** 0 where it was not. */
  double writeDown(int date, double strike) {
    int k = knotAt(strike);
    return k < 0 ? 0 : atKnots.get(k).get(date).writeDown()[0];
  }

  private int knotAt(double strike) {
    int k = strike == 1 ? points.size() : Arrays.binarySearch(knots, 1, points.size(), strike);
    return k < 0 ? -1 : k - 1;
  }

  double shapeRho(int interval) {
    return (points.get(Math.max(interval - 1, 0)).rho() + points.get(interval).rho()) / 2;
  }

  ConcaveCurve curve(int date) {
    double[] values = new double[knots.length];
    Arrays.setAll(values, k -> k == 0 ? 0 : atKnots.get(k - 1).get(date).base()[0]);
    List<DoubleUnaryOperator> curves = new ArrayList<>();
    for (List<BaseLosses> gaussian : betweenKnots) {
      double[] base = gaussian.get(date).base();
      curves.add(strike -> strike == 0 ? 0 : base[strikesRead.indexOf(strike)]);
    }
    return new ConcaveCurve(knots, values, curves);
  }

  String engine(int date) {
    return atKnots.get(0).get(date).engine();
  }

  /**
   * The engine's errors at the two ends of a tranche, each the largest among its nearest samples.
   */
  double error(int date, int tranche, double from, double to) {
    double atKnot = 0;
    double between = 0;
    for (int k = 0; k < points.size() && knots[k] < to; k++) {
      if (borders(k, from)) {
        atKnot = Math.max(atKnot, atKnots.get(k).get(date).errors()[0]);
      }
      if (!betweenKnots.isEmpty() && knots[k + 1] > from) {
        between = Math.max(between, betweenKnots.get(k).get(date).errors()[tranche]);
      }
    }
    return 2 * (atKnot + between);
  }

  /** Whether the knot at the top of an interval shapes the curve above a strike. */
  private boolean borders(int interval, double strike) {
    return interval + 2 >= knots.length || knots[interval + 2] > strike;
  }

  /** The engine's first warning on the knots and intervals that a tranche depends on. */
  @Nullable String accuracy(int date, int tranche, double from, double to) {
    String warning = null;
    for (int k = 0; k < points.size() && knots[k] < to; k++) {
      if (warning == null && borders(k, from)) {
        warning = atKnots.get(k).get(date).warnings()[0];
      }
      if (warning == null && !betweenKnots.isEmpty() && knots[k + 1] > from) {
        warning = betweenKnots.get(k).get(date).warnings()[tranche];
      }
    }
    return warning;
  }
}
