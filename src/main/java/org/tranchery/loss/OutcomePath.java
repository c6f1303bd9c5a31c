package org.tranchery.loss;

import java.util.Arrays;

/**
 * The outcomes of one obligor at several ascending dates. At a date it has a run of one or more
 * outcomes, the deepest threshold first, and its amount is that of the first threshold that it
 * crosses.
 *
 * <p>Under a fixed recovery each run extends the one before it by the periods since. All runs then
 * start at 0, and a sum over a date's outcomes can go on from the last date's.
 *
 * @param probabilities of crossing each outcome's threshold; they ascend within a run
 * @param amounts by outcome, as fractions of the pool
 * @param from where each date's run starts
 * @param to where it ends, exclusive
 * @param survivors the amount at each date if no threshold is crossed
 */
public record OutcomePath(
    double[] probabilities, double[] amounts, int[] from, int[] to, double[] survivors) {

  /** From a state whose groups stand for one obligor's dates. */
  static OutcomePath of(PoolState byDate) {
    int dates = byDate.size();
    double[] probabilities = new double[byDate.outcomes()];
    double[] amounts = new double[probabilities.length];
    int[] from = new int[dates];
    int[] to = new int[dates];
    double[] survivors = new double[dates];
    int size = 0;
    for (int date = 0; date < dates; date++) {
      int first = byDate.firstOutcome(date);
      survivors[date] = byDate.startsCertain(date) ? byDate.loss(first++) : 0;
      from[date] = size;
      for (int k = byDate.firstOutcome(date + 1) - 1; k >= first; k--, size++) {
        probabilities[size] = byDate.probability(k);
        amounts[size] = byDate.loss(k);
      }
      to[date] = size;
    }
    return new OutcomePath(
        Arrays.copyOf(probabilities, size), Arrays.copyOf(amounts, size), from, to, survivors);
  }

  /** Whether a date's run extends that of the date before. */
  public boolean continues(int date) {
    return date > 0 && from[date] == from[date - 1];
  }

  /** The first outcome of a date that the date before did not have. */
  public int firstNew(int date) {
    return continues(date) ? to[date - 1] : from[date];
  }

  /** The probability of an outcome itself, in a date's run. */
  public double mass(int date, int outcome) {
    return probabilities[outcome] - (outcome > from[date] ? probabilities[outcome - 1] : 0);
  }

  /** The expected amount at each date. */
  public double[] means() {
    double[] means = new double[to.length];
    double sum = 0;
    for (int date = 0; date < means.length; date++) {
      sum = continues(date) ? sum : 0;
      for (int k = firstNew(date); k < to[date]; k++) {
        sum += mass(date, k) * amounts[k];
      }
      means[date] = sum + (1 - defaultProbability(date)) * survivors[date];
    }
    return means;
  }

  public double defaultProbability(int date) {
    return probabilities[to[date] - 1];
  }
}
