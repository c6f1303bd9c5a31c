package org.tranchery.loss.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.math.Vectors;

/**
 * A pool's characteristic function at one date, on one set of frequencies and factor nodes: E[Π(s)
 * E[φ(s) | Y]] over the common factor Y, where φ(s) is that of sector s given its factor.
 */
final class PoolTransform {
  /** A complex exponential costs about this many multiplications. */
  private static final double EXP_WORK = 100;

  final PoolAtDate pool;
  final Frequencies frequencies;

  /** By sector. */
  final List<SectorMixture> mixtures = new ArrayList<>();

  private final FactorGrid grid;

  /** The nodes of the grid that need a transform, and the others, with the pool's mean at all. */
  private final int[] near;

  private final int[] far;
  private final double[] means;

  /**
   * @param points where it will be inverted; null to transform at every node
   * @param halvings of the common factor's step
   */
  PoolTransform(
      PoolAtDate pool, Frequencies frequencies, double @Nullable [] points, int halvings) {
    this.pool = pool;
    this.frequencies = frequencies;
    List<SectorModel> models = pool.tables.stream().map(table -> table.model).toList();
    double cutOff = frequencies.cutOff();
    grid =
        FactorGrid.of(
            models.get(0).model.factor(), SectorModel.commonStep(models, cutOff), halvings);
    boolean[] isFar = new boolean[grid.nodes().length];
    if (points != null && models.size() == 1 && models.get(0).beta == 0) {
      SectorTransform.Moments moments = pool.sector(0, grid.nodes()).moments();
      means = moments.means();
      for (int j = 0; j < isFar.length; j++) {
        double mean = means[j];
        double distance = Arrays.stream(points).map(x -> Math.abs(x - mean)).min().orElseThrow();
        isFar[j] = distance > pool.deviationBound(moments.variances()[j]);
      }
    } else {
      means = new double[0];
    }
    near = IntStream.range(0, isFar.length).filter(j -> !isFar[j]).toArray();
    far = IntStream.range(0, isFar.length).filter(j -> isFar[j]).toArray();
    double[] common = Vectors.select(grid.nodes(), near);
    for (SectorModel model : models) {
      mixtures.add(SectorMixture.of(common, model.beta, model.step(cutOff)));
    }
  }

  /** Roughly the multiplications that {@link #spectra} takes. */
  double work() {
    double perFrequency = 0;
    for (int s = 0; s < mixtures.size(); s++) {
      double perNode = pool.tables.get(s).hasSmall() ? EXP_WORK : 0;
      for (LargeObligor obligor : pool.large.get(s)) {
        perNode += 2 * obligor.amounts().length + 6;
      }
      perFrequency += mixtures.get(s).nodes().length * perNode;
      for (double[] weights : mixtures.get(s).weights()) {
        perFrequency += 2 * weights.length + 6;
      }
    }
    return (perFrequency + grid.nodes().length) * frequencies.size();
  }

  /** The weights of the common factor's nodes that have a transform. */
  double[] weights() {
    return Vectors.select(grid.weights(), near);
  }

  /** One for each sector, at its nodes. */
  List<SectorTransform> sectors() {
    return IntStream.range(0, mixtures.size())
        .mapToObj(s -> pool.sector(s, mixtures.get(s).nodes()))
        .toList();
  }

  /** Room for the transform of any one sector. */
  private ComplexRows newSectorRows() {
    int most = mixtures.stream().mapToInt(mixture -> mixture.nodes().length).max().orElseThrow();
    return new ComplexRows(most, frequencies.blockSize());
  }

  /** The spectrum by the grid's rule, and then by the rule of twice the step. */
  List<Spectrum> spectra() {
    List<double[]> rules = List.of(grid.weights(), grid.coarseWeights());
    int size = frequencies.blockSize();
    List<ComplexRows> sums =
        rules.stream().map(rule -> new ComplexRows(frequencies.blocks(), size)).toList();
    List<SectorTransform> sectors = sectors();
    ComplexRows ofSector = newSectorRows();
    ComplexRows ofPool = new ComplexRows(near.length, size);
    for (int block = 0; block < frequencies.blocks(); block++) {
      multiply(sectors, frequencies.block(block), ofSector, ofPool);
      for (int r = 0; r < rules.size(); r++) {
        sums.get(r).addRows(block, Vectors.select(rules.get(r), near), ofPool, 0);
      }
    }
    return IntStream.range(0, rules.size())
        .mapToObj(
            r ->
                new Spectrum(
                    frequencies,
                    sums.get(r),
                    Vectors.select(means, far),
                    Vectors.select(rules.get(r), far)))
        .toList();
  }

  /** Fills the pool's transform at each node of the common factor. */
  private void multiply(
      List<SectorTransform> sectors, double[] omega, ComplexRows ofSector, ComplexRows ofPool) {
    ComplexRows averaged = new ComplexRows(1, omega.length);
    for (int j = 0; j < near.length; j++) {
      ofPool.fill(j, 1);
    }
    for (int s = 0; s < sectors.size(); s++) {
      sectors.get(s).at(omega, ofSector);
      for (int j = 0; j < near.length; j++) {
        mixtures.get(s).average(j, ofSector, averaged);
        ofPool.multiply(j, averaged, 0);
      }
    }
  }

  /**
   * Shows, for each sector in turn, the pool's transform on a block of frequencies, as a sum over
   * that sector's nodes.
   */
  void adjoints(List<SectorTransform> sectors, double[] omega, ObjIntConsumer<ComplexRows> sink) {
    ComplexRows ofSector = newSectorRows();
    ComplexRows ofPool = new ComplexRows(near.length, omega.length);
    multiply(sectors, omega, ofSector, ofPool);
    double[] weights = weights();
    ComplexRows averaged = new ComplexRows(1, omega.length);
    ComplexRows others = new ComplexRows(1, omega.length);
    for (int s = 0; s < sectors.size(); s++) {
      SectorMixture mixture = mixtures.get(s);
      if (sectors.size() > 1) {
        sectors.get(s).at(omega, ofSector);
      }
      ComplexRows terms = new ComplexRows(mixture.nodes().length, omega.length);
      for (int j = 0; j < near.length; j++) {
        mixture.average(j, ofSector, averaged);
        others.copy(0, ofPool, j);
        others.divide(0, averaged, 0);
        mixture.spread(j, weights[j], others, terms);
      }
      for (int x = 0; x < mixture.nodes().length; x++) {
        terms.multiply(x, ofSector, x);
      }
      sink.accept(terms, s);
    }
  }
}
