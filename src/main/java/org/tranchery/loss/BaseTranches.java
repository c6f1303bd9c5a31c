package org.tranchery.loss;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tranchery.deal.Tranche;
import org.tranchery.math.Vectors;

/**
 * The tranches whose losses are wanted, as differences of base tranches 0-K. An engine computes one
 * number per strike K, and measures its errors as fractions of these tranches.
 */
public final class BaseTranches {
  private final double[] strikes;
  private final int[] lower;
  private final int[] upper;
  private final double[] widths;
  private final double sharpness;

  private BaseTranches(
      double[] strikes, int[] lower, int[] upper, double[] widths, double sharpness) {
    this.sharpness = sharpness;
    this.strikes = strikes;
    this.lower = lower;
    this.upper = upper;
    this.widths = widths;
  }

  public static BaseTranches of(List<Tranche> tranches) {
    int size = tranches.size();
    double[] ends = new double[2 * size];
    for (int i = 0; i < size; i++) {
      ends[2 * i] = tranches.get(i).attachment();
      ends[2 * i + 1] = tranches.get(i).detachment();
    }
    double[] strikes = distinctPositive(ends.clone());
    BaseTranches all = new BaseTranches(strikes, new int[size], new int[size], new double[size], 1);
    for (int i = 0; i < size; i++) {
      all.lower[i] = all.indexOf(ends[2 * i]);
      all.upper[i] = all.indexOf(ends[2 * i + 1]);
      all.widths[i] = tranches.get(i).width();
    }
    return all;
  }

  /** One base tranche, computed well enough to be a side of a tranche of this width. */
  public static BaseTranches base(double strike, double width) {
    return bases(new double[] {strike}, new double[] {width});
  }

  /** Several, whose strikes ascend. */
  public static BaseTranches bases(double[] strikes, double[] widths) {
    int[] lower = new int[strikes.length];
    Arrays.fill(lower, -1);
    return new BaseTranches(
        strikes, lower, IntStream.range(0, strikes.length).toArray(), widths, 1);
  }

  /** The same tranches, with more strikes that ask for no accuracy of their own. */
  public BaseTranches withStrikes(double... more) {
    double[] all = Arrays.copyOf(strikes, strikes.length + more.length);
    System.arraycopy(more, 0, all, strikes.length, more.length);
    BaseTranches wider =
        new BaseTranches(
            distinctPositive(all), new int[size()], new int[size()], widths, sharpness);
    for (int i = 0; i < size(); i++) {
      wider.lower[i] = lower[i] < 0 ? -1 : wider.indexOf(strikes[lower[i]]);
      wider.upper[i] = wider.indexOf(strikes[upper[i]]);
    }
    return wider;
  }

  /**
   * The same tranches seen from the top of the pool: each strike K becomes 1 - K. They must attach
   * below 1. The last strike is 1.
   */
  public BaseTranches fromTheTop() {
    double[] all =
        DoubleStream.concat(Arrays.stream(strikes).map(k -> 1 - k), DoubleStream.of(1)).toArray();
    BaseTranches mirrored =
        new BaseTranches(
            distinctPositive(all), new int[size()], new int[size()], widths, sharpness);
    for (int i = 0; i < size(); i++) {
      mirrored.lower[i] = Math.max(-1, mirrored.indexOf(1 - strikes[upper[i]]));
      mirrored.upper[i] = mirrored.indexOf(lower[i] < 0 ? 1 : 1 - strikes[lower[i]]);
    }
    return mirrored;
  }

  /** Some of the tranches, with their own strikes alone. */
  public BaseTranches select(int[] tranches) {
    double[] used =
        Arrays.stream(tranches)
            .flatMap(t -> IntStream.of(lower[t], upper[t]))
            .filter(j -> j >= 0)
            .mapToDouble(j -> strikes[j])
            .toArray();
    int size = tranches.length;
    BaseTranches part =
        new BaseTranches(
            distinctPositive(used), new int[size], new int[size], new double[size], sharpness);
    for (int i = 0; i < size; i++) {
      int t = tranches[i];
      part.lower[i] = lower[t] < 0 ? -1 : part.indexOf(strikes[lower[t]]);
      part.upper[i] = part.indexOf(strikes[upper[t]]);
      part.widths[i] = widths[t];
    }
    return part;
  }

  /** The tranches that have an end among the strikes from one index to before another. */
  public int[] endingBetween(int from, int to) {
    return IntStream.range(0, size())
        .filter(t -> (lower[t] >= from && lower[t] < to) || (upper[t] >= from && upper[t] < to))
        .toArray();
  }

  /**
   * Those strikes and tranches alone. One with only one end there becomes a base tranche, of its
   * own width.
   */
  public BaseTranches between(int from, int to) {
    int[] members = endingBetween(from, to);
    int size = members.length;
    BaseTranches part =
        new BaseTranches(
            Arrays.copyOfRange(strikes, from, to),
            new int[size],
            new int[size],
            Vectors.select(widths, members),
            sharpness);
    for (int i = 0; i < size; i++) {
      int t = members[i];
      part.lower[i] = lower[t] >= from && upper[t] < to ? lower[t] - from : -1;
      part.upper[i] = (upper[t] < to ? upper[t] : lower[t]) - from;
    }
    return part;
  }

  private static double[] distinctPositive(double[] values) {
    Arrays.sort(values);
    int count = 0;
    for (double value : values) {
      if (value > (count == 0 ? 0 : values[count - 1])) {
        values[count++] = value;
      }
    }
    return Arrays.copyOf(values, count);
  }

  /** Positive and ascending. The array is shared, and must not be written to. */
  public double[] strikes() {
    return strikes;
  }

  /**
   * The same strikes, asked for this many times more accurately. Only base losses keep their scale.
   */
  public BaseTranches sharpened(double factor) {
    return new BaseTranches(
        strikes,
        lower,
        upper,
        Arrays.stream(widths).map(width -> width / factor).toArray(),
        sharpness * factor);
  }

  /** How many times the usual accuracy they ask for. */
  public double sharpness() {
    return sharpness;
  }

  /** The position of a strike; negative for zero. */
  public int indexOf(double strike) {
    return Arrays.binarySearch(strikes, strike);
  }

  /** The number of tranches. */
  public int size() {
    return widths.length;
  }

  public double width(int tranche) {
    return widths[tranche];
  }

  /** The index of a tranche's attachment among the strikes; negative for zero. */
  public int lower(int tranche) {
    return lower[tranche];
  }

  public int upper(int tranche) {
    return upper[tranche];
  }

  /** The width of the narrowest tranche that ends at a strike; the strike itself if none does. */
  public double narrowestAt(double strike) {
    int j = indexOf(strike);
    double narrowest = Double.POSITIVE_INFINITY;
    for (int t = 0; t < size() && j >= 0; t++) {
      narrowest = lower[t] == j || upper[t] == j ? Math.min(narrowest, widths[t]) : narrowest;
    }
    return Double.isFinite(narrowest) ? narrowest : strike;
  }

  public double narrowest() {
    double narrowest = 1;
    for (double width : widths) {
      narrowest = Math.min(narrowest, width);
    }
    return narrowest;
  }

  /** A figure per unit of a tranche, from its value at each strike. */
  public double slice(int tranche, double[] atStrikes) {
    double below = lower[tranche] < 0 ? 0 : atStrikes[lower[tranche]];
    return (atStrikes[upper[tranche]] - below) / widths[tranche];
  }

  /** The largest effect on any tranche of these signed errors at the strikes. */
  public double norm(double[] errors) {
    double largest = 0;
    for (int tranche = 0; tranche < widths.length; tranche++) {
      largest = Math.max(largest, Math.abs(slice(tranche, errors)));
    }
    return largest;
  }

  /**
   * The effect on a tranche of the error estimates that {@link ConditionalLoss#atStrikes} gives.
   */
  public double conditionalError(int tranche, double[] outputs) {
    double below = lower[tranche] < 0 ? 0 : outputs[strikes.length + lower[tranche]];
    return Math.max(below, outputs[strikes.length + upper[tranche]]) / widths[tranche];
  }

  /** The largest over the tranches. */
  public double conditionalError(double[] outputs) {
    double worst = 0;
    for (int tranche = 0; tranche < widths.length; tranche++) {
      worst = Math.max(worst, conditionalError(tranche, outputs));
    }
    return worst;
  }
}
