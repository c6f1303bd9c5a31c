package org.tranchery.loss.lattice;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.FactorNodes;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.copula.Thresholds;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.Sensitivities;
import org.tranchery.loss.SensitivitySums;
import org.tranchery.loss.series.CondensedPool;
import org.tranchery.math.Vectors;

/**
 * Every obligor's effect on the base tranches at each factor node. For those on the lattice it
 * comes from {@link Deconvolution} or the {@link Adjoint}. A small loan of conditional mean loss m
 * that loses l adds l (F + m f) - l² f / 2 to the base loss, to second order, where F and f are the
 * cdf and density of the whole loss at the strike.
 *
 * <p>The outputs are those of {@link ConditionalLoss#atStrikes}, then two for each strike's error
 * in the cdf, then {@link SensitivitySums}.
 */
public final class ConditionalSensitivities implements FactorNodes.Function {
  /** The most cells that the adjoint's forward pass may have to keep: 480 MB. */
  private static final double MAX_STORED = 6e7;

  private final PoolState state;
  private final double[] strikes;
  private final LoanSplit split;
  private final Lattice lattice;
  private final int offset;
  private final LatticeLoss loss;
  private final Bundles plain;
  private final SensitivitySums sums;
  private final Adjoint adjoint;
  private final Deconvolution deconvolution;
  private final int nodes;

  /** Whether the small loans have thresholds of their own, or share those of a grid. */
  private final boolean isCondensed;

  /**
   * By the lattice's outcome, then node: the chance that the whole loss is then below the strike.
   */
  private final double[] adjointCdfs;

  /** By threshold, but for those of a grid: what crossing it adds to an obligor's loss. */
  private final double[] extraLosses;

  /** By node, then threshold: the chance of crossing it, and of crossing it and no deeper one. */
  private final double[][] crossed;

  private final double[][] chances;

  /** By small loan's threshold: its obligor's conditional mean loss, less the loss there. */
  private final double[] meanGaps;

  /** By threshold, at one node and strike: see {@link SensitivitySums#putAll}. */
  private final double[] rises;

  private final double[] cdfs;

  private ConditionalSensitivities(
      PoolState state, double[] strikes, LoanSplit split, LatticeLoss loss) {
    this.state = state;
    this.strikes = strikes;
    this.split = split;
    this.loss = loss;
    lattice = split.lattice();
    offset = split.offset();
    plain = Bundles.exact(lattice);
    nodes = loss.batchSize();
    isCondensed = offset + lattice.state().outcomes() != state.outcomes();
    adjointCdfs = new double[lattice.state().outcomes() * nodes];
    Thresholds thresholds = split.quadrature().thresholds();
    sums =
        new SensitivitySums(
            thresholds,
            4 * strikes.length,
            thresholds.size() + (isCondensed ? offset : 0),
            strikes.length);
    int size = thresholds.size();
    extraLosses = new double[size];
    for (int group = isCondensed ? state.size() - lattice.state().size() : 0;
        group < state.size();
        group++) {
      for (int k = state.firstOutcome(group); k < state.firstOutcome(group + 1); k++) {
        extraLosses[k + size - state.outcomes()] = state.extraLoss(group, k);
      }
    }
    crossed = new double[nodes][size];
    chances = state.hasOneOutcomeEach() ? crossed : new double[nodes][size];
    meanGaps = new double[isCondensed ? 0 : offset];
    rises = new double[size];
    cdfs = new double[size];
    adjoint = new Adjoint(lattice, loss.capacity(), nodes);
    deconvolution = new Deconvolution(lattice, loss.capacity());
  }

  /**
   * Null where the lattice would be too large.
   *
   * @param tolerance for the base losses, as a fraction of each tranche
   */
  public static @Nullable ConditionalSensitivities of(
      PoolState state, FactorQuadrature quadrature, BaseTranches tranches, double tolerance) {
    // Above the largest loss every obligor's whole loss counts, and no lattice is needed.
    double[] inReach =
        Arrays.stream(tranches.strikes())
            .filter(k -> k <= state.maxLoss() + LossDistribution.SAME_LOSS)
            .toArray();
    double highest = inReach.length == 0 ? 0 : inReach[inReach.length - 1];
    LoanSplit split = LoanSplit.of(state, quadrature, tranches, tolerance, highest);
    if (split == null) {
      return null;
    }
    double cells = highest / split.lattice().cell();
    int groups = split.lattice().state().size();
    return groups > 0 && (cells > Lattice.MAX_CELLS || groups * cells > MAX_STORED)
        ? null
        : new ConditionalSensitivities(
            state, tranches.strikes(), split, LatticeLoss.forSensitivities(split, inReach));
  }

  public FactorQuadrature quadrature() {
    return split.quadrature();
  }

  public int batchSize() {
    return nodes;
  }

  public int outputs() {
    return sums.size();
  }

  @Override
  public void at(FactorNodes factors, double[][] out) {
    double[] p = factors.probabilities();
    boolean deconvolves =
        nodes == 1
            && split.small() == null
            && state.hasOneOutcomeEach()
            && Vectors.maxAbs(p) <= Deconvolution.MAX_PROBABILITY;
    if (loss.update(p, deconvolves ? plain : adjoint) && deconvolves) {
      deconvolution.read(loss.distribution());
    }
    for (int node = 0; node < nodes; node++) {
      sums.putDensities(factors, node, out[node]);
      read(p, node);
      for (int j = 0; j < strikes.length; j++) {
        out[node][j] = loss.baseLoss(node, strikes[j]);
        out[node][strikes.length + j] = loss.error(node, strikes[j]);
        loss.cdfError(node, strikes[j], out[node], 2 * (strikes.length + j));
      }
    }
    boolean wasOneSided = false;
    for (int j = 0; j < strikes.length; j++) {
      boolean straddles = loss.straddles(strikes[j]);
      if (!straddles) {
        for (int node = 0; node < nodes; node++) {
          onOneSide(j, node, wasOneSided, out[node]);
        }
      } else if (deconvolves) {
        byDeconvolution(j, p, out[0]);
      } else {
        if (offset > 0) {
          smallLoans(j, 1 - loss.tail(strikes[j]), loss.density(strikes[j]), out[0]);
        }
        byAdjoint(j, out);
      }
      wasOneSided = !straddles;
    }
  }

  private void read(double[] probabilities, int node) {
    double[] p = crossed[node];
    for (int i = 0; i < p.length; i++) {
      p[i] = probabilities[i * nodes + node];
    }
    if (state.hasOneOutcomeEach()) {
      for (int i = 0; i < meanGaps.length; i++) {
        meanGaps[i] = (p[i] - 1) * extraLosses[i];
      }
      return;
    }
    for (int group = 0; group < state.size(); group++) {
      int end = state.firstOutcome(group + 1);
      double mean = 0;
      for (int k = state.firstOutcome(group); k < end; k++) {
        chances[node][k] = p[k] - (k + 1 < end ? p[k + 1] : 0);
        mean += p[k] * extraLosses[k];
      }
      for (int k = state.firstOutcome(group); k < Math.min(end, offset); k++) {
        meanGaps[k] = mean - state.loss(k);
      }
    }
  }

  private void put(int j, int node, int from, int to, double[] out) {
    sums.putAll(out, j, from, to, crossed[node], chances[node], rises, cdfs);
  }

  /**
   * The loss is surely above the strike, so that nothing counts, or surely below, so that all does.
   *
   * @param followsOneSided whether the same holds of the strike before
   */
  private void onOneSide(int j, int node, boolean followsOneSided, double[] out) {
    if (strikes[j] <= loss.mean(node)) {
      sums.clear(out, j);
    } else if (followsOneSided && strikes[j - 1] > loss.mean(node)) {
      sums.copy(out, j - 1, j);
    } else {
      smallLoans(j, 1, 0, out);
      System.arraycopy(extraLosses, offset, rises, offset, rises.length - offset);
      Arrays.fill(cdfs, 1);
      put(j, node, offset, rises.length, out);
    }
  }

  /** There are small loans only where there is one node. */
  private void smallLoans(int j, double cdf, double density, double[] out) {
    if (isCondensed) {
      onGrid(j, crossed[0], cdf, density, out);
      return;
    }
    for (int i = 0; i < offset; i++) {
      cdfs[i] = cdf + meanGaps[i] * density;
      rises[i] = extraLosses[i] * (cdfs[i] + extraLosses[i] * (density / 2));
    }
    put(j, 0, 0, offset, out);
  }

  /** With one outcome m is p l, and the terms in l and in l² have a row each. */
  private void onGrid(int j, double[] p, double cdf, double density, double[] out) {
    for (int i = 0; i < offset; i++) {
      double q = 1 - p[i];
      double second = (p[i] - 0.5) * density;
      sums.put(out, j, i, i, cdf, q * cdf, p[i] * cdf);
      sums.put(out, j, p.length + i, i, second, q * second, -p[i] * q * density);
    }
  }

  private void byDeconvolution(int j, double[] p, double[] out) {
    for (int i = 0; i < p.length; i++) {
      deconvolution.leaveOut(i, p[i], strikes[j] / lattice.cell());
      rises[i] = deconvolution.rise();
      cdfs[i] = deconvolution.cdfOfOthers();
    }
    put(j, 0, 0, p.length, out);
  }

  private void byAdjoint(int j, double[][] out) {
    double strike = strikes[j];
    int last = (int) lattice.position(strike) + 1;
    if (lattice.isExact()) {
      // A cell may be far wider than a small change of loss, so the slope has a pass of its own.
      adjoint.backward(c -> loss.smallCdf(strike - lattice.loss(c)), last, false);
      System.arraycopy(adjoint.withOutcome, 0, adjointCdfs, 0, adjointCdfs.length);
    }
    adjoint.backward(c -> loss.smallPut(strike - lattice.loss(c)), last, true);
    for (int i = 0; i < adjointCdfs.length && !lattice.isExact(); i++) {
      adjointCdfs[i] = -adjoint.perCell[i] / lattice.cell();
    }
    PoolState large = lattice.state();
    for (int node = 0; node < nodes; node++) {
      for (int group = 0; group < large.size(); group++) {
        double before = adjoint.withNoLoss[group * nodes + node];
        int end = large.firstOutcome(group + 1);
        for (int k = large.firstOutcome(group); k < end; k++) {
          int i = k * nodes + node;
          rises[offset + k] = before - adjoint.withOutcome[i];
          cdfs[offset + k] = adjointCdfs[i];
          before = adjoint.withOutcome[i];
        }
      }
      put(j, node, offset, rises.length, out[node]);
    }
  }

  /** The estimated error of P(L &lt; K) at a strike, from the averages of the outputs. */
  public double cdfError(int strike, double[] means) {
    int at = 2 * (strikes.length + strike);
    return Math.abs(means[at]) + means[at + 1];
  }

  /** Outcomes times cells. */
  public double work() {
    return (double) lattice.state().outcomes() * loss.capacity();
  }

  /**
   * Roughly the cost of a node over that of a series: each output is as dear as a threshold's term,
   * and each pass over the lattice takes ten cells in that time.
   */
  public double relativeCost() {
    return (outputs() + (1 + strikes.length) * work() / 10) / quadrature().thresholds().size();
  }

  /** Whether the two have the same thresholds, and mean the same by each output. */
  public boolean hasOutputsOf(ConditionalSensitivities other) {
    return !isCondensed && !other.isCondensed;
  }

  /** With zeros for the estimated errors, as a control variate must leave those of its function. */
  public FactorNodes.Function withoutErrors() {
    return (factors, out) -> {
      at(factors, out);
      for (double[] outputs : out) {
        Arrays.fill(outputs, strikes.length, 4 * strikes.length, 0);
      }
    };
  }

  /** From the averages of the outputs. */
  public Sensitivities collect(double[] means, double error) {
    Sensitivities result = Sensitivities.zeros(strikes.length, state, error);
    System.arraycopy(means, 0, result.base(), 0, strikes.length);
    Arrays.setAll(result.cdfErrors(), j -> cdfError(j, means));
    int smallGroups = state.size() - lattice.state().size();
    int thresholds = split.quadrature().thresholds().size();
    for (int group = 0; group < state.size(); group++) {
      double count = state.count(group);
      if (!isCondensed || split.small() == null || group >= smallGroups) {
        for (int k = state.firstOutcome(group); k < state.firstOutcome(group + 1); k++) {
          int at = k + thresholds - state.outcomes();
          sums.addTo(result, group, k, count, new SensitivitySums.Part(at, at, 1, 1), means);
        }
        continue;
      }
      double size = state.loss(group);
      CondensedPool.Stencil stencil = split.small().stencils().apply(group);
      for (int i = 0; i < stencil.weights().length; i++) {
        int at = stencil.firstThreshold() + i;
        double share = stencil.weights()[i];
        sums.addTo(
            result,
            group,
            group,
            count,
            new SensitivitySums.Part(at, at, share * size, share),
            means);
        sums.addTo(
            result,
            group,
            group,
            count,
            new SensitivitySums.Part(thresholds + at, at, share * size * size, share * size),
            means);
      }
    }
    return result;
  }
}
