package org.tranchery.risk;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tranchery.loss.ObligorGroups;
import org.tranchery.loss.PoolPaths;
import org.tranchery.market.CreditCurve;
import org.tranchery.math.Lagrange;
import org.tranchery.math.Vectors;
import org.tranchery.pricing.Legs;

/**
 * A few times that stand for a long schedule, as in the rule of Clenshaw and Curtis. They are
 * Chebyshev points in the pool's mean loss, which takes up the kinks of the credit curves. Each
 * date's weights are handed to them by their Lagrange polynomials. The last is the horizon.
 */
final class ChebyshevDates {
  /** As a share of the first date. Only certain defaults have happened by then. */
  private static final double JUST_AFTER_TODAY = 1e-3;

  /** So that the mean loss still rises where no name can default. */
  private static final double SHARE_OF_TIME = 0.01;

  /** Half of the 0.2% that a delta is held to. */
  private static final double CURVE_TOLERANCE = 1e-3;

  private final PoolPaths losses;
  private final double[] times;

  ChebyshevDates(int count, double[] dates, PoolPaths losses) {
    this.losses = losses;
    int last = dates.length;
    double[] all =
        DoubleStream.concat(DoubleStream.of(dates[0] * JUST_AFTER_TODAY), Arrays.stream(dates))
            .toArray();
    double[] means = means(all);
    times = new double[count];
    times[count - 1] = all[last];
    for (int i = 0, after = 1; i + 1 < count; i++) {
      double share = (1 - Math.cos(Math.PI * (i + 1) / count)) / 2;
      double wanted = means[0] + share * (means[last] - means[0]);
      while (after < last && means[after] < wanted) {
        after++;
      }
      double back = (means[after] - wanted) / (means[after] - means[after - 1]);
      times[i] = all[after] - back * (all[after] - all[after - 1]);
    }
  }

  /** As shares of the last, which is at the horizon. */
  private double[] means(double[] at) {
    List<PoolPaths.Extent> extents = losses.extents(at);
    int last = at.length - 1;
    double atHorizon = Math.max(extents.get(last).mean(), Double.MIN_NORMAL);
    double[] means = new double[at.length];
    Arrays.setAll(means, i -> extents.get(i).mean() / atHorizon + SHARE_OF_TIME * at[i] / at[last]);
    return means;
  }

  /**
   * A schedule's weights, on the horizon and some other times. Derivatives start from zero, so they
   * are interpolated per unit of the mean loss; those in the spreads, which add hazard in
   * proportion to time, per unit of time.
   */
  DateWeights weights(DateWeights schedule, IntPredicate isUsed) {
    double[] dates = schedule.legs().times();
    double[] atDates = means(dates);
    double[] atTimes = means(times);
    int[] used =
        IntStream.range(0, times.length)
            .filter(i -> isUsed.test(i) || i == times.length - 1)
            .toArray();
    Lagrange basis = new Lagrange(Vectors.select(atTimes, used));
    double[][] shares = new double[times.length][dates.length];
    double[][] perTime = new double[times.length][dates.length];
    double[][] perMean = new double[times.length][dates.length];
    double[] ofDate = new double[used.length];
    for (int date = 0; date < dates.length; date++) {
      basis.weights(atDates[date], ofDate);
      for (int i = 0; i < used.length; i++) {
        shares[used[i]][date] = ofDate[i];
        perMean[used[i]][date] = ofDate[i] * atDates[date] / atTimes[used[i]];
        perTime[used[i]][date] = ofDate[i] * dates[date] / times[used[i]];
      }
    }
    return new DateWeights(
        handOver(schedule.legs(), perMean),
        handOver(schedule.perRate(), perMean),
        handOver(schedule.legs(), perTime),
        handOver(schedule.legs(), shares));
  }

  /**
   * Whether the weights integrate every default probability as the schedule does. A name whose
   * hazard jumps apart from the others' has a kink that all rules might miss alike, and one that
   * cannot default at first has a step in its cs01.
   */
  boolean followsEveryCurve(Legs schedule, Legs handedOver) {
    ObligorGroups groups = losses.groups();
    return IntStream.range(0, groups.size())
        .mapToObj(groups::curve)
        .filter(curve -> curve.knots().length > 0)
        .allMatch(
            curve -> {
              double expected = integral(curve, schedule);
              return curve.cumulativeHazard(schedule.times()[0]) > 0
                  && Math.abs(integral(curve, handedOver) - expected) <= CURVE_TOLERANCE * expected;
            });
  }

  private static double integral(CreditCurve curve, Legs legs) {
    return Vectors.dot(
        legs.annuityWeights(),
        Arrays.stream(legs.times()).map(curve::defaultProbability).toArray());
  }

  private Legs handOver(Legs legs, double[][] shares) {
    UnaryOperator<double[]> sums =
        weights -> Arrays.stream(shares).mapToDouble(own -> Vectors.dot(own, weights)).toArray();
    return new Legs(
        times,
        sums.apply(legs.protectionWeights()),
        sums.apply(legs.annuityWeights()),
        legs.fullAnnuity(),
        sums.apply(legs.lifeWeights()));
  }
}
