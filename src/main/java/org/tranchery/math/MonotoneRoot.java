package org.tranchery.math;

import java.util.function.DoubleUnaryOperator;

/**
 * A safeguarded secant search for the root of a monotone function, from a guess. It needs no
 * bracket and never evaluates a point twice, which matters where one evaluation prices a whole
 * pool.
 *
 * @param tolerance the last step's size; the error is far smaller where the function is smooth
 * @param maxStep the longest stride while no sign change has been seen
 */
public record MonotoneRoot(double min, double max, double tolerance, double maxStep) {
  private static final int MAX_EVALUATIONS = 200;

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
      double step =
          evaluation == 0
              ? -value / slope
              : interpolate(x, value, previous, previousValue, older, olderValue);
      boolean isForward = step * direction >= 0;
      if (isForward && Math.abs(step) <= tolerance && lastStep <= 10 * Math.sqrt(tolerance)) {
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

  /** The secant step, with the inverse quadratic term where that is a modest correction. */
  private static double interpolate(
      double x, double value, double x1, double value1, double x2, double value2) {
    double inverseSlope = (x - x1) / (value - value1);
    double secant = -value * inverseSlope;
    double curvature = (inverseSlope - (x1 - x2) / (value1 - value2)) / (value - value2);
    double correction = value * value1 * curvature;
    return Math.abs(correction) < 0.5 * Math.abs(secant) ? secant + correction : secant;
  }
}
