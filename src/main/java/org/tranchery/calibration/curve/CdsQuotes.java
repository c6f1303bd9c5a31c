package org.tranchery.calibration.curve;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.tranchery.check.Limits;
import org.tranchery.check.Refusal;
import org.tranchery.deal.DatedTerm;
import org.tranchery.market.CreditQuote;
import org.tranchery.market.CreditQuotes;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.FlatHazard;
import org.tranchery.math.MonotoneRoot;
import org.tranchery.pricing.CdsLegs;
import org.tranchery.text.InputText;
import org.tranchery.text.Numerals;

/**
 * Turns CDS quotes into upfronts on one discount curve, and finds what reprices them. Not
 * thread-safe.
 */
final class CdsQuotes {
  /** A default expected within nine hours; no quote tells more. */
  static final double HIGHEST_HAZARD = 1000;

  /** A quote that a hazard of 0 misses by less is met by it. */
  private static final double ROUNDING = 1e-11;

  private static final MonotoneRoot ROOT =
      new MonotoneRoot(0, HIGHEST_HAZARD, 1e-12, HIGHEST_HAZARD, true);

  private final DiscountCurve discount;
  private final Map<DatedTerm, CdsLegs> legs = new HashMap<>();

  /** A CDS and its quoted upfront. */
  record Contract(CdsLegs legs, double runningSpread, double upfront) {}

  CdsQuotes(DiscountCurve discount) {
    this.discount = discount;
  }

  /** Refuses points that are past, repeated or not of a CDS's tenor. */
  static double[] times(CreditQuotes curve) {
    double[] times =
        curve.points().stream().mapToDouble(point -> point.years(curve.asOf())).toArray();
    for (int i = 0; i < times.length; i++) {
      CreditQuote point = curve.points().get(i);
      if (point.isCds() && !point.pillar().isCdsMaturity()) {
        throw refusal(
            curve,
            point,
            "is not a CDS tenor, which is a whole number of quarters; give its maturity instead");
      }
      if (point.isCds() && curve.recovery() == 1) {
        throw refusal(curve, point, "has a recovery of 1, at which no quote tells a hazard");
      }
      if (times[i] <= 0) {
        throw refusal(curve, point, "does not end after " + curve.asOf());
      }
      if (times[i] > Limits.HORIZON_YEARS + 0.1) {
        throw refusal(curve, point, "is past the limit of " + Limits.HORIZON_YEARS + " years");
      }
      if (i > 0 && times[i] == times[i - 1]) {
        CreditQuote other = curve.points().get(i - 1);
        throw refusal(
            curve,
            point,
            ("is repeated: the "
                    + other.pillar().label()
                    + " point ends on the same day "
                    + (other.source().isEmpty() ? "" : "(" + other.source() + ")"))
                .strip());
      }
    }
    return times;
  }

  CdsLegs legs(CreditQuotes curve, CreditQuote point) {
    return legs.computeIfAbsent(
        new DatedTerm(curve.asOf(), point.pillar().cdsMaturity(curve.asOf()), curve.calendar()),
        term -> new CdsLegs(term, discount));
  }

  Contract contract(CreditQuotes curve, CreditQuote point) {
    CdsLegs cds = legs(curve, point);
    if (point.kind() != CreditQuote.Kind.QUOTED_SPREAD) {
      return point.kind() == CreditQuote.Kind.UPFRONT
          ? new Contract(cds, point.runningSpread(), point.value())
          : new Contract(cds, point.value(), 0);
    }
    double loss = 1 - curve.recovery();
    double hazard =
        solve(
            rate -> cds.on(FlatHazard.ofRate(rate, 1)).upfront(curve.recovery(), point.value()),
            point.value() / loss,
            loss * point.years(curve.asOf()));
    if (!Double.isFinite(hazard)) {
      throw refusal(curve, point, "is higher than any hazard can reprice");
    }
    return new Contract(
        cds,
        point.runningSpread(),
        cds.on(FlatHazard.ofRate(hazard, 1)).upfront(curve.recovery(), point.runningSpread()));
  }

  /**
   * The root of a rising function; minus infinity if it lies below 0, and infinity if it is above
   * {@link #HIGHEST_HAZARD}.
   */
  static double solve(DoubleUnaryOperator excess, double guess, double slope) {
    double root = ROOT.solve(excess, guess, slope);
    if (!Double.isNaN(root)) {
      return root;
    }
    double atZero = excess.applyAsDouble(0);
    return Math.abs(atZero) <= ROUNDING ? 0 : Math.copySign(Double.POSITIVE_INFINITY, -atZero);
  }

  static Refusal refusal(CreditQuotes curve, CreditQuote point, String fault) {
    return new Refusal(
        Refusal.Code.BAD_CURVE,
        "credit curve %s: the %s point (%s %s) %s"
            .formatted(
                InputText.quote(curve.id()),
                point.pillar().label(),
                point.kind().label(),
                Numerals.number(point.value(), 12),
                fault),
        point.source());
  }
}
