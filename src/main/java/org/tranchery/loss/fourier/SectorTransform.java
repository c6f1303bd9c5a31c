package org.tranchery.loss.fourier;

import java.util.Arrays;
import java.util.List;
import org.tranchery.math.Vectors;
import org.tranchery.math.distribution.Distribution;

/** A sector's characteristic function at one date, at given values of its factor. */
final class SectorTransform {
  private final boolean hasSmall;
  private final List<LargeObligor> large;
  private final Distribution idiosyncratic;
  private final double[] factors;

  /** Of the small obligors: κ(m) / m!, by node and order. */
  private final double[][] series;

  SectorTransform(SectorTable table, int date, List<LargeObligor> large, double[] factors) {
    hasSmall = table.hasSmall();
    this.large = large;
    this.factors = factors;
    idiosyncratic = table.model.model.idiosyncratic();
    series = new double[factors.length][MemberCumulants.MAX_ORDER + 1];
    for (int node = 0; node < factors.length && hasSmall; node++) {
      PanelGrid.Stencil stencil = table.grid.stencil(factors[node]);
      double factorial = 1;
      for (int m = 1; m <= MemberCumulants.MAX_ORDER; m++) {
        factorial *= m;
        series[node][m] = stencil.apply(table.cumulants[date][m]) / factorial;
      }
    }
  }

  /** The conditional means and variances, by node. */
  record Moments(double[] means, double[] variances) {}

  Moments moments() {
    double[] means = Arrays.stream(series).mapToDouble(terms -> terms[1]).toArray();
    double[] variances =
        Arrays.stream(series).mapToDouble(terms -> Math.max(0, 2 * terms[2])).toArray();
    for (LargeObligor obligor : large) {
      double[][] masses = obligor.masses(idiosyncratic, factors);
      double[] squares = Arrays.stream(obligor.amounts()).map(a -> a * a).toArray();
      for (int node = 0; node < factors.length; node++) {
        double mean = Vectors.dot(masses[node], obligor.amounts());
        double variance = Math.max(0, Vectors.dot(masses[node], squares) - mean * mean);
        means[node] += obligor.member().count() * mean;
        variances[node] += obligor.member().count() * variance;
      }
    }
    return new Moments(means, variances);
  }

  /** Fills one row for each node. */
  void at(double[] frequencies, ComplexRows out) {
    for (int node = 0; node < factors.length; node++) {
      if (hasSmall) {
        logarithm(series[node], frequencies, out.re()[node], out.im()[node]);
        out.exp(node);
      } else {
        out.fill(node, 1);
      }
    }
    int most = large.stream().mapToInt(obligor -> obligor.amounts().length).max().orElse(0);
    ComplexRows phases = new ComplexRows(most, frequencies.length);
    ComplexRows own = new ComplexRows(1, frequencies.length);
    for (LargeObligor obligor : large) {
      double[][] masses = obligor.masses(idiosyncratic, factors);
      obligor.phases(frequencies, phases);
      for (int node = 0; node < factors.length; node++) {
        LargeObligor.transform(masses[node], phases, own);
        out.multiplyByPower(node, own, (long) obligor.member().count());
      }
    }
  }

  /** No characteristic function is above 1, so a real part above 0 is an error of the table. */
  private static void logarithm(double[] c, double[] frequencies, double[] re, double[] im) {
    for (int f = 0; f < frequencies.length; f++) {
      double s = frequencies[f] * frequencies[f];
      double real = -s * (c[2] - s * (c[4] - s * (c[6] - s * c[8])));
      re[f] = real > 0 ? 0 : real;
      im[f] = frequencies[f] * (c[1] - s * (c[3] - s * (c[5] - s * c[7])));
    }
  }
}
