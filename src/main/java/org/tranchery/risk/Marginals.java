package org.tranchery.risk;

/**
 * How the base losses E[min(L, K)] at one date respond to one obligor of each group. Arrays are
 * indexed by strike, then group.
 *
 * @param perProbability the derivative in the obligor's default probability at that date; not
 *     finite where that is 0 or 1
 * @param jump the change when its default becomes certain
 * @param perLoss the derivative in its loss; at a kink, the mean of both sides
 * @param perRho the derivative in rho, by strike; NaN where there is none
 * @param error the estimated error of the base losses behind them, as a fraction of a tranche
 */
record Marginals(
    double[][] perProbability, double[][] jump, double[][] perLoss, double[] perRho, double error) {

  static Marginals zeros(int strikes, int groups, double error) {
    return new Marginals(
        new double[strikes][groups],
        new double[strikes][groups],
        new double[strikes][groups],
        new double[strikes],
        error);
  }
}
