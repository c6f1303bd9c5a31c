package org.tranchery.risk;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.tranchery.calibration.skew.BaseCorrelationCurve;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.math.Elementary;

/**
 * The distribution behind a base correlation that is linear between its points. With B(x, rho) the
 * Gaussian base loss, P(L &gt; x) is the total derivative ∂B/∂x + rho'(x) ∂B/∂rho. Its first term
 * is the Gaussian distribution's own tail, and its second a difference of base losses.
 */
final class LinearSkewDistribution implements LossDistribution {
  /**
   * In the correlation's angle. It leaves about 1e-5 of the derivative, as does the engine's error.
   */
  private static final double STEP = 3e-3;

  /** The base losses are as accurate as a tranche of this width needs. */
  private static final double WIDTH = 1e-3;

  /** A quantile is bracketed this closely, a tenth of the promised error. */
  private static final double RESOLUTION = 1e-5;

  private final PoolRisk pool;
  private final BaseCorrelationCurve curve;
  private final PoolLoss engine;

  /** From 0 to the pool's largest loss. */
  private final double[] knots;

  private final Map<Double, LossDistribution> gaussians = new HashMap<>();
  private final Map<Double, Double> perRho = new HashMap<>();

  LinearSkewDistribution(PoolRisk pool, BaseCorrelationCurve curve, PoolLoss engine) {
    this.pool = pool;
    this.curve = curve;
    this.engine = engine;
    knots = curve.strikes();
  }

  @Override
  public Tail[] at(double... losses) {
    return Arrays.stream(losses).mapToObj(this::tailAt).toArray(Tail[]::new);
  }

  /**
   * At a knot, P(L &gt;= x) has the slope of the interval below, and P(L &gt; x) of the one above.
   */
  private Tail tailAt(double loss) {
    Tail gaussian = gaussian(loss).at(loss)[0];
    return new Tail(
        gaussian.above() + bySkew(loss, loss + SAME_LOSS),
        gaussian.atLeast() + bySkew(loss, loss - SAME_LOSS),
        gaussian.call(),
        gaussian.error());
  }

  private LossDistribution gaussian(double loss) {
    return gaussians.computeIfAbsent(
        curve.linearRho(loss), rho -> pool.distribution(Dependence.gaussian(rho)));
  }

  /** The second term, on the interval that holds {@code beside}. */
  private double bySkew(double loss, double beside) {
    int upper = (int) Arrays.stream(knots).filter(knot -> knot < beside).count();
    if (upper == 0 || upper == knots.length || loss <= 0) {
      return 0;
    }
    double rise = curve.linearRho(knots[upper]) - curve.linearRho(knots[upper - 1]);
    return Math.abs(rise) < 1e-12
        ? 0
        : rise / (knots[upper] - knots[upper - 1]) * perRho.computeIfAbsent(loss, this::basePerRho);
  }

  private double basePerRho(double loss) {
    double angle = Math.asin(Math.sqrt(curve.linearRho(loss)));
    double low = Math.pow(Math.sin(Math.max(0, angle - STEP)), 2);
    double high = Math.pow(Math.sin(Math.min(Math.PI / 2, angle + STEP)), 2);
    return (base(loss, high) - base(loss, low)) / (high - low);
  }

  private double base(double strike, double rho) {
    BaseTranches tranche = BaseTranches.base(strike, WIDTH);
    return engine.expectedLosses(Dependence.gaussian(rho), engine.horizon(), tranche).base()[0];
  }

  @Override
  public double quantile(double tail) {
    for (int k = 1; k < knots.length; k++) {
      if (tailAt(knots[k]).atLeast() <= tail) {
        return crossing(k, tail);
      }
    }
    return knots[knots.length - 1];
  }

  /** Where the tail falls to a level, on the interval that ends at a knot. */
  private double crossing(int knot, double tail) {
    double low = knots[knot - 1];
    double high = knots[knot];
    if (tailAt(low).above() <= tail) {
      return low;
    }
    while (high - low > RESOLUTION) {
      double middle = (low + high) / 2;
      boolean isPassed = tailAt(middle).above() > tail;
      low = isPassed ? middle : low;
      high = isPassed ? high : middle;
    }
    // Any atom of the loss within the bracket is the quantile itself.
    double gaussianTail = tail - bySkew(high, high - SAME_LOSS);
    return gaussianTail > 0 && gaussianTail < 1
        ? Elementary.clamp(gaussian(high).quantile(gaussianTail), low, high)
        : high;
  }

  /** The least value lies at a knot, or where the tail falls through the level. */
  @Override
  public double shortfallBound(double tail) {
    double least = knots[knots.length - 1];
    for (int k = 1; k < knots.length; k++) {
      double loss = tailAt(knots[k]).atLeast() <= tail ? crossing(k, tail) : knots[k];
      least = Math.min(least, loss + tailAt(loss).call() / tail);
    }
    return least;
  }
}
