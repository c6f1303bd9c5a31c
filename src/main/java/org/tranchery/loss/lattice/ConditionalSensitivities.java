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
    cdfs = new double[lattice.state().outcomes() * nodes];
    Thresholds thresholds = split.quadrature().thresholds();
    sums =
        new SensitivitySums(
            thresholds,
            4 * strikes.length,
            thresholds.size() + (isCondensed ? offset : 0),
            strikes.length);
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
      for (int j = 0; j < strikes.length; j++) {
        out[node][j] = loss.baseLoss(node, strikes[j]);
        out[node][strikes.length + j] = loss.error(node, strikes[j]);
        loss.cdfError(node, strikes[j], out[node], 2 * (strikes.length + j));
      }
    }
    for (int j = 0; j < strikes.length; j++) {
      if (!loss.straddles(strikes[j])) {
        for (int node = 0; node < nodes; node++) {
          onOneSide(j, p, node, out[node]);
        }
      } else if (deconvolves) {
        byDeconvolution(j, p, out[0]);
      } else {
        if (offset > 0) {
          smallLoans(j, p, 1 - loss.tail(strikes[j]), loss.density(strikes[j]), out[0]);
        }
        byAdjoint(j, p, out);
      }
    }
  }

  /** A threshold's part in the jump is its rise, times the chance that it is not crossed yet. */
  private void put(
      double[] out, int j, int threshold, double p, double deeper, double rise, double cdf) {
    sums.put(out, j, threshold, threshold, rise, (1 - p) * rise, (p - deeper) * cdf);
  }

  /** The loss is surely below the strike, so all of a default counts, or surely above. */
  private void onOneSide(int j, double[] p, int node, double[] out) {
    double below = strikes[j] > loss.mean(node) ? 1 : 0;
    smallLoans(j, p, below, 0, out);
    PoolState large = lattice.state();
    for (int group = 0; group < large.size(); group++) {
      int end = large.firstOutcome(group + 1);
      for (int k = large.firstOutcome(group); k < end; k++) {
        int at = (offset + k) * nodes + node;
        put(
            out,
            j,
            offset + k,
            p[at],
            k + 1 < end ? p[at + nodes] : 0,
            below * large.extraLoss(group, k),
            below);
      }
    }
  }

  private void smallLoans(int j, double[] p, double cdf, double density, double[] out) {
    if (isCondensed) {
      onGrid(j, p, cdf, density, out);
      return;
    }
    for (int group = 0; state.firstOutcome(group) < offset; group++) {
      int end = state.firstOutcome(group + 1);
      double mean = 0;
      for (int k = state.firstOutcome(group); k < end; k++) {
        mean += p[k] * state.extraLoss(group, k);
      }
      for (int k = state.firstOutcome(group); k < end; k++) {
        double extra = state.extraLoss(group, k);
        double cdfThere = cdf + (mean - state.loss(k)) * density;
        put(
            out,
            j,
            k,
            p[k],
            k + 1 < end ? p[k + 1] : 0,
            extra * (cdfThere + extra / 2 * density),
            cdfThere);
      }
    }
  }

  /** With one outcome m is p l, and the terms in l and in l² have a row each. */
  private void onGrid(int j, double[] p, double cdf, double density, double[] out) {
    for (int i = 0; i < offset; i++) {
      double q = 1 - p[i];
      double second = (p[i] - 0.5) * density;
      put(out, j, i, p[i], 0, cdf, cdf);
      sums.put(out, j, p.length + i, i, second, q * second, -p[i] * q * density);
    }
  }

  private void byDeconvolution(int j, double[] p, double[] out) {
    for (int i = 0; i < p.length; i++) {
      deconvolution.leaveOut(i, p[i], strikes[j] / lattice.cell());
      put(out, j, i, p[i], 0, deconvolution.rise(), deconvolution.cdfOfOthers());
    }
  }

  private void byAdjoint(int j, double[] p, double[][] out) {
    double strike = strikes[j];
    int last = (int) lattice.position(strike) + 1;
    if (lattice.isExact()) {
      // A cell may be far wider than a small change of loss, so the slope has a pass of its own.
      adjoint.backward(c -> loss.smallCdf(strike - lattice.loss(c)), last, false);
      System.arraycopy(adjoint.withOutcome, 0, cdfs, 0, cdfs.length);
    }
    adjoint.backward(c -> loss.smallPut(strike - lattice.loss(c)), last, true);
    for (int i = 0; i < cdfs.length && !lattice.isExact(); i++) {
      cdfs[i] = -adjoint.perCell[i] / lattice.cell();
    }
    PoolState large = lattice.state();
    for (int node = 0; node < nodes; node++) {
      for (int group = 0; group < large.size(); group++) {
        double before = adjoint.withNoLoss[group * nodes + node];
        int end = large.firstOutcome(group + 1);
        for (int k = large.firstOutcome(group); k < end; k++) {
          int i = k * nodes + node;
          int at = offset * nodes + i;
          put(
              out[node],
              j,
              offset + k,
              p[at],
              k + 1 < end ? p[at + nodes] : 0,
              before - adjoint.withOutcome[i],
              cdfs[i]);
          before = adjoint.withOutcome[i];
        }
      }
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
