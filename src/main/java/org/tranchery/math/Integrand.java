package org.tranchery.math;

import java.util.function.DoubleUnaryOperator;

/** A vector function and the unnormalised density over which it is averaged. */
public record Integrand(VectorFunction function, DoubleUnaryOperator density, Outputs outputs) {}
