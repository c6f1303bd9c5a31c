package org.tranchery.risk;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.skew.BaseCorrelationCurve;
import org.tranchery.calibration.skew.CorrelationAngle;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.Tranche;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.math.MonotoneRoot;
import org.tranchery.pricing.BaseLeg;
import org.tranchery.pricing.Legs;
import org.tranchery.text.Numerals;
import org.tranchery.text.Warnings;

/**
 * The base correlation that a curve of interpolated losses implies at each end of some tranches:
 * the one at which the Gaussian base tranche has the curve's protection leg.
 */
final class StrikeCorrelations {
  /** Deltas that differ by less than this share, plus the floor, count as the same. */
  private static final double SAME_SHARE = 0.002;

  private static final double FLOOR = 1e-4;

  private final Map<Double, Double> rhos = new HashMap<>();

  /** The strikes at which no correlation does; they take the linear one. */
  private final Set<Double> unsolved = new HashSet<>();

  StrikeCorrelations(Risk.Request request, BaseCorrelationCurve curve, PoolLoss engine) {
    BaseTranches all = BaseTranches.of(request.tranches());
    Legs legs = request.legs();
    BaseLeg[] onCurve = legs.atStrikes(curve.expectedLosses(legs.times(), all));
    for (double strike : all.strikes()) {
      double rho = curve.linearRho(strike);
      double implied =
          curve.isGaussianAt(strike)
              ? rho
              : implied(
                  engine,
                  legs,
                  BaseTranches.base(strike, all.narrowestAt(strike)),
                  onCurve[all.indexOf(strike)].protection(),
                  rho);
      if (Double.isNaN(implied)) {
        unsolved.add(strike);
      }
      rhos.put(strike, Double.isNaN(implied) ? rho : implied);
    }
  }

  private static double implied(
      PoolLoss engine, Legs legs, BaseTranches base, double protection, double guess) {
    DoubleUnaryOperator excess =
        angle -> {
          Dependence gaussian = Dependence.gaussian(CorrelationAngle.rho(angle));
          return legs.atStrikes(engine.expectedLosses(gaussian, legs.times(), base))[0].protection()
              - protection;
        };
    if (Math.abs(excess.applyAsDouble(CorrelationAngle.of(guess)))
        <= engine.precision() * base.narrowest()) {
      return guess;
    }
    // To a twentieth of the engine's precision, in steps of up to a sixth of the range.
    double angle =
        new MonotoneRoot(0, CorrelationAngle.MAX, Math.max(1e-8, 0.05 * engine.precision()), 0.25)
            .solve(excess, CorrelationAngle.of(guess), -protection / 2);
    return Double.isNaN(angle) ? angle : CorrelationAngle.rho(angle);
  }

  double rhoAt(double strike) {
    return Objects.requireNonNull(rhos.get(strike));
  }

  /**
   * Replaces those of a tranche's figures that hold these correlations, and returns a warning if
   * that changes them.
   */
  @Nullable String replace(Tranche tranche, Response onCurve, Response held) {
    boolean isSame =
        isSame(onCurve.rho, held.rho, FLOOR)
            && isSame(onCurve.probability, held.probability, FLOOR)
            && isSame(onCurve.recovery, held.recovery, 10 * FLOOR)
            && IntStream.range(0, held.obligorJump.length)
                .allMatch(
                    g ->
                        isSame(onCurve.obligorJump[g], held.obligorJump[g], FLOOR / 5)
                            && isSame(
                                onCurve.obligorProbability[g],
                                held.obligorProbability[g],
                                FLOOR / 5));
    String differs =
        isSame
            ? null
            : "rho_delta, pd_delta, recovery_delta and jump_to_default hold the base correlations implied at the tranche's ends, which lie between the quotes; repricing on the curve gives a rho_delta of %s and a pd_delta of %s"
                .formatted(
                    Numerals.number(onCurve.rho, 4), Numerals.number(onCurve.probability, 4));
    onCurve.rho = held.rho;
    onCurve.probability = held.probability;
    onCurve.recovery = held.recovery;
    onCurve.recoveryError = held.recoveryError;
    System.arraycopy(
        held.obligorProbability, 0, onCurve.obligorProbability, 0, held.obligorJump.length);
    System.arraycopy(held.obligorJump, 0, onCurve.obligorJump, 0, held.obligorJump.length);
    return Warnings.join(unsolved(tranche.attachment()), unsolved(tranche.detachment()), differs);
  }

  private static boolean isSame(double a, double b, double floor) {
    return Math.abs(a - b) <= SAME_SHARE * Math.abs(a) + floor;
  }

  private @Nullable String unsolved(double strike) {
    return unsolved.contains(strike)
        ? "the curve implies no base correlation at "
            + Numerals.roundedPercent(strike)
            + ", so deltas use the linear one between its points"
        : null;
  }
}
