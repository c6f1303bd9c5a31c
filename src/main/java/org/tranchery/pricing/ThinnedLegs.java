package org.tranchery.pricing;

import java.util.Arrays;
import java.util.TreeMap;
import org.tranchery.math.Lagrange;

/**
 * A long schedule's legs on few dates. Expected loss is smooth in the logarithm of time, so within
 * each block of dates it is interpolated at Chebyshev points, and each date's weights are handed to
 * those points by their Lagrange polynomials.
 */
public final class ThinnedLegs {
  /**
   * A block's last date is at most this many times as far away as its first, like a panel of
   * continuous legs.
   */
  private static final double BLOCK_RATIO = 3;

  private ThinnedLegs() {}

  /** With at most {@code points} dates in each block. */
  public static Legs of(Legs legs, int points) {
    double[] times = legs.times();
    TreeMap<Double, double[]> weights = new TreeMap<>();
    for (int end = times.length, start = end; end > 0; end = start) {
      while (start > 0 && times[start - 1] * BLOCK_RATIO >= times[end - 1]) {
        start--;
      }
      double[] nodes =
          end - start <= points
              ? Arrays.copyOfRange(times, start, end)
              : chebyshevPoints(times[start], times[end - 1], points);
      Lagrange lagrange = new Lagrange(Arrays.stream(nodes).map(Math::log).toArray());
      double[] shares = new double[nodes.length];
      for (int date = start; date < end; date++) {
        lagrange.weights(Math.log(times[date]), shares);
        for (int node = 0; node < nodes.length; node++) {
          double[] sums = weights.computeIfAbsent(nodes[node], time -> new double[3]);
          sums[0] += shares[node] * legs.protectionWeights()[date];
          sums[1] += shares[node] * legs.annuityWeights()[date];
          sums[2] += shares[node] * legs.lifeWeights()[date];
        }
      }
    }
    return new Legs(
        weights.keySet().stream().mapToDouble(time -> time).toArray(),
        weights.values().stream().mapToDouble(sums -> sums[0]).toArray(),
        weights.values().stream().mapToDouble(sums -> sums[1]).toArray(),
        legs.fullAnnuity(),
        weights.values().stream().mapToDouble(sums -> sums[2]).toArray());
  }

  private static double[] chebyshevPoints(double first, double last, int count) {
    double[] points = new double[count];
    Arrays.setAll(
        points, i -> last * Math.pow(first / last, (1 + Math.cos(Math.PI * i / (count - 1))) / 2));
    return points;
  }
}
