package org.tranchery.risk;

/** The distribution of a pool's loss at the horizon, as a fraction of the pool. */
interface LossLaw {
  /** Losses this close are one loss that was rounded in two ways. */
  double SAME_LOSS = 1e-12;

  /**
   * The law at one loss x.
   *
   * @param above P(L &gt; x)
   * @param atLeast P(L &gt;= x)
   * @param call E[(L - x)+]
   * @param error the estimated error of the probabilities
   */
  record Tail(double above, double atLeast, double call, double error) {}

  Tail[] at(double... losses);

  /** The smallest loss that is passed with at most this probability. */
  double quantile(double tail);

  /** Lets an atom whose probability equals a level's, but for rounding, meet that level. */
  static double withTies(double tail) {
    return tail + Math.min(3e-8, 1e-5 * tail);
  }

  /**
   * Finds a quantile by cutting a bracket into equal parts.
   *
   * @param probes the losses tried at once
   */
  static double search(LossLaw law, double tail, double maxLoss, int probes, double resolution) {
    double low = 0;
    double high = maxLoss;
    if (law.at(0)[0].above <= tail) {
      return 0;
    }
    double[] losses = new double[probes];
    while (high - low > resolution) {
      for (int i = 0; i < probes; i++) {
        losses[i] = low + (high - low) * (i + 1) / (probes + 1);
      }
      Tail[] tails = law.at(losses);
      int passed = 0;
      while (passed < probes && tails[passed].above > tail) {
        passed++;
      }
      low = passed > 0 ? losses[passed - 1] : low;
      high = passed < probes ? losses[passed] : high;
    }
    return high;
  }
}
