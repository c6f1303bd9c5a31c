package org.tranchery.loss.listed;

import java.util.Arrays;
import org.tranchery.loss.DiscreteDistribution;
import org.tranchery.loss.LossDistribution;

/**
 * A loss on a mean-keeping lattice, with each cell's mass spread evenly over it. A second, coarser
 * lattice gives the error, and so do the masses' second differences, which show an atom that
 * splitting has spread.
 */
record SmoothedDistribution(
    DiscreteDistribution fine, double cell, DiscreteDistribution coarse, ExtremeLosses extremes)
    implements LossDistribution {
  /** Near √3, so that the two lattices' cells do not line up. */
  static final double COARSENING = 1.73;

  /**
   * An atom that is split among three cells may move half of its mass across a loss, and leaves
   * second differences that add up to about its mass. Their signs would cancel.
   */
  private static final double OF_ROUGHNESS = 0.5;

  @Override
  public Tail[] at(double... losses) {
    return Arrays.stream(losses)
        .mapToObj(loss -> extremes.correct(loss, smoothed(loss)))
        .toArray(Tail[]::new);
  }

  private Tail smoothed(double loss) {
    double above = above(fine, cell, loss);
    double roughness = 0;
    for (int c = -1; c <= 1; c++) {
      double at = loss + c * cell;
      roughness += Math.abs(mass(at - cell) - 2 * mass(at) + mass(at + cell));
    }
    double error =
        Math.abs(above - above(coarse, COARSENING * cell, loss)) + OF_ROUGHNESS * roughness;
    Tail unsmoothed = fine.tailAt(loss);
    return new Tail(above, above, unsmoothed.call(), error + unsmoothed.error());
  }

  /** Of the cell at a loss. */
  private double mass(double loss) {
    return fine.tailAt(loss - cell / 2).above() - fine.tailAt(loss + cell / 2).above();
  }

  /** The mean of the lattice's tail over one cell. */
  private static double above(DiscreteDistribution lattice, double width, double loss) {
    return (lattice.tailAt(loss - width / 2).call() - lattice.tailAt(loss + width / 2).call())
        / width;
  }

  /**
   * Among many close losses the probabilities are rough, but they fall so fast that the quantile is
   * not. So its error is also at most the distance at which they clearly pass the level. That of
   * the shortfall is then the call's, which a wider cell raises by at least half.
   */
  @Override
  public Quantile withExcess(double tail) {
    Quantile usual = LossDistribution.super.withExcess(tail);
    double loss = usual.loss();
    double distance = cell;
    while (distance < usual.error() && !passes(tail, loss - distance, loss + distance)) {
      distance *= 1.25;
    }
    Tail unsmoothed = fine.tailAt(loss);
    double ofCall = 2 * Math.abs(unsmoothed.call() - coarse.tailAt(loss).call());
    double ofShortfall = ofCall / tail + Quantile.of(loss, unsmoothed, tail).error();
    return new Quantile(
        loss, usual.excess(), Math.min(usual.error(), Math.max(distance, ofShortfall)));
  }

  private boolean passes(double tail, double below, double above) {
    Tail[] ends = at(Math.max(below, 0), above);
    return ends[0].above() - ends[0].error() > tail && ends[1].above() + ends[1].error() < tail;
  }

  @Override
  public double quantile(double tail) {
    double atom = extremes.quantile(tail);
    return Double.isNaN(atom) ? searchQuantile(tail, extremes.maxLoss(), 1, cell / 100) : atom;
  }
}
