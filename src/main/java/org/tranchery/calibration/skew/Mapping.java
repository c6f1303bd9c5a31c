package org.tranchery.calibration.skew;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Refusal;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.PastLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.math.MonotoneRoot;
import org.tranchery.text.Labelled;
import org.tranchery.text.Numerals;

/**
 * How a reference pool's detachment K moves to the K' of a bespoke pool that takes its correlation.
 * Losses are future ones, undiscounted, at the bespoke deal's maturity.
 */
public enum Mapping implements Labelled {
  /** The base tranche holds the same share of its pool's expected loss, at that correlation. */
  LOSS_PROPORTION,
  /** The strike is the same multiple of its pool's expected loss. */
  ATM,
  /** K' = K. */
  NONE;

  /** In K', far below what the engines' errors move it by. */
  private static final double TOLERANCE = 1e-9;

  /** A pool's survivors, and what the others have taken from its capital structure. */
  public record Side(PoolLoss engine, PastLosses past) {
    private double share(double strike, double width, double rho) {
      return strike == 0
          ? 0
          : engine.expectedLosses(
                      Dependence.gaussian(rho), engine.horizon(), BaseTranches.base(strike, width))
                  .base()[0]
              / engine.expectedLoss();
    }
  }

  /** A point that does not lie above the one before it is left out, and the skew says so. */
  public Skew map(Skew skew, Side reference, Side bespoke) {
    if (this != NONE
        && (reference.engine.expectedLoss() == 0 || bespoke.engine.expectedLoss() == 0)) {
      throw new Refusal(
          Refusal.Code.NO_FIT,
          "the mapping %s compares expected losses, but the %s pool has none; use the mapping none"
              .formatted(label(), reference.engine.expectedLoss() == 0 ? "reference" : "bespoke"));
    }
    List<Skew.Point> kept = new ArrayList<>();
    List<Skew.Point> leftOut = new ArrayList<>();
    List<Skew.Doubt> doubts = new ArrayList<>();
    for (Skew.Point point : skew.points()) {
      double strike = strike(skew, point, reference, bespoke);
      Skew.Point last = kept.isEmpty() ? null : kept.get(kept.size() - 1);
      boolean crosses = last != null && strike <= last.detachment() + QuotedTranches.SAME_POINT;
      String fault =
          crosses
              ? "which is not above the point before it, so it is left out"
              : outsideLosses(strike, bespoke);
      String warning =
          fault == null
              ? null
              : "the reference's %s point maps to %s, %s"
                  .formatted(
                      Numerals.percent(point.detachment()), Numerals.roundedPercent(strike), fault);
      if (warning != null) {
        // Of two points that cross, either may be the wrong one.
        int sound = kept.size() - (crosses ? 2 : 1);
        doubts.add(new Skew.Doubt(sound < 0 ? 0 : kept.get(sound).detachment(), warning));
      }
      (crosses ? leftOut : kept).add(point.movedTo(strike, warning));
    }
    for (Skew.Doubt doubt : skew.doubts()) {
      double above =
          kept.stream()
              .filter(
                  point -> point.referenceDetachment() <= doubt.above() + QuotedTranches.SAME_POINT)
              .mapToDouble(Skew.Point::detachment)
              .max()
              .orElse(0);
      doubts.add(new Skew.Doubt(above, doubt.text()));
    }
    return new Skew(kept, leftOut, doubts);
  }

  private static @Nullable String outsideLosses(double strike, Side bespoke) {
    double remaining = bespoke.past.remainingStrike(strike);
    if (remaining == 0) {
      return "which the pool has already lost";
    }
    return bespoke.engine.canExceed(remaining) ? null : "which the pool's loss cannot pass";
  }

  private double strike(Skew skew, Skew.Point point, Side reference, Side bespoke) {
    if (this == NONE) {
      return point.detachment();
    }
    double strike = reference.past.remainingStrike(point.detachment());
    double ratio = bespoke.engine.expectedLoss() / reference.engine.expectedLoss();
    if (this == ATM) {
      return bespoke.past.originalStrike(strike * ratio);
    }
    double largest = bespoke.engine.maxLoss();
    if (!reference.engine.canExceed(strike)) {
      return bespoke.past.originalStrike(largest);
    }
    // The share rises slowly at a senior strike, so the losses are asked for as a tenth of the
    // narrowest tranche.
    double width = skew.widthBeside(point, reference.past) / 10;
    double share = reference.share(strike, width, point.rho());
    double found =
        new MonotoneRoot(0, largest, TOLERANCE, largest / 4)
            .solve(
                other -> bespoke.share(other, width * ratio, point.rho()) - share,
                strike * ratio,
                share / (2 * strike * ratio));
    return bespoke.past.originalStrike(Double.isNaN(found) ? largest : found);
  }
}
