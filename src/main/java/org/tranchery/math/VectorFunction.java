package org.tranchery.math;

/** A function of one variable with several outputs. */
@FunctionalInterface
public interface VectorFunction {
  /** Overwrites every element of {@code out}. */
  void at(double x, double[] out);
}
