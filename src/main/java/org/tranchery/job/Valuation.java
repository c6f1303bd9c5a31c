package org.tranchery.job;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Calibrator;
import org.tranchery.calibration.Fit;
import org.tranchery.calibration.GridPoint;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.calibration.skew.ImpliedCorrelations;
import org.tranchery.calibration.skew.MarketSkew;
import org.tranchery.calibration.skew.QuotedTranches;
import org.tranchery.calibration.skew.SolvedQuotes;
import org.tranchery.check.Refusal;
import org.tranchery.deal.Tranche;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.method.Method;
import org.tranchery.loss.method.PoolEngines;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.pricing.LegTerms;
import org.tranchery.pricing.LossModel;
import org.tranchery.pricing.TranchePricer;
import org.tranchery.pricing.TrancheValue;
import org.tranchery.risk.Risk;
import org.tranchery.share.SharedValues;
import org.tranchery.text.Numerals;

/**
 * One portfolio under one model, from its fit to its prices and risk. Each {@link ModelKind} has a
 * subclass. It throws {@link Refusal}, and is not thread-safe.
 */
public abstract sealed class Valuation permits CopulaValuation, CurveValuation {
  final Portfolio portfolio;
  final Model model;
  final QuotedTranches quotes;
  final PoolEngines engines;

  private final @Nullable SharedValues shared;
  private @Nullable PoolLoss quoteEngine;
  private @Nullable MarketSkew ownSkew;
  private @Nullable ImpliedCorrelations implied;

  Valuation(Portfolio portfolio, Model model, @Nullable SharedValues shared) {
    this.portfolio = portfolio;
    this.model = model;
    this.shared = shared;
    quotes = new QuotedTranches(portfolio.deal(), portfolio.market());
    if (!hasQuotes() && model.needsQuotes()) {
      throw new Refusal(
          Refusal.Code.NO_QUOTES,
          "the model is calibrated to quotes, but market_id "
              + portfolio.market().id()
              + " has none on this date");
    }
    engines = newEngines(model.kind().usesOwnLoadings());
    model.priceWith().forEach(engines::engine);
    if (hasQuotes()) {
      List.of(model.method(), model.quoteMethod()).forEach(engines::engine);
    }
  }

  /** A valuation on its own, which prices only as much of the Gaussian table as it reads. */
  public static Valuation of(Portfolio portfolio, Model model) {
    return of(portfolio, model, null);
  }

  /** Makes every check that needs no pricing. */
  static Valuation of(Portfolio portfolio, Model model, @Nullable SharedValues shared) {
    return model.kind() instanceof ModelKind.OfCopula copula
        ? new CopulaValuation(portfolio, model, copula, shared)
        : new CurveValuation(portfolio, model, shared);
  }

  /** As {@link Calibrator#scan}; empty where no parameter is searched. */
  abstract List<GridPoint> scan(int first, int stride);

  /** From the whole grid. */
  abstract Fit fit(List<GridPoint> grid);

  public final Fit fit() {
    return fit(scan(0, 1));
  }

  abstract LossModel lossModel(Fit fit, PoolLoss engine);

  abstract Risk risk(Fit fit, Risk.Request request);

  public List<TrancheValue> price(Fit fit, Method method) {
    return price(fit, method, tranches()).stream()
        .map(value -> value.withWarning(fit.priceWarning()))
        .toList();
  }

  private List<TrancheValue> price(Fit fit, Method method, List<Tranche> tranches) {
    return TranchePricer.price(
        lossModel(fit, engines.engine(method)),
        method.isExact() ? null : lossModel(fit, engines.reference()),
        LegTerms.of(portfolio.deal(), portfolio.market()),
        tranches);
  }

  /** Says so where the model's method is far from the exact one on a quoted tranche. */
  final @Nullable String approximatedQuotes(Fit fit) {
    if (model.method().isExact()) {
      return null;
    }
    double error =
        price(fit, model.method(), quotes.tranches()).stream()
            .mapToDouble(TrancheValue::errorEstimate)
            .max()
            .orElse(0);
    return error <= Accuracy.APPROXIMATION
        ? null
        : "under %s, a quoted tranche's expected loss is about %s of it from the exact one"
            .formatted(model.method().label(), Numerals.number(error, 2));
  }

  /** The portfolio's own book, or else the quoted tranches. */
  final List<Tranche> tranches() {
    return portfolio.deal().tranches().isEmpty() ? quotes.tranches() : portfolio.deal().tranches();
  }

  final int trancheCount() {
    return portfolio.deal().tranches().isEmpty()
        ? quotes.size()
        : portfolio.deal().tranches().size();
  }

  final boolean hasQuotes() {
    return quotes.size() > 0;
  }

  final @Nullable Double marketPrice(Tranche tranche) {
    return hasQuotes() ? skew().price(tranche) : null;
  }

  final MarketSkew skew() {
    return implied().skew();
  }

  /** There must be quotes. */
  final ImpliedCorrelations implied() {
    if (implied == null) {
      implied = new ImpliedCorrelations(shared == null ? bootstrap() : skewFrom(shared));
    }
    return implied;
  }

  /** The valuation that computes the value keeps its own skew, whose table is already fitted. */
  private MarketSkew skewFrom(SharedValues values) {
    SolvedQuotes solved = values.get(new SkewRequest(portfolio, model, this::bootstrap));
    return ownSkew != null ? ownSkew : new MarketSkew(quotes, quoteEngine(), solved);
  }

  /** The same market, solved with this many times the usual accuracy. */
  final ImpliedCorrelations sharpened(double sharpness) {
    return new ImpliedCorrelations(
        bootstrap(new QuotedTranches(portfolio.deal(), portfolio.market(), sharpness)));
  }

  final MarketSkew bootstrap() {
    ownSkew = bootstrap(quotes);
    return ownSkew;
  }

  private MarketSkew bootstrap(QuotedTranches tranches) {
    return MarketSkew.of(
        tranches, quoteEngine(), LegTerms.of(portfolio.deal(), portfolio.market()));
  }

  /** It never sees the loadings, so that the skew has the same digits under every model. */
  private PoolLoss quoteEngine() {
    if (quoteEngine == null) {
      quoteEngine =
          (model.kind().usesOwnLoadings() ? newEngines(false) : engines)
              .engine(model.quoteMethod());
    }
    return quoteEngine;
  }

  private PoolEngines newEngines(boolean usesOwnLoadings) {
    return new PoolEngines(
        portfolio.deal(), portfolio.market(), model.recovery(), model.settings(), usesOwnLoadings);
  }
}
