package org.tranchery.calibration.skew;

import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tranchery.math.MonotonePieces;
import org.tranchery.math.MonotoneRoot;
import org.tranchery.pricing.BaseLeg;
import org.tranchery.pricing.Legs;

/**
 * Finds the correlation at which a base tranche has a given {@link BaseLeg#cost}. The cost falls
 * with correlation, except that under negative rates an earlier loss is a cheaper one, so that the
 * cost of a tranche that is nearly sure to be lost can rise first.
 */
public final class BaseSolver {
  /** The cost turns once at most, so a coarse scan brackets the turn. */
  private static final int SCAN_INTERVALS = 12;

  /** The angle of correlation 0.23, which is typical of an equity tranche. */
  private static final double FIRST_GUESS = 0.5;

  /** A sixth of the range of angles: a secant from a flat stretch would overshoot further. */
  private static final double LONGEST_STEP = 0.25;

  /** The secant converges superlinearly, so after a step this short the error is far smaller. */
  private static final double SHORTEST_STEP = 2e-7;

  private final Legs legs;
  private final MonotoneRoot secant;

  /** Searches from a {@link CorrelationAngle} up, to a small share of an engine's precision. */
  public BaseSolver(Legs legs, QuotedTranches quotes, double minAngle, double precision) {
    this.legs = legs;
    double tolerance = Math.max(SHORTEST_STEP, precision / 20) / quotes.sharpness();
    secant = new MonotoneRoot(minAngle, CorrelationAngle.MAX, tolerance, LONGEST_STEP);
  }

  /**
   * The angles at which {@code costAt} is {@code cost}, the nearest to the start of the search
   * first.
   *
   * @param near starts the search, where it is ok
   */
  public double[] solve(
      DoubleUnaryOperator costAt,
      double cost,
      double runningSpread,
      @Nullable BaseCorrelation near) {
    DoubleUnaryOperator excess = angle -> costAt.applyAsDouble(angle) - cost;
    double guess = FIRST_GUESS;
    double slope = -0.5 * Math.abs(cost) - 1e-12; // Only its sign must be right.
    if (near != null && near.isOk()) {
      guess = CorrelationAngle.of(near.rho());
      slope = near.slope() < 0 ? near.slope() : slope;
    }
    double angle = secant.solve(excess, guess, slope);
    if (legs.costRisesWithLoss(runningSpread)
        || (!Double.isNaN(angle) && excess.applyAsDouble(secant.min()) > 0)) {
      return Double.isNaN(angle) ? new double[0] : new double[] {angle};
    }
    return scan(excess, guess, 1e-9 * Math.abs(cost));
  }

  private double[] scan(DoubleUnaryOperator excess, double guess, double rounding) {
    return new MonotonePieces(excess, CorrelationAngle.scan(secant.min(), SCAN_INTERVALS), rounding)
        .roots(0).stream()
            .map(MonotonePieces.Root::at)
            .sorted(Comparator.comparingDouble(angle -> Math.abs(angle - guess)))
            .mapToDouble(angle -> angle)
            .toArray();
  }
}
