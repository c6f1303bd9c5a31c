package org.tranchery.loss.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.FactorModel;
import org.tranchery.copula.Thresholds;
import org.tranchery.loss.PoolState;
import org.tranchery.math.Vectors;
import org.tranchery.math.distribution.Normal;

/**
 * Simulated pool losses by date. Each obligor has one uniform draw, and crosses the thresholds
 * whose conditional probabilities are above it.
 */
final class DefaultPaths {
  /** A larger group is halved before its obligors are drawn one by one. */
  private static final int ONE_BY_ONE = 128;

  /** At rho 1 there are no thresholds. Capping rho here moves a probability by about 1e-6. */
  private static final double MAX_RHO = 1 - 1e-12;

  private final PoolState[] states;
  private final PoolState atHorizon;
  private final FactorModel model;
  private final UniformRandomProvider random;

  /** Indexed by factor, then group. */
  private final double[][] slopes;

  /** Indexed by date, then outcome. */
  private final double[][] thresholds;

  /** Whether each obligor has one outcome, whose loss is the same at every date. */
  private final boolean areLossesFixed;

  /** By group: the highest threshold at any date, but for those that every path crosses. */
  private final double[] highest;

  /** By date: the loss where no other threshold is crossed, but for that of the large groups. */
  private final double[] certainLosses;

  private final int @Nullable [] sectorOf;
  private final double[] systematic;

  /** The fixed losses that first count at each date. */
  private final double[] newLosses;

  private double scale;

  /**
   * @param sectorOf by group, ascending, where the last factor is drawn anew for each sector
   */
  DefaultPaths(
      List<PoolState> byDate, Dependence dependence, int @Nullable [] sectorOf, long seed) {
    this.sectorOf = sectorOf;
    states = byDate.toArray(PoolState[]::new);
    atHorizon = states[states.length - 1];
    random = RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
    Dependence belowOne = dependence.withRho(Math.min(dependence.rho(), MAX_RHO));
    thresholds =
        Arrays.stream(states)
            .map(state -> state.thresholds(belowOne).values())
            .toArray(double[][]::new);
    Thresholds last = atHorizon.thresholds(belowOne);
    model = last.model();
    // A factor is drawn even at rho 0, so that the later draws are the same at every rho.
    slopes = new double[Math.max(1, last.factors())][atHorizon.size()];
    for (int k = 0; k < last.factors(); k++) {
      double[] byOutcome = last.slopes()[k];
      Arrays.setAll(slopes[k], group -> byOutcome[atHorizon.firstOutcome(group)]);
    }
    areLossesFixed =
        Arrays.stream(states)
            .allMatch(
                state ->
                    state.hasOneOutcomeEach()
                        && IntStream.range(0, state.size())
                            .allMatch(k -> state.loss(k) == atHorizon.loss(k)));
    systematic = new double[atHorizon.size()];
    newLosses = new double[states.length];
    highest = new double[atHorizon.size()];
    Arrays.fill(highest, Double.NEGATIVE_INFINITY);
    certainLosses = new double[states.length];
    for (int date = 0; date < states.length; date++) {
      PoolState state = states[date];
      for (int group = 0; group < highest.length; group++) {
        int first = state.firstOutcome(group);
        if (state.startsCertain(group) && state.count(group) <= ONE_BY_ONE) {
          certainLosses[date] += state.count(group) * state.loss(first++);
        }
        highest[group] = Math.max(highest[group], thresholds[date][first]);
      }
    }
  }

  /** Fills the pool's loss by each date on one more path. */
  void next(double[] losses) {
    scale = model.scale().atNormalScore(Normal.LAW.quantile(openUniform()));
    Arrays.fill(systematic, 0);
    for (int k = 0; k < slopes.length; k++) {
      if (sectorOf != null && k == slopes.length - 1) {
        addSectorFactors(sectorOf, slopes[k]);
      } else {
        Vectors.addScaled(systematic, model.factor().quantile(openUniform()), slopes[k]);
      }
    }
    System.arraycopy(certainLosses, 0, losses, 0, losses.length);
    Arrays.fill(newLosses, 0);
    for (int group = 0; group < systematic.length; group++) {
      int count = (int) atHorizon.count(group);
      if (count > ONE_BY_ONE) {
        addLargeGroup(group, count, losses);
        continue;
      }
      double probability = model.idiosyncratic().cdf(highest[group] * scale - systematic[group]);
      for (int copy = 0; copy < count; copy++) {
        double draw = random.nextDouble();
        if (draw < probability) {
          addDefault(group, draw, losses);
        }
      }
    }
    double fixed = 0;
    for (int date = 0; date < losses.length; date++) {
      fixed += newLosses[date];
      losses[date] += fixed;
    }
  }

  private void addSectorFactors(int[] sectors, double[] ownSlopes) {
    double factor = 0;
    for (int group = 0; group < sectors.length; group++) {
      if (group == 0 || sectors[group] != sectors[group - 1]) {
        factor = model.factor().quantile(openUniform());
      }
      systematic[group] += factor * ownSlopes[group];
    }
  }

  private void addDefault(int group, double draw, double[] losses) {
    if (areLossesFixed) {
      newLosses[defaultDate(group, draw, states.length - 1)] += atHorizon.loss(group);
      return;
    }
    double latent = (model.idiosyncratic().quantile(draw) + systematic[group]) / scale;
    for (int date = 0; date < states.length; date++) {
      PoolState state = states[date];
      for (int k = state.firstOutcome(group) + (state.startsCertain(group) ? 1 : 0);
          k < state.firstOutcome(group + 1) && latent < thresholds[date][k];
          k++) {
        losses[date] += state.extraLoss(group, k);
      }
    }
  }

  private void addLargeGroup(int group, int count, double[] losses) {
    long key = random.nextLong();
    for (int date = 0; date < states.length; date++) {
      PoolState state = states[date];
      for (int k = state.firstOutcome(group); k < state.firstOutcome(group + 1); k++) {
        losses[date] +=
            state.extraLoss(group, k) * drawsBelow(probability(date, group, k), count, key);
      }
    }
  }

  private double openUniform() {
    return ((random.nextLong() >>> 12) + 0.5) * 0x1p-52;
  }

  private double probability(int date, int group, int outcome) {
    return model.idiosyncratic().cdf(thresholds[date][outcome] * scale - systematic[group]);
  }

  private int defaultDate(int group, double draw, int last) {
    int low = 0;
    int high = last;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (draw < probability(middle, group, states[middle].firstOutcome(group))) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /**
   * How many of {@code count} uniforms, all fixed by the key, lie below p. Their median is a beta
   * variable, and only the half that straddles p is looked into (Devroye 1986, X.4.3).
   */
  private static int drawsBelow(double p, int count, long key) {
    int below = 0;
    double low = 0;
    double high = 1;
    UniformRandomProvider node = new SplitMix64(key);
    while (count > ONE_BY_ONE) {
      int rank = (count + 1) / 2;
      double median =
          low + (high - low) * ChengBetaSampler.of(node, rank, count + 1 - rank).sample();
      long leftKey = node.nextLong();
      long rightKey = node.nextLong();
      if (median < p) {
        below += rank;
        count -= rank;
        low = median;
      } else {
        count = rank - 1;
        high = median;
      }
      node = new SplitMix64(median < p ? rightKey : leftKey);
    }
    for (int copy = 0; copy < count; copy++) {
      below += low + (high - low) * node.nextDouble() < p ? 1 : 0;
    }
    return below;
  }
}
