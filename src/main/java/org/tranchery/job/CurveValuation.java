package org.tranchery.job;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Fit;
import org.tranchery.calibration.GridPoint;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.calibration.Objective;
import org.tranchery.calibration.skew.BaseCorrelationCurve;
import org.tranchery.calibration.skew.Mapping;
import org.tranchery.calibration.skew.Skew;
import org.tranchery.check.Refusal;
import org.tranchery.deal.Deal;
import org.tranchery.deal.Term;
import org.tranchery.loss.method.Method;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.pricing.LossModel;
import org.tranchery.pricing.TrancheValue;
import org.tranchery.share.Parts;
import org.tranchery.share.SharedValues;

/**
 * A portfolio on a base correlation curve: its own market's, one between two maturities, or one
 * mapped from a reference pool.
 */
final class CurveValuation extends Valuation {
  private static final Fit NOT_COMPARED = new Fit(null, null, null, Fit.Status.OK, null, null);

  private final ModelKind.Curve kind;
  private @Nullable Skew ownSkew;

  CurveValuation(
      Portfolio portfolio, Model model, ModelKind.Curve kind, @Nullable SharedValues shared) {
    super(portfolio, model, shared);
    this.kind = kind;
    markets.forEach(market -> BaseCorrelationCurve.check(market.quotes));
  }

  @Override
  List<GridPoint> scan(Parts parts) {
    return List.of();
  }

  @Override
  Fit fit(List<GridPoint> grid) {
    return own == null
        ? NOT_COMPARED
        : Fit.of(
            new Objective(model.target(), own.implied()), own.values(correlations(NOT_COMPARED)));
  }

  @Override
  FitRequest.Fitted sharedFit() {
    return new FitRequest.Fitted(NOT_COMPARED, List.of());
  }

  @Override
  Correlations correlations(Fit fit, DealPricer on) {
    return new Correlations.OfSkew(on.equals(pricer) ? skew() : skew(on), kind.interpolation());
  }

  /** The curve that prices the portfolio. */
  Skew skew() {
    if (ownSkew == null) {
      ownSkew = skew(pricer);
    }
    return ownSkew;
  }

  private Skew skew(DealPricer on) {
    Skew quoted = quoted(markets.get(0));
    if (markets.size() > 1) {
      quoted = quoted.towards(quoted(markets.get(1)), markets.get(1).maturity.weight());
    }
    Portfolio reference = on.portfolio.reference();
    if (reference == null || portfolio.reference() == null) {
      return quoted;
    }
    Term term = on.portfolio.deal().term();
    // One period has no length to compare, so each pool then keeps its own.
    Deal deal =
        term == null || reference.deal().term() == null
            ? reference.deal()
            : reference.deal().withTerm(term);
    return kind.mapping()
        .map(
            quoted, side(new DealPricer(new Portfolio(deal, reference.market()), model)), side(on));
  }

  private static Mapping.Side side(DealPricer pool) {
    return new Mapping.Side(pool.quoteEngine(), pool.past);
  }

  private Skew quoted(QuotedMarket market) {
    try {
      Skew skew = Skew.of(market.quotes, market::skew);
      return own == null ? skew.from(market.maturity.origin()) : skew;
    } catch (Refusal refusal) {
      throw own != null
          ? refusal
          : new Refusal(
              refusal.code(),
              market.maturity.origin() + ", " + refusal.getMessage(),
              refusal.source());
    }
  }

  @Override
  List<TrancheValue> price(Fit fit, Method method, Parts parts) {
    List<TrancheValue> values = super.price(fit, method, parts);
    return method == model.quoteMethod() && own != null && !own.maturity.givesCorrelations()
        ? values.stream().map(value -> value.withWarning(missedQuote(value))).toList()
        : values;
  }

  /**
   * The curve reprices every quote that has a base correlation; this warns of the others. Both the
   * quote and the price are differences of two base tranches, each good to the engine's precision.
   */
  private @Nullable String missedQuote(TrancheValue value) {
    Double quotedPrice = marketPrice(value.tranche());
    return quotedPrice != null
            && Math.abs(quotedPrice - value.price())
                > Math.max(LossModel.NEGLIGIBLE, 4 * pricer.quoteEngine().precision())
        ? "the curve cannot reprice this quote, since no base correlation does"
        : null;
  }
}
