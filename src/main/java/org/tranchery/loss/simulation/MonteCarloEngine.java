package org.tranchery.loss.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.Variance;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.Loadings;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.LossEngine;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.PoolPaths;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.Sector;
import org.tranchery.math.Vectors;

/**
 * Simulates defaults. It shares no loss code with the other engines, and so checks them. Each path
 * draws the same random numbers whatever the parameters and dates, so a calibration sees common
 * random numbers.
 */
public record MonteCarloEngine(MethodSettings settings) implements LossEngine {
  private static final String NAME = "monte_carlo";

  /**
   * With fewer paths than this that hit a tranche, or spare some of it, a standard error is
   * unreliable.
   */
  private static final int ENOUGH_PATHS = 30;

  @Override
  public BaseLosses expectedLosses(PoolState state, Dependence dependence, BaseTranches tranches) {
    return expectedLosses(List.of(state), dependence, tranches).get(0);
  }

  @Override
  public List<BaseLosses> expectedLosses(
      List<PoolState> states, Dependence dependence, BaseTranches tranches) {
    return simulate(states, new DefaultPaths(states, dependence, null, settings.seed()), tranches);
  }

  /**
   * With sectors, each group is split by sector, and loads on its sector's factor as a last one.
   */
  @Override
  public List<BaseLosses> expectedLosses(
      PoolPaths pool, double[] times, Dependence dependence, BaseTranches tranches) {
    if (dependence.sectorRho() == 0 || !pool.groups().hasSectors()) {
      return expectedLosses(pool.states(times), dependence, tranches);
    }
    List<Sector> sectors = pool.groups().sectors();
    int[] groups = sectors.stream().flatMapToInt(s -> Arrays.stream(s.groups())).toArray();
    double[] counts = sectors.stream().flatMapToDouble(s -> Arrays.stream(s.counts())).toArray();
    int[] sectorOf = new int[groups.length];
    double[][] byFactor = new double[2][groups.length];
    Arrays.fill(byFactor[0], Math.sqrt(dependence.rho()));
    for (int s = 0, at = 0; s < sectors.size(); at += sectors.get(s++).size()) {
      double own = sectors.get(s).hasFactor() ? Math.sqrt(dependence.sectorRho()) : 0;
      Arrays.fill(sectorOf, at, at + sectors.get(s).size(), s);
      Arrays.fill(byFactor[1], at, at + sectors.get(s).size(), own);
    }
    Loadings loadings = Loadings.of(byFactor, groups.length);
    List<PoolState> states =
        pool.states(times).stream().map(at -> at.select(groups).with(counts, loadings)).toList();
    Dependence loaded = Dependence.ownLoadings(dependence.copula());
    return simulate(states, new DefaultPaths(states, loaded, sectorOf, settings.seed()), tranches);
  }

  private List<BaseLosses> simulate(
      List<PoolState> states, DefaultPaths paths, BaseTranches tranches) {
    double[] strikes = tranches.strikes();
    int last = states.size() - 1;
    double[][] base = new double[states.size()][strikes.length];
    double[] losses = new double[states.size()];
    double[] capped = new double[strikes.length];
    TrancheSample[] samples = new TrancheSample[tranches.size()];
    Arrays.setAll(samples, tranche -> new TrancheSample());
    for (int path = 0; path < settings.paths(); path++) {
      paths.next(losses);
      for (int date = 0; date <= last; date++) {
        for (int j = 0; j < strikes.length; j++) {
          capped[j] = Math.min(losses[date], strikes[j]);
          base[date][j] += capped[j];
        }
      }
      for (int tranche = 0; tranche < samples.length; tranche++) {
        samples[tranche].add(tranches.slice(tranche, capped));
      }
    }
    List<BaseLosses> result = new ArrayList<>();
    for (int date = 0; date <= last; date++) {
      Vectors.scale(base[date], 1.0 / settings.paths());
      result.add(
          date < last
              ? BaseLosses.exact(base[date], NAME, tranches)
              : withErrors(states.get(last), base[date], samples, tranches));
    }
    return result;
  }

  private BaseLosses withErrors(
      PoolState state, double[] base, TrancheSample[] samples, BaseTranches tranches) {
    double[] standardErrors = new double[samples.length];
    BaseLosses losses =
        new BaseLosses(base, NAME, standardErrors, standardErrors, new String[samples.length]);
    boolean isRandom = IntStream.range(0, state.outcomes()).anyMatch(k -> state.probability(k) < 1);
    for (int t = 0; t < samples.length; t++) {
      TrancheSample sample = samples[t];
      standardErrors[t] = Math.sqrt(sample.variance.getResult() / settings.paths());
      boolean isUncertain =
          isRandom
              && state.canExceed(tranches.lower(t) < 0 ? 0 : tranches.strikes()[tranches.lower(t)]);
      long fewest = Math.min(sample.hit, sample.spared);
      if (isUncertain && fewest < ENOUGH_PATHS) {
        losses.warnings()[t] =
            "only "
                + fewest
                + " of "
                + settings.paths()
                + " paths "
                + (fewest == sample.hit ? "reach" : "spare any of")
                + " the tranche, so standard_error may be too low; raise paths";
      }
    }
    return losses;
  }

  /** Common random numbers leave about a fifth of the largest standard error, 1 / (2 √paths). */
  @Override
  public boolean takesDatesTogether(PoolPaths pool, Dependence dependence) {
    return true;
  }

  @Override
  public double precision() {
    return 0.1 / Math.sqrt(settings.paths());
  }

  /** One tranche's losses at the horizon. */
  private static final class TrancheSample {
    private final Variance variance = new Variance();
    private long hit;
    private long spared;

    void add(double loss) {
      variance.increment(loss);
      hit += loss > 0 ? 1 : 0;
      spared += loss < 1 - 1e-9 ? 1 : 0;
    }
  }
}
