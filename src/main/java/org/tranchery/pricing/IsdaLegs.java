package org.tranchery.pricing;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.PaymentSchedule;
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
 * <p>On each panel E is the polynomial through its five Lobatto points, two of which are the
 * panel's ends. The weights on E are nearly smooth, since a coupon almost cancels the accrual at
 * its period's end, so the rule keeps nearly the order of Lobatto's without a date for each coupon.
 *
 * <p>Where loans repay, E has a kink at each period's end, and the write-down jumps at each bullet.
 * So each period is a panel, on which both are the parabola through its start, middle and end.
 */
final class IsdaLegs {
  private static final GaussLegendre LOBATTO =
      new GaussLegendre(
          new double[] {0, 0.5 - Math.sqrt(3 / 28.0), 0.5, 0.5 + Math.sqrt(3 / 28.0), 1},
          new double[] {1 / 20.0, 49 / 180.0, 16 / 45.0, 49 / 180.0, 1 / 20.0});
  private static final GaussLegendre SIMPSON =
      new GaussLegendre(new double[] {0, 0.5, 1}, new double[] {1 / 6.0, 4 / 6.0, 1 / 6.0});

  /** Lobatto's weights less Simpson's, which uses three of the same points. */
  private static final double[] EXCESS_OVER_SIMPSON = {
    1 / 20.0 - 1 / 6.0, 49 / 180.0, 16 / 45.0 - 4 / 6.0, 49 / 180.0, 1 / 20.0 - 1 / 6.0
  };

  /**
   * Lobatto's rule, of order 8, is taken to err this many times less than Simpson's, of order 4.
   * Where a sharp turn of E makes that untrue, the price is still within its promise, since an
   * error in the annuity moves it only by the rate and spread times as much.
   */
  private static final double GAIN = 30;

  /** Integrates the polynomial against the weights, over at most a quarter. */
  private static final GaussLegendre RULE = GaussLegendre.of(5);

  /** Panels shrink by at most this ratio towards today, where E behaves as a power of time. */
  private static final double PANEL_RATIO = 4.2;

  /** Little has been lost by this time in years, or by this share of a shorter deal's life. */
  private static final double FIRST_PANEL = 0.26;

  /** In years. */
  private static final double LONGEST_PANEL = 3.1;

  private final double[] edges;
  private final double[] protection;
  private final double[] annuity;
  private final GaussLegendre points;
  private final Lagrange polynomial;
  private final double[] shares;

  private IsdaLegs(double[] edges, GaussLegendre points) {
    this.points = points;
    polynomial = new Lagrange(points.nodes());
    shares = new double[points.size()];
    this.edges = edges;
    protection = new double[(edges.length - 1) * (points.size() - 1)];
    annuity = new double[protection.length];
  }

  static Legs of(DatedTerm term, DiscountCurve discount, double[] knots, int refinement) {
    return of(term, discount, new IsdaLegs(edges(term.horizonYears(), knots, refinement), LOBATTO));
  }

  /** Its dates are the middle and the end of each period, or of each part between knots. */
  static Legs byPeriod(DatedTerm term, DiscountCurve discount, double[] knots) {
    double[] edges =
        Stream.of(new double[] {0}, knots, PaymentSchedule.of(term).dates())
            .flatMapToDouble(Arrays::stream)
            .sorted()
            .distinct()
            .toArray();
    return of(term, discount, new IsdaLegs(edges, SIMPSON));
  }

  /** The estimated error of ∫ E dt on the dates of {@link #of}, from E at each. */
  static double error(double[] times, double[] values) {
    int stride = LOBATTO.size() - 1;
    double sum = 0;
    for (int start = -1; start + stride < times.length; start += stride) {
      double excess = 0;
      for (int point = start < 0 ? 1 : 0; point <= stride; point++) {
        excess += EXCESS_OVER_SIMPSON[point] * values[start + point];
      }
      sum += Math.abs(excess) * (times[start + stride] - (start < 0 ? 0 : times[start]));
    }
    return sum / GAIN;
  }

  private static Legs of(DatedTerm term, DiscountCurve discount, IsdaLegs legs) {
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
        legs.add(panel, end, interval.discount(end), atEnd);
      }
    }
    return new Legs(
        legs.times(), legs.protection, legs.annuity, coupons - term.accrued(), legs.life());
  }

  private double[] life() {
    double[] weights = new double[protection.length];
    for (int panel = 0; panel + 1 < edges.length; panel++) {
      for (int point = panel == 0 ? 1 : 0; point < points.size(); point++) {
        weights[date(panel, point)] += (edges[panel + 1] - edges[panel]) * points.weights()[point];
      }
    }
    return weights;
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
    for (int panel = 0; panel + 1 < edges.length; panel++) {
      for (int point = 1; point < points.size(); point++) {
        times[date(panel, point)] =
            edges[panel + 1] - (edges[panel + 1] - edges[panel]) * (1 - points.nodes()[point]);
      }
    }
    return times;
  }

  /**
   * A panel's start is the end of the one before it. Time 0 is no date, since nothing is lost by
   * then.
   */
  private int date(int panel, int point) {
    return panel * (points.size() - 1) + point - 1;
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
    polynomial.weights((time - edges[panel]) / (edges[panel + 1] - edges[panel]), shares);
    for (int point = panel == 0 ? 1 : 0; point < shares.length; point++) {
      protection[date(panel, point)] += shares[point] * onProtection;
      annuity[date(panel, point)] += shares[point] * onAnnuity;
    }
  }
}
