package org.tranchery.loss.lattice;

import java.util.HashMap;
import java.util.Map;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.series.Cumulants;
import org.tranchery.loss.series.TailBound;

/**
 * The exact conditional loss of equal obligors with a few outcomes, whose amounts need share no
 * unit. The numbers with each outcome are multinomial: from the deepest outcome up, each is
 * binomial among the obligors that are left. The put is a sum over all but the last of these
 * numbers, and the last is read from running sums of its binomial distribution.
 */
final class MultinomialLoss implements ConditionalLoss {
  /** A term of this probability is left out; a million of them would make 1e-9. */
  private static final double NEGLIGIBLE = 1e-15;

  /**
   * The likely numbers of an outcome span about this times the root of the pool's size: 14 standard
   * deviations at a probability of 15%.
   */
  private static final double SPAN = 5;

  /** A binomial probability costs a division and more, or about this many terms of the sum. */
  private static final double PROBABILITY_COST = 3;

  private final PoolState state;
  private final FactorQuadrature quadrature;
  private final Cumulants cumulants;

  /** By outcome: its probability for an obligor that has no deeper one. */
  private final double[] chances;

  /** By the number of obligors left: the distribution of how many have the shallowest outcome. */
  private final Map<Integer, RunningSums> shallowest = new HashMap<>();

  /** From the first likely number on: P(N &lt;= n), and E[N; N &lt;= n]. */
  private record RunningSums(int first, double[] masses, double[] moments) {}

  /** The state must have one group. */
  MultinomialLoss(PoolState state, FactorQuadrature quadrature) {
    this.state = state;
    this.quadrature = quadrature;
    cumulants = Cumulants.of(state, 1, 2, 1);
    chances = new double[state.outcomes()];
  }

  /** Roughly the operations at one node, for strikes up to this one. */
  static double work(PoolState state, double highest) {
    double span = Math.min(state.count(0), SPAN * Math.sqrt(state.count(0))) + 1;
    double terms = 1;
    double rows = 0;
    for (int k = state.outcomes() - 1; k > 0; k--) {
      double numbers = Math.min(span, highest / state.loss(k) + 1);
      rows += terms + numbers;
      terms *= numbers;
    }
    return terms + PROBABILITY_COST * rows * span;
  }

  @Override
  public String engine() {
    return "multinomial";
  }

  @Override
  public FactorQuadrature quadrature() {
    return quadrature;
  }

  @Override
  public void update(double[] probabilities) {
    cumulants.update(probabilities);
    shallowest.clear();
    for (int k = 0; k < chances.length; k++) {
      double deeper = k + 1 < chances.length ? probabilities[k + 1] : 0;
      chances[k] = deeper < 1 ? (probabilities[k] - deeper) / (1 - deeper) : 0;
    }
  }

  @Override
  public double baseLoss(int node, double strike) {
    double mean = cumulants.get(1, 0);
    boolean straddles =
        state.canExceed(strike)
            && TailBound.canReach(
                Math.abs(strike - mean), cumulants.get(2, 0), state.largestLoss());
    return straddles
        ? strike - put(chances.length - 1, (int) state.count(0), strike, 1)
        : Math.min(mean, strike);
  }

  /**
   * E[(strike - L)+] for so many obligors that have no outcome deeper than this one, times the
   * probability of coming this far.
   */
  private double put(int outcome, int obligors, double strike, double probability) {
    double loss = state.loss(outcome);
    if (outcome == 0) {
      RunningSums sums = shallowest.computeIfAbsent(obligors, this::runningSums);
      int last = (int) Math.min(sums.masses.length - 1, Math.floor(strike / loss) - sums.first);
      return last < 0 ? 0 : probability * (strike * sums.masses[last] - loss * sums.moments[last]);
    }
    BinomialTerms terms = BinomialTerms.of(obligors, chances[outcome], NEGLIGIBLE / probability);
    double sum = 0;
    for (int i = 0, n = terms.first(); i < terms.masses().length && n * loss < strike; i++, n++) {
      double reached = probability * terms.masses()[i];
      sum += reached > NEGLIGIBLE ? put(outcome - 1, obligors - n, strike - n * loss, reached) : 0;
    }
    return sum;
  }

  private RunningSums runningSums(int obligors) {
    BinomialTerms terms = BinomialTerms.of(obligors, chances[0], 1e-12);
    double[] masses = terms.masses();
    double[] moments = new double[masses.length];
    moments[0] = terms.first() * masses[0];
    for (int i = 1; i < masses.length; i++) {
      moments[i] = moments[i - 1] + (terms.first() + i) * masses[i];
      masses[i] += masses[i - 1];
    }
    return new RunningSums(terms.first(), masses, moments);
  }
}
