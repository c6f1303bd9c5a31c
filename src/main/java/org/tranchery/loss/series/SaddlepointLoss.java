package org.tranchery.loss.series;

import org.tranchery.copula.FactorQuadrature;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.PoolState;
import org.tranchery.math.Elementary;

/** The conditional base losses by {@link Saddlepoint}: the put below the mean, the call above. */
public final class SaddlepointLoss implements ConditionalLoss {
  /** What the root search leaves in a value, as a share of the strike plus the largest loan. */
  public static final double ROOT_ERROR = 1e-7;

  /**
   * The two branches differ slightly where they meet. They are blended over this many standard
   * deviations, about one quadrature step, which integrates like the jump but keeps the sum smooth.
   */
  private static final double BLEND = 1.25;

  /** A loss of less variance than this is its own mean. */
  private static final double CERTAIN = 1e-24;

  private final PoolState state;
  private final FactorQuadrature quadrature;
  private final Cumulants cumulants;
  private final Saddlepoint saddlepoint;
  private double[] probabilities = {};

  private SaddlepointLoss(PoolState state, FactorQuadrature quadrature) {
    this.state = state;
    this.quadrature = quadrature;
    cumulants = Cumulants.of(state, state.size(), 2, 1);
    saddlepoint = new Saddlepoint(state);
  }

  public static ConditionalLoss.Factory factory() {
    return (state, quadrature, tranches, tolerance) -> new SaddlepointLoss(state, quadrature);
  }

  @Override
  public String engine() {
    return "saddlepoint";
  }

  @Override
  public FactorQuadrature quadrature() {
    return quadrature;
  }

  @Override
  public boolean isCostly() {
    return true;
  }

  @Override
  public void update(double[] newProbabilities) {
    probabilities = newProbabilities;
    cumulants.update(probabilities);
  }

  @Override
  public double baseLoss(int node, double strike) {
    double mean = cumulants.get(1, 0);
    double variance = cumulants.get(2, 0);
    if (!(state.canExceed(strike)
        && variance > CERTAIN
        && TailBound.canReach(Math.abs(strike - mean), variance, state.largestLoss()))) {
      return Math.min(mean, strike);
    }
    double callWeight = Elementary.clamp(0.5 + (strike - mean) / Math.sqrt(variance) / BLEND, 0, 1);
    double byCall =
        callWeight > 0 ? mean - saddlepoint.value(probabilities, strike, guess(strike, -1)) : 0;
    double byPut =
        callWeight < 1 ? strike - saddlepoint.value(probabilities, strike, guess(strike, 1)) : 0;
    return callWeight * byCall + (1 - callWeight) * byPut;
  }

  /**
   * The root of the given sign for the homogeneous pool of the same mean, variance and largest
   * total loss. With that pool's loss l and tilted probability q, it solves maxLoss q + 2 / u = K,
   * by Newton's method from the root for a normal loss.
   */
  private double guess(double strike, double sign) {
    double mean = cumulants.get(1, 0);
    double variance = cumulants.get(2, 0);
    double p = Math.min(mean / state.maxLoss(), 1 - 1e-12);
    double loss = variance / (mean * (1 - p));
    double gap = mean - strike;
    double normalRoot = (gap + sign * Math.sqrt(gap * gap + 8 * variance)) / (2 * variance);
    double u = sign * Math.min(Math.abs(normalRoot), 3 / loss);
    for (int iteration = 0; iteration < 12; iteration++) {
      double q = p / (p + (1 - p) * Math.exp(u * loss));
      double excess = state.maxLoss() * q + 2 / u - strike;
      double step =
          Elementary.clamp(excess / (state.maxLoss() * loss * q * (1 - q) * u + 2 / u), -0.5, 1);
      u += u * step;
      if (Math.abs(step) < 0.01) {
        break;
      }
    }
    return u;
  }
}
