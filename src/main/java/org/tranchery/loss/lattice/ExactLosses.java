package org.tranchery.loss.lattice;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.PoolState;

/** Chooses the cheapest conditional loss for the methods that keep the promised accuracy. */
public final class ExactLosses {
  /** An enumerated outcome costs about as much as this many cells of the recursion. */
  private static final double OUTCOME_COST = 4;

  /** Fewer groups are usually enumerated. */
  private static final int FEWEST_SPLIT = 20;

  /** A strike that fewer defaults than this reach has atoms beside it... */
  private static final double FEW_DEFAULTS = 4;

  /**
   * ...which make a lattice's estimated error up to about this many times a smooth loss's, as seen
   * on 60 lognormal loans.
   */
  private static final double ATOM_FACTOR = 6;

  private ExactLosses() {}

  /** How many times tighter than usual a first lattice should be, for its error at this strike. */
  public static double atomFactor(PoolState state, double strike) {
    double obligors = state.obligorsBefore(state.size());
    return state.size() >= FEWEST_SPLIT && strike * obligors < FEW_DEFAULTS * state.maxLoss()
        ? ATOM_FACTOR
        : 1;
  }

  /**
   * For each strike that the loss can pass, the cells in a unit of loss that it would need on a
   * lattice of its own; none where a series would take most loans. Null where no lattice is used.
   */
  public static double @Nullable [] cellsPerLoss(
      PoolState state, BaseTranches tranches, double tolerance) {
    double[] strikes = state.exceedable(tranches.strikes());
    if (state.size() < FEWEST_SPLIT || BandedLoss.suits(state)) {
      return null;
    }
    double unit = Lattice.unit(state, tranches, tolerance, highest(strikes));
    double[] cells = new double[strikes.length];
    for (int j = 0; j < cells.length; j++) {
      double error = tranches.narrowestAt(strikes[j]) * tolerance / atomFactor(state, strikes[j]);
      if (!LoanSplit.isMostlySmall(state, error, strikes[j])) {
        cells[j] = 1 / (unit > 0 ? unit : Lattice.splitCell(state, error));
      }
    }
    return cells;
  }

  /** The {@code exact} method: enumeration, or every obligor on a lattice. */
  public static @Nullable ConditionalLoss exact(
      PoolState state, FactorQuadrature quadrature, BaseTranches tranches, double tolerance) {
    double[] strikes = state.exceedable(tranches.strikes());
    LoanSplit split = LoanSplit.onLattice(state, quadrature, tranches, tolerance, highest(strikes));
    return cheapest(state, quadrature, strikes, split, Bundles::exact);
  }

  /**
   * The {@code auto} method, which may also put small loans into a series, and bundle close ones.
   */
  public static @Nullable ConditionalLoss auto(
      PoolState state, FactorQuadrature quadrature, BaseTranches tranches, double tolerance) {
    double[] strikes = state.exceedable(tranches.strikes());
    LoanSplit split = LoanSplit.of(state, quadrature, tranches, tolerance, highest(strikes));
    return cheapest(state, quadrature, strikes, split, Bundles::of);
  }

  /** The highest of the strikes that the loss can pass; 0 where there is none. */
  private static double highest(double[] strikes) {
    return strikes.length == 0 ? 0 : strikes[strikes.length - 1];
  }

  private static @Nullable ConditionalLoss cheapest(
      PoolState state,
      FactorQuadrature quadrature,
      double[] strikes,
      @Nullable LoanSplit split,
      Function<Lattice, Bundles> bundling) {
    if (split == null || split.small() == null) {
      double cells = split == null ? Lattice.MAX_CELLS : split.lattice().topCell(highest(strikes));
      EnumeratedLoss enumerated =
          EnumeratedLoss.of(state, quadrature, strikes, cells * state.size() / OUTCOME_COST);
      if (enumerated != null) {
        return enumerated;
      }
      // The multinomial sum is taken again for each strike, and gains nothing on a common unit.
      if (state.size() == 1
          && (split == null || !split.lattice().isExact())
          && !state.hasOneOutcomeEach()
          && strikes.length * MultinomialLoss.work(state, highest(strikes))
              < LatticeDistribution.work(state, cells)) {
        return new MultinomialLoss(state, quadrature);
      }
    }
    return split == null
        ? null
        : LatticeLoss.forPrices(split, bundling.apply(split.lattice()), strikes);
  }
}
