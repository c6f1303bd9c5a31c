package org.tranchery.job;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.skew.ImpliedCorrelations;
import org.tranchery.calibration.skew.MarketSkew;
import org.tranchery.calibration.skew.ModelQuotes;
import org.tranchery.calibration.skew.QuotedTranches;
import org.tranchery.calibration.skew.SolvedQuotes;
import org.tranchery.check.Refusal;
import org.tranchery.deal.Tranche;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.method.Method;
import org.tranchery.portfolio.QuotedMaturity;
import org.tranchery.portfolio.RemainingDeal;
import org.tranchery.pricing.TrancheValue;
import org.tranchery.share.Parts;
import org.tranchery.share.SharedValues;
import org.tranchery.text.Numerals;
import org.tranchery.text.Warnings;

/**
 * The quotes of one pool and maturity, and what they imply under a model's {@code quote_method}.
 * Not thread-safe.
 */
final class QuotedMarket {
  final QuotedMaturity maturity;
  final DealPricer pricer;
  final QuotedTranches quotes;
  private final @Nullable SharedValues shared;
  private @Nullable MarketSkew ownSkew;
  private @Nullable ImpliedCorrelations implied;

  /** The pricer is of the maturity's portfolio. */
  QuotedMarket(QuotedMaturity maturity, DealPricer pricer, @Nullable SharedValues shared) {
    this.maturity = maturity;
    this.pricer = pricer;
    this.shared = shared;
    if (pricer.hasEnded()) {
      throw new Refusal(
          Refusal.Code.NO_QUOTES,
          "the reference portfolio "
              + pricer.portfolio.id()
              + " has matured or has no survivor, so it gives no correlation");
    }
    quotes = new QuotedTranches(pricer.remaining().deal(), pricer.remaining().market());
    List.of(pricer.model.method(), pricer.model.quoteMethod()).forEach(pricer.engines()::engine);
  }

  MarketSkew skew() {
    return implied().skew();
  }

  ImpliedCorrelations implied() {
    if (implied == null) {
      implied = new ImpliedCorrelations(shared == null ? bootstrap() : skewFrom(shared));
    }
    return implied;
  }

  /** The market that computes the value keeps its own skew, whose table is already fitted. */
  private MarketSkew skewFrom(SharedValues values) {
    SolvedQuotes solved =
        values.get(new SkewRequest(pricer.portfolio, pricer.model, this::bootstrap));
    return ownSkew != null ? ownSkew : new MarketSkew(quotes, pricer.quoteEngine(), solved);
  }

  /** The same market, solved with this many times the usual accuracy. */
  ImpliedCorrelations sharpened(double sharpness) {
    return new ImpliedCorrelations(
        bootstrap(
            new QuotedTranches(pricer.remaining().deal(), pricer.remaining().market(), sharpness)));
  }

  MarketSkew bootstrap() {
    ownSkew = bootstrap(quotes);
    return ownSkew;
  }

  private MarketSkew bootstrap(QuotedTranches tranches) {
    return MarketSkew.of(tranches, pricer.quoteEngine(), pricer.legTerms());
  }

  /** The quoted tranches under the model's method. */
  ModelQuotes values(Correlations correlations) {
    return skew()
        .values(
            correlations.lossModel(pricer.engines().engine(pricer.model.method()), pricer.past));
  }

  /**
   * Says so where the model's method misses its accuracy on a quoted tranche, or is far from the
   * exact one.
   */
  @Nullable String accuracy(Correlations correlations, ModelQuotes values) {
    return accuracy(
        values,
        () ->
            pricer.price(
                () -> correlations, pricer.model.method(), maturity.tranches(), Parts.NONE));
  }

  /** The same from the prices of the quoted tranches under the model's method. */
  @Nullable String accuracy(ModelQuotes values, Supplier<List<TrancheValue>> prices) {
    Method method = pricer.model.method();
    double error =
        method.isExact()
            ? 0
            : prices.get().stream().mapToDouble(TrancheValue::errorEstimate).max().orElse(0);
    return Warnings.join(
        values.firstWarning(),
        error <= Accuracy.APPROXIMATION
            ? null
            : "under %s, a quoted tranche's expected loss is about %s of it from the exact one"
                .formatted(method.label(), Numerals.number(error, 2)));
  }

  /** The market's price of a tranche of the original structure, if it is quoted. */
  @Nullable Double price(Tranche tranche) {
    return pricer.outstanding(tranche) > 0
        ? skew().price(RemainingDeal.tranche(tranche, pricer.past))
        : null;
  }
}
