package org.tranchery;

import java.time.LocalDate;
import java.util.List;
import org.tranchery.check.Require;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.DiscountQuotes;

/**
 * A discount curve, point by point, as in the {@code discount_curves} table. Points are written as
 * for a {@link CdsCurve}. It is immutable.
 */
public final class ZeroCurve {
  private final List<DiscountQuotes.Point> points;

  private ZeroCurve(List<DiscountQuotes.Point> points) {
    this.points = points;
  }

  /** With no points yet. */
  public static ZeroCurve empty() {
    return new ZeroCurve(List.of());
  }

  /** Continuously compounded. */
  public ZeroCurve zeroRate(String point, double rate) {
    return with(point, rate, false);
  }

  public ZeroCurve discountFactor(String point, double factor) {
    Require.positive("discount_factor", factor);
    return with(point, factor, true);
  }

  private ZeroCurve with(String point, double value, boolean isFactor) {
    return new ZeroCurve(
        PortfolioInputs.plus(
            points, new DiscountQuotes.Point(PortfolioInputs.pillar(point), value, isFactor)));
  }

  DiscountCurve on(LocalDate asOf) {
    return new DiscountQuotes("", points).curve(asOf);
  }
}
