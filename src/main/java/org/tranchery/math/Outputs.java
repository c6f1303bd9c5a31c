package org.tranchery.math;

import java.util.function.ToDoubleFunction;

/**
 * What a quadrature computes, and how well.
 *
 * @param size the number of outputs
 * @param watched how many of the first outputs steer the rule; the rest ride along
 * @param norm the size of an error in the watched outputs
 * @param tolerance the norm aimed at
 */
public record Outputs(int size, int watched, ToDoubleFunction<double[]> norm, double tolerance) {
  public Outputs withTolerance(double newTolerance) {
    return new Outputs(size, watched, norm, newTolerance);
  }
}
