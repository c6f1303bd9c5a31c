package org.tranchery.calibration.curve;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.tranchery.check.Refusal;
import org.tranchery.market.CreditQuote;
import org.tranchery.market.CreditQuotes;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.HazardCurve;
import org.tranchery.market.PiecewiseLinear;
import org.tranchery.market.StrippedCurve;
import org.tranchery.pricing.CdsLegs;

/**
 * Finds the forward hazards that reprice a curve's quotes, one point at a time, on one discount
 * curve. It keeps the schedules that it has built, so use one for many curves. Not thread-safe.
 */
public final class CurveStripper {
  /** Near the square root of the rounding error, which balances it against the curvature. */
  private static final double HAZARD_STEP = 1e-7;

  private final CdsQuotes cds;

  public CurveStripper(DiscountCurve discount) {
    cds = new CdsQuotes(discount);
  }

  /** Throws a {@link Refusal} that names the curve and the point. */
  public StrippedCurve strip(CreditQuotes quotes) {
    double[] times = CdsQuotes.times(quotes);
    double[] rates = new double[times.length];
    HazardCurve curve = new HazardCurve(new PiecewiseLinear(times, rates));
    List<Double> errors = new ArrayList<>();
    for (int i = 0; i < times.length; i++) {
      CreditQuote point = quotes.points().get(i);
      double start = i == 0 ? 0 : times[i - 1];
      int index = i;
      DoubleUnaryOperator excess;
      double hazard;
      if (point.isCds()) {
        CdsQuotes.Contract contract = cds.contract(quotes, point);
        DoubleFunction<CdsLegs.Values> legs = contract.legs().after(curve, start);
        excess =
            rate ->
                legs.apply(rate).upfront(quotes.recovery(), contract.runningSpread())
                    - contract.upfront();
        double loss = 1 - quotes.recovery();
        hazard =
            CdsQuotes.solve(
                excess,
                (contract.runningSpread() + contract.upfront() / times[i]) / loss,
                loss * (times[i] - start));
      } else {
        excess =
            rate -> {
              rates[index] = rate;
              return curve.defaultProbability(times[index]) - point.value();
            };
        double cumulative = Math.min(HazardCurve.CERTAIN, -Math.log1p(-point.value()));
        boolean falls = point.value() < curve.defaultProbability(start) - 1e-14;
        hazard =
            falls
                ? Double.NEGATIVE_INFINITY
                : Math.max(0, cumulative - curve.cumulativeHazard(start)) / (times[i] - start);
      }
      if (!Double.isFinite(hazard)) {
        String after =
            i == 0 ? "" : " after the " + quotes.points().get(i - 1).pillar().label() + " point";
        throw CdsQuotes.refusal(
            quotes,
            point,
            (hazard < 0 ? "needs a negative hazard" : "is higher than any hazard can reprice")
                + after);
      }
      rates[i] = hazard;
      errors.add(excess.applyAsDouble(hazard));
    }
    return new StrippedCurve(curve.hazards(), quotes, List.copyOf(errors));
  }

  /**
   * The derivative of the cumulative hazard in a parallel shift of the curve's par spreads,
   * whichever way it was quoted. Each CDS stays at par: its upfront's change under the hazards'
   * changes equals its annuity. All the curve's points must be CDS.
   */
  public PiecewiseLinear hazardPerSpread(StrippedCurve stripped) {
    CreditQuotes quotes = stripped.quotes();
    double[] rates = stripped.hazards().rates();
    double[] moved = rates.clone();
    HazardCurve bumped = new HazardCurve(new PiecewiseLinear(stripped.hazards().times(), moved));
    double[] slopes = new double[rates.length];
    for (int i = 0; i < rates.length; i++) {
      CdsLegs legs = cds.legs(quotes, quotes.points().get(i));
      CdsLegs.Values base = legs.on(stripped);
      double par = (1 - quotes.recovery()) * base.protection() / base.annuity();
      double byEarlier = i == 0 ? 0 : legs.on(bumped).upfront(quotes.recovery(), par);
      moved[i] += HAZARD_STEP;
      double byOwn = legs.on(bumped).upfront(quotes.recovery(), par) - byEarlier;
      slopes[i] = (base.annuity() * HAZARD_STEP - byEarlier) / byOwn;
      moved[i] = rates[i] + HAZARD_STEP * slopes[i];
    }
    return new PiecewiseLinear(stripped.hazards().times(), slopes);
  }
}
