package org.tranchery.copula;

import org.tranchery.math.Average;
import org.tranchery.math.Outputs;
import org.tranchery.math.VectorFunction;

/** S = 1. */
enum UnitScale implements CommonScale {
  INSTANCE;

  @Override
  public Average average(VectorFunction function, Outputs outputs, Smoothness smoothness) {
    double[] values = new double[outputs.size()];
    function.at(1, values);
    return new Average(values, 0);
  }

  @Override
  public double atScore(double score) {
    return 1;
  }
}
