package org.tranchery.loss;

/** The distribution of a pool's loss at one date, as a fraction of the pool. */
public interface LossDistribution {
  /** Losses this close are one loss that was rounded in two ways. */
  double SAME_LOSS = 1e-12;

  /**
   * The distribution at one loss x.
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

  /**
   * A value at risk, and the mean excess over it.
   *
   * @param error the estimated error of the loss, and of the two together
   */
  record Quantile(double loss, double excess, double error) {
    /** In a roughly exponential tail, the density is the probability over the mean excess. */
    public static Quantile of(double loss, Tail there, double tail) {
      double excess = there.call() / tail;
      return new Quantile(loss, excess, there.error() * Math.abs(excess) / tail);
    }
  }

  default Quantile withExcess(double tail) {
    double loss = quantile(tail);
    return Quantile.of(loss, at(loss)[0], tail);
  }

  /**
   * Every distribution's expected shortfall is the least value of x + E[(L - x)+] / tail
   * (Rockafellar and Uryasev 2002). This is that value where the tail probabilities may rise, so
   * that it can differ.
   */
  default double shortfallBound(double tail) {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * Lets an atom whose probability equals a level's, but for the 3e-8 that quadrature leaves out,
   * meet that level.
   */
  static double withTies(double tail) {
    return tail + Math.min(3e-8, 1e-5 * tail);
  }

  /**
   * Finds a quantile by cutting a bracket into equal parts.
   *
   * @param points the losses tried at once
   */
  default double searchQuantile(double tail, double maxLoss, int points, double resolution) {
    double low = 0;
    double high = maxLoss;
    if (at(0)[0].above <= tail) {
      return 0;
    }
    double[] losses = new double[points];
    while (high - low > resolution) {
      for (int i = 0; i < points; i++) {
        losses[i] = low + (high - low) * (i + 1) / (points + 1);
      }
      Tail[] tails = at(losses);
      int passed = 0;
      while (passed < points && tails[passed].above > tail) {
        passed++;
      }
      low = passed > 0 ? losses[passed - 1] : low;
      high = passed < points ? losses[passed] : high;
    }
    return high;
  }
}
