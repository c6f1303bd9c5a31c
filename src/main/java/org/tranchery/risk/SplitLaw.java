package org.tranchery.risk;

import java.util.Arrays;

/**
 * A loss on a mean-keeping lattice, with each cell's mass spread evenly over it. A second, coarser
 * lattice gives the error, and so does a spike of mass, which shows an atom that has been blurred.
 */
record SplitLaw(DiscreteLaw fine, double cell, DiscreteLaw coarse, Ends ends) implements LossLaw {
  static final double COARSENING = 1.73;

  @Override
  public Tail[] at(double... losses) {
    return Arrays.stream(losses)
        .mapToObj(loss -> ends.sharpen(loss, smoothed(loss)))
        .toArray(Tail[]::new);
  }

  private Tail smoothed(double loss) {
    double above = above(fine, cell, loss);
    double near = above(fine, cell, loss - cell) - above(fine, cell, loss + cell);
    double around = above(fine, cell, loss - 2 * cell) - above(fine, cell, loss + 2 * cell);
    double error =
        Math.abs(above - above(coarse, COARSENING * cell, loss)) + Math.abs(near - around / 2);
    Tail lumped = fine.tailAt(loss);
    return new Tail(above, above, lumped.call(), error + lumped.error());
  }

  /** The mean of the lattice's tail over one cell. */
  private static double above(DiscreteLaw law, double width, double loss) {
    return (law.tailAt(loss - width / 2).call() - law.tailAt(loss + width / 2).call()) / width;
  }

  @Override
  public double quantile(double tail) {
    double atom = ends.quantile(tail);
    return Double.isNaN(atom) ? LossLaw.search(this, tail, ends.maxLoss(), 1, cell / 100) : atom;
  }
}
