package org.tranchery.loss.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.tranchery.loss.OutcomePath;
import org.tranchery.math.Vectors;

/**
 * Estimates what lies beyond the last frequency. Where most amounts are near multiples of one u,
 * the characteristic function dies out and then comes back at 2π / u, which no comparison of lower
 * cut-offs shows. The base loss then oscillates in the strike by up to u² / 12 times the density.
 *
 * <p>A loss of n defaults keeps the share S(ω)^n of that, where S is the mean of cos(ω a) over the
 * amounts a. S is taken from an even sample of the obligors.
 */
final class Revivals {
  private static final int SAMPLE = 256;
  private static final double GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

  /** The frequencies that are tried at once, and at most. */
  private static final int BLOCK = 128;

  private static final int MAX_BLOCKS = 32;

  private final double[] amounts = new double[SAMPLE];
  private final double[] weights = new double[SAMPLE];

  /** The sum of the weights times the size of the amounts to the power 0, 1, 2 and 3. */
  private final double[] sums = new double[4];

  /** The errors of the base loss and of the tail probability. */
  record Errors(double base, double tail) {}

  /** The paths of evenly spaced obligors, from the counts by group. */
  static List<OutcomePath> sample(IntFunction<OutcomePath> paths, double[] counts) {
    double spacing = Arrays.stream(counts).sum() / SAMPLE;
    List<OutcomePath> sample = new ArrayList<>();
    double through = counts[0];
    for (int group = 0; sample.size() < SAMPLE; ) {
      while (through < (sample.size() + 0.5) * spacing) {
        through += counts[++group];
      }
      sample.add(paths.apply(group));
    }
    return sample;
  }

  /** Takes one outcome of each obligor of the sample. */
  Revivals(List<OutcomePath> sample, int date) {
    for (int i = 0; i < SAMPLE; i++) {
      OutcomePath path = sample.get(i);
      double probability = path.defaultProbability(date);
      int outcome = path.from()[date];
      while (path.probabilities()[outcome] < probability * (i * GOLDEN_RATIO % 1)) {
        outcome++;
      }
      amounts[i] = Math.abs(path.amounts()[outcome] - path.survivors()[date]);
      weights[i] = amounts[i] > 0 ? probability : 0;
      for (int power = 0; power < sums.length; power++) {
        sums[power] += weights[i] * Math.pow(amounts[i], power);
      }
    }
  }

  /**
   * @param point measured from the amount of a pool with no default
   * @param resolved the frequency up to which comparing cut-offs shows the error
   * @param negligible errors below which the search ends
   */
  Errors at(double point, double density, double resolved, Errors negligible) {
    if (sums[3] == 0 || density <= 0) {
      return new Errors(0, 0);
    }
    double defaults = Math.max(1, Math.abs(point) * sums[0] / sums[1]);
    double halfWidth = 0.5 / Math.sqrt(defaults * sums[2] / sums[0]);
    // Up to half a turn of the amounts that make the variance, the function has yet to die out.
    double start = Math.max(resolved, Math.PI * sums[2] / sums[3]);
    double amplitude = Math.PI * Math.PI / 3 * density;
    double end = Math.max(Math.sqrt(amplitude / negligible.base), amplitude / negligible.tail);
    double base = 0;
    double tail = 0;
    double[] frequencies = new double[BLOCK];
    ComplexRows phases = new ComplexRows(1, BLOCK);
    for (int block = 0; block < MAX_BLOCKS && start < end; block++, start += BLOCK * halfWidth) {
      for (int f = 0; f < BLOCK; f++) {
        frequencies[f] = start + f * halfWidth;
      }
      double[] coherence = new double[BLOCK];
      for (int i = 0; i < SAMPLE; i++) {
        phases.setPhases(0, frequencies, amounts[i]);
        Vectors.addScaled(coherence, weights[i] / sums[0], phases.re()[0]);
      }
      for (int f = 0; f < BLOCK; f++) {
        double slope = amplitude * Math.pow(Math.max(0, coherence[f]), defaults) / frequencies[f];
        tail = Math.max(tail, slope);
        base = Math.max(base, slope / frequencies[f]);
      }
    }
    return new Errors(base, tail);
  }
}
