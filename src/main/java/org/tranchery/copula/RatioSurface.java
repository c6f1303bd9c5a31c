package org.tranchery.copula;

import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.tranchery.math.ChebyshevTable;

/**
 * The double-t threshold ratio over probability and loading: tables at evenly spaced angles
 * asin(loading), joined by Lagrange's formula on the six nearest. The ratio is symmetric about π/4.
 * It is within 5e-7 of the solved ratio for probabilities from 1e-6.
 */
final class RatioSurface {
  private static final int ANGLES = 64;
  private static final int POINTS = 6;

  private final DoubleFunction<ChebyshevTable> tableOfLoading;
  private final @Nullable ChebyshevTable[] tables = new ChebyshevTable[ANGLES + POINTS];

  RatioSurface(DoubleFunction<ChebyshevTable> tableOfLoading) {
    this.tableOfLoading = tableOfLoading;
  }

  double value(double logit, double loading) {
    double narrow = Math.min(loading, Math.sqrt((1 - loading) * (1 + loading)));
    // Nodes crowd towards a zero loading, where the ratio has a term in its power nu.
    double position = ANGLES * Math.sqrt(Math.asin(narrow) / (Math.PI / 4));
    int first = Math.max(0, (int) position - POINTS / 2 + 1);
    double sum = 0;
    for (int node = first; node < first + POINTS; node++) {
      double numerator = 1;
      double denominator = 1;
      for (int other = first; other < first + POINTS; other++) {
        numerator *= other == node ? 1 : position - other;
        denominator *= other == node ? 1 : node - other;
      }
      sum += numerator / denominator * table(node).value(logit, 0);
    }
    return sum;
  }

  private ChebyshevTable table(int node) {
    ChebyshevTable table = tables[node];
    if (table == null) {
      table = tableOfLoading.apply(Math.sin(Math.PI / 4 * node * node / (ANGLES * ANGLES)));
      tables[node] = table;
    }
    return table;
  }
}
