package org.tranchery.job;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Calibrator;
import org.tranchery.calibration.Fit;
import org.tranchery.calibration.GridPoint;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.check.Refusal;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Tranche;
import org.tranchery.loss.method.Method;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.portfolio.QuotedMaturity;
import org.tranchery.pricing.TrancheValue;
import org.tranchery.share.Parts;
import org.tranchery.share.SharedValues;

/**
 * One portfolio under one model, from its fit to its prices and risk. Each {@link ModelKind} has a
 * subclass. It throws {@link Refusal}, and is not thread-safe.
 */
public abstract sealed class Valuation permits CopulaValuation, CurveValuation {
  final Portfolio portfolio;
  final Model model;
  final DealPricer pricer;

  /** The quotes that the model reads, by maturity. */
  final List<QuotedMarket> markets;

  /** Those of the portfolio's own pool and maturity, if it has any. */
  final @Nullable QuotedMarket own;

  final @Nullable SharedValues shared;

  Valuation(Portfolio portfolio, Model model, @Nullable SharedValues shared) {
    this.portfolio = portfolio;
    this.model = model;
    this.shared = shared;
    List<QuotedMaturity> maturities = maturities(portfolio, model);
    boolean isQuoted = maturities.size() == 1 && maturities.get(0).isOwn();
    DealPricer ownPricer =
        new DealPricer(isQuoted ? maturities.get(0).portfolio() : portfolio, model);
    pricer = ownPricer;
    markets =
        maturities.stream()
            .filter(maturity -> !ownPricer.hasEnded())
            .map(
                maturity ->
                    new QuotedMarket(
                        maturity,
                        isQuoted ? ownPricer : new DealPricer(maturity.portfolio(), model),
                        shared))
            .filter(market -> market.quotes.size() > 0)
            .toList();
    own = isQuoted && !markets.isEmpty() ? markets.get(0) : null;
    if (pricer.hasEnded()) {
      return;
    }
    if (model.needsQuotes() && markets.size() < Math.max(1, maturities.size())) {
      throw new Refusal(
          Refusal.Code.NO_QUOTES,
          "the model is calibrated to quotes, but market_id "
              + Objects.requireNonNullElse(portfolio.reference(), portfolio).market().id()
              + (maturities.isEmpty()
                  ? " has none on this date"
                  : " quotes only tranches that have nothing outstanding"));
    }
    model.priceWith().forEach(pricer.engines()::engine);
  }

  /**
   * The quotes that a model reads. One that needs none is still compared with the portfolio's own.
   */
  static List<QuotedMaturity> maturities(Portfolio portfolio, Model model) {
    if (!model.needsQuotes()) {
      boolean canHaveOwn =
          portfolio.reference() == null
              && (portfolio.deal().term() instanceof DatedTerm
                  || portfolio.market().quotes().stream()
                      .allMatch(quote -> quote.maturity() == null));
      return canHaveOwn
          ? QuotedMaturity.nearest(portfolio).stream().filter(QuotedMaturity::isOwn).toList()
          : List.of();
    }
    return model.kind() instanceof ModelKind.Curve
        ? QuotedMaturity.around(portfolio)
        : QuotedMaturity.nearest(portfolio);
  }

  /** A valuation on its own, which prices only as much of the Gaussian table as it reads. */
  public static Valuation of(Portfolio portfolio, Model model) {
    return of(portfolio, model, null);
  }

  /** Makes every check that needs no pricing. */
  static Valuation of(Portfolio portfolio, Model model, @Nullable SharedValues shared) {
    return model.kind() instanceof ModelKind.OfCopula copula
        ? new CopulaValuation(portfolio, model, copula, shared)
        : new CurveValuation(portfolio, model, (ModelKind.Curve) model.kind(), shared);
  }

  /** The points of {@link Calibrator#scan}; none where no parameter is searched. */
  abstract List<GridPoint> scan(Parts parts);

  /** To the quotes, from their whole grid. */
  abstract Fit fit(List<GridPoint> grid);

  public final Fit fit() {
    return fit(scan(Parts.NONE));
  }

  /** The same fit and its grid, for a task that leaves the search to another. */
  abstract FitRequest.Fitted sharedFit();

  /**
   * For this deal in the market of {@code on}, which moves nothing but a bespoke pool's mapped
   * strikes.
   */
  abstract Correlations correlations(Fit fit, DealPricer on);

  final Correlations correlations(Fit fit) {
    return correlations(fit, pricer);
  }

  public final List<TrancheValue> price(Fit fit, Method method) {
    return price(fit, method, Parts.NONE);
  }

  List<TrancheValue> price(Fit fit, Method method, Parts parts) {
    return pricer.price(() -> correlations(fit), method, tranches(), parts).stream()
        .map(value -> value.withWarning(fit.priceWarning()))
        .toList();
  }

  /** The portfolio's own book, or else the tranches of the nearest quoted maturity. */
  final List<Tranche> tranches() {
    List<Tranche> book = portfolio.deal().tranches();
    return book.isEmpty()
        ? QuotedMaturity.nearest(portfolio).stream()
            .flatMap(maturity -> maturity.tranches().stream())
            .toList()
        : book;
  }

  /** In money. */
  public final double outstanding(Tranche tranche) {
    return pricer.outstanding(tranche);
  }

  final @Nullable Double marketPrice(Tranche tranche) {
    return own == null ? null : own.price(tranche);
  }
}
