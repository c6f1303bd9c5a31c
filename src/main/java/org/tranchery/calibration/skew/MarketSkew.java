package org.tranchery.calibration.skew;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tranchery.deal.Tranche;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.market.Quote;
import org.tranchery.pricing.BaseLeg;
import org.tranchery.pricing.LegTerms;
import org.tranchery.pricing.Legs;
import org.tranchery.pricing.LossModel;

/**
 * One portfolio's quotes as upfronts and base correlations, under one Gaussian loss method. It is
 * the portfolio's own view of {@link SolvedQuotes}, and its messages name that portfolio's rows.
 * Not thread-safe.
 */
public final class MarketSkew {
  private final QuotedTranches quotes;
  private final GaussianPricer pricer;
  private final SolvedQuotes solved;
  private final GaussianTable table;

  /** The quotes were solved for this pool and market, under the method that the engine runs. */
  public MarketSkew(QuotedTranches quotes, PoolLoss engine, SolvedQuotes solved) {
    this.quotes = quotes;
    this.solved = solved;
    pricer = new GaussianPricer(quotes, engine, solved.legs);
    table = new GaussianTable(pricer, solved.tableNodes);
  }

  /** Chooses the dates and bootstraps. The Gaussian table is priced as it is read. */
  public static MarketSkew of(QuotedTranches quotes, PoolLoss engine, LegTerms terms) {
    GaussianPricer pricer =
        new GaussianPricer(quotes, engine, QuoteDates.of(terms, engine, quotes));
    Bootstrap bootstrap = Bootstrap.of(pricer);
    List<Double> upfronts = new ArrayList<>();
    List<BaseCorrelation> base = new ArrayList<>();
    for (int i = 0; i < quotes.size(); i++) {
      Quote quote = quotes.quote(i);
      boolean isEquityCorrelation =
          quote.kind() == Quote.Kind.COMPOUND_CORRELATION && quote.attachment() == 0;
      if (quote.kind() == Quote.Kind.BASE_CORRELATION || isEquityCorrelation) {
        base.add(bootstrap.at(i, CorrelationAngle.of(quote.value()), quote.value()));
        upfronts.add(bootstrap.upfront(i, base, 0));
      } else {
        upfronts.add(quotedUpfront(pricer, i));
        base.add(bootstrap.fromUpfront(i, upfronts.get(i), base, i == 0 ? null : base.get(i - 1)));
      }
    }
    return new MarketSkew(
        quotes, engine, new SolvedQuotes(pricer.legs(), upfronts, base, Map.of()));
  }

  private static double quotedUpfront(GaussianPricer pricer, int index) {
    Quote quote = pricer.quotes().quote(index);
    if (quote.kind() != Quote.Kind.COMPOUND_CORRELATION) {
      return quote.kind() == Quote.Kind.PRICE ? 1 - quote.value() : quote.value();
    }
    BaseLeg[] ends = pricer.price(quote.value(), pricer.quotes().baseTranches(index));
    return pricer.legs().upfront(ends[0], ends[1], quote.width(), 0);
  }

  /** The bootstrap and the whole Gaussian table, for others to share. */
  public SolvedQuotes solved() {
    return new SolvedQuotes(solved.legs, solved.upfronts, solved.base, table.allNodes());
  }

  /** As {@link PoolLoss#precision}. */
  public double precision() {
    return pricer.engine().precision();
  }

  GaussianTable table() {
    return table;
  }

  GaussianPricer pricer() {
    return pricer;
  }

  public QuotedTranches quotes() {
    return quotes;
  }

  public Legs legs() {
    return solved.legs;
  }

  /** At the quote's own running spread; NaN for a base correlation with no quote below it. */
  public double upfront(int quote) {
    return solved.upfronts.get(quote);
  }

  public BaseCorrelation base(int quote) {
    return solved.base.get(quote);
  }

  /**
   * Whether a quoted price below the most senior is out of every base correlation's reach, or the
   * search for one failed.
   */
  public boolean isMissed(int quote) {
    BaseLeg leg = base(quote).leg();
    if (base(quote).status() != BaseCorrelation.Status.INDETERMINATE
        || leg == null
        || quotes.quote(quote).detachment() == 1) {
      return base(quote).status() == BaseCorrelation.Status.NO_ROOT;
    }
    double onCurve =
        Bootstrap.of(pricer).upfront(quote, solved.base, quotes.quote(quote).runningSpread());
    return Math.abs(onCurve - upfront(quote)) > Math.max(LossModel.NEGLIGIBLE, 4 * precision());
  }

  /**
   * Whether a quote above the most junior is missed under a fixed recovery. That is how a stressed
   * market shows: its senior tranches cost more than the losses that a fixed recovery leaves for
   * them.
   */
  public boolean mayNeedStochasticRecovery(int quote) {
    return pricer.engine().hasFixedRecovery()
        && quotes.quote(quote).attachment() > 0
        && isMissed(quote);
  }

  /** For a quote whose base correlation is not ok. */
  public String whyNoBase(int quote) {
    String name = "the " + quotes.name(quote) + " quote";
    return switch (base(quote).status()) {
      case NO_ROOT -> "no base correlation between 0.001 and 0.999 reprices " + name;
      case INDETERMINATE -> "the base tranche of " + name + " does not depend on correlation";
      default -> name + " has no base correlation at its attachment";
    };
  }

  /** The market's price of a quoted tranche at that tranche's running spread, where it is known. */
  public @Nullable Double price(Tranche tranche) {
    for (int i = 0; i < quotes.size(); i++) {
      if (quotes.spans(i, tranche.attachment(), tranche.detachment())) {
        double upfront = upfront(i) + premiumDifference(i, tranche.runningSpread());
        return Double.isNaN(upfront) ? null : 1 - upfront;
      }
    }
    return null;
  }

  /** What another running spread adds to a quote's upfront, at the bootstrapped correlations. */
  private double premiumDifference(int index, double runningSpread) {
    double quoted = quotes.quote(index).runningSpread();
    if (runningSpread == quoted || legs().fullAnnuity() == 0) {
      return 0;
    }
    Bootstrap bootstrap = Bootstrap.of(pricer);
    return bootstrap.upfront(index, solved.base, runningSpread)
        - bootstrap.upfront(index, solved.base, quoted);
  }

  /** A model's values of the quoted tranches. */
  public ModelQuotes values(LossModel model) {
    double gaussianRho =
        model instanceof LossModel.OfCopula own
                && own.engine().equals(pricer.engine())
                && own.dependence().isGaussian()
            ? own.dependence().rho()
            : Double.NaN;
    return ModelQuotes.of(quotes, legs(), model, gaussianRho);
  }
}
