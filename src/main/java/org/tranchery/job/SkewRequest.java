package org.tranchery.job;

import java.util.Objects;
import java.util.function.Supplier;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.skew.MarketSkew;
import org.tranchery.calibration.skew.SolvedQuotes;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.method.Method;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.MarketData;
import org.tranchery.market.Quote;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.portfolio.RemainingDeal;
import org.tranchery.share.ContentKey;
import org.tranchery.share.Shared;

/**
 * The bootstrap of a portfolio's quotes, which models and portfolios with the same market share.
 */
record SkewRequest(Portfolio portfolio, Model model, Supplier<MarketSkew> bootstrap)
    implements Shared<SolvedQuotes> {
  @Override
  public Class<SolvedQuotes> type() {
    return SolvedQuotes.class;
  }

  @Override
  public ContentKey key() {
    return keyOf(portfolio, model);
  }

  static ContentKey keyOf(Portfolio quoted, Model model) {
    Portfolio portfolio = Objects.requireNonNullElse(RemainingDeal.of(quoted), quoted);
    MarketData market = portfolio.market();
    return ContentKey.of(
        SolvedQuotes.class.getName(),
        portfolio.deal().pool().composition(),
        portfolio.deal().term(),
        portfolio.deal().past().loss(),
        portfolio.deal().past().writeDown(),
        market.creditCurves().stream().map(CreditCurve::withoutQuotes).toList(),
        market.discountCurve(),
        market.quotes().stream().map(Quote::withoutSource).toList(),
        model.recovery(),
        model.quoteMethod(),
        settingsThatMatter(model));
  }

  private static MethodSettings settingsThatMatter(Model model) {
    MethodSettings own = model.settings();
    MethodSettings series = model.quoteMethod() == Method.HERMITE ? own : MethodSettings.DEFAULTS;
    MethodSettings sampling =
        model.quoteMethod() == Method.MONTE_CARLO ? own : MethodSettings.DEFAULTS;
    return new MethodSettings(series.hermiteOrder(), sampling.paths(), sampling.seed());
  }

  @Override
  public double estimatedSeconds() {
    return TaskCost.ofSkew(portfolio, model);
  }

  @Override
  public SolvedQuotes compute() {
    return bootstrap.get().solved();
  }
}
