package org.tranchery.risk;

import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import org.tranchery.calibration.curve.CurveStripper;
import org.tranchery.deal.Deal;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.CreditQuote;
import org.tranchery.market.CreditQuotes;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.HazardCurve;
import org.tranchery.market.MarketData;
import org.tranchery.market.ScaledCurve;
import org.tranchery.market.StrippedCurve;

/**
 * What a parallel shift of a name's par spreads does to its cumulative hazard, with any basis
 * factors held. A curve of CDS quotes is stripped again. A name given by probability has no
 * spreads, so its forward hazard moves by the shift over its loss given default: the credit
 * triangle.
 */
final class SpreadShifts {
  /** Per unit of spread and of one over the loss given default. */
  private static final CreditCurve BY_TRIANGLE = years -> years;

  private final CurveStripper stripper;
  private final IdentityHashMap<CreditCurve, CreditCurve> stripped = new IdentityHashMap<>();

  SpreadShifts(DiscountCurve discount) {
    stripper = new CurveStripper(discount);
  }

  /** The derivative of the cumulative hazard, but for the name's {@link #factor}. */
  CreditCurve hazardPerSpread(CreditCurve curve) {
    if (curve instanceof ScaledCurve scaled) {
      return new ScaledCurve(hazardPerSpread(scaled.base()), scaled.basis());
    }
    return hasSpreads(curve)
        ? stripped.computeIfAbsent(
            curve, key -> new HazardCurve(stripper.hazardPerSpread((StrippedCurve) key)))
        : BY_TRIANGLE;
  }

  /** NaN for a name given by probability that recovers all, since no hazard gives it a spread. */
  static double factor(CreditCurve curve, double recovery) {
    return hasSpreads(curve) ? 1 : recovery < 1 ? 1 / (1 - recovery) : Double.NaN;
  }

  private static boolean hasSpreads(CreditCurve curve) {
    return curve instanceof ScaledCurve scaled
        ? hasSpreads(scaled.base())
        : curve instanceof StrippedCurve quoted
            && quoted.quotes().points().stream().allMatch(CreditQuote::isCds);
  }

  /**
   * The running spread of the index's quote nearest to a horizon; NaN where the pool has no index.
   * That of a homogeneous pool may be its own curve.
   */
  static double indexCoupon(Deal deal, MarketData market) {
    CreditCurve curve = market.creditCurves().get(0);
    CreditQuotes index = curve instanceof ScaledCurve scaled ? scaled.basis().index() : null;
    if (index == null
        && deal.pool() instanceof HomogeneousPool
        && curve instanceof StrippedCurve own
        && own.quotes().points().stream().allMatch(point -> point.runningSpread() > 0)) {
      index = own.quotes();
    }
    if (index == null) {
      return Double.NaN;
    }
    LocalDate asOf = index.asOf();
    CreditQuote nearest =
        Collections.min(
            index.points(),
            Comparator.comparingDouble(point -> Math.abs(point.years(asOf) - deal.horizon())));
    return nearest.kind() == CreditQuote.Kind.PAR_SPREAD
        ? nearest.value()
        : nearest.runningSpread();
  }
}
