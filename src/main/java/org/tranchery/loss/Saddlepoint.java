package org.tranchery.loss;

import org.tranchery.math.Elementary;

/**
 * The saddlepoint value of a put or call on a sum of independent losses (Yang, Hurd and Zhang
 * 2006).
 *
 * <p>With Ψ(u) = ln E[exp(-uL)] and h(u) = uK + Ψ(u) - 2 ln|u|, the value at a root of h' is e^h /
 * √(2π h'') × (1 + h⁗ / (8 h''²) - 5 h'''² / (24 h''³)): the put for the positive root, the call
 * for the negative one. Kebaier prints 8/u⁴ for 12/u⁴ in h⁗, and omits the last term.
 */
final class Saddlepoint {
  private static final int MAX_ITERATIONS = 200;

  /** A step below this many widths of the saddle is finished by Taylor's series. */
  private static final double LAST_STEP = 0.01;

  private final double[] losses;
  private final double[] counts;
  private double root;
  private double h0;
  private double h1;
  private double h2;
  private double h3;
  private double h4;

  Saddlepoint(double[] losses, double[] counts) {
    this.losses = losses;
    this.counts = counts;
  }

  /** The u of the last {@link #value}. */
  double root() {
    return root;
  }

  /**
   * Halley's method, kept inside a bracket: h is convex on each side of zero.
   *
   * @param guess its sign picks the branch
   * @return 0 where the loss is surely on the other side of the strike, so there is no root
   */
  double value(double[] probabilities, double strike, double guess) {
    double sign = Math.signum(guess);
    double near = 0;
    double far = Double.POSITIVE_INFINITY;
    double u = guess;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      evaluate(probabilities, strike, u);
      root = u;
      if (h0 + Math.log(Math.abs(u)) < -45) {
        return 0; // Chernoff: the value is below |u| e^h.
      }
      double newton = -h1 / h2;
      double step = newton / Elementary.clamp(1 + 0.5 * newton * h3 / h2, 0.5, 2);
      if (step * step * h2 < LAST_STEP * LAST_STEP) {
        return finish(step);
      }
      if (sign * step > 0) {
        near = Math.abs(u);
      } else {
        far = Math.abs(u);
      }
      double next = Math.min(sign * (u + step), 8 * Math.abs(u));
      boolean isStuck = iteration > 8 && iteration % 2 == 0 && Double.isFinite(far);
      u = sign * (next > near && next < far && !isStuck ? next : (near + far) / 2);
    }
    throw new ArithmeticException("the saddlepoint search did not converge at strike " + strike);
  }

  private double finish(double step) {
    root += step;
    double h = h0 + step * (h1 + step * (h2 / 2 + step * h3 / 6));
    double second = h2 + step * (h3 + step * h4 / 2);
    double third = h3 + step * h4;
    double correction = (h4 / 8 - 5 * third * third / (24 * second)) / (second * second);
    return Math.exp(h) / Math.sqrt(2 * Math.PI * second) * (1 + correction);
  }

  /** For negative u, survival is tilted down in place of default up, so nothing overflows. */
  private void evaluate(double[] probabilities, double strike, double u) {
    double logSum = 0;
    double product = 1;
    double k1 = 0;
    double k2 = 0;
    double k3 = 0;
    double k4 = 0;
    double size = Math.abs(u);
    for (int i = 0; i < losses.length; i++) {
      double loss = losses[i];
      double tilt = Math.exp(-size * loss);
      double p = probabilities[i];
      double defaults = u > 0 ? p * tilt : p;
      double total = defaults + (u > 0 ? 1 - p : (1 - p) * tilt) + Double.MIN_NORMAL;
      if (counts[i] == 1 && total > 1e-100 && product > 1e-200) {
        product *= total;
      } else {
        logSum += counts[i] * Math.log(total);
      }
      double tilted = defaults / total;
      double weight = counts[i] * loss;
      logSum += u > 0 ? 0 : size * weight;
      double v = tilted * (1 - tilted);
      double spread = weight * loss * v;
      k1 += weight * tilted;
      k2 += spread;
      k3 += spread * loss * (1 - 2 * tilted);
      k4 += spread * loss * loss * (1 - 6 * v);
    }
    double inverse = 1 / u;
    double square = inverse * inverse;
    h0 = u * strike + logSum + Math.log(product) + Math.log(square);
    h1 = strike - k1 - 2 * inverse;
    h2 = k2 + 2 * square;
    h3 = -k3 - 4 * square * inverse;
    h4 = k4 + 12 * square * square;
  }
}
