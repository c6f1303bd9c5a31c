package org.tranchery.loss;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.tranchery.check.Limits;
import org.tranchery.check.Require;

/**
 * What a default may recover (Krekel 2008). The latent variable that triggers a default also sets
 * its recovery: below the default threshold lie further thresholds, the lowest recovery deepest,
 * placed so that each level keeps its probability given default. {@link DefaultOutcomes} moves the
 * levels to each obligor's own recovery, so only their distances from their mean matter.
 *
 * @param levels descending and distinct; they may be given in any order
 * @param probabilities of each level, given default; a level that has none is dropped
 */
public record RecoveryModel(List<Double> levels, List<Double> probabilities)
    implements Serializable {
  /** Probabilities typed to six decimals, such as thirds, add up to 1 within this. */
  private static final double ROUNDING = 1e-5;

  /** Each obligor recovers exactly its own recovery. */
  public static final RecoveryModel FIXED = new RecoveryModel(List.of(0.4), List.of(1.0));

  public static final RecoveryModel KREKEL =
      new RecoveryModel(List.of(0.7, 0.4, 0.1), List.of(0.35, 0.30, 0.35));

  /** Those that a job can name. */
  public static final List<RecoveryModel> NAMED = List.of(KREKEL, FIXED);

  public RecoveryModel {
    Require.between("the number of recovery levels", levels.size(), 1, Limits.RECOVERY_LEVELS);
    Require.that(
        probabilities.size() == levels.size(),
        "the number of probabilities",
        probabilities.size(),
        "must be that of the levels, " + levels.size());
    Map<Double, Double> byLevel = new TreeMap<Double, Double>().descendingMap();
    for (int i = 0; i < levels.size(); i++) {
      Require.fraction("a recovery level", levels.get(i));
      Require.fraction("a level's probability", probabilities.get(i));
      if (probabilities.get(i) > 0) {
        byLevel.merge(levels.get(i) + 0.0, probabilities.get(i), Double::sum);
      }
    }
    double total = byLevel.values().stream().mapToDouble(p -> p).sum();
    Require.that(
        Math.abs(total - 1) <= ROUNDING, "the sum of the probabilities", total, "must be 1");
    levels = List.copyOf(byLevel.keySet());
    probabilities = List.copyOf(byLevel.values());
  }

  public String label() {
    return isFixed() ? "fixed" : equals(KREKEL) ? "krekel" : "levels";
  }

  public boolean isFixed() {
    return levels.size() == 1;
  }

  /** For each level, the chance given default of recovering no more than it. The first is 1. */
  double[] atMost() {
    double[] sums = new double[levels.size() + 1];
    for (int i = levels.size() - 1; i >= 0; i--) {
      sums[i] = sums[i + 1] + probabilities.get(i);
    }
    return IntStream.range(0, levels.size()).mapToDouble(i -> sums[i] / sums[0]).toArray();
  }
}
