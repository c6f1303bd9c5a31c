package org.tranchery.loss.fourier;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.math.Vectors;
import org.tranchery.math.distribution.Distribution;

/**
 * How the figures of one date respond to each obligor of one sector.
 *
 * <p>The pool's characteristic function is Σ A(x) over the sector's nodes x, and A(x) has each of
 * its obligors' own functions φ as a factor. So another function ψ in place of φ adds Σ A (ψ / φ -
 * 1). A large obligor takes that sum as it stands. For a small one, ψ / φ is a power series in iω,
 * and each power's part in each figure is summed once for all.
 */
final class SectorAdjoint {
  private static final int ORDERS = MemberCumulants.MAX_ORDER + 1;

  private final SectorTable table;
  private final int date;
  private final double[] nodes;
  private final double unit;
  private final Distribution idiosyncratic;

  /** The probability of each node. */
  private final double[] marginal;

  /** By figure, power and node. */
  private final double[][][] byPower;

  SectorAdjoint(PoolTransform transform, int sector, int figures) {
    table = transform.pool.tables.get(sector);
    date = transform.pool.date;
    SectorMixture mixture = transform.mixtures.get(sector);
    nodes = mixture.nodes();
    unit = transform.frequencies.unit();
    idiosyncratic = table.model.model.idiosyncratic();
    marginal = mixture.marginal(transform.weights());
    byPower = new double[figures][ORDERS][table.hasSmall() ? nodes.length : 0];
  }

  /** Adds a block of frequencies to the parts of the powers of iω. */
  void addPowers(double[] omega, ComplexRows adjoint, ComplexRows kernels) {
    ComplexRows power = new ComplexRows(1, omega.length);
    ComplexRows rotation = new ComplexRows(new double[1][omega.length], new double[][] {omega});
    for (int figure = 0; figure < byPower.length; figure++) {
      power.copy(0, kernels, figure);
      for (int m = 1; m < ORDERS; m++) {
        power.multiply(0, rotation, 0);
        for (int x = 0; x < nodes.length; x++) {
          byPower[figure][m][x] += adjoint.realDot(x, power, 0);
        }
      }
    }
  }

  /** Those parts, with the mean's, handed to the nodes of the table: by figure, power and node. */
  double[][][] onTable(double[] onMean) {
    double[][][] parts = new double[byPower.length][ORDERS][table.grid.nodes().length];
    for (int x = 0; x < nodes.length; x++) {
      PanelGrid.Stencil stencil = table.grid.stencil(nodes[x]);
      for (int figure = 0; figure < parts.length; figure++) {
        stencil.spread(onMean[figure] * marginal[x], parts[figure][1]);
        for (int m = 1; m < ORDERS; m++) {
          stencil.spread(byPower[figure][m][x], parts[figure][m]);
        }
      }
    }
    return parts;
  }

  /** The change in the pool's mean, where one obligor takes the place of another. */
  double meanChange(Member own, Member other) {
    return mean(other) - mean(own);
  }

  private double mean(Member member) {
    LargeObligor obligor = LargeObligor.at(member, date);
    double[][] masses = obligor.masses(idiosyncratic, nodes);
    double mean = member.path().survivors()[date];
    for (int x = 0; x < nodes.length; x++) {
      mean += marginal[x] * Vectors.dot(masses[x], obligor.amounts());
    }
    return mean;
  }

  /**
   * The changes of a block of frequencies, by version of the obligor but the first, then figure.
   *
   * @param versions the obligor as it is, and then each that may take its place
   * @param slopes null unless there is a unit
   */
  double[][] changes(
      List<Member> versions,
      double[] omega,
      ComplexRows adjoint,
      ComplexRows kernels,
      @Nullable ComplexRows slopes) {
    double origin = versions.get(0).path().survivors()[date];
    Version own = new Version(versions.get(0), origin, omega);
    List<Version> others =
        versions.stream().skip(1).map(member -> new Version(member, origin, omega)).toList();
    ComplexRows ofValues = new ComplexRows(others.size(), omega.length);
    ComplexRows ofMoves = new ComplexRows(others.size(), omega.length);
    ComplexRows ownValue = new ComplexRows(1, omega.length);
    ComplexRows rest = new ComplexRows(1, omega.length);
    ComplexRows term = new ComplexRows(1, omega.length);
    for (int x = 0; x < nodes.length; x++) {
      own.transform(x, ownValue);
      rest.copy(0, adjoint, x);
      rest.divide(0, ownValue, 0);
      for (int v = 0; v < others.size(); v++) {
        others.get(v).transform(x, term);
        term.add(0, -1, ownValue, 0);
        term.multiply(0, rest, 0);
        ofValues.add(v, 1, term, 0);
        if (slopes != null) {
          others.get(v).moves(x, term);
          term.multiply(0, rest, 0);
          ofMoves.add(v, 1, term, 0);
        }
      }
    }
    double[][] changes = new double[others.size()][byPower.length];
    for (int v = 0; v < changes.length; v++) {
      for (int figure = 0; figure < byPower.length; figure++) {
        changes[v][figure] =
            ofValues.realDot(v, kernels, figure)
                + (slopes == null ? 0 : ofMoves.realDot(v, slopes, figure));
      }
    }
    return changes;
  }

  /** An obligor on a block of frequencies. With a unit, each amount is a multiple and a move. */
  private final class Version {
    private final double[][] masses;
    private final double[] moves;
    private final ComplexRows phases;

    Version(Member member, double origin, double[] omega) {
      LargeObligor obligor = LargeObligor.at(member, date);
      int size = obligor.amounts().length;
      masses = obligor.masses(idiosyncratic, nodes);
      for (int x = 0; x < nodes.length; x++) {
        double survival = 1 - Arrays.stream(masses[x]).sum();
        masses[x] = Arrays.copyOf(masses[x], size + 1);
        masses[x][size] = survival;
      }
      moves = new double[size + 1];
      phases = new ComplexRows(size + 1, omega.length);
      double shift = member.path().survivors()[date] - origin;
      for (int k = 0; k <= size; k++) {
        double amount = shift + (k < size ? obligor.amounts()[k] : 0);
        moves[k] = unit == 0 ? 0 : amount - unit * Math.rint(amount / unit);
        phases.setPhases(k, omega, amount - moves[k]);
      }
    }

    void transform(int node, ComplexRows out) {
      out.fill(0, 0);
      out.addRows(0, masses[node], phases, 0);
    }

    void moves(int node, ComplexRows out) {
      out.fill(0, 0);
      for (int k = 0; k < moves.length; k++) {
        out.add(0, masses[node][k] * moves[k], phases, k);
      }
    }
  }
}
