package org.tranchery.pricing;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.tranchery.deal.DatedTerm;
import org.tranchery.market.DiscountCurve;
import org.tranchery.math.GaussLegendre;
import org.tranchery.math.Lagrange;

/**
 * A tranche's legs under the ISDA standard model, clean and on the settlement date. By parts, with
 * D the discount factor, f its forward rate and a the accrued year fraction:
 *
 * <ul>
 *   <li>protection ∫ D dE is D(T) E(T) + ∫ f D E dt;
 *   <li>a period's accrual on default ∫ a D dE is [a D E] - ∫ (a' - f a) D E dt.
 * </ul>
 *
 * <p>On each panel E is the polynomial through its Gauss points. The weights on E are nearly
 * smooth, since a coupon almost cancels the accrual at its period's end, so the rule keeps nearly
 * the order of Gauss's without a date for each coupon.
 */
final class IsdaLegs {
  private static final GaussLegendre POINTS = GaussLegendre.of(3);
  private static final Lagrange POLYNOMIAL = new Lagrange(POINTS.nodes());

  /** Integrates the polynomial against the weights, over at most a quarter. */
  private static final GaussLegendre RULE = GaussLegendre.of(5);

  /** Panels shrink by at most this ratio towards today, where E behaves as a power of time. */
  private static final double PANEL_RATIO = 3.2;

  /** Little has been lost by this time in years, or by this share of a shorter deal's life. */
  private static final double FIRST_PANEL = 0.11;

  /** In years. */
  private static final double LONGEST_PANEL = 3.1;

  private final double[] edges;
  private final double[] protection;
  private final double[] annuity;
  private final double[] shares = new double[POINTS.size()];

  private IsdaLegs(double[] edges) {
    this.edges = edges;
    protection = new double[(edges.length - 1) * POINTS.size() + 1];
    annuity = new double[protection.length];
  }

  static Legs of(DatedTerm term, DiscountCurve discount, double[] knots, int refinement) {
    IsdaLegs legs = new IsdaLegs(edges(term.horizonYears(), knots, refinement));
    List<AccrualInterval> intervals = AccrualInterval.of(term, discount, legs.edges);
    double coupons = 0;
    int panel = 0;
    for (int i = 0; i < intervals.size(); i++) {
      AccrualInterval interval = intervals.get(i);
      while (legs.edges[panel + 1] < interval.end()) {
        panel++;
      }
      legs.addDensities(panel, interval);
      coupons += interval.coupon();
      double end = interval.end();
      double atEnd = interval.coupon() - interval.accrual(end) * interval.discount(end);
      if (i + 1 < intervals.size()) {
        legs.add(panel, end, 0, atEnd + intervals.get(i + 1).accrual(end) * interval.discount(end));
      } else {
        legs.protection[legs.protection.length - 1] = interval.discount(end);
        legs.annuity[legs.annuity.length - 1] = atEnd;
      }
    }
    return new Legs(legs.times(), legs.protection, legs.annuity, coupons - term.accrued());
  }

  /** From 0 to the horizon, through the knots. */
  private static double[] edges(double horizon, double[] knots, int refinement) {
    double[] ends = DoubleStream.concat(Arrays.stream(knots), DoubleStream.of(horizon)).toArray();
    double start = ends[0];
    while (start > FIRST_PANEL * Math.min(1, horizon) / Math.pow(PANEL_RATIO, refinement)) {
      start /= PANEL_RATIO;
    }
    DoubleStream.Builder edges = DoubleStream.builder().add(0).add(start);
    for (double end : ends) {
      double ratio = end / start;
      int panels =
          (int)
                  Math.ceil(
                      Math.max(
                              Math.log(ratio) / Math.log(PANEL_RATIO),
                              (end - start) / LONGEST_PANEL)
                          - 1e-9)
              << refinement;
      for (int panel = 1; panel < panels; panel++) {
        edges.add(start * Math.pow(ratio, (double) panel / panels));
      }
      if (end > start) {
        edges.add(end);
      }
      start = end;
    }
    return edges.build().toArray();
  }

  private double[] times() {
    double[] times = new double[protection.length];
    for (int i = 0; i + 1 < times.length; i++) {
      int panel = i / POINTS.size();
      times[i] =
          edges[panel] + (edges[panel + 1] - edges[panel]) * POINTS.nodes()[i % POINTS.size()];
    }
    times[times.length - 1] = edges[edges.length - 1];
    return times;
  }

  private void addDensities(int panel, AccrualInterval interval) {
    double length = interval.end() - interval.start();
    for (int node = 0; node < RULE.size(); node++) {
      double time = interval.start() + length * RULE.nodes()[node];
      double weight = length * RULE.weights()[node] * interval.discount(time);
      add(
          panel,
          time,
          weight * interval.forwardRate(),
          weight
              * (AccrualInterval.ACCRUAL_RATE - interval.forwardRate() * interval.accrual(time)));
    }
  }

  /** Hands the weights on E at one time to the panel's points. */
  private void add(int panel, double time, double onProtection, double onAnnuity) {
    POLYNOMIAL.weights((time - edges[panel]) / (edges[panel + 1] - edges[panel]), shares);
    for (int point = 0; point < shares.length; point++) {
      protection[panel * shares.length + point] += shares[point] * onProtection;
      annuity[panel * shares.length + point] += shares[point] * onAnnuity;
    }
  }
}
