package org.tranchery.copula;

import org.tranchery.math.SymmetricLaw;

/** One value of the common variables, given which defaults are independent. It is reused. */
public final class Scenario {
  private final SymmetricLaw noise;
  private final double[] scores;
  private final double[] probabilities;
  double scale;

  /** A function of a scenario with several outputs. */
  @FunctionalInterface
  public interface Payoff {
    /** Overwrites every output. */
    void at(Scenario scenario, double[] out);
  }

  Scenario(Exposures exposures) {
    noise = exposures.copula().noise();
    scores = new double[exposures.size()];
    probabilities = new double[exposures.size()];
  }

  /** Moves to the point y on the line of the first factor. */
  void move(double[] intercepts, double[] slopes, double y) {
    for (int i = 0; i < scores.length; i++) {
      scores[i] = intercepts[i] - slopes[i] * y;
    }
    noise.cdf(scores, probabilities);
  }

  /** Each group's conditional default probability. */
  public double[] probabilities() {
    return probabilities;
  }

  /** The points at which the noise's cdf gives those probabilities. */
  public double[] scores() {
    return scores;
  }

  public double scale() {
    return scale;
  }
}
