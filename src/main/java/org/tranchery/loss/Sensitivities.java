package org.tranchery.loss;

/**
 * How the base losses E[min(L, K)] at one date respond to one obligor of each group. Arrays are
 * indexed by strike first.
 *
 * @param base the base losses themselves
 * @param perProbability by outcome, the derivative in its probability; meaningless where that is 0
 *     or 1
 * @param perLoss by outcome, the derivative in its loss; at a kink, the mean of both sides
 * @param jump by group, the change when the obligor's last outcome becomes certain
 * @param perRho the derivative in rho; NaN where there is none
 * @param cdfErrors the estimated error of P(L &lt; K) behind {@code perLoss}
 * @param error the estimated error of the base losses, as a fraction of a tranche
 */
public record Sensitivities(
    double[] base,
    double[][] perProbability,
    double[][] perLoss,
    double[][] jump,
    double[] perRho,
    double[] cdfErrors,
    double error) {

  public static Sensitivities zeros(int strikes, PoolState state, double error) {
    return new Sensitivities(
        new double[strikes],
        new double[strikes][state.outcomes()],
        new double[strikes][state.outcomes()],
        new double[strikes][state.size()],
        new double[strikes],
        new double[strikes],
        error);
  }

  /** Those of the pool's expected loss, as one strike that no loss passes. */
  public static Sensitivities ofMean(PoolState state) {
    Sensitivities mean = zeros(1, state, 0);
    mean.base[0] = state.expectedLoss();
    for (int group = 0; group < state.size(); group++) {
      int end = state.firstOutcome(group + 1);
      for (int k = state.firstOutcome(group); k < end; k++) {
        mean.perProbability[0][k] = state.extraLoss(group, k);
        mean.perLoss[0][k] = state.probability(k) - (k + 1 < end ? state.probability(k + 1) : 0);
        mean.jump[0][group] += (1 - state.probability(k)) * state.extraLoss(group, k);
      }
    }
    return mean;
  }

  /** These are of {@code state.select(order)}; returns those of the state itself. */
  public Sensitivities inOrderOf(PoolState state, int[] order) {
    Sensitivities all = zeros(base.length, state, error);
    for (int i = 0, from = 0; i < order.length; i++) {
      int first = state.firstOutcome(order[i]);
      int outcomes = state.firstOutcome(order[i] + 1) - first;
      for (int j = 0; j < base.length; j++) {
        System.arraycopy(perProbability[j], from, all.perProbability[j], first, outcomes);
        System.arraycopy(perLoss[j], from, all.perLoss[j], first, outcomes);
        all.jump[j][order[i]] = jump[j][i];
      }
      from += outcomes;
    }
    return new Sensitivities(
        base, all.perProbability, all.perLoss, all.jump, perRho, cdfErrors, error);
  }

  /**
   * What an error in the cdf at a strike does to the base loss's derivative in all recoveries. The
   * notional that defaults in a loss of that size is about the strike over the mean loss given
   * default.
   */
  public static double recoveryError(PoolState state, double strike, double cdfError) {
    return cdfError == 0 ? 0 : cdfError * strike / state.maxLoss();
  }
}
