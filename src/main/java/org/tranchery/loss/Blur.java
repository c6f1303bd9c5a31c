package org.tranchery.loss;

/** Estimates what splitting losses between the cells of a {@link Lattice} adds to E[(L - K)+]. */
public final class Blur {
  /** The background density is measured over this many times the blur's own radius. */
  private static final double WIDE = 3;

  /** An atom at the strike errs by this many times its excess over the background density. */
  private static final double ATOM = 6;

  /** The variance of one loss halfway between cells, which may be the very one at the strike. */
  private static final double WORST_SPLIT = 0.25;

  private Blur() {}

  /** How many cells above a position {@link #error} reads. */
  public static double room(Lattice lattice, double position) {
    return WIDE * (1 + Math.sqrt(lattice.worstBlur() * position));
  }

  /**
   * Half the added variance times the density at the strike, as a fraction of the pool.
   *
   * @param offset where the lattice's groups start among the probabilities
   * @param position the strike, in cells
   * @param smoothing the deviation, in cells, of a continuous loss that is added to this one
   */
  public static double error(
      Lattice lattice,
      CellMasses law,
      double[] probabilities,
      int offset,
      double position,
      double smoothing) {
    if (lattice.isExact() || position + WIDE * smoothing <= 0) {
      return 0;
    }
    double variance =
        addedVariance(lattice, probabilities, offset, Math.max(position, 0) + smoothing);
    double radius = 1 + Math.sqrt(variance) + smoothing;
    double near = density(lattice, law, position, radius);
    double excess = near - density(lattice, law, position, WIDE * radius);
    return lattice.cell() * variance / 2 * (near + ATOM * Math.max(0, excess));
  }

  /**
   * The variance in a loss of this size. It is made of the smallest loans, which add the most, in
   * their expected numbers, or in proportion to those where they fall short.
   */
  private static double addedVariance(
      Lattice lattice, double[] probabilities, int offset, double position) {
    double variance = 0;
    double mean = 0;
    double largest = 0;
    for (int i = 0; i < lattice.size() && mean < position && lattice.cells(i) < position + 1; i++) {
      double defaults = lattice.count(i) * probabilities[offset + i];
      mean += defaults * lattice.cells(i);
      double used = mean > position ? defaults - (mean - position) / lattice.cells(i) : defaults;
      variance += used * lattice.addedVariance(i);
      largest += lattice.count(i) * lattice.addedVariance(i);
    }
    double typical = mean > 0 ? variance / Math.min(mean, position) * position : 0;
    return Math.min(largest, Math.max(typical, WORST_SPLIT));
  }

  /** By a triangular window. Cell 0 holds no split loss unless some loss is below one cell. */
  private static double density(Lattice lattice, CellMasses law, double position, double radius) {
    int first = Math.max(law.low(), lattice.cells(0) < 1 ? 0 : 1);
    double[] masses = law.masses();
    double sum = 0;
    for (int c = Math.max(first, (int) Math.ceil(position - radius));
        c <= law.high() && c < position + radius;
        c++) {
      sum += masses[c] * (radius - Math.abs(c - position));
    }
    return sum / (radius * radius);
  }
}
