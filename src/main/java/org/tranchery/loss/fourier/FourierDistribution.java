package org.tranchery.loss.fourier;

import java.util.Arrays;
import org.tranchery.loss.LossDistribution;
import org.tranchery.math.Vectors;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;

/**
 * The loss of a tape, or of a pool in sectors, at one date. It is inverted anew for each request.
 */
final class FourierDistribution implements LossDistribution {
  /**
   * A tail probability t is held to this share of itself, which leaves a quantile within that share
   * of the mean excess, and to no more than the promise.
   */
  private static final double RELATIVE = 1e-3;

  /** Of the promised 1e-4. A shortfall is a call over t, so the call is held to this times t. */
  private static final double ABSOLUTE = 4e-5;

  /** A smaller tail probability is held as this one is. */
  private static final double LEAST_TAIL = 1e-4;

  /** The multiplications of one try. */
  private static final double MAX_WORK = 1e9;

  /**
   * A try costs little more for this many losses than for one. Two such cuts leave 6e-5 at most.
   */
  private static final int CUTS = 128;

  private static final int ROUNDS = 2;

  /** The figures of each point: its call, its tail and that tail's error. */
  private static final int FIGURES = 3;

  private final FourierPool pool;
  private final double time;
  private double anyLoss = Double.NaN;

  /** Of which all losses are multiples, if the last inversion found one; or 0. */
  private double unit;

  /** The pool has one date, at this time. */
  FourierDistribution(FourierPool pool, double time) {
    this.pool = pool;
    this.time = time;
  }

  @Override
  public Tail[] at(double... losses) {
    int size = losses.length;
    double[] points = new double[2 * size];
    Arrays.setAll(points, j -> losses[j % size] - (j < size ? 0 : 4 * SAME_LOSS));
    double[][] found =
        invert(
            points,
            (point, tail) -> ABSOLUTE * Math.max(tail, LEAST_TAIL),
            (point, tail) -> Math.min(ABSOLUTE, RELATIVE * Math.max(tail, LEAST_TAIL)));
    double mean = pool.survey.mean(0);
    Tail[] tails = new Tail[size];
    for (int j = 0; j < size; j++) {
      tails[j] =
          Math.abs(losses[j]) <= SAME_LOSS
              ? new Tail(anyLoss(), 1, mean, 0)
              : new Tail(
                  found[1][j],
                  found[1][size + j],
                  found[0][j],
                  Math.max(found[2][j], found[2][size + j]));
    }
    return tails;
  }

  /** By figure, then point. */
  private double[][] invert(double[] points, Goal.Tolerance base, Goal.Tolerance tail) {
    int size = points.length;
    Goal goal = new Goal(points, base, tail, MAX_WORK);
    Average average =
        pool.overScale(
            (scale, out) -> {
              Inversion inversion = pool.invert(scale, date -> goal)[0];
              unit = inversion.unit();
              System.arraycopy(inversion.calls, 0, out, 0, size);
              System.arraycopy(inversion.tails, 0, out, size, size);
              System.arraycopy(inversion.tailErrors, 0, out, 2 * size, size);
            },
            new Outputs(FIGURES * size, 2 * size, Vectors::maxAbs, RELATIVE * RELATIVE));
    double[][] figures = new double[FIGURES][];
    Arrays.setAll(figures, f -> Arrays.copyOfRange(average.values(), f * size, (f + 1) * size));
    Arrays.setAll(figures[2], j -> figures[2][j] + average.error());
    return figures;
  }

  private double anyLoss() {
    if (Double.isNaN(anyLoss)) {
      Outputs outputs = new Outputs(1, 1, Vectors::maxAbs, RELATIVE * RELATIVE);
      anyLoss =
          pool.overScale(
                  (scale, out) -> out[0] = 1 - NoLoss.probability(pool.sectors, time, scale),
                  outputs)
              .values()[0];
    }
    return anyLoss;
  }

  @Override
  public double quantile(double tail) {
    double level = LossDistribution.withTies(tail);
    if (anyLoss() <= level) {
      return 0;
    }
    double low = 0;
    double high = pool.survey.highest(0);
    double atLow = anyLoss();
    double atHigh = 0;
    for (int round = 0; round < ROUNDS; round++) {
      double[] losses = new double[CUTS - 1];
      for (int i = 0; i < losses.length; i++) {
        losses[i] = low + (high - low) * (i + 1) / CUTS;
      }
      // A loss whose tail is far from the level need only be seen to lie on its side.
      Goal.Tolerance side = (point, found) -> Math.max(RELATIVE * tail, Math.abs(found - tail) / 4);
      double[] tails = invert(losses, Goal.ANY, side)[1];
      int passed = 0;
      for (; passed < losses.length && tails[passed] > level; passed++) {
        low = losses[passed];
        atLow = tails[passed];
      }
      if (passed < losses.length) {
        high = losses[passed];
        atHigh = tails[passed];
      }
    }
    return unit > high - low
        ? unit * Math.floor((high + SAME_LOSS) / unit)
        : low + (high - low) * (atLow - level) / (atLow - atHigh);
  }
}
