package org.tranchery.loss.fourier;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.math.Vectors;

/**
 * A small obligor's part in {@link ObligorChanges}. The ratio of two versions' characteristic
 * functions is exp(Σ Δκ(m) (iω)^m / m!) = Σ e(n) (iω)^n, with n e(n) = Σ Δκ(m) e(n - m) / (m - 1)!.
 */
final class SmallChanges {
  private final SectorTable table;
  private final double[] @Nullable [][][] parts;
  private final int figures;
  private final List<MemberCumulants> cumulants;

  /** By order, then node: Δκ(m) / (m - 1)!, and e(m). */
  private final double[][] differences;

  private final double[][] series;

  /** The parts are by date, as {@link SectorAdjoint#onTable} gives them. */
  SmallChanges(SectorTable table, double[] @Nullable [][][] parts, int others, int figures) {
    this.table = table;
    this.parts = parts;
    this.figures = figures;
    double[] nodes = table.grid.nodes();
    cumulants =
        IntStream.rangeClosed(0, others)
            .mapToObj(v -> new MemberCumulants(table.model.model.idiosyncratic(), nodes))
            .toList();
    differences = new double[MemberCumulants.MAX_ORDER + 1][nodes.length];
    series = new double[MemberCumulants.MAX_ORDER + 1][nodes.length];
  }

  /** Summed over the dates: by version but the first, then figure. */
  double[][] of(List<Member> versions) {
    Member own = versions.get(0);
    int order = table.order(own.span());
    double[][] changes = new double[versions.size() - 1][figures];
    for (int date = 0; date < parts.length; date++) {
      double[][] before = cumulants.get(0).at(own, date, order);
      double[][][] atDate = parts[date];
      for (int v = 1; v < versions.size(); v++) {
        double[][] after = cumulants.get(v).at(versions.get(v), date, order);
        if (atDate != null) {
          double shift = versions.get(v).path().survivors()[date] - own.path().survivors()[date];
          expand(before, after, shift, order);
          for (int figure = 0; figure < figures; figure++) {
            for (int m = 1; m <= order; m++) {
              changes[v - 1][figure] += Vectors.dot(series[m], atDate[figure][m]);
            }
          }
        }
      }
    }
    return changes;
  }

  private void expand(double[][] before, double[][] after, double shift, int order) {
    double factorial = 1;
    for (int n = 1; n <= order; factorial *= n++) {
      double[] difference = differences[n];
      double[] term = series[n];
      double offset = n == 1 ? shift : 0;
      double inverse = 1 / factorial;
      for (int node = 0; node < term.length; node++) {
        difference[node] = (after[n][node] - before[n][node] + offset) * inverse;
        term[node] = difference[node];
      }
      for (int m = 1; m < n; m++) {
        MemberCumulants.addProduct(term, 1, differences[m], series[n - m]);
      }
      Vectors.scale(term, 1.0 / n);
    }
  }
}
