package org.tranchery.loss;

import java.util.function.IntFunction;

/** A source of each group's outcomes over time. */
@FunctionalInterface
public interface OutcomePaths {
  /** By group, at ascending times in years. */
  IntFunction<OutcomePath> paths(double[] times);
}
