package org.tranchery.loss.lattice;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.series.Cumulants;
import org.tranchery.loss.series.Edgeworth;
import org.tranchery.loss.series.TailBound;
import org.tranchery.math.simd.Kernels;

/**
 * The conditional loss of a listed pool: its large loans on a lattice, plus any small ones in a
 * series. Prices, tail figures and sensitivities all read it.
 *
 * <p>The put on the whole loss is the mean, over the lattice's loss, of the put on the small loans.
 * Without a series, the lattice is built only up to the highest strike that the loss can reach.
 */
public final class LatticeLoss implements ConditionalLoss.Discrete, ConditionalLoss.Continuous {
  /**
   * Up to this many cells, a block of nodes fits a first-level cache of 32 kB, and the nodes are
   * the vector lanes. On longer lattices the cells are, and each node skips its own empty cells.
   */
  private static final int MAX_CELLS_FOR_BLOCKS = 384;

  /** From this many cells, the recursion costs several times a series. */
  private static final int COSTLY_CELLS = 40;

  private final LoanSplit split;
  private final @Nullable Edgeworth series;
  private final Bundles bundles;
  private final Lattice lattice;
  private final int offset;
  private final double[] strikes;
  private final double margin;
  private final int capacity;
  private final Cumulants cumulants;
  private final LatticeDistribution distribution;
  private final SplittingError splitting;
  private double[] probabilities = {};
  private double builtTo;

  /**
   * @param strikes ascending; the highest may be infinite
   * @param margin how far from a strike the distribution is read, as a fraction of the pool
   */
  private LatticeLoss(
      LoanSplit split, Bundles bundles, double[] strikes, double margin, boolean allowsBlocks) {
    this.split = split;
    this.bundles = bundles;
    this.strikes = strikes;
    this.margin = margin;
    series = split.small() == null ? null : split.small().series();
    lattice = bundles.lattice();
    offset = split.offset();
    capacity = strikes.length == 0 ? 0 : topCell(strikes[strikes.length - 1]);
    boolean takesBlocks =
        allowsBlocks
            && series == null
            && capacity <= MAX_CELLS_FOR_BLOCKS
            && !LatticeDistribution.needsTransforms(lattice.state())
            && (lattice.isExact() || !bundles.areUsed(capacity))
            && !(split.quadrature().isSampled() && isCostly());
    int nodes = takesBlocks ? Kernels.BLOCK : 1;
    cumulants = Cumulants.of(lattice.state(), lattice.state().size(), 2, nodes);
    distribution = new LatticeDistribution(lattice, capacity, nodes);
    splitting = new SplittingError(lattice, distribution, offset);
  }

  static LatticeLoss forPrices(LoanSplit split, Bundles bundles, double[] strikes) {
    return new LatticeLoss(split, bundles, strikes, 0, true);
  }

  /** Can be read one obligor's loss away from each strike. */
  static LatticeLoss forSensitivities(LoanSplit split, double[] strikes) {
    PoolState state = split.lattice().state();
    boolean hasNoBinomial =
        IntStream.range(0, state.size())
            .allMatch(group -> state.count(group) <= LatticeDistribution.ONE_BY_ONE);
    return new LatticeLoss(
        split,
        Bundles.exact(split.lattice()),
        strikes,
        state.largestLoss(),
        hasNoBinomial && !split.quadrature().isSampled());
  }

  /** The whole distribution; with {@code allowsBlocks}, it may take several nodes at once. */
  public static LatticeLoss whole(LoanSplit split, boolean allowsBlocks) {
    return new LatticeLoss(
        split,
        Bundles.exact(split.lattice()),
        new double[] {Double.POSITIVE_INFINITY},
        0,
        allowsBlocks);
  }

  /** Sensitivities read up to two cells above a strike, or above the largest loss. */
  private int topCell(double strike) {
    return (int) Math.min(lattice.lastCell(), lattice.topCell(strike)) + (margin > 0 ? 2 : 0);
  }

  @Override
  public String engine() {
    return series == null
        ? bundles.engine()
        : lattice.state().size() > 0 ? "lattice+edgeworth" : "edgeworth";
  }

  @Override
  public FactorQuadrature quadrature() {
    return split.quadrature();
  }

  @Override
  public int batchSize() {
    return distribution.nodes();
  }

  @Override
  public boolean isCostly() {
    return series != null || capacity >= COSTLY_CELLS;
  }

  @Override
  public void update(double[] newProbabilities) {
    update(newProbabilities, bundles);
  }

  /** Returns whether the lattice was built, which it is unless every strike is out of reach. */
  boolean update(double[] newProbabilities, Recursion recursion) {
    probabilities = newProbabilities;
    if (series != null) {
      series.update(probabilities);
    }
    cumulants.update(
        offset == 0
            ? probabilities
            : Arrays.copyOfRange(probabilities, offset, probabilities.length));
    builtTo = -1;
    for (int j = strikes.length - 1; j >= 0 && builtTo < 0; j--) {
      for (int node = 0; node < batchSize() && builtTo < 0; node++) {
        builtTo = canReach(node, strikes[j]) ? strikes[j] : -1;
      }
    }
    if (builtTo >= 0) {
      distribution.reset(
          builtTo == strikes[strikes.length - 1]
              ? capacity
              : Math.min(capacity, lattice.topCell(builtTo) + 2));
      recursion.addAll(distribution, probabilities, offset);
    }
    return builtTo >= 0;
  }

  private boolean canReach(int node, double strike) {
    return series != null
        || Double.isInfinite(strike)
        || TailBound.canReach(
            Math.abs(strike - mean(node)) - margin,
            cumulants.get(2, node),
            lattice.state().largestLoss());
  }

  /** Whether the loss at some node may fall on either side of a strike, give or take the margin. */
  boolean straddles(double strike) {
    if (series != null && strike <= builtTo) {
      return strike + margin >= lattice.loss(distribution.low()) + series.lowest()
          && strike - margin <= lattice.loss(distribution.high()) + series.highest();
    }
    for (int node = 0; node < batchSize() && strike <= builtTo; node++) {
      if (canReach(node, strike)) {
        return true;
      }
    }
    return false;
  }

  double mean(int node) {
    return cumulants.get(1, node) + (series == null ? 0 : series.mean());
  }

  @Override
  public double mean() {
    return mean(0);
  }

  @Override
  public double baseLoss(int node, double strike) {
    if (strike > builtTo) {
      return Math.min(mean(node), strike);
    }
    return strike
        - (series == null
            ? lattice.cell() * distribution.put(node, lattice.position(strike))
            : overLattice(strike, series::put));
  }

  @Override
  public double error(int node, double strike) {
    if (strike > builtTo) {
      return 0;
    }
    if (series == null) {
      return splitting.ofCall(probabilities, node, lattice.position(strike), 0);
    }
    return overLattice(strike, series::error)
        + splitting.ofCall(
            probabilities,
            node,
            lattice.position(strike - series.mean()),
            series.deviation() / lattice.cell());
  }

  /** See {@link SplittingError#ofCdf}. */
  void cdfError(int node, double strike, double[] out, int at) {
    double position =
        strike > builtTo
            ? Double.NEGATIVE_INFINITY
            : lattice.position(strike - (series == null ? 0 : series.mean()));
    splitting.ofCdf(
        probabilities,
        node,
        position,
        series == null ? 0 : series.deviation() / lattice.cell(),
        out,
        at);
  }

  @Override
  public double tail(double loss) {
    return 1 - overLattice(loss, this::smallCdf);
  }

  @Override
  public double density(double loss) {
    return series == null ? 0 : overLattice(loss, series::density);
  }

  /** The put on the small loans; the strike may be negative. */
  double smallPut(double strike) {
    return series == null ? Math.max(strike, 0) : series.put(strike);
  }

  /** The chance that the small loans lose less than this, with half of any atom there. */
  double smallCdf(double loss) {
    if (series != null) {
      return series.cdf(loss);
    }
    return Math.abs(loss) <= LossDistribution.SAME_LOSS ? 0.5 : loss > 0 ? 1 : 0;
  }

  /** E[f(loss - the lattice's loss)], for a function that is zero below the small loans' range. */
  private double overLattice(double loss, DoubleUnaryOperator function) {
    double lowest = series == null ? -LossDistribution.SAME_LOSS : series.lowest();
    double sum = 0;
    for (int c = distribution.low();
        c <= distribution.high() && loss - lattice.loss(c) >= lowest;
        c++) {
      double mass = distribution.mass(c, 0);
      sum += mass > 0 ? mass * function.applyAsDouble(loss - lattice.loss(c)) : 0;
    }
    return sum;
  }

  @Override
  public double[] values() {
    return IntStream.rangeClosed(0, capacity).mapToDouble(lattice::loss).toArray();
  }

  @Override
  public void tails(int node, double[] out, int start) {
    Arrays.fill(out, start + distribution.high(), start + capacity + 1, 0);
    for (int c = distribution.high(); c > distribution.low(); c--) {
      out[start + c - 1] = out[start + c] + distribution.mass(c, node);
    }
    Arrays.fill(out, start, start + distribution.low(), 1);
  }

  LatticeDistribution distribution() {
    return distribution;
  }

  int capacity() {
    return capacity;
  }
}
