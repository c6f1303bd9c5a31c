package org.tranchery.risk;

import java.io.Serializable;
import java.util.Arrays;

/** The responses of the tranches' upfronts at the dates first, first + stride, and so on. */
final class DateSums implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Past this many obligors times tranches, or 48 MB, only the tranches' own figures are checked.
   */
  private static final int MOST_CHECKED = 1_000_000;

  final int first;
  final int stride;

  /** By tranche; and then the same by each rule that checks them. */
  final Response[] upfronts;

  /**
   * By tranche, then each of these dates: the derivatives of its loss and write-down in rho and in
   * the hazards' scale.
   */
  final double[][] lossPerRho;

  final double[][] lossPerScale;

  /** The legs of the 0-100% tranche, under a proportional scaling of all hazards. */
  double indexProtection;

  double indexLostAnnuity;

  /** Zeros, for legs with so many dates in all. */
  DateSums(PoolRisk pool, int tranches, int checks, int dates, int first, int stride) {
    this.first = first;
    this.stride = stride;
    upfronts = new Response[tranches * (1 + checks)];
    boolean isSmall = (long) tranches * pool.groups().size() <= MOST_CHECKED;
    Arrays.setAll(upfronts, t -> t < tranches || isSmall ? pool.newResponse() : new Response(0));
    lossPerRho = new double[tranches][(dates - first + stride - 1) / stride];
    lossPerScale = new double[tranches][(dates - first + stride - 1) / stride];
  }

  /** These must be of all dates. */
  void add(DateSums block) {
    for (int t = 0; t < upfronts.length; t++) {
      upfronts[t].add(block.upfronts[t], 1, 0);
    }
    for (int t = 0; t < lossPerRho.length; t++) {
      for (int i = 0; i < block.lossPerRho[t].length; i++) {
        lossPerRho[t][block.first + i * block.stride] = block.lossPerRho[t][i];
        lossPerScale[t][block.first + i * block.stride] = block.lossPerScale[t][i];
      }
    }
    indexProtection += block.indexProtection;
    indexLostAnnuity += block.indexLostAnnuity;
  }
}
