package org.tranchery.math;

import java.util.Arrays;
import java.util.TreeSet;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Slow, plain integration for tests: Gauss panels, halved until the halves agree with the whole.
 */
public final class ReferenceIntegral {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(8, 0, 1);
  private static final int MAX_DEPTH = 12;

  private final TreeSet<Double> edges = new TreeSet<>();
  private final double from;
  private final double to;
  private final double tolerance;

  /** The tolerance is that of each panel. */
  public ReferenceIntegral(double from, double to, double tolerance) {
    this.from = from;
    this.to = to;
    this.tolerance = tolerance;
    edges.add(from);
    edges.add(to);
  }

  /** Adds panels that grow fourfold on each side of a feature. */
  public ReferenceIntegral around(double centre, double width) {
    cut(centre);
    for (double distance = width; distance < to - from; distance *= 4) {
      cut(centre - distance);
      cut(centre + distance);
    }
    return this;
  }

  public void cut(double edge) {
    if (edge > from && edge < to) {
      edges.add(edge);
    }
  }

  public double of(DoubleUnaryOperator function) {
    return of(1, x -> new double[] {function.applyAsDouble(x)})[0];
  }

  public double[] of(int size, DoubleFunction<double[]> function) {
    double[] total = new double[size];
    double left = from;
    for (double right : edges.tailSet(from, false)) {
      refine(function, left, right, panel(size, function, left, right), 0, total);
      left = right;
    }
    return total;
  }

  private void refine(
      DoubleFunction<double[]> function,
      double left,
      double right,
      double[] whole,
      int depth,
      double[] total) {
    double middle = (left + right) / 2;
    double[] lower = panel(total.length, function, left, middle);
    double[] upper = panel(total.length, function, middle, right);
    double gap = 0;
    for (int i = 0; i < total.length; i++) {
      gap = Math.max(gap, Math.abs(lower[i] + upper[i] - whole[i]));
    }
    if (gap > tolerance && depth < MAX_DEPTH) {
      refine(function, left, middle, lower, depth + 1, total);
      refine(function, middle, right, upper, depth + 1, total);
    } else {
      Arrays.setAll(total, i -> total[i] + lower[i] + upper[i]);
    }
  }

  private static double[] panel(
      int size, DoubleFunction<double[]> function, double left, double right) {
    double[] sum = new double[size];
    for (int node = 0; node < RULE.getNumberOfPoints(); node++) {
      double[] values = function.apply(left + (right - left) * RULE.getPoint(node));
      for (int i = 0; i < size; i++) {
        sum[i] += (right - left) * RULE.getWeight(node) * values[i];
      }
    }
    return sum;
  }
}
