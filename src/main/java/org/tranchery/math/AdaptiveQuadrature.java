package org.tranchery.math;

import java.util.Arrays;

/**
 * Clenshaw-Curtis panels, halved where the last Chebyshev coefficients are large. The rule samples
 * both ends of a panel, so unlike a Gauss rule it cannot miss a kink or a step beside an edge.
 */
public final class AdaptiveQuadrature {
  private static final Chebyshev BASIS = Chebyshev.DEGREE_16;
  private static final double[] WEIGHTS = BASIS.quadratureWeights();
  private static final int LAST_COEFFICIENTS = 3;
  private static final int MAX_DEPTH = 40;
  private static final int MAX_PANELS = 4_000;

  /** The share of the tolerance that one panel may use. */
  private static final double PANEL_SHARE = 0.2;

  private final Integrand integrand;
  private final double[] total;
  private final double[] panelSum;
  private final double[] out;
  private double mass;
  private double squaredError;
  private int panels;

  private AdaptiveQuadrature(Integrand integrand) {
    this.integrand = integrand;
    total = new double[integrand.outputs().size()];
    panelSum = new double[total.length];
    out = new double[total.length];
  }

  /**
   * Averages between the first and last edge.
   *
   * @param integrand its density must integrate to about 1
   * @param edges the first panels, on each of which the density alone is resolved
   */
  public static Average average(Integrand integrand, double[] edges) {
    AdaptiveQuadrature rule = new AdaptiveQuadrature(integrand);
    for (int i = 1; i < edges.length; i++) {
      rule.add(edges[i - 1], edges[i], 0);
    }
    Vectors.scale(rule.total, 1 / rule.mass);
    return new Average(rule.total, Math.sqrt(rule.squaredError));
  }

  private void add(double left, double right, int depth) {
    Outputs outputs = integrand.outputs();
    double[][] coefficients = new double[LAST_COEFFICIENTS][outputs.watched()];
    Arrays.fill(panelSum, 0);
    double panelMass = 0;
    for (int j = 0; j <= BASIS.degree; j++) {
      double x = left + (right - left) * BASIS.nodes[j];
      double density = (right - left) * integrand.density().applyAsDouble(x);
      integrand.function().at(x, out);
      panelMass += WEIGHTS[j] * density;
      Vectors.addScaled(panelSum, WEIGHTS[j] * density, out);
      for (int k = 0; k < LAST_COEFFICIENTS; k++) {
        Vectors.addScaled(coefficients[k], BASIS.transform[BASIS.degree - k][j] * density, out);
      }
    }
    double error = 0;
    for (double[] coefficient : coefficients) {
      error = Math.max(error, outputs.norm().applyAsDouble(coefficient));
    }
    panels++;
    if (error > PANEL_SHARE * outputs.tolerance() && depth < MAX_DEPTH && panels < MAX_PANELS) {
      double middle = (left + right) / 2;
      add(left, middle, depth + 1);
      add(middle, right, depth + 1);
    } else {
      Vectors.addScaled(total, 1, panelSum);
      mass += panelMass;
      squaredError += error * error;
    }
  }
}
