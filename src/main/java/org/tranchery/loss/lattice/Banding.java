package org.tranchery.loss.lattice;

import java.util.Arrays;
import org.tranchery.loss.PoolState;
import org.tranchery.math.distribution.Normal;

/**
 * A pool cut into {@link LossBand}s of equal width, and a put on it: the sum over every combination
 * of the bands' defaults.
 */
final class Banding {
  /** The mass that trimming may drop at one node. */
  private static final double TRIMMED = 2e-9;

  /**
   * A combination's variance adds at most a few tenths of the range of the losses to a put. So even
   * a hundred that are this share of the tolerance over that range, near one strike, leave out a
   * hundredth of the tolerance.
   */
  private static final double RARE = 3e-4;

  /** Past this many deviations, a normal call is below 1e-7 of one. */
  private static final double NORMAL_END = 5;

  final BandingError error;
  private final PoolState state;
  private final LossBand[] bands;
  private final LossBand last;
  private final double negligible;

  /** A combination that is less likely than this is taken at its mean. */
  private final double rare;

  /**
   * Of the last band, over the numbers of defaults below each: the sums of the chance, and of it
   * times the mean.
   */
  private final double[] chancesBelow;

  private final double[] meansBelow;

  /** What {@link #put} is working on, and its sums so far. */
  private BandingError.Near near = new BandingError.Near(0, 0);

  private int mostDefaults;
  private double put;
  private double chanceNear;

  /**
   * @param highest the highest strike that it will price
   * @param tolerance as a fraction of the pool
   */
  Banding(PoolState state, int count, double highest, double tolerance) {
    this.state = state;
    int capacity = mostDefaults(highest);
    int[] ends = bandEnds(state, count);
    bands = new LossBand[ends.length];
    Arrays.setAll(bands, b -> new LossBand(state, b == 0 ? 0 : ends[b - 1], ends[b], capacity));
    last = bands[bands.length - 1];
    error = new BandingError(state, ends, tolerance);
    negligible = TRIMMED / state.obligorsBefore(state.size());
    rare = RARE * tolerance / (state.largestLoss() - state.loss(0));
    chancesBelow = new double[capacity + 2];
    meansBelow = new double[capacity + 2];
  }

  /** The group after each band's last. Bands with no obligor are left out. */
  private static int[] bandEnds(PoolState state, int count) {
    double width = (state.largestLoss() - state.loss(0)) / count;
    int[] ends = new int[count];
    int band = 0;
    for (int group = 1, before = 0; group < state.size(); group++) {
      int own = Math.min(count - 1, (int) ((state.loss(group) - state.loss(0)) / width));
      if (own > before) {
        ends[band++] = group;
        before = own;
      }
    }
    ends[band] = state.size();
    return Arrays.copyOf(ends, band + 1);
  }

  /** Any more surely lose more than the strike. */
  private int mostDefaults(double strike) {
    return (int) (strike / state.loss(0)) + 1;
  }

  /** Moves to a block of nodes, for strikes up to this one. */
  void update(double[] probabilities, double highest) {
    for (LossBand band : bands) {
      band.update(probabilities, mostDefaults(highest), negligible);
    }
  }

  /** Moves to one node of the block. */
  void read(int node) {
    for (LossBand band : bands) {
      band.read(node);
    }
    chancesBelow[last.fewest] = 0;
    meansBelow[last.fewest] = 0;
    for (int k = last.fewest; k <= last.most; k++) {
      chancesBelow[k + 1] = chancesBelow[k] + last.chances[k];
      meansBelow[k + 1] = meansBelow[k] + last.chances[k] * last.means[k];
    }
  }

  /** At the node that was read. */
  double put(double strike, BandingError.Near nearStrike) {
    near = nearStrike;
    mostDefaults = mostDefaults(strike);
    put = 0;
    chanceNear = 0;
    addCombinations(0, 0, 1, strike, 0);
    return put;
  }

  /** Of a number of defaults that is near the strike of the last {@link #put}. */
  double chanceNear() {
    return chanceNear;
  }

  /**
   * Sums over the defaults in this band and those after it.
   *
   * @param defaults in the bands before it, which have this chance and variance
   * @param room the strike less their mean loss
   */
  private void addCombinations(
      int index, int defaults, double chance, double room, double variance) {
    LossBand band = bands[index];
    int most = Math.min(band.most, mostDefaults - defaults - last.fewest);
    for (int k = band.fewest; k <= most; k++) {
      double both = chance * band.chances[k];
      if (both <= negligible) {
        continue;
      }
      if (index + 2 < bands.length) {
        addCombinations(
            index + 1, defaults + k, both, room - band.means[k], variance + band.variances[k]);
      } else {
        addLastBand(defaults + k, both, room - band.means[k], variance + band.variances[k]);
      }
    }
  }

  /**
   * The put at the means, plus what the variance adds for the few numbers of defaults that lose
   * nearly the strike.
   */
  private void addLastBand(int defaults, double chance, double room, double variance) {
    int fewestNear = inLastBand(near.fewest() - defaults);
    chanceNear +=
        chance * (chancesBelow[inLastBand(near.most() + 1 - defaults)] - chancesBelow[fewestNear]);
    int above = fewestNear;
    while (above <= last.most && last.means[above] < room) {
      above++;
    }
    while (above > last.fewest && last.means[above - 1] >= room) {
      above--;
    }
    put += chance * (room * chancesBelow[above] - meansBelow[above]);
    for (int k = above - 1; k >= last.fewest && addVariance(k, chance, room, variance); ) {
      k--;
    }
    for (int k = above; k <= last.most && addVariance(k, chance, room, variance); ) {
      k++;
    }
  }

  private int inLastBand(int defaults) {
    return Math.max(last.fewest, Math.min(defaults, last.most + 1));
  }

  /** By Bachelier's formula. False where the strike is too far for the variance to matter. */
  private boolean addVariance(int defaults, double chance, double room, double variance) {
    double distance = Math.abs(room - last.means[defaults]);
    double total = variance + last.variances[defaults];
    double both = chance * last.chances[defaults];
    boolean isNear = distance * distance < NORMAL_END * NORMAL_END * total;
    if (isNear && both > rare) {
      double deviation = Math.sqrt(total);
      double z = distance / deviation;
      put += both * (deviation * Normal.LAW.pdf(z) - distance * Normal.LAW.cdf(-z));
    }
    return isNear;
  }
}
