package org.tranchery.loss.lattice;

import static org.tranchery.math.simd.Kernels.BLOCK;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.series.Cumulants;
import org.tranchery.loss.series.TailBound;
import org.tranchery.math.distribution.Normal;

/**
 * The conditional loss of obligors whose losses are close, but have no common unit. A lattice would
 * need dozens of cells for each default. Here the obligors are cut into a few {@link LossBand}s of
 * equal width, and given the number of defaults in each band the loss is taken as normal, with its
 * exact mean and variance. The error falls as the fourth power of the number of bands; {@link
 * BandingError} estimates it.
 */
public final class BandedLoss implements ConditionalLoss {
  /** The largest loss is at most this many times the smallest. */
  private static final double WIDEST = 2;

  /** Fewer obligors have too few defaults for a normal distribution, and a short lattice. */
  private static final int FEWEST_OBLIGORS = 24;

  /**
   * By the number of bands: the cells for each default from which a lattice is the slower, as timed
   * on 125 obligors. Five bands have too many combinations of defaults.
   */
  private static final double[] BREAK_EVEN_CELLS = {0, 0, 8, 16, 48};

  /**
   * The estimated error of a tranche under b bands is about this, times the range of the losses,
   * over its width and b⁴.
   */
  private static final double TYPICAL_ERROR = 3e-4;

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

  private final PoolState state;
  private final FactorQuadrature quadrature;
  private final double[] strikes;
  private final LossBand[] bands;
  private final Cumulants cumulants;
  private final BandingError banding;
  private final BandingError.Near[] near;
  private final double negligible;

  /** A combination of defaults that is less likely than this is taken at its mean. */
  private final double rare;

  /**
   * Each node's put, by strike, and the chance of a number of defaults whose loss may be near it.
   */
  private final double[][] puts;

  private final double[][] chancesNear;

  /** By strike: the error for each unit of that chance. */
  private final double[] errorsNear;

  /** The strikes below this index were computed, where the loss can reach them. */
  private int reached;

  /**
   * Of the last band, over the numbers of defaults below each: the sums of the chance, and of it
   * times the mean.
   */
  private final double[] chancesBelow;

  private final double[] meansBelow;

  private BandedLoss(
      PoolState state, FactorQuadrature quadrature, double[] strikes, int count, double tolerance) {
    this.state = state;
    this.quadrature = quadrature;
    this.strikes = strikes;
    int capacity = mostDefaults(strikes[strikes.length - 1]);
    int[] ends = bandEnds(state, count);
    bands = new LossBand[ends.length];
    Arrays.setAll(bands, b -> new LossBand(state, b == 0 ? 0 : ends[b - 1], ends[b], capacity));
    cumulants = Cumulants.of(state, state.size(), 2, BLOCK);
    banding = new BandingError(state, ends, tolerance);
    near = new BandingError.Near[strikes.length];
    Arrays.setAll(near, j -> banding.near(strikes[j]));
    negligible = TRIMMED / state.obligorsBefore(state.size());
    rare = RARE * tolerance / (state.largestLoss() - state.loss(0));
    puts = new double[strikes.length][BLOCK];
    chancesNear = new double[strikes.length][BLOCK];
    errorsNear = new double[strikes.length];
    chancesBelow = new double[capacity + 2];
    meansBelow = new double[capacity + 2];
  }

  /** Null where the losses are not close, or a lattice would be quicker. */
  public static @Nullable ConditionalLoss of(
      PoolState state, FactorQuadrature quadrature, BaseTranches tranches, double tolerance) {
    double smallest = state.loss(0);
    double range = state.largestLoss() - smallest;
    double obligors = state.obligorsBefore(state.size());
    if (!state.hasOneOutcomeEach()
        || quadrature.isSampled()
        || obligors < FEWEST_OBLIGORS
        || range <= 0
        || state.largestLoss() > WIDEST * smallest) {
      return null;
    }
    double[] strikes = state.exceedable(tranches.strikes());
    double amount = tolerance * tranches.narrowest();
    int count = Math.max(2, (int) Math.ceil(Math.sqrt(Math.sqrt(TYPICAL_ERROR * range / amount))));
    double cell = Lattice.cell(state, tranches, tolerance, strikes[strikes.length - 1]);
    return count < BREAK_EVEN_CELLS.length
            && smallest / cell * state.size() >= BREAK_EVEN_CELLS[count] * obligors
        ? new BandedLoss(state, quadrature, strikes, count, amount)
        : null;
  }

  /** The group after each band's last. Bands with no obligor are left out. */
  private static int[] bandEnds(PoolState state, int count) {
    double width = (state.largestLoss() - state.loss(0)) / count;
    int[] ends = new int[count];
    int band = 0;
    for (int group = 1, last = 0; group < state.size(); group++) {
      int own = Math.min(count - 1, (int) ((state.loss(group) - state.loss(0)) / width));
      if (own > last) {
        ends[band++] = group;
        last = own;
      }
    }
    ends[band] = state.size();
    return Arrays.copyOf(ends, band + 1);
  }

  /** Any more surely lose more than the strike. */
  private int mostDefaults(double strike) {
    return (int) (strike / state.loss(0)) + 1;
  }

  @Override
  public String engine() {
    return "banded";
  }

  @Override
  public FactorQuadrature quadrature() {
    return quadrature;
  }

  @Override
  public int batchSize() {
    return BLOCK;
  }

  @Override
  public void update(double[] probabilities) {
    cumulants.update(probabilities);
    int[] nodesInReach = new int[strikes.length];
    reached = 0;
    for (int j = 0; j < strikes.length; j++) {
      for (int node = 0; node < BLOCK; node++) {
        double distance = strikes[j] - cumulants.get(1, node);
        if (TailBound.canReach(Math.abs(distance), cumulants.get(2, node), state.largestLoss())) {
          nodesInReach[j] |= 1 << node;
          reached = j + 1;
        }
        puts[j][node] = nodesInReach[j] >> node == 1 ? 0 : Math.max(distance, 0);
        chancesNear[j][node] = 0;
      }
    }
    if (reached == 0) {
      return;
    }
    for (LossBand band : bands) {
      band.update(probabilities, mostDefaults(strikes[reached - 1]), negligible);
    }
    for (int node = 0; node < BLOCK; node++) {
      read(node);
      for (int j = 0; j < reached; j++) {
        if ((nodesInReach[j] >> node & 1) == 1) {
          addCombinations(j, node, 0, 0, 1, strikes[j], 0);
        }
      }
    }
    for (int j = 0; j < reached; j++) {
      errorsNear[j] = banding.perChance(probabilities, near[j], chancesNear[j]);
    }
  }

  private void read(int node) {
    for (LossBand band : bands) {
      band.read(node);
    }
    LossBand last = bands[bands.length - 1];
    chancesBelow[last.fewest] = 0;
    meansBelow[last.fewest] = 0;
    for (int k = last.fewest; k <= last.most; k++) {
      chancesBelow[k + 1] = chancesBelow[k] + last.chances[k];
      meansBelow[k + 1] = meansBelow[k] + last.chances[k] * last.means[k];
    }
  }

  /**
   * Sums over the defaults in this band and those after it.
   *
   * @param defaults in the bands before it, which have this chance and variance
   * @param room the strike less their mean loss
   */
  private void addCombinations(
      int strike, int node, int index, int defaults, double chance, double room, double variance) {
    LossBand band = bands[index];
    if (index + 1 == bands.length) {
      puts[strike][node] += chance * putOnLast(band, room, variance, rare / chance);
      chancesNear[strike][node] +=
          chance
              * (chanceBelow(band, near[strike].most() + 1 - defaults)
                  - chanceBelow(band, near[strike].fewest() - defaults));
      return;
    }
    int most = Math.min(band.most, mostDefaults(strikes[strike]) - defaults);
    for (int k = band.fewest; k <= most; k++) {
      double both = chance * band.chances[k];
      if (both > negligible) {
        addCombinations(
            strike,
            node,
            index + 1,
            defaults + k,
            both,
            room - band.means[k],
            variance + band.variances[k]);
      }
    }
  }

  private double chanceBelow(LossBand last, int defaults) {
    return chancesBelow[Math.max(last.fewest, Math.min(defaults, last.most + 1))];
  }

  /**
   * The put at the means, plus what the variance adds for the few numbers of defaults that lose
   * nearly the strike.
   */
  private double putOnLast(LossBand last, double room, double variance, double leastChance) {
    int above = Math.max(last.fewest, Math.min((int) (room / state.largestLoss()), last.most + 1));
    while (above <= last.most && last.means[above] < room) {
      above++;
    }
    double put = room * chancesBelow[above] - meansBelow[above];
    for (int direction = -1; direction <= 1; direction += 2) {
      for (int k = direction < 0 ? above - 1 : above;
          k >= last.fewest && k <= last.most;
          k += direction) {
        double distance = Math.abs(room - last.means[k]);
        double total = variance + last.variances[k];
        if (distance * distance >= NORMAL_END * NORMAL_END * total) {
          break;
        }
        if (last.chances[k] < leastChance) {
          continue;
        }
        double deviation = Math.sqrt(total);
        double z = distance / deviation;
        put += last.chances[k] * (deviation * Normal.LAW.pdf(z) - distance * Normal.LAW.cdf(-z));
      }
    }
    return put;
  }

  @Override
  public double baseLoss(int node, double strike) {
    int j = Arrays.binarySearch(strikes, strike);
    return j < 0 ? cumulants.get(1, node) : strike - puts[j][node];
  }

  @Override
  public double error(int node, double strike) {
    int j = Arrays.binarySearch(strikes, strike);
    return j < 0 ? 0 : errorsNear[j] * chancesNear[j][node];
  }
}
