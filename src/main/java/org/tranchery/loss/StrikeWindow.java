package org.tranchery.loss;

import java.util.stream.DoubleStream;
import org.tranchery.math.Elementary;
import org.tranchery.math.SymmetricLaw;

/** Where a finite pool's kernel bends: the values of logit p near the strike. */
public final class StrikeWindow {
  /** Distances from the strike in standard deviations; past the last, tails are below 1e-11. */
  private static final double[] DEVIATIONS = {3.4, 6.8};

  private static final double LARGEST_LOGIT = 30;

  private StrikeWindow() {}

  /**
   * Ascending edges between which the kernel is smooth. They are the levels n KL(k; p) = z² / 2 of
   * the Chernoff bound on the binomial tail, with more where those lie far apart.
   */
  public static double[] logits(double count, double share) {
    double[] below = side(count, 1 - share);
    double[] above = side(count, share);
    double[] edges = new double[below.length + above.length - 1];
    for (int i = 0; i < below.length; i++) {
      edges[below.length - 1 - i] = -below[i];
    }
    System.arraycopy(above, 0, edges, below.length - 1, above.length);
    return edges;
  }

  private static double[] side(double count, double share) {
    // The kernel bends no nearer to an end than one obligor.
    double k = Elementary.clamp(share, 1 / (count + 1), count / (count + 1));
    double centre = Elementary.logit(k);
    DoubleStream.Builder edges = DoubleStream.builder().add(centre);
    double reached = 0;
    double room = LARGEST_LOGIT - centre;
    for (double deviations : DEVIATIONS) {
      double level = offset(k, deviations * deviations / (2 * count));
      boolean isLast = deviations == DEVIATIONS[DEVIATIONS.length - 1];
      // With under one obligor between the strike and the end, the tail is linear in 1 - p.
      level = isLast && k > share ? level : Math.min(level, room);
      while (reached < Math.min(level, room)) {
        reached = Math.min(Math.min(level, room), 2 + 1.6 * reached);
        edges.add(centre + reached);
      }
    }
    return edges.build().toArray();
  }

  /** Solves KL = ln(1 + k (e^d - 1)) - k d = level for the logit offset d, by Newton's method. */
  private static double offset(double k, double level) {
    double d = Math.min(Math.sqrt(2 * level / (k * (1 - k))), 2 * LARGEST_LOGIT);
    for (int iteration = 0; iteration < 6; iteration++) {
      double grown = k * Math.expm1(d);
      d -= (Math.log1p(grown) - k * d - level) / ((k + grown) / (1 + grown) - k);
      d = Math.min(d, 2 * LARGEST_LOGIT);
    }
    return d;
  }

  /** The same edges on the scale of the noise. */
  public static double[] onNoiseScale(double[] logits, SymmetricLaw noise) {
    double[] edges = new double[logits.length];
    for (int i = 0; i < edges.length; i++) {
      edges[i] = noise.quantileOfLogit(logits[i]);
    }
    return edges;
  }
}
