package org.tranchery.loss.fourier;

import java.util.Arrays;
import org.tranchery.loss.LossDistribution;

/**
 * Weighted sums of base losses at one date, as linear functions of the pool's characteristic
 * function φ. Each sum, or figure, changes by Σ Re[Δφ(ω) k(ω)] plus a multiple of the mean's
 * change.
 *
 * @param points measured from the amount of a pool with no default
 * @param weights by figure, then point
 */
record InversionKernels(Frequencies frequencies, double[] points, double[][] weights) {

  int figures() {
    return weights.length;
  }

  /** The multiple of the mean, by figure. */
  double[] onMean() {
    return Arrays.stream(weights).mapToDouble(row -> Arrays.stream(row).sum() / 2).toArray();
  }

  /** k(ω) on a block, with a row for each figure. */
  ComplexRows ofValues(int block) {
    double unit = frequencies.unit();
    return kernels(
        block,
        (x, add) -> {
          double below = unit == 0 ? x : frequencies.multipleBelow(x);
          double share = unit == 0 ? 0 : (x - below) / unit;
          add.term(below, 1 - share);
          add.term(below + unit, share);
        });
  }

  /**
   * With a unit: the kernels for a small move of mass away from its multiple, per unit of that
   * move. At a kink they take the mean of both sides.
   */
  ComplexRows ofSlopes(int block) {
    double unit = frequencies.unit();
    return kernels(
        block,
        (x, add) -> {
          double below = frequencies.multipleBelow(x);
          double from = x - below > LossDistribution.SAME_LOSS ? below : below - unit;
          add.term(from, 1 / (below + unit - from));
          add.term(below + unit, -1 / (below + unit - from));
        });
  }

  private interface Terms {
    void term(double point, double weight);
  }

  private interface Rule {
    void terms(double point, Terms add);
  }

  private ComplexRows kernels(int block, Rule rule) {
    double[] omega = frequencies.block(block);
    ComplexRows kernels = new ComplexRows(figures(), omega.length);
    ComplexRows phases = new ComplexRows(1, omega.length);
    for (int j = 0; j < points.length; j++) {
      int point = j;
      rule.terms(
          points[j],
          (x, weight) -> {
            phases.setPhases(0, omega, -x);
            for (int figure = 0; figure < figures(); figure++) {
              kernels.add(figure, weight * weights[figure][point] / 2, phases, 0);
            }
          });
    }
    ComplexRows coefficients = new ComplexRows(1, omega.length);
    coefficients.re()[0] = frequencies.coefficients(block, 1);
    for (int figure = 0; figure < figures(); figure++) {
      kernels.multiply(figure, coefficients, 0);
    }
    return kernels;
  }
}
