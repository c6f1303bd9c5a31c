package org.tranchery.loss.fourier;

import java.util.Arrays;
import org.tranchery.loss.LossDistribution;
import org.tranchery.math.simd.Kernels;

/**
 * The frequencies ω(n) = (2n + 1) π / P of the series |x| = P / 2 - Σ c(n) cos(ω(n) x), with c(n) =
 * 4 / (P ω(n)²), which holds for |x| up to P. They are worked through in blocks that fit a cache.
 *
 * <p>Cut off sharply, the series would ring all over from each atom of the loss. An exponential
 * filter (Gottlieb and Shu 1997) keeps the error to the atom's neighbourhood. Where x is a whole
 * number of units u, the series is finite and needs no filter: c(n) = u² / (P sin²(ω(n) u / 2)).
 *
 * @param unit 0 where there is none
 */
record Frequencies(double period, int blocks, int blockSize, double unit) {
  /** Fifty nodes of a block then take 200 kB. */
  private static final int MAX_BLOCK = 256;

  /** The filter is exp(-12 η^8) at the share η of its cut-off: 0.95 at a half, 6e-6 at the end. */
  private static final double FILTER_DEPTH = 12;

  /**
   * The series has a second kink at P. The filter spreads it over about this much of 1 / cut-off.
   */
  private static final double MARGIN = 60;

  /** For a variable within {@code reach} of each point at which it is inverted. */
  static Frequencies upTo(double cutOff, double reach) {
    return of(cutOff, reach + MARGIN / cutOff, 0);
  }

  static Frequencies ofUnit(double unit, double reach) {
    return of(Math.PI / unit, reach + unit, unit);
  }

  private static Frequencies of(double cutOff, double leastPeriod, double unit) {
    double count = cutOff * leastPeriod / (2 * Math.PI);
    int blocks = (int) Math.ceil(count / MAX_BLOCK);
    int blockSize = Kernels.BLOCK * (int) Math.ceil(count / blocks / Kernels.BLOCK);
    return new Frequencies(2 * Math.PI * blocks * blockSize / cutOff, blocks, blockSize, unit);
  }

  double size() {
    return (double) blocks * blockSize;
  }

  double cutOff() {
    return 2 * Math.PI * size() / period;
  }

  /** The greatest multiple of the unit that is not above a point by more than rounding. */
  double multipleBelow(double point) {
    return unit * Math.floor((point + LossDistribution.SAME_LOSS) / unit);
  }

  double[] block(int block) {
    double[] frequencies = new double[blockSize];
    Arrays.setAll(frequencies, f -> (2.0 * (block * blockSize + f) + 1) * Math.PI / period);
    return frequencies;
  }

  /** The filtered c(n) of a block, for a filter that ends at a share of the cut-off. */
  double[] coefficients(int block, double share) {
    double[] values = block(block);
    double end = share * cutOff();
    for (int f = 0; f < blockSize; f++) {
      double frequency = values[f];
      if (unit > 0) {
        double sine = Math.sin(frequency * unit / 2);
        values[f] = unit * unit / (period * sine * sine);
      } else {
        double square = (frequency / end) * (frequency / end);
        double filter = Math.exp(-FILTER_DEPTH * (square * square) * (square * square));
        values[f] = 4 * filter / (period * frequency * frequency);
      }
    }
    return values;
  }
}
