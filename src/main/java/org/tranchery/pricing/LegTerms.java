package org.tranchery.pricing;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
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
 * @param knots the times, ascending, at which expected losses may have kinks or turn sharply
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

  /** In years. A default probability of 1 is a jump, which a knot this soon after it cuts off. */
  private static final double AT_ONCE = 1e-7;

  /** In years: a premium period. */
  private static final double LONGEST_STEP = 0.25;

  /** Over this cumulative hazard, Simpson's rule integrates a survival probability to 2e-5. */
  private static final double STEEP = 0.5;

  /** The cumulative hazard that leaves a survival probability of 1e-6. */
  private static final double GONE = 14;

  /** For flat hazards. */
  public LegTerms(@Nullable Term term, DiscountCurve discount) {
    this(term, discount, new double[0], false);
  }

  public static LegTerms of(Deal deal, MarketData market) {
    boolean amortises = deal.pool().amortises();
    boolean isDated = deal.term() instanceof DatedTerm;
    LegTerms flat = new LegTerms(deal.term(), market.discountCurve(), new double[0], amortises);
    if (!flat.isIntegrated() && !isDated) {
      return flat;
    }
    double horizon = deal.horizon();
    NavigableSet<Double> distinct = new TreeSet<>();
    double[] last = {};
    for (CreditCurve curve : market.creditCurves()) {
      if (isDated && curve.cumulativeHazard(horizon + LONGEST_STEP) > STEEP) {
        addSteepTimes(curve, 0, distinct);
        Arrays.stream(curve.knots()).forEach(knot -> addSteepTimes(curve, knot, distinct));
      }
      double[] own = amortises ? last : curve.knots();
      if (!Arrays.equals(own, last)) {
        Arrays.stream(own).forEach(distinct::add);
      }
      last = own;
    }
    List<Double> all = List.copyOf(distinct.subSet(0.0, false, horizon, false));
    double[] knots = new double[amortises ? all.size() : Math.min(all.size(), MOST_KNOTS)];
    Arrays.setAll(knots, i -> all.get((int) ((long) i * all.size() / knots.length)));
    return new LegTerms(deal.term(), market.discountCurve(), knots, amortises);
  }

  /** Where a name is likely to default within weeks of a time, adds times that crowd towards it. */
  private static void addSteepTimes(CreditCurve curve, double start, Set<Double> times) {
    double before = curve.cumulativeHazard(start);
    for (double step = LONGEST_STEP; before < GONE && step > AT_ONCE / 1.5; step /= 1.5) {
      double rise = curve.cumulativeHazard(start + step) - before;
      if (rise < STEEP) {
        return;
      }
      times.add(start);
      if (rise < 2 * GONE || step <= AT_ONCE) {
        times.add(start + step);
      }
    }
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
          ? IsdaLegs.byPeriod(dated, discount, knots)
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
