package org.tranchery.pricing;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.PaymentSchedule;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Term;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.MarketData;

/**
 * All that a deal's {@link Legs} depend on.
 *
 * @param term null for one period
 * @param knots the times, ascending, at which expected losses may have kinks
 * @param amortises whether the pool's loans repay
 */
public record LegTerms(
    @Nullable Term term, DiscountCurve discount, double[] knots, boolean amortises) {
  /** At most 32 times as many panels; a price that has not settled by then is warned. */
  public static final int MAX_REFINEMENT = 5;

  /**
   * Standard curves have a dozen points at most. With more than twice that, each kink is one
   * name's, and small.
   */
  private static final int MOST_KNOTS = 24;

  /** In years. A default probability of 1 is a jump at time 0, which this first knot cuts off. */
  private static final double AT_ONCE = 1e-7;

  /** For flat hazards. */
  public LegTerms(@Nullable Term term, DiscountCurve discount) {
    this(term, discount, new double[0], false);
  }

  public static LegTerms of(Deal deal, MarketData market) {
    LegTerms flat =
        new LegTerms(deal.term(), market.discountCurve(), new double[0], deal.pool().amortises());
    if (!flat.isIntegrated()) {
      return flat;
    }
    Set<Double> distinct = new TreeSet<>();
    for (CreditCurve curve : market.creditCurves()) {
      if (deal.term() instanceof DatedTerm && curve.cumulativeHazard(AT_ONCE) > 1) {
        distinct.add(AT_ONCE);
      }
      for (double knot : curve.knots()) {
        if (knot < deal.horizon()) {
          distinct.add(knot);
        }
      }
    }
    List<Double> all = List.copyOf(distinct);
    double[] knots = new double[Math.min(all.size(), MOST_KNOTS)];
    Arrays.setAll(knots, i -> all.get((int) ((long) i * all.size() / knots.length)));
    return new LegTerms(deal.term(), market.discountCurve(), knots, false);
  }

  /** Whether the legs are integrals over time, whose dates can be refined. */
  public boolean isIntegrated() {
    return (term instanceof DatedTerm && !amortises)
        || (term instanceof RegularTerm regular && regular.paymentsPerYear() == 0);
  }

  /**
   * The estimated error of ∫ E dt on the dates of a dated deal's integrated legs, from E at each.
   */
  public static double timeError(Legs legs, double[] expectedLosses) {
    return IsdaLegs.error(legs.times(), expectedLosses);
  }

  public Legs legs() {
    return legs(0);
  }

  /** Integrals have 2 to the power {@code refinement} times their usual dates. */
  public Legs legs(int refinement) {
    if (term instanceof DatedTerm dated) {
      return amortises
          ? IsdaLegs.byPeriod(dated, discount)
          : IsdaLegs.of(dated, discount, knots, refinement);
    }
    if (!(term instanceof RegularTerm regular)) {
      return Legs.ONE_PERIOD;
    }
    return isIntegrated()
        ? Legs.continuous(regular.horizonYears(), discount, knots, refinement)
        : Legs.periodic(
            PaymentSchedule.regular(regular.horizonYears(), regular.paymentsPerYear()), discount);
  }
}
