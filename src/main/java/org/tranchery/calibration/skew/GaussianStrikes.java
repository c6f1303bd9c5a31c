package org.tranchery.calibration.skew;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.method.PoolLoss;

/**
 * Gaussian base tranches, each at a correlation of its own. Strikes that share a correlation share
 * a calculation.
 */
final class GaussianStrikes {
  private final double[] strikes;

  /** By strike, then by date. */
  private final List<List<BaseLosses>> losses;

  /** For each strike, its place in its own losses. */
  private final int[] places;

  /**
   * Prices the strikes that are {@code wanted}.
   *
   * @param width of the narrowest tranche that ends at a strike
   */
  GaussianStrikes(
      PoolLoss engine,
      double[] times,
      double[] wanted,
      DoubleUnaryOperator rhoAt,
      DoubleUnaryOperator width) {
    strikes = wanted;
    places = new int[strikes.length];
    losses = new ArrayList<>();
    for (int from = 0, to = 0; from < strikes.length; from = to) {
      double rho = rhoAt.applyAsDouble(strikes[from]);
      while (to < strikes.length && rhoAt.applyAsDouble(strikes[to]) == rho) {
        places[to] = to - from;
        to++;
      }
      double[] alike = Arrays.copyOfRange(strikes, from, to);
      List<BaseLosses> byDate =
          engine.expectedLosses(
              Dependence.gaussian(rho),
              times,
              BaseTranches.bases(alike, Arrays.stream(alike).map(width).toArray()));
      losses.addAll(Collections.nCopies(to - from, byDate));
    }
  }

  double base(int date, double strike) {
    int j = Arrays.binarySearch(strikes, strike);
    return strike == 0 ? 0 : losses.get(j).get(date).base()[places[j]];
  }

  /** This and the two below are 0 or null at a strike that was not priced. */
  double writeDown(int date, double strike) {
    int j = Arrays.binarySearch(strikes, strike);
    return j < 0 ? 0 : losses.get(j).get(date).writeDown()[places[j]];
  }

  double error(int date, double strike) {
    int j = Arrays.binarySearch(strikes, strike);
    return j < 0 ? 0 : losses.get(j).get(date).errors()[places[j]];
  }

  @Nullable String warning(int date, double strike) {
    int j = Arrays.binarySearch(strikes, strike);
    return j < 0 ? null : losses.get(j).get(date).warnings()[places[j]];
  }
}
