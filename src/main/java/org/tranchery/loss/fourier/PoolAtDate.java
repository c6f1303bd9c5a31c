package org.tranchery.loss.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.tranchery.loss.lattice.Lattice;
import org.tranchery.math.Vectors;

/**
 * A pool's sectors at one date, with the range in which its amount lies. Amounts are measured from
 * that of a pool with no default.
 */
final class PoolAtDate {
  /** Tails below exp(-20) = 2e-9 are left out of the range. */
  private static final double LOG_TAIL = 20;

  final List<SectorTable> tables;
  final int date;

  /** By sector. */
  final List<List<LargeObligor>> large = new ArrayList<>();

  /** By quadrature, given the copula's scale. */
  final double mean;

  final double lowest;
  final double highest;
  private final double largestSpan;
  private final double[] jumps;

  /**
   * @param date among those of the tables
   * @param least the amount when every obligor has its least
   * @param jumps further amounts that a common unit must divide
   */
  PoolAtDate(
      List<SectorTable> tables,
      int date,
      double least,
      double most,
      double largestSpan,
      double[] jumps) {
    this.jumps = jumps;
    this.tables = tables;
    this.date = date;
    this.largestSpan = largestSpan;
    double sum = 0;
    double low = 0;
    double high = 0;
    double variance = 0;
    for (SectorTable table : tables) {
      large.add(
          table.large.stream()
              .map(member -> LargeObligor.at(member, date))
              .filter(obligor -> obligor.amounts().length > 0)
              .toList());
      FactorGrid grid = FactorGrid.of(table.model.model.factor(), table.model.coarsestStep(), 0);
      SectorTransform.Moments moments = sector(large.size() - 1, grid.nodes()).moments();
      sum += Vectors.dot(grid.weights(), moments.means());
      low += Arrays.stream(moments.means()).min().orElseThrow();
      high += Arrays.stream(moments.means()).max().orElseThrow();
      variance += Vectors.maxAbs(moments.variances());
    }
    mean = sum;
    lowest = Math.max(least, low - deviationBound(variance));
    highest = Math.min(most, high + deviationBound(variance));
  }

  SectorTransform sector(int sector, double[] factors) {
    return new SectorTransform(tables.get(sector), date, large.get(sector), factors);
  }

  /** How far a sum of independent amounts can lie from its mean, by Bernstein's inequality. */
  double deviationBound(double variance) {
    double skew = LOG_TAIL * largestSpan / 3;
    return skew + Math.sqrt(skew * skew + 2 * LOG_TAIL * variance);
  }

  boolean hasSmall() {
    return tables.stream().anyMatch(SectorTable::hasSmall);
  }

  /**
   * The largest unit of which all amounts are whole multiples; 0 where it is below the smallest.
   */
  double commonUnit(double smallest) {
    if (hasSmall()) {
      return 0;
    }
    double[] amounts =
        Stream.concat(
                large.stream().flatMap(List::stream).map(LargeObligor::amounts), Stream.of(jumps))
            .flatMapToDouble(Arrays::stream)
            .map(Math::abs)
            .toArray();
    return Lattice.commonUnit(amounts.length, k -> amounts[k], smallest);
  }
}
