package org.tranchery.pricing;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tranchery.deal.PaymentSchedule;
import org.tranchery.loss.BaseLosses;
import org.tranchery.market.DiscountCurve;
import org.tranchery.math.GaussLegendre;

/**
 * A tranche's legs as linear weights on its expected loss E at some dates, the last of which is the
 * horizon: protection = Σ protectionWeights E, and annuity = fullAnnuity - Σ annuityWeights (E +
 * W), where W is its expected write-down from the top.
 *
 * @param times the dates, in years
 * @param lifeWeights those of the integral over time, to the horizon
 */
public record Legs(
    double[] times,
    double[] protectionWeights,
    double[] annuityWeights,
    double fullAnnuity,
    double[] lifeWeights)
    implements Serializable {

  /** No discounting and no premium. */
  public static final Legs ONE_PERIOD =
      new Legs(new double[] {1}, new double[] {1}, new double[] {0}, 0, new double[] {0});

  /** Exact to degree 11 on a panel. Callers double the dates to check it. */
  private static final GaussLegendre RULE = GaussLegendre.of(6);

  /** Continuous legs use panels that shrink by this ratio towards today, where E is not smooth. */
  private static final double PANEL_RATIO = 3;

  /** The first panel then spans 1/729 of the horizon. */
  private static final int PANELS = 7;

  /**
   * Hull's convention: a period's losses are paid at its middle, with half its premium; the
   * notional left at its end earns all of it.
   */
  public static Legs periodic(PaymentSchedule schedule, DiscountCurve discount) {
    double[] dates = schedule.dates();
    double[] protection = new double[dates.length];
    double[] annuity = new double[dates.length];
    double[] life = new double[dates.length];
    double full = 0;
    for (int i = 0; i < dates.length; i++) {
      double start = i == 0 ? 0 : dates[i - 1];
      double length = dates[i] - start;
      double middle = discount.factor(start + length / 2);
      double premium = length * discount.factor(dates[i]);
      full += premium;
      protection[i] = middle;
      annuity[i] = premium - middle * length / 2;
      life[i] = length / 2;
      if (i > 0) {
        life[i - 1] += length / 2;
        protection[i - 1] -= middle;
        annuity[i - 1] += middle * length / 2;
      }
    }
    return new Legs(dates, protection, annuity, full, life);
  }

  /** Protection ∫ D dE = D(T) E(T) + ∫ f D E dt, and annuity ∫ D (1 - E) dt. */
  static Legs continuous(double horizon, DiscountCurve discount, double[] knots, int refinement) {
    int splits = 1 << refinement;
    int geometric = (PANELS + refinement) * splits;
    double[] ends =
        Stream.of(
                IntStream.range(0, geometric)
                    .mapToDouble(
                        panel ->
                            horizon * Math.pow(PANEL_RATIO, (panel + 1.0 - geometric) / splits)),
                Arrays.stream(knots),
                Arrays.stream(discount.knots()))
            .flatMapToDouble(times -> times)
            .filter(time -> time <= horizon)
            .sorted()
            .distinct()
            .toArray();
    int panels = ends.length;
    int last = panels * RULE.size();
    double[] times = new double[last + 1];
    double[] protection = new double[last + 1];
    double[] annuity = new double[last + 1];
    double[] life = new double[last + 1];
    double left = 0;
    for (int panel = 0; panel < panels; panel++) {
      double right = ends[panel];
      for (int node = 0; node < RULE.size(); node++) {
        int i = panel * RULE.size() + node;
        double t = left + (right - left) * RULE.nodes()[node];
        times[i] = t;
        life[i] = (right - left) * RULE.weights()[node];
        annuity[i] = life[i] * discount.factor(t);
        protection[i] = annuity[i] * discount.forwardRate(t);
      }
      left = right;
    }
    times[last] = horizon;
    protection[last] = discount.factor(horizon);
    return new Legs(times, protection, annuity, Arrays.stream(annuity).sum(), life);
  }

  /** The base tranche at each strike, from the losses at each date. */
  public BaseLeg[] atStrikes(List<BaseLosses> byDate) {
    BaseLeg[] legs = new BaseLeg[byDate.get(0).base().length];
    for (int j = 0; j < legs.length; j++) {
      double protection = 0;
      double lostAnnuity = 0;
      for (int date = 0; date < times.length; date++) {
        double loss = byDate.get(date).base()[j];
        protection += protectionWeights[date] * loss;
        lostAnnuity += annuityWeights[date] * (loss + byDate.get(date).writeDown()[j]);
      }
      legs[j] = new BaseLeg(protection, lostAnnuity);
    }
    return legs;
  }

  /** Whether more loss at any one date costs more, as it does unless the rate is negative. */
  public boolean costRisesWithLoss(double runningSpread) {
    for (int date = 0; date < times.length; date++) {
      if (protectionWeights[date] + runningSpread * annuityWeights[date] < 0) {
        return false;
      }
    }
    return true;
  }

  /** Per unit of the tranche between two base tranches. */
  public double upfront(BaseLeg lower, BaseLeg upper, double width, double runningSpread) {
    return (upper.cost(runningSpread) - lower.cost(runningSpread)) / width
        - runningSpread * fullAnnuity;
  }
}
