package org.tranchery.loss.fourier;

import java.util.Arrays;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.tranchery.loss.OutcomePath;
import org.tranchery.math.Vectors;
import org.tranchery.math.distribution.Distribution;

/**
 * One obligor's conditional cumulants, date after date, at given values of its factor. Its moments
 * go on from the date before, so the cost is linear in the dates. It is reused for each obligor.
 */
final class MemberCumulants {
  static final int MAX_ORDER = 8;

  /** C(m - 1, j - 1), by m and j. */
  private static final double[][] BINOMIALS = new double[MAX_ORDER + 1][MAX_ORDER + 1];

  static {
    for (int m = 1; m <= MAX_ORDER; m++) {
      for (int j = 1; j <= m; j++) {
        BINOMIALS[m][j] = CombinatoricsUtils.binomialCoefficientDouble(m - 1, j - 1);
      }
    }
  }

  private final Distribution idiosyncratic;
  private final double[] factors;

  /** By order, then node: the moments over the outcomes so far, and with survival too. */
  private final double[][] ofDefault;

  private final double[][] moments;
  private final double[][] cumulants;
  private double[] crossed;
  private double[] next;

  MemberCumulants(Distribution idiosyncratic, double[] factors) {
    this.idiosyncratic = idiosyncratic;
    this.factors = factors;
    ofDefault = new double[MAX_ORDER + 1][factors.length];
    moments = new double[MAX_ORDER + 1][factors.length];
    cumulants = new double[MAX_ORDER + 1][factors.length];
    crossed = new double[factors.length];
    next = new double[factors.length];
  }

  /**
   * By order and node, of the amount less that of a survivor. Each date must be asked for in turn,
   * from the first. The result is valid until the next call.
   */
  double[][] at(Member member, int date, int order) {
    OutcomePath path = member.path();
    if (!path.continues(date)) {
      Arrays.fill(crossed, 0);
      for (int m = 1; m <= order; m++) {
        Arrays.fill(ofDefault[m], 0);
      }
    }
    double origin = path.survivors()[0];
    for (int k = path.firstNew(date); k < path.to()[date]; k++) {
      member.crossing(k, idiosyncratic, factors, next);
      addOutcome(path.amounts()[k] - origin, order);
    }
    double survivor = path.survivors()[date] - origin;
    double power = 1;
    for (int m = 1; m <= order; m++) {
      power *= survivor;
      addSurvival(m, power);
      // κ(m) = μ(m) - Σ C(m - 1, j - 1) κ(j) μ(m - j), over j below m.
      for (int j = 1; j < m; j++) {
        addProduct(cumulants[m], -BINOMIALS[m][j], cumulants[j], moments[m - j]);
      }
    }
    for (int node = 0; node < factors.length; node++) {
      cumulants[1][node] -= survivor;
    }
    return cumulants;
  }

  private void addOutcome(double amount, int order) {
    double[] mass = crossed;
    for (int node = 0; node < mass.length; node++) {
      mass[node] = next[node] - mass[node];
    }
    double power = 1;
    for (int m = 1; m <= order; m++) {
      power *= amount;
      Vectors.addScaled(ofDefault[m], power, mass);
    }
    crossed = next;
    next = mass;
  }

  private void addSurvival(int order, double power) {
    double[] sum = ofDefault[order];
    double[] moment = moments[order];
    double[] cumulant = cumulants[order];
    double[] defaulted = crossed;
    for (int node = 0; node < sum.length; node++) {
      double value = sum[node] + power * (1 - defaulted[node]);
      moment[node] = value;
      cumulant[node] = value;
    }
  }

  static void addProduct(double[] target, double weight, double[] a, double[] b) {
    for (int node = 0; node < target.length; node++) {
      target[node] += weight * a[node] * b[node];
    }
  }
}
