package org.tranchery.loss.fourier;

import java.util.Arrays;
import java.util.List;
import org.tranchery.copula.FactorModel;

/** The chance that a pool loses nothing: an atom that its characteristic function would smooth. */
final class NoLoss {
  /**
   * Among n obligors it falls from 1 to 0 over about 1 / √(2 ln n) in their threshold, which is
   * above a tenth for any pool.
   */
  private static final double STEEPNESS = 10;

  private NoLoss() {}

  static double probability(List<SectorModel> sectors, double time, double scale) {
    double step = sectors.stream().mapToDouble(SectorModel::coarsestStep).min().orElseThrow();
    FactorModel model = sectors.get(0).model;
    FactorGrid grid = FactorGrid.of(model.factor(), step / STEEPNESS, 0);
    double[] weights = grid.weights().clone();
    for (SectorModel sector : sectors) {
      SectorMixture mixture =
          SectorMixture.of(grid.nodes(), sector.beta, Math.min(sector.beta, step / STEEPNESS));
      double[] none = new double[mixture.nodes().length];
      double[] crossed = new double[none.length];
      Arrays.fill(none, 1);
      sector.forEachMember(
          new double[] {time},
          scale,
          member -> {
            int[] losing = LargeObligor.at(member, 0).outcomes();
            if (losing.length > 0) {
              member.crossing(
                  losing[losing.length - 1], model.idiosyncratic(), mixture.nodes(), crossed);
              for (int x = 0; x < none.length; x++) {
                double spared = 1 - crossed[x];
                none[x] *= member.count() == 1 ? spared : Math.pow(spared, member.count());
              }
            }
          });
      for (int j = 0; j < weights.length; j++) {
        weights[j] *= mixture.average(j, none);
      }
    }
    return Arrays.stream(weights).sum();
  }
}
