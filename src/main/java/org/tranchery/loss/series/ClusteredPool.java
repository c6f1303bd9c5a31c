package org.tranchery.loss.series;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.tranchery.copula.Thresholds;
import org.tranchery.loss.PoolState;
import org.tranchery.math.Elementary;
import org.tranchery.math.distribution.Normal;

/**
 * A rough copy of a pool on many factors, in which the loans with similar loadings and default
 * probabilities share one threshold. It moves with the factors as the pool does, so it serves as a
 * control variate, and no result depends on how close it is.
 *
 * <p>A cluster has the mean barrier and loadings of its loans, and their spread about these joins
 * each loan's own term. The next centre is always the loan that is served worst (Gonzalez 1985).
 *
 * @param losses by threshold: the sum of its loans' losses
 * @param cumulants to the order of an {@link Edgeworth} series
 */
public record ClusteredPool(Thresholds thresholds, double[] losses, Cumulants cumulants) {
  /**
   * On the case many-factors, with ten industries in each of ten regions, 112 clusters left the
   * difference from the pool two thirds of the pool's own sampling error, and this many a seventh.
   */
  public static final int CLUSTERS = 192;

  /**
   * A difference in the normal score of the default probability counts for this much of one in a
   * loading, since it does not move with the factors.
   */
  private static final double SCORE_WEIGHT = 0.35;

  /** Stands for the infinite barrier or score of a probability of 0 or 1. */
  private static final double FAR = 1e3;

  /**
   * The thresholds are those of the pool's outcomes.
   *
   * @param isLarge whether to leave out all cumulants but the mean
   */
  public static ClusteredPool of(PoolState state, Thresholds thresholds, boolean isLarge) {
    int size = state.outcomes();
    int factors = thresholds.factors();
    double[][] powers = lossPowers(state);
    double[] weights = Arrays.stream(powers[1]).map(Math::abs).toArray();
    // The loadings, and after them the score.
    double[][] places = new double[factors + 1][size];
    double[] barriers = new double[size];
    for (int i = 0; i < size; i++) {
      double variance = 1;
      for (double[] slopes : thresholds.slopes()) {
        variance += slopes[i] * slopes[i];
      }
      double narrowing = 1 / Math.sqrt(variance);
      for (int k = 0; k < factors; k++) {
        places[k][i] = thresholds.slopes()[k][i] * narrowing;
      }
      places[factors][i] =
          SCORE_WEIGHT * Elementary.clamp(Normal.LAW.quantile(state.probability(i)), -FAR, FAR);
      barriers[i] = Elementary.clamp(thresholds.values()[i] * narrowing, -FAR, FAR);
    }
    int[] clusters = nearestCentres(places, weights);
    double[] totals = sums(clusters, i -> weights[i]);
    UnaryOperator<double[]> meansOf =
        values ->
            sums(clusters, i -> weights[i] > 0 ? weights[i] / totals[clusters[i]] * values[i] : 0);

    double[] scores = meansOf.apply(places[factors]);
    double[] ownVariances = new double[size];
    Arrays.setAll(
        ownVariances,
        i -> 1 + Math.pow((places[factors][i] - scores[clusters[i]]) / SCORE_WEIGHT, 2));
    double[] variances = meansOf.apply(ownVariances);
    double[] values = meansOf.apply(barriers);
    double[][] slopes = Arrays.stream(places, 0, factors).map(meansOf).toArray(double[][]::new);
    for (int c = 0; c < CLUSTERS; c++) {
      double variance = Math.max(variances[c], 1);
      for (double[] loadings : slopes) {
        variance -= loadings[c] * loadings[c];
      }
      double widening = 1 / Math.sqrt(Math.max(variance, 1e-12));
      values[c] *= widening;
      for (double[] loadings : slopes) {
        loadings[c] *= widening;
      }
    }
    double[][] summed = new double[powers.length][];
    Arrays.setAll(
        summed, m -> sums(clusters, i -> m == 0 || (m > 1 && isLarge) ? 0 : powers[m][i]));
    return new ClusteredPool(
        new Thresholds(thresholds.model(), values, slopes),
        summed[1],
        new Cumulants(state, 1, summed));
  }

  /** By order, then outcome: what crossing its threshold adds to that power of the loss. */
  private static double[][] lossPowers(PoolState state) {
    double[][] powers = Cumulants.newWeights(Edgeworth.ORDER, state.outcomes());
    for (int group = 0; group < state.size(); group++) {
      for (int k = state.firstOutcome(group); k < state.firstOutcome(group + 1); k++) {
        double after = state.count(group);
        double before = after;
        for (int m = 1; m < powers.length; m++) {
          after *= state.loss(k);
          before *= state.loss(k) - state.extraLoss(group, k);
          powers[m][k] = after - before;
        }
      }
    }
    return powers;
  }

  private static int[] nearestCentres(double[][] places, double[] weights) {
    int[] clusters = new int[weights.length];
    double[] nearest = new double[weights.length];
    Arrays.fill(nearest, Double.POSITIVE_INFINITY);
    double[] squares = new double[weights.length];
    for (int cluster = 0, centre = 0; cluster < CLUSTERS; cluster++) {
      Arrays.fill(squares, 0);
      for (double[] coordinate : places) {
        addSquares(coordinate, coordinate[centre], squares);
      }
      double worst = 0;
      for (int i = 0; i < squares.length; i++) {
        if (squares[i] < nearest[i]) {
          nearest[i] = squares[i];
          clusters[i] = cluster;
        }
        if (weights[i] * nearest[i] > worst) {
          worst = weights[i] * nearest[i];
          centre = i;
        }
      }
    }
    return clusters;
  }

  private static void addSquares(double[] values, double centre, double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += (values[i] - centre) * (values[i] - centre);
    }
  }

  private static double[] sums(int[] clusters, IntToDoubleFunction values) {
    double[] sums = new double[CLUSTERS];
    for (int i = 0; i < clusters.length; i++) {
      sums[clusters[i]] += values.applyAsDouble(i);
    }
    return sums;
  }
}
