package org.tranchery.calibration.curve;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.tranchery.check.Refusal;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.PastDefaults;
import org.tranchery.deal.Pool;
import org.tranchery.market.BasisFactors;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.CreditQuote;
import org.tranchery.market.CreditQuotes;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.MarketData;
import org.tranchery.market.PiecewiseLinear;
import org.tranchery.market.ScaledCurve;
import org.tranchery.pricing.CdsLegs;

/**
 * The factors on the names' forward hazards at which they reprice their index: one for each
 * interval between the index's maturities.
 */
public final class IndexBasis {
  /** The surviving names that share a curve, as fractions of all surviving notional. */
  private static final class Holding {
    double notional;
    double loss;
  }

  private IndexBasis() {}

  /**
   * Throws a {@link Refusal} that names the index's point.
   *
   * @param curves as {@link MarketData#creditCurves}, for the original pool
   */
  public static BasisFactors solve(
      Pool pool,
      PastDefaults defaults,
      List<CreditCurve> curves,
      CreditQuotes index,
      DiscountCurve discount) {
    Map<CreditCurve, Holding> holdings = holdings(pool, defaults, curves);
    CdsQuotes cds = new CdsQuotes(discount);
    double[] times = CdsQuotes.times(index);
    double[] factors = new double[times.length];
    Arrays.fill(factors, 1);
    BasisFactors basis = new BasisFactors(new PiecewiseLinear(times, factors), index);
    for (int i = 0; i < times.length && !holdings.isEmpty(); i++) {
      CreditQuote point = index.points().get(i);
      if (!point.isCds()) {
        throw CdsQuotes.refusal(
            index, point, "cannot adjust a pool, which needs the index's spread, upfront or price");
      }
      CdsQuotes.Contract contract = cds.contract(index, point);
      int interval = i;
      DoubleUnaryOperator excess =
          factor -> {
            factors[interval] = factor;
            double upfront = 0;
            for (Map.Entry<CreditCurve, Holding> entry : holdings.entrySet()) {
              CdsLegs.Values legs = contract.legs().on(new ScaledCurve(entry.getKey(), basis));
              upfront +=
                  entry.getValue().loss * legs.protection()
                      - entry.getValue().notional * contract.runningSpread() * legs.annuity();
            }
            return upfront - contract.upfront();
          };
      double length = times[i] - (i == 0 ? 0 : times[i - 1]);
      double factor =
          CdsQuotes.solve(
              excess,
              1,
              length * Math.max(1e-4, contract.runningSpread() + contract.upfront() / times[i]));
      if (!Double.isFinite(factor)) {
        throw CdsQuotes.refusal(
            index,
            point,
            "cannot be repriced by the pool's names: "
                + (factor < 0
                    ? "their hazards would need a negative basis factor"
                    : "they stay below it at any basis factor up to "
                        + (int) CdsQuotes.HIGHEST_HAZARD));
      }
      factors[i] = factor;
    }
    return basis;
  }

  private static Map<CreditCurve, Holding> holdings(
      Pool pool, PastDefaults defaults, List<CreditCurve> curves) {
    Map<CreditCurve, Holding> holdings = new LinkedHashMap<>();
    if (pool instanceof ListedPool listed) {
      int[] survivors = defaults.survivors(listed);
      double total = Arrays.stream(survivors).mapToDouble(listed::notional).sum();
      for (int i : total > 0 ? survivors : new int[0]) {
        add(holdings, curves.get(i), listed.notional(i) / total, listed.recovery(i));
      }
    } else if (defaults.count() < pool.obligorCount()) {
      add(holdings, curves.get(0), 1, ((HomogeneousPool) pool).recovery());
    }
    return holdings;
  }

  private static void add(
      Map<CreditCurve, Holding> holdings, CreditCurve curve, double notional, double recovery) {
    Holding holding = holdings.computeIfAbsent(curve.withoutQuotes(), key -> new Holding());
    holding.notional += notional;
    holding.loss += notional * (1 - recovery);
  }
}
