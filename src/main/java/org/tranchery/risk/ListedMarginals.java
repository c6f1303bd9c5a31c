package org.tranchery.risk;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Exposures;
import org.tranchery.copula.Scenario;
import org.tranchery.copula.ScenarioAverage;
import org.tranchery.loss.CellMasses;
import org.tranchery.loss.Lattice;
import org.tranchery.loss.Layers;
import org.tranchery.loss.Names;
import org.tranchery.loss.Partition;
import org.tranchery.loss.Reach;
import org.tranchery.math.Average;
import org.tranchery.math.Outputs;

/**
 * All obligors' marginals in one average over scenarios. Those on the lattice come from the {@link
 * Adjoint}. For a small loan of loss l, the rise is l F - (1/2 - p) l² f to second order, where F
 * and f are the cdf and density of the whole loss at the strike.
 */
final class ListedMarginals implements Scenario.Payoff {
  private static final double AIM = 6e-6;

  /** A pool with fewer groups than this gets a finer lattice for the same work. */
  private static final double USUAL_SIZE = 100;

  /** The most cells that the forward pass may have to keep. */
  private static final double MAX_STORED = 6e7;

  private static final int MAX_ATTEMPTS = 3;

  private final Names names;
  private final double[] strikes;
  private final Partition partition;
  private final Lattice lattice;
  private final SmallLoans small;
  private final int offset;
  private final MarginalSums sums;
  private final Adjoint adjoint;
  private final Reach reach;
  private final double largestLoss;

  private ListedMarginals(Names names, double[] strikes, Partition partition) {
    this.names = names;
    this.strikes = strikes;
    this.partition = partition;
    lattice = partition.lattice();
    small = new SmallLoans(partition.small());
    offset = partition.offset();
    int rows = partition.exposures().size() + offset;
    sums = new MarginalSums(partition.exposures(), 2 * strikes.length, rows, strikes.length);
    adjoint = new Adjoint(lattice, topCell(lattice, highestStrike(names, strikes)));
    reach = new Reach(names);
    largestLoss = names.losses()[names.size() - 1];
  }

  static Marginals of(Names names, Exposures exposures, Layers layers, double rho) {
    boolean isSampled = exposures.rank() > ScenarioAverage.MAX_QUADRATURE_RANK;
    double allowed = isSampled ? 4 * AIM : AIM;
    double aim =
        isSampled ? allowed : allowed * Math.min(1, Math.pow(names.size() / USUAL_SIZE, 2));
    Partition partition = affordable(names, exposures, layers, aim);
    while (partition == null) {
      aim *= 4;
      partition = affordable(names, exposures, layers, aim);
    }
    int count = layers.strikes().length;
    for (int attempt = 1; ; attempt++) {
      ListedMarginals payoff = new ListedMarginals(names, layers.strikes(), partition);
      Outputs outputs =
          new Outputs(payoff.sums.size(), count, layers::norm, isSampled ? 5e-5 : 8e-7);
      Average average = ScenarioAverage.of(partition.exposures(), payoff, outputs);
      double error =
          IntStream.range(0, layers.size())
              .mapToDouble(t -> layers.worstCase(t, average.values(), count))
              .max()
              .orElse(0);
      aim *= allowed / (2 * error);
      Partition finer =
          error > allowed && attempt < MAX_ATTEMPTS
              ? affordable(names, exposures, layers, aim)
              : null;
      if (finer == null) {
        return payoff.collect(average.values(), rho, error + average.error());
      }
      partition = finer;
    }
  }

  private static @Nullable Partition affordable(
      Names names, Exposures exposures, Layers layers, double aim) {
    if (names.maxLoss() == 0) {
      return new Partition(null, new Lattice(names, 0, 1), exposures, Partition.Stencils.IDENTITY);
    }
    Partition partition = Partition.of(names, exposures, layers, aim);
    if (partition == null) {
      return null;
    }
    Lattice lattice = partition.lattice();
    double stored =
        (double) lattice.size() * topCell(lattice, highestStrike(names, layers.strikes()));
    return stored > MAX_STORED ? null : partition;
  }

  /** Above the largest loss every obligor's whole loss counts, and no lattice is needed. */
  private static double highestStrike(Names names, double[] strikes) {
    return Arrays.stream(strikes)
        .filter(k -> k <= names.maxLoss() + LossLaw.SAME_LOSS)
        .max()
        .orElse(0);
  }

  private static int topCell(Lattice lattice, double strike) {
    double position = Math.min(strike / lattice.cell(), 1e8);
    return (int) (position + 2 + (lattice.isExact() ? 0 : Math.sqrt(position) / 4));
  }

  @Override
  public void at(Scenario scenario, double[] out) {
    double[] p = scenario.probabilities();
    sums.weigh(scenario, out);
    small.update(p);
    boolean hasSmall = partition.small() != null;
    double mean = small.mean();
    if (hasSmall) {
      for (int i = 0; i < lattice.size(); i++) {
        mean += lattice.count(i) * lattice.cells(i) * lattice.cell() * p[offset + i];
      }
    } else {
      reach.update(p);
      mean = reach.mean();
    }
    CellMasses masses = null;
    for (int j = strikes.length - 1; j >= 0; j--) {
      double strike = strikes[j];
      if (strike > names.maxLoss() + LossLaw.SAME_LOSS
          || !(hasSmall || reach.isWithin(Math.abs(strike - mean) - largestLoss))) {
        outOfPlay(j, p, mean, out);
      } else {
        masses = masses == null ? adjoint.forward(p, offset, topCell(lattice, strike)) : masses;
        wholePool(j, p, masses, out);
        largeLoans(j, p, out);
      }
    }
  }

  private void outOfPlay(int j, double[] p, double mean, double[] out) {
    double below = strikes[j] > mean ? 1 : 0;
    out[j] = Math.min(mean, strikes[j]);
    out[strikes.length + j] = 0;
    smallLoans(j, p, below, 0, out);
    for (int i = 0, at = offset; i < lattice.size(); i++, at++) {
      double rise = below * lattice.cells(i) * lattice.cell();
      sums.put(out, j, at, at, rise, (1 - p[at]) * rise, p[at] * below);
    }
  }

  private void wholePool(int j, double[] p, CellMasses distribution, double[] out) {
    double put = 0;
    double below = 0;
    double density = 0;
    double error = 0;
    for (int c = distribution.low(); c <= distribution.high(); c++) {
      double mass = distribution.masses()[c];
      double room = strikes[j] - c * lattice.cell();
      if (small.isNear(room)) {
        put += mass * small.put(room);
        below += mass * small.below(room);
        density += mass * small.density(room);
        error += mass * small.error(room);
      } else if (room > small.mean()) {
        put += mass * (room - small.mean());
        below += mass;
      }
    }
    double position = (strikes[j] - small.mean()) / lattice.cell();
    if (!lattice.isExact() && position > 0) {
      error +=
          lattice.cell()
              * distribution.blurError(position, lattice.blurPerCell(p, offset) * position);
    }
    out[j] = strikes[j] - put;
    out[strikes.length + j] = error;
    smallLoans(j, p, below, density, out);
  }

  private void smallLoans(int j, double[] p, double below, double density, double[] out) {
    for (int i = 0; i < offset; i++) {
      double q = 1 - p[i];
      double second = (p[i] - 0.5) * density;
      sums.put(out, j, i, i, below, q * below, p[i] * below);
      sums.put(out, j, p.length + i, i, second, q * second, -p[i] * q * density);
    }
  }

  private void largeLoans(int j, double[] p, double[] out) {
    double strike = strikes[j];
    double cell = lattice.cell();
    int last = (int) (strike / cell) + 1;
    double[] slopes = new double[lattice.size()];
    if (lattice.isExact()) {
      // A cell may be far wider than a small change of loss, so the slope has a pass of its own.
      adjoint.backward(c -> small.below(strike - c * cell), last);
      System.arraycopy(adjoint.ifDefaults, 0, slopes, 0, slopes.length);
    }
    adjoint.backward(c -> small.put(strike - c * cell), last);
    for (int i = 0, at = offset; i < slopes.length; i++, at++) {
      double rise = adjoint.ifSurvives[i] - adjoint.ifDefaults[i];
      double slope = lattice.isExact() ? slopes[i] : -adjoint.perCell[i] / cell;
      sums.put(out, j, at, at, rise, (1 - p[at]) * rise, p[at] * slope);
    }
  }

  private Marginals collect(double[] means, double rho, double error) {
    Marginals marginals = Marginals.zeros(strikes.length, names.size(), error);
    int smallGroups = names.size() - lattice.size();
    int points = partition.exposures().size();
    for (int group = 0; group < names.size(); group++) {
      double rhoWeight = MarginalSums.rhoWeight(names.counts()[group], rho);
      if (group >= smallGroups) {
        int point = offset + group - smallGroups;
        sums.addTo(marginals, group, new MarginalSums.Term(point, point, 1, 1), means, rhoWeight);
        continue;
      }
      double loss = names.losses()[group];
      Partition.Stencil stencil = partition.stencils().of(group);
      for (int node = 0; node < stencil.weights().length; node++) {
        int point = stencil.firstPoint() + node;
        double share = stencil.weights()[node];
        MarginalSums.Term first = new MarginalSums.Term(point, point, share * loss, share);
        MarginalSums.Term second =
            new MarginalSums.Term(points + point, point, share * loss * loss, share * loss);
        sums.addTo(marginals, group, first, means, rhoWeight);
        sums.addTo(marginals, group, second, means, rhoWeight);
      }
    }
    return marginals;
  }
}
