package org.tranchery.risk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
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

/**
 * The base correlation model's deltas: each side of a tranche is a Gaussian base tranche, and keeps
 * the correlation that the curve implies for it.
 */
final class StrikeCorrelations {
  private StrikeCorrelations() {}

  /** One for each strike. A tranche that needs a warning gets it in {@code warnings}. */
  static List<Deltas.Pass> passes(
      Risk.Request request,
      BaseCorrelationCurve curve,
      PoolLoss engine,
      @Nullable String[] warnings) {
    List<Tranche> tranches = request.tranches();
    List<Deltas.Pass> passes = new ArrayList<>();
    BaseTranches all = BaseTranches.of(tranches);
    Legs legs = request.legs();
    BaseLeg[] onCurve =
        Arrays.stream(all.strikes()).allMatch(curve::isGaussianAt)
            ? new BaseLeg[0]
            : legs.atStrikes(curve.expectedLosses(legs.times(), all));
    List<Deltas.Side> sides = Deltas.sides(tranches, 0, tranches.size());
    for (double strike : all.strikes()) {
      List<Deltas.Side> here = sides.stream().filter(side -> side.strike() == strike).toList();
      double width = all.narrowestAt(strike);
      BaseTranches baseTranches = BaseTranches.base(strike, width);
      double rho = curve.linearRho(strike);
      if (!curve.isGaussianAt(strike)) {
        double protection = onCurve[all.indexOf(strike)].protection();
        DoubleUnaryOperator excess =
            angle -> {
              Dependence gaussian = Dependence.gaussian(CorrelationAngle.rho(angle));
              return legs.atStrikes(engine.expectedLosses(gaussian, legs.times(), baseTranches))[0]
                      .protection()
                  - protection;
            };
        boolean isSame =
            Math.abs(excess.applyAsDouble(CorrelationAngle.of(rho))) <= engine.precision() * width;
        // To a twentieth of the engine's precision, in steps of up to a sixth of the range.
        double angle =
            isSame
                ? CorrelationAngle.of(rho)
                : new MonotoneRoot(
                        0, CorrelationAngle.MAX, Math.max(1e-8, 0.05 * engine.precision()), 0.25)
                    .solve(excess, CorrelationAngle.of(rho), -protection / 2);
        if (Double.isNaN(angle)) {
          String warning =
              "the curve implies no base correlation at "
                  + Numerals.roundedPercent(request.deal().past().originalStrike(strike))
                  + ", so deltas use the linear one between its points";
          here.forEach(side -> warnings[side.tranche()] = warning);
        } else {
          rho = CorrelationAngle.rho(angle);
        }
      }
      passes.add(
          new Deltas.Pass(
              Dependence.gaussian(rho),
              Dependence.gaussian(curve.linearRho(strike)),
              baseTranches,
              here));
    }
    return passes;
  }
}
