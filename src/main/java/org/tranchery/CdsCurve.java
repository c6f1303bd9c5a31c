package org.tranchery;

import java.time.LocalDate;
import java.util.List;
import org.tranchery.check.Require;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.market.CreditQuote;
import org.tranchery.market.CreditQuotes;

/**
 * A credit curve, point by point, as in the {@code credit_curves} table. A point is a tenor such as
 * {@code "5Y"}, or a date such as {@code "2031-12-20"}. It is immutable: each method returns a
 * longer curve.
 */
public final class CdsCurve {
  private final String id;
  final double recovery;
  private final List<CreditQuote> points;

  private CdsCurve(String id, double recovery, List<CreditQuote> points) {
    this.id = id;
    this.recovery = recovery;
    this.points = points;
  }

  /** With no points yet; the id is for messages. */
  public static CdsCurve of(String id, double recovery) {
    Require.fraction("recovery", recovery);
    return new CdsCurve(id, recovery, List.of());
  }

  public CdsCurve parSpread(String point, double spread) {
    return with(point, CreditQuote.Kind.PAR_SPREAD, spread, 0);
  }

  public CdsCurve upfront(String point, double upfront, double runningSpread) {
    return with(point, CreditQuote.Kind.UPFRONT, upfront, runningSpread);
  }

  public CdsCurve quotedSpread(String point, double spread, double runningSpread) {
    return with(point, CreditQuote.Kind.QUOTED_SPREAD, spread, runningSpread);
  }

  /** Cumulative. */
  public CdsCurve defaultProbability(String point, double probability) {
    return with(point, CreditQuote.Kind.DEFAULT_PROBABILITY, probability, 0);
  }

  private CdsCurve with(String point, CreditQuote.Kind kind, double value, double runningSpread) {
    CreditQuote quote =
        new CreditQuote(PortfolioInputs.pillar(point), kind, value, runningSpread, "");
    return new CdsCurve(id, recovery, PortfolioInputs.plus(points, quote));
  }

  CreditQuotes on(LocalDate asOf) {
    return new CreditQuotes(id, asOf, recovery, BusinessCalendar.WEEKENDS, points);
  }
}
