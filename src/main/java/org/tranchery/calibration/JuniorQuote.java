package org.tranchery.calibration;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.tranchery.calibration.skew.BaseCorrelation;
import org.tranchery.calibration.skew.BaseSolver;
import org.tranchery.calibration.skew.CorrelationAngle;
import org.tranchery.calibration.skew.MarketSkew;
import org.tranchery.calibration.skew.QuotedTranches;
import org.tranchery.check.Refusal;
import org.tranchery.copula.Copula;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.market.Quote;
import org.tranchery.math.MonotonePieces;
import org.tranchery.pricing.BaseLeg;
import org.tranchery.pricing.Legs;
import org.tranchery.text.Numerals;

/** Solves for the correlation at which a copula reprices the most junior quote. */
final class JuniorQuote {
  /** The price of a mezzanine turns once or twice, so a coarse scan brackets each turn. */
  private static final int SCAN_INTERVALS = 20;

  private final MarketSkew skew;
  private final PoolLoss engine;
  private final Quote quote;
  private final double sectorRho;

  /** Whether the quote prices a base tranche, whose cost falls with correlation. */
  private final boolean isBase;

  private final BaseTranches baseTranches;
  private final double cost;

  JuniorQuote(MarketSkew skew, PoolLoss engine, double sectorRho) {
    this.sectorRho = sectorRho;
    this.skew = skew;
    this.engine = engine;
    QuotedTranches quotes = skew.quotes();
    quote = quotes.quote(0);
    isBase = quote.attachment() == 0 || quote.kind() == Quote.Kind.BASE_CORRELATION;
    baseTranches = isBase ? quotes.baseTranche(0) : quotes.baseTranches(0);
    cost =
        quote.kind() == Quote.Kind.BASE_CORRELATION
            ? Objects.requireNonNull(skew.base(0).leg()).protection()
            : quote.width() * (skew.upfront(0) + quote.runningSpread() * skew.legs().fullAnnuity());
  }

  /** Whether the price moves one way with correlation, and so has one root at most. */
  boolean isMonotone() {
    return isBase && skew.legs().costRisesWithLoss(quote.runningSpread());
  }

  /** The correlation that the quote states, or that the bootstrap found for it; or NaN. */
  double gaussianRho() {
    return quote.kind() == Quote.Kind.COMPOUND_CORRELATION ? quote.value() : skew.base(0).rho();
  }

  /** Refuses a quote whose price does not depend on correlation. */
  void requireSensitivity() {
    if (isBase ? skew.base(0).status() == BaseCorrelation.Status.INDETERMINATE : isFlat()) {
      throw new Refusal(
          Refusal.Code.NO_FIT,
          "rho cannot be calibrated: the price of the most junior quote, "
              + skew.quotes().name(0)
              + ", does not depend on it, as when the tranche covers every likely loss or is sure to be"
              + " wiped out; give rho a number",
          quote.source());
    }
  }

  /** Compares two correlations far apart, at which only a flat price would be the same. */
  private boolean isFlat() {
    Copula gaussian = CopulaFamily.GAUSSIAN.create(Double.NaN);
    double range = Math.abs(cost(gaussian, 0) - cost(gaussian, CorrelationAngle.of(0.9)));
    return range <= Math.min(engine.precision(), Accuracy.LISTED) * quote.width();
  }

  /**
   * The roots in [0, 0.999]: ascending for a mezzanine, and as {@link BaseSolver} orders them for a
   * base tranche. The search needs no bracket.
   *
   * @param guess where it starts if there is one root at most; NaN for the Gaussian correlation
   */
  double[] rhos(Copula copula, double guess) {
    Map<Double, Double> costs = new HashMap<>();
    DoubleUnaryOperator costAt = angle -> costs.computeIfAbsent(angle, key -> cost(copula, key));
    double tolerance = engine.precision() * quote.width();
    if (!isBase) {
      return new MonotonePieces(costAt, CorrelationAngle.scan(0, SCAN_INTERVALS), tolerance)
          .roots(cost).stream().mapToDouble(root -> rho(root.at())).toArray();
    }
    BaseCorrelation near = skew.base(0);
    if (isMonotone() && guess > 0) {
      near =
          new BaseCorrelation(
              Math.min(guess / rho(Math.PI / 2), 0.99), near.slope(), null, near.status());
    }
    double[] angles =
        new BaseSolver(skew.legs(), skew.quotes(), 0, engine.precision())
            .solve(costAt, cost, quote.runningSpread(), near);
    if (angles.length > 0) {
      return Arrays.stream(angles).map(this::rho).toArray();
    }
    // A falling cost that is too low at 0 is lower still at the top, where a price takes longest.
    boolean isTooLow = isMonotone() && costAt.applyAsDouble(0) < cost;
    return (isTooLow ? DoubleStream.of(0) : DoubleStream.of(0, CorrelationAngle.MAX))
        .filter(end -> Math.abs(costAt.applyAsDouble(end) - cost) <= tolerance)
        .limit(1)
        .map(this::rho)
        .toArray();
  }

  /** Why {@link #rhos} found nothing. */
  String whyNoRho(Copula copula) {
    String prices =
        isBase
            ? ": the model's prices run from "
                + price(cost(copula, 0))
                + " to "
                + price(cost(copula, CorrelationAngle.MAX))
            : "";
    return "no rho between 0 and "
        + Numerals.number(rho(CorrelationAngle.MAX), 6)
        + " reprices the most junior quote, "
        + skew.quotes().name(0)
        + ", at a price of "
        + price(cost)
        + prices;
  }

  /** The range of angles spans the rhos that {@code sector_rho} leaves room for. */
  private double rho(double angle) {
    return CorrelationAngle.rho(angle) * (1 - sectorRho / Dependence.MAX_WITHIN_SECTOR);
  }

  private String price(double someCost) {
    double width = isBase ? quote.detachment() : quote.width();
    return Numerals.number(
        1 - someCost / width + quote.runningSpread() * skew.legs().fullAnnuity(), 6);
  }

  private double cost(Copula copula, double angle) {
    Legs legs = skew.legs();
    Dependence dependence = new Dependence(copula, rho(angle), sectorRho);
    BaseLeg[] ends = legs.atStrikes(engine.expectedLosses(dependence, legs.times(), baseTranches));
    double spread = quote.runningSpread();
    return isBase ? ends[0].cost(spread) : ends[1].cost(spread) - ends[0].cost(spread);
  }
}
