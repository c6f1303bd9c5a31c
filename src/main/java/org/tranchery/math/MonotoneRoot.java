package org.tranchery.math;

import java.util.function.DoubleUnaryOperator;

/**
 * A safeguarded secant search for the root of a monotone function, from a guess. It needs no
 * bracket and never evaluates a point twice, which matters where one evaluation prices a whole
 * pool.
 *
 * @param tolerance the last step's size; the error is far smaller where the function is smooth
 * @param maxStep the longest stride while no sign change has been seen
 * @param isSmooth whether the function has no kinks, and bends over distances of about 1. The
 *     search then stops an evaluation sooner, once its interpolation is sure to be good.
 */
public record MonotoneRoot(
    double min, double max, double tolerance, double maxStep, boolean isSmooth) {
  private static final int MAX_EVALUATIONS = 200;

  /** The most that a smooth function's divided differences are taken to be, over its slope. */
  private static final double BEND = 100;

  public MonotoneRoot(double min, double max, double tolerance, double maxStep) {
    this(min, max, tolerance, maxStep, false);
  }

  /**
   * Finds the root.
   *
   * @param slope a rough derivative at the guess; its sign must be right
   * @return NaN where the function keeps its sign up to the end of the range
   */
  public double solve(DoubleUnaryOperator function, double guess, double slope) {
    double below = Double.NEGATIVE_INFINITY;
    double above = Double.POSITIVE_INFINITY;
    double x = Elementary.clamp(guess, min, max);
    double previous = Double.NaN;
    double previousValue = Double.NaN;
    double older = Double.NaN;
    double olderValue = Double.NaN;
    for (int evaluation = 0; evaluation < MAX_EVALUATIONS; evaluation++) {
      double value = function.applyAsDouble(x);
      if (value == 0 || Double.isNaN(value)) {
        return value == 0 ? x : Double.NaN;
      }
      double direction = value * slope < 0 ? 1 : -1;
      if (direction > 0) {
        below = x;
      } else {
        above = x;
      }
      double lastStep = Math.abs(x - previous);
      double secant =
          evaluation == 0 ? -value / slope : -value * (x - previous) / (value - previousValue);
      double correction =
          curvature(x, value, previous, previousValue, older, olderValue) * value * previousValue;
      boolean isCorrected = Math.abs(correction) < 0.5 * Math.abs(secant);
      double step = isCorrected ? secant + correction : secant;
      // An interpolant errs by the product of the distances to its points, times a divided
      // difference.
      double product =
          Math.abs(step) * lastStep * (isCorrected ? Math.min(1, Math.abs(x - older)) : 1);
      boolean isClose =
          Math.abs(step) <= tolerance
              || (isSmooth && BEND * product <= tolerance && Math.abs(step) < lastStep / 10);
      boolean isForward = step * direction >= 0;
      if (isForward && isClose && lastStep <= 10 * Math.sqrt(tolerance)) {
        return Elementary.clamp(Elementary.clamp(x + step, below, above), min, max);
      }
      if (above - below <= tolerance) {
        return (below + above) / 2;
      }
      if (x == (direction > 0 ? max : min)) {
        return Double.NaN;
      }
      double length = Math.max(Math.abs(step), tolerance / 2);
      if (Double.isFinite(above - below)) {
        boolean isSlow = evaluation > 3 && length > 0.5 * Math.abs(previous - older);
        if (!isForward || length >= above - below || isSlow) {
          length = (above - below) / 2;
        }
      } else {
        boolean isStalling = !isForward || (evaluation > 8 && length < 2 * lastStep);
        length = Math.min(isStalling ? 4 * lastStep : length, maxStep);
      }
      older = previous;
      olderValue = previousValue;
      previous = x;
      previousValue = value;
      x = Elementary.clamp(x + direction * length, min, max);
    }
    throw new ArithmeticException("a root search did not converge near " + x);
  }

  /** The second divided difference of the inverse function; NaN where a point is missing. */
  private static double curvature(
      double x, double value, double x1, double value1, double x2, double value2) {
    return ((x - x1) / (value - value1) - (x1 - x2) / (value1 - value2)) / (value - value2);
  }
}
