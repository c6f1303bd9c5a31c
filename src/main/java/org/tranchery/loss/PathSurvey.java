package org.tranchery.loss;

import java.util.function.IntFunction;

/** What one pass over a pool's outcomes shows, before any copula is applied. */
public final class PathSurvey {
  private final double[] origins;
  private final double[] means;
  private final double[] lowest;
  private final double[] highest;
  private final double[] spans;
  private double leastProbability = 1;
  private double greatestProbability;

  /** The paths and the counts are by group. */
  public PathSurvey(IntFunction<OutcomePath> paths, double[] counts, int dates) {
    origins = new double[dates];
    means = new double[dates];
    lowest = new double[dates];
    highest = new double[dates];
    spans = new double[counts.length];
    for (int group = 0; group < counts.length; group++) {
      add(group, counts[group], paths.apply(group));
    }
  }

  private void add(int group, double count, OutcomePath path) {
    double least = 0;
    double most = 0;
    double[] own = path.means();
    for (int date = 0; date < origins.length; date++) {
      if (!path.continues(date)) {
        least = Double.POSITIVE_INFINITY;
        most = Double.NEGATIVE_INFINITY;
      }
      for (int k = path.firstNew(date); k < path.to()[date]; k++) {
        double probability = path.probabilities()[k];
        least = Math.min(least, path.amounts()[k]);
        most = Math.max(most, path.amounts()[k]);
        leastProbability = Math.min(leastProbability, probability > 0 ? probability : 1);
        greatestProbability = Math.max(greatestProbability, probability < 1 ? probability : 0);
      }
      double survivor = path.survivors()[date];
      double below = Math.min(0, least - survivor);
      double above = Math.max(0, most - survivor);
      origins[date] += count * survivor;
      means[date] += count * (own[date] - survivor);
      lowest[date] += count * below;
      highest[date] += count * above;
      spans[group] = Math.max(spans[group], above - below);
    }
  }

  /** The pool's amount at a date if all survive. The next three are measured from it. */
  public double origin(int date) {
    return origins[date];
  }

  public double mean(int date) {
    return means[date];
  }

  public double lowest(int date) {
    return lowest[date];
  }

  public double highest(int date) {
    return highest[date];
  }

  /** The most by which two of an obligor's amounts differ, at any one date. */
  public double span(int group) {
    return spans[group];
  }

  /** Of crossing any threshold, but for those of probability 0 and 1. */
  public double leastProbability() {
    return leastProbability;
  }

  public double greatestProbability() {
    return greatestProbability;
  }
}
