package org.tranchery.loss;

import java.io.Serializable;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Expected losses at one date.
 *
 * @param base E[min(L, K)] for each strike of the {@link BaseTranches}, as a fraction of the pool
 * @param engine what computed them
 * @param standardErrors per unit of each tranche; null unless simulated
 * @param errors the estimated error of integration and lattice, or the standard error, per unit of
 *     each tranche
 * @param warnings for each tranche, why its figure may miss the promised accuracy
 * @param writeDown E[max(V - (1 - K), 0)] for each strike, where V is the pool's recoveries and
 *     repayments: what the base tranche loses from the top
 */
public record BaseLosses(
    double[] base,
    String engine,
    double @Nullable [] standardErrors,
    double[] errors,
    @Nullable String[] warnings,
    double[] writeDown)
    implements Serializable {
  /** With nothing written down. */
  public BaseLosses(
      double[] base,
      String engine,
      double @Nullable [] standardErrors,
      double[] errors,
      @Nullable String[] warnings) {
    this(base, engine, standardErrors, errors, warnings, new double[base.length]);
  }

  /** Losses with no error but rounding. */
  public static BaseLosses exact(double[] base, String engine, BaseTranches tranches) {
    return checked(base, engine, tranches, tranche -> 0, Accuracy.HOMOGENEOUS);
  }

  /** Losses with a warning on each tranche whose estimated error is above the promised one. */
  public static BaseLosses checked(
      double[] base,
      String engine,
      BaseTranches tranches,
      IntToDoubleFunction error,
      double promise) {
    BaseLosses losses =
        new BaseLosses(
            base, engine, null, new double[tranches.size()], new String[tranches.size()]);
    for (int t = 0; t < tranches.size(); t++) {
      losses.errors[t] =
          error.applyAsDouble(t) + Math.ulp(base[tranches.upper(t)]) * 4 / tranches.width(t);
      losses.warnings[t] = Accuracy.warning(losses.errors[t], promise);
    }
    return losses;
  }
}
