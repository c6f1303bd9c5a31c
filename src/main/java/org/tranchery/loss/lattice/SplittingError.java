package org.tranchery.loss.lattice;

import org.tranchery.loss.PoolState;

/**
 * Estimates what splitting losses between the cells of a {@link Lattice} adds to E[(L - K)+].
 *
 * <p>Splitting adds to the loss a term of mean zero and variance v, which raises the call by v / 2
 * times the density at the strike. That holds for a smooth density. An atom near the strike has a
 * larger error. It shows as a density above that of the cells around it, or in the masses' second
 * differences.
 */
final class SplittingError {
  /** The surrounding density is measured over this many times the radius that splitting spreads. */
  private static final double WIDER = 3;

  /**
   * An atom of mass m errs by up to m √v / 2. In a window of radius 1 + √v, with v = 1/4, it shows
   * an excess density of about m / 3, so the excess counts six times.
   */
  private static final double ATOM = 6;

  /** The variance of one loss halfway between cells, which may be the very one at the strike. */
  private static final double WORST_SPLIT = 0.25;

  /** In a loss of up to this many defaults, all may be split that badly. */
  private static final double FEW_DEFAULTS = 3;

  private final Lattice lattice;
  private final LatticeDistribution distribution;
  private final int offset;

  /** The least by which a default moves the loss, in cells. */
  private final double smallest;

  /** The cell of the loss with no default, which is 0 unless survivors have repaid something. */
  private final double survivalCell;

  /** Its mass at the node being read. None of that is split. */
  private double survivalMass;

  /** The lattice's outcomes start at {@code offset} among the probabilities. */
  SplittingError(Lattice lattice, LatticeDistribution distribution, int offset) {
    this.lattice = lattice;
    this.distribution = distribution;
    this.offset = offset;
    PoolState state = lattice.state();
    double least = Double.POSITIVE_INFINITY;
    double certain = 0;
    for (int group = 0; group < state.size(); group++) {
      certain += state.count(group) * ifSurvives(group);
      for (int k = firstDefault(group); k < state.firstOutcome(group + 1); k++) {
        least = Math.min(least, Math.abs(lattice.cells(k) - ifSurvives(group)));
      }
    }
    smallest = least;
    survivalCell = certain;
  }

  private int firstDefault(int group) {
    return lattice.state().firstOutcome(group) + (lattice.isAligned(group) ? 1 : 0);
  }

  private double ifSurvives(int group) {
    return lattice.isAligned(group) ? lattice.cells(lattice.state().firstOutcome(group)) : 0;
  }

  /** How many cells above a position the estimate reads. */
  static double margin(Lattice lattice, double position) {
    return WIDER * (1 + Math.sqrt(lattice.worstVariancePerCell() * position));
  }

  /**
   * As a fraction of the pool.
   *
   * @param position the strike, in cells
   * @param smoothing the deviation, in cells, of a continuous loss that is added to this one
   */
  double ofCall(double[] probabilities, int node, double position, double smoothing) {
    if (lattice.isExact() || position + WIDER * smoothing <= 0) {
      return 0;
    }
    double variance = addedVariance(probabilities, node, Math.max(position, 0) + smoothing);
    double radius = 1 + Math.sqrt(variance) + smoothing;
    double near = density(node, position, radius);
    double excess = near - density(node, position, WIDER * radius);
    double atoms = Math.max(ATOM * excess, roughness(node, position, radius, radius, smoothing));
    return lattice.cell() * variance / 2 * (near + atoms);
  }

  /**
   * Writes the two parts of the error in the cdf. Where the density is smooth it is taken as v
   * times the density's slope, which has a sign. Atoms near the strike, which splitting spreads to
   * its other side, show in the masses' second differences. On 500 synthetic pools, most of nearly
   * equal losses, the sum of both was usually 4 times the error, and flagged every recovery delta
   * that was 1e-3 off.
   */
  void ofCdf(
      double[] probabilities, int node, double position, double smoothing, double[] out, int at) {
    out[at] = 0;
    out[at + 1] = 0;
    if (lattice.isExact() || position + WIDER * smoothing <= 0) {
      return;
    }
    double variance = addedVariance(probabilities, node, Math.max(position, 0) + smoothing);
    double radius = 1 + Math.sqrt(variance) + smoothing;
    out[at] =
        variance
            * (density(node, position + radius, radius) - density(node, position - radius, radius))
            / (2 * radius);
    out[at + 1] = variance / 2 * roughness(node, position, 2 * radius, radius, smoothing);
  }

  /**
   * The variance added to a loss of this size. That loss is taken to be made of the smallest loans,
   * which add the most, in their expected numbers, or in proportion to those where they fall short.
   */
  private double addedVariance(double[] probabilities, int node, double position) {
    if (survivalCell > 0) {
      return addedAroundSurvival(probabilities, node, Math.abs(position - survivalCell));
    }
    PoolState state = lattice.state();
    int nodes = distribution.nodes();
    double variance = 0;
    double mean = 0;
    double largest = 0;
    for (int group = 0; group < state.size() && mean < position; group++) {
      int end = state.firstOutcome(group + 1);
      for (int k = state.firstOutcome(group); k < end && mean < position; k++) {
        if (lattice.cells(k) >= position + 1) {
          continue;
        }
        int at = (offset + k) * nodes + node;
        double defaults =
            state.count(group)
                * (probabilities[at] - (k + 1 < end ? probabilities[at + nodes] : 0));
        mean += defaults * lattice.cells(k);
        double used = mean > position ? defaults - (mean - position) / lattice.cells(k) : defaults;
        variance += used * lattice.addedVariance(k);
        largest += state.count(group) * lattice.addedVariance(k);
      }
    }
    double typical = mean > 0 ? variance / Math.min(mean, position) * position : 0;
    return bounded(typical, position, largest);
  }

  /**
   * Where survivors have repaid something, a default may move the loss either way. So all expected
   * defaults count, and more in proportion where they could not cover the distance to the strike.
   * It also sets {@link #survivalMass}.
   */
  private double addedAroundSurvival(double[] probabilities, int node, double distance) {
    PoolState state = lattice.state();
    int nodes = distribution.nodes();
    double variance = 0;
    double moved = 0;
    double largest = 0;
    survivalMass = 1;
    for (int group = 0; group < state.size(); group++) {
      double count = state.count(group);
      double survivor = ifSurvives(group);
      int end = state.firstOutcome(group + 1);
      double stays = 1;
      for (int k = firstDefault(group); k < end; k++) {
        int at = (offset + k) * nodes + node;
        double chance = probabilities[at] - (k + 1 < end ? probabilities[at + nodes] : 0);
        moved += count * chance * Math.abs(lattice.cells(k) - survivor);
        variance += count * chance * lattice.addedVariance(k);
        stays -= lattice.cells(k) == survivor ? 0 : chance;
      }
      largest += count * WORST_SPLIT;
      survivalMass *= count == 1 ? stays : Math.pow(stays, count);
    }
    return bounded(moved > 0 ? variance * Math.max(1, distance / moved) : 0, distance, largest);
  }

  private double bounded(double typical, double distance, double largest) {
    double defaults = distance > smallest ? Math.min(distance / smallest, FEW_DEFAULTS) : 1;
    return Math.min(largest, Math.max(typical, WORST_SPLIT * defaults));
  }

  /** The mass in a cell that may have been split. */
  private double mass(int cell, int node) {
    double mass = distribution.mass(cell, node);
    return cell == survivalCell ? Math.max(0, mass - survivalMass) : mass;
  }

  /**
   * The sum of the masses' absolute second differences within a distance of a position. A
   * continuous loss that is added to the lattice's smooths its atoms away.
   */
  private double roughness(
      int node, double position, double distance, double radius, double smoothing) {
    double sum = 0;
    int first = Math.max(distribution.low() - 1, Math.max(2, (int) Math.ceil(position - distance)));
    for (int c = first; c <= position + distance && c < distribution.top(); c++) {
      sum += Math.abs(mass(c - 1, node) - 2 * mass(c, node) + mass(c + 1, node));
    }
    double unsmoothed = 1 - smoothing / radius;
    return sum * unsmoothed * unsmoothed * unsmoothed;
  }

  /** By a triangular window. Cell 0 holds no split loss unless some loss is below one cell. */
  private double density(int node, double position, double radius) {
    int first = Math.max(distribution.low(), smallest < 1 ? 0 : 1);
    double sum = 0;
    for (int c = Math.max(first, (int) Math.ceil(position - radius));
        c <= distribution.high() && c < position + radius;
        c++) {
      sum += mass(c, node) * (radius - Math.abs(c - position));
    }
    return sum / (radius * radius);
  }
}
