package org.tranchery.loss.lattice;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.PoolState;

/**
 * The exact conditional loss of a small pool: every set of defaults that loses less than the
 * highest strike. It needs no lattice, so any loss may sit exactly on a strike.
 */
public final class EnumeratedLoss implements ConditionalLoss.Discrete {
  private static final int MAX_SETS = 1 << 18;

  /** With more in one group, even the sets of up to three defaults are too many. */
  private static final int MAX_STAGES = 60;

  private final PoolState state;
  private final FactorQuadrature quadrature;
  private final double[] strikes;

  /**
   * The group of each stage; the largest loans come in first. A group with one outcome is one
   * stage, and otherwise each of its obligors is.
   */
  private final int[] stages;

  /** Set 0 is no default. Each other adds defaults of one stage to an earlier set. */
  private int[] parents = new int[16];

  /** For each set's last stage: how many obligors default, or which outcome, counted from 1. */
  private int[] defaults = new int[parents.length];

  private double[] losses = new double[parents.length];

  /** The number of sets once each stage is in. */
  private final int[] ends;

  private double[] masses = {};

  /** The first strike at or above each set's loss. */
  private int[] strikeAbove = {};

  private int[] ascending = {};

  /** By strike K: P(L &lt; K), and E[L; L &lt; K]. */
  private final double[] massBelow;

  private final double[] lossBelow;
  private double mean;

  private EnumeratedLoss(PoolState state, FactorQuadrature quadrature, double[] strikes) {
    this.state = state;
    this.quadrature = quadrature;
    this.strikes = strikes;
    stages =
        IntStream.range(0, state.size())
            .map(i -> state.size() - 1 - i)
            .flatMap(group -> IntStream.range(0, (int) stagesOf(state, group)).map(copy -> group))
            .toArray();
    ends = new int[stages.length];
    massBelow = new double[strikes.length + 1];
    lossBelow = new double[strikes.length + 1];
  }

  /**
   * Null where a node would update more than {@code maxWork} masses.
   *
   * @param strikes ascending; an infinite one asks for the whole distribution
   */
  public static @Nullable EnumeratedLoss of(
      PoolState state, FactorQuadrature quadrature, double[] strikes, double maxWork) {
    // The pairs of loans that both lose under half of the highest strike are sets. Each is carried
    // through the stages after it.
    double small = 0;
    for (int group = 0; group < state.size(); group++) {
      if (stagesOf(state, group) > MAX_STAGES) {
        return null;
      }
      small +=
          strikes.length > 0 && 2 * state.largestLoss(group) < strikes[strikes.length - 1] ? 1 : 0;
    }
    if (small * (small - 1) * (small - 2) / 6 > maxWork) {
      return null;
    }
    EnumeratedLoss loss = new EnumeratedLoss(state, quadrature, strikes);
    return loss.listSets(maxWork) ? loss : null;
  }

  private static int outcomesOf(PoolState state, int group) {
    return state.firstOutcome(group + 1) - state.firstOutcome(group);
  }

  private static double stagesOf(PoolState state, int group) {
    return outcomesOf(state, group) == 1 ? 1 : state.count(group);
  }

  private boolean listSets(double maxWork) {
    double highest = strikes.length == 0 ? 0 : strikes[strikes.length - 1];
    int size = 1;
    double work = 0;
    for (int stage = 0; stage < stages.length; stage++) {
      int group = stages[stage];
      int first = state.firstOutcome(group);
      boolean isBinomial = outcomesOf(state, group) == 1;
      double choices = isBinomial ? state.count(group) : outcomesOf(state, group);
      int before = size;
      for (int parent = 0; parent < before; parent++) {
        for (int k = 1; k <= choices; k++) {
          double loss =
              losses[parent] + (isBinomial ? k * state.loss(first) : state.loss(first + k - 1));
          if (loss >= highest) {
            if (isBinomial) {
              break;
            }
            continue;
          }
          // The sets so far are carried through all the stages to come.
          if (size == MAX_SETS || work + size * (double) (stages.length - stage) > maxWork) {
            return false;
          }
          if (size == parents.length) {
            parents = Arrays.copyOf(parents, 2 * size);
            defaults = Arrays.copyOf(defaults, 2 * size);
            losses = Arrays.copyOf(losses, 2 * size);
          }
          parents[size] = parent;
          defaults[size] = k;
          losses[size++] = loss;
        }
      }
      ends[stage] = size;
      work += size;
    }
    masses = new double[size];
    strikeAbove = new int[size];
    Arrays.setAll(strikeAbove, set -> firstStrikeFrom(losses[set]));
    return true;
  }

  private int firstStrikeFrom(double loss) {
    int found = Arrays.binarySearch(strikes, loss);
    return found < 0 ? -found - 1 : found;
  }

  @Override
  public String engine() {
    return "enumeration";
  }

  @Override
  public FactorQuadrature quadrature() {
    return quadrature;
  }

  @Override
  public void update(double[] probabilities) {
    masses[0] = 1;
    mean = 0;
    int before = 1;
    for (int stage = 0; stage < stages.length; stage++) {
      int group = stages[stage];
      int first = state.firstOutcome(group);
      int outcomes = outcomesOf(state, group);
      double p = probabilities[first];
      double count = outcomes == 1 ? state.count(group) : 1;
      for (int k = first; k < first + outcomes; k++) {
        mean += count * state.extraLoss(group, k) * probabilities[k];
      }
      BinomialTerms terms = count == 1 ? null : BinomialTerms.of(count, p, 1e-16);
      for (int set = before; set < ends[stage]; set++) {
        int k = defaults[set];
        double chance =
            terms != null
                ? terms.at(k)
                : probabilities[first + k - 1] - (k < outcomes ? probabilities[first + k] : 0);
        masses[set] = masses[parents[set]] * chance;
      }
      double none = terms == null ? 1 - p : terms.at(0);
      for (int set = 0; set < before; set++) {
        masses[set] *= none;
      }
      before = ends[stage];
    }
    Arrays.fill(massBelow, 0);
    Arrays.fill(lossBelow, 0);
    for (int set = 0; set < masses.length; set++) {
      massBelow[strikeAbove[set]] += masses[set];
      lossBelow[strikeAbove[set]] += masses[set] * losses[set];
    }
    for (int j = 1; j < strikes.length; j++) {
      massBelow[j] += massBelow[j - 1];
      lossBelow[j] += lossBelow[j - 1];
    }
  }

  @Override
  public double baseLoss(int node, double strike) {
    int j = firstStrikeFrom(strike);
    return j < strikes.length ? lossBelow[j] + strike * (1 - massBelow[j]) : mean;
  }

  @Override
  public double[] values() {
    return Arrays.stream(ascending()).mapToDouble(set -> losses[set]).toArray();
  }

  @Override
  public void tails(int node, double[] out, int offset) {
    int[] order = ascending();
    double tail = 0;
    for (int rank = order.length - 1; rank >= 0; rank--) {
      out[offset + rank] = tail;
      tail += masses[order[rank]];
    }
  }

  private int[] ascending() {
    if (ascending.length == 0) {
      ascending =
          IntStream.range(0, masses.length)
              .boxed()
              .sorted(Comparator.comparingDouble(set -> losses[set]))
              .mapToInt(set -> set)
              .toArray();
    }
    return ascending;
  }
}
