package org.tranchery.loss.fourier;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tranchery.loss.OutcomePath;
import org.tranchery.math.distribution.Distribution;

/**
 * A group's outcomes at one date, for a characteristic function with no series in it.
 *
 * @param outcomes the last of each run of outcomes with one amount
 * @param amounts less that of a survivor
 */
record LargeObligor(Member member, int[] outcomes, double[] amounts) {

  static LargeObligor at(Member member, int date) {
    OutcomePath path = member.path();
    double[] all = path.amounts();
    double survivor = path.survivors()[date];
    int end = path.to()[date];
    int[] outcomes =
        IntStream.range(path.from()[date], end)
            .filter(k -> all[k] != (k + 1 < end ? all[k + 1] : survivor))
            .toArray();
    return new LargeObligor(
        member, outcomes, Arrays.stream(outcomes).mapToDouble(k -> all[k] - survivor).toArray());
  }

  /** The probability of each amount, by value of the factor and then by amount. */
  double[][] masses(Distribution idiosyncratic, double[] factors) {
    double[][] masses = new double[factors.length][outcomes.length];
    double[] before = new double[factors.length];
    double[] crossed = new double[factors.length];
    for (int k = 0; k < outcomes.length; k++) {
      member.crossing(outcomes[k], idiosyncratic, factors, crossed);
      for (int node = 0; node < factors.length; node++) {
        masses[node][k] = crossed[node] - before[node];
        before[node] = crossed[node];
      }
    }
    return masses;
  }

  /** exp(i ω a) for each amount a. */
  void phases(double[] frequencies, ComplexRows out) {
    for (int k = 0; k < amounts.length; k++) {
      out.setPhases(k, frequencies, amounts[k]);
    }
  }

  /** Sets the first row of {@code out} to one obligor's characteristic function. */
  static void transform(double[] masses, ComplexRows phases, ComplexRows out) {
    double survival = 1;
    for (double mass : masses) {
      survival -= mass;
    }
    out.fill(0, survival);
    out.addRows(0, masses, phases, 0);
  }
}
