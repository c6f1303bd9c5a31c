package org.tranchery.loss.series;

import org.tranchery.loss.PoolState;
import org.tranchery.math.Elementary;
import org.tranchery.math.simd.Kernels;

/**
 * The saddlepoint value of a put or call on a sum of independent losses (Yang, Hurd and Zhang
 * 2006).
 *
 * <p>With Ψ(u) = ln E[exp(-uL)] and h(u) = uK + Ψ(u) - 2 ln|u|, the value at a root of h' is e^h /
 * √(2π h'') × (1 + h⁗ / (8 h''²) - 5 h'''² / (24 h''³)): the put for the positive root, the call
 * for the negative one. Kebaier's note for Premia 14 prints 8/u⁴ for 12/u⁴ in h⁗, and omits the
 * last term.
 */
final class Saddlepoint {
  private static final int MAX_ITERATIONS = 200;

  /** A step below this many widths of the saddle is finished by Taylor's series. */
  private static final double LAST_STEP = 0.01;

  /**
   * A root past this means a strike at the very end of the loss's range, and a value below 1e-11.
   */
  private static final double LARGEST_ROOT = 1e11;

  /** A smaller probability is zero, so that no tilt can underflow its term. */
  private static final double IMPOSSIBLE = 1e-100;

  private final PoolState state;
  private final Cumulants tiltedCumulants;

  /** By outcome: e^(-|u| l), and the probability under the tilted measure. */
  private final double[] tilts;

  private final double[] tilted;

  /** By group: one obligor's E[exp(-uL)], over the largest value that exp(-uL) takes. */
  private final double[] transforms;

  private double h0;
  private double h1;
  private double h2;
  private double h3;

  /** The second to fifth derivatives of Ψ, at those indices. */
  private final double[] psi = new double[6];

  Saddlepoint(PoolState state) {
    this.state = state;
    tiltedCumulants = Cumulants.of(state, state.size(), 5, 1);
    tilts = new double[state.outcomes()];
    tilted = new double[state.outcomes()];
    transforms = new double[state.size()];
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
    double u = sign * Math.min(Math.abs(guess), LARGEST_ROOT);
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      evaluate(probabilities, strike, u);
      if (h0 + Math.log(Math.abs(u)) < -45) {
        return 0; // Chernoff: the value is below |u| e^h, and so below 3e-20.
      }
      double newton = -h1 / h2;
      double step = newton / Elementary.clamp(1 + 0.5 * newton * h3 / h2, 0.5, 2);
      if (isLast(step)) {
        return finish(u + step, step);
      }
      if (sign * step > 0) {
        near = Math.abs(u);
      } else {
        far = Math.abs(u);
      }
      if (near > LARGEST_ROOT) {
        return 0;
      }
      double next = Math.min(sign * (u + step), 8 * Math.abs(u));
      boolean isStuck = iteration > 8 && iteration % 2 == 0 && Double.isFinite(far);
      double middle = near == 0 ? far / 4 : Math.sqrt(near * far);
      u = sign * (next > near && next < far && !isStuck ? next : middle);
    }
    throw new ArithmeticException("the saddlepoint search did not converge at strike " + strike);
  }

  /**
   * Taylor's series leaves about step² Ψ⁽⁶⁾, which is large where few loans make the variance. It
   * is taken from the squared standardised cumulants, with a margin of 100 and a cap.
   */
  private boolean isLast(double step) {
    double granularity = (psi[3] * psi[3] / h2 + Math.abs(psi[4])) / (h2 * h2);
    double size = step * step * h2 * (1 + 100 * Math.min(granularity * granularity, 1e4));
    return size < LAST_STEP * LAST_STEP;
  }

  private double finish(double root, double step) {
    double inverse = 1 / root;
    double square = inverse * inverse;
    double h = h0 + step * (h1 + step * (h2 / 2 + step * h3 / 6));
    double second = psi[2] + step * (psi[3] + step * (psi[4] / 2 + step * psi[5] / 6)) + 2 * square;
    double third = psi[3] + step * (psi[4] + step * psi[5] / 2) - 4 * square * inverse;
    double fourth = psi[4] + step * psi[5] + 12 * square * square;
    double correction = (fourth / 8 - 5 * third * third / (24 * second)) / (second * second);
    return Math.exp(h) / Math.sqrt(2 * Math.PI * second) * (1 + correction);
  }

  /** The derivatives of Ψ are the cumulants of -L under the measure tilted by exp(-uL). */
  private void evaluate(double[] probabilities, double strike, double u) {
    for (int k = 0; k < tilts.length; k++) {
      tilts[k] = -Math.abs(u) * state.loss(k);
    }
    Kernels.ACTIVE.exp(tilts);
    double factoredOut = 0;
    for (int group = 0; group < transforms.length; group++) {
      factoredOut += state.count(group) * tilt(group, probabilities, u);
    }
    Kernels.ACTIVE.log(transforms);
    double logTransform = -u * factoredOut;
    for (int group = 0; group < transforms.length; group++) {
      logTransform += state.count(group) * transforms[group];
    }
    tiltedCumulants.update(tilted);
    for (int m = 2; m < psi.length; m++) {
      psi[m] = m % 2 == 0 ? tiltedCumulants.get(m, 0) : -tiltedCumulants.get(m, 0);
    }
    double inverse = 1 / u;
    double square = inverse * inverse;
    h0 = u * strike + logTransform + Math.log(square);
    h1 = strike - tiltedCumulants.get(1, 0) - 2 * inverse;
    h2 = psi[2] + 2 * square;
    h3 = psi[3] - 4 * square * inverse;
  }

  /**
   * Fills a group's transform and tilted probabilities. So that nothing overflows, exp(-ul) is
   * factored out for the possible loss l that makes it largest, and that l is returned.
   */
  private double tilt(int group, double[] probabilities, double u) {
    int first = state.firstOutcome(group);
    int end = state.firstOutcome(group + 1);
    double p = probabilities[first];
    if (end == first + 1 && p >= IMPOSSIBLE && p < 1) {
      double defaults = u > 0 ? p * tilts[first] : p;
      transforms[group] = defaults + (u > 0 ? 1 - p : (1 - p) * tilts[first]);
      tilted[first] = defaults / transforms[group];
      return u > 0 ? 0 : state.loss(first);
    }
    double extreme = u > 0 ? Double.POSITIVE_INFINITY : 0;
    for (int k = first - 1; k < end; k++) {
      if (chance(probabilities, k, first, end) > 0) {
        double loss = k < first ? 0 : state.loss(k);
        extreme = u > 0 ? Math.min(extreme, loss) : Math.max(extreme, loss);
      }
    }
    double total = 0;
    for (int k = end - 1; k >= first - 1; k--) {
      double chance = chance(probabilities, k, first, end);
      total += chance > 0 ? chance * Math.exp(-u * ((k < first ? 0 : state.loss(k)) - extreme)) : 0;
      if (k >= first) {
        tilted[k] = total;
      }
    }
    for (int k = first; k < end; k++) {
      tilted[k] /= total;
    }
    transforms[group] = total;
    return extreme;
  }

  /** Of exactly one of a group's outcomes; the one before its first is no loss. */
  private static double chance(double[] probabilities, int outcome, int first, int end) {
    double chance =
        (outcome < first ? 1 : probabilities[outcome])
            - (outcome + 1 < end ? probabilities[outcome + 1] : 0);
    return chance < IMPOSSIBLE ? 0 : chance;
  }
}
