package org.tranchery.job;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Fit;
import org.tranchery.calibration.GridPoint;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.skew.BaseCorrelation;
import org.tranchery.calibration.skew.CompoundCorrelation;
import org.tranchery.calibration.skew.ImpliedCorrelations;
import org.tranchery.calibration.skew.MarketSkew;
import org.tranchery.calibration.skew.ModelQuotes;
import org.tranchery.calibration.skew.Skew;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Position;
import org.tranchery.deal.Term;
import org.tranchery.deal.Tranche;
import org.tranchery.job.result.ResultRow;
import org.tranchery.loss.method.Method;
import org.tranchery.market.Quote;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.pricing.TrancheValue;
import org.tranchery.share.Parts;
import org.tranchery.text.Labelled;
import org.tranchery.text.Warnings;

/** The calibration, implied correlation and price rows of one fitted model. */
final class ValuationRows {
  private final Portfolio portfolio;
  private final Model model;
  private final Valuation valuation;
  private final Fit fit;
  private final List<ResultRow> rows = new ArrayList<>();

  ValuationRows(Valuation valuation, Fit fit) {
    portfolio = valuation.portfolio;
    model = valuation.model;
    this.valuation = valuation;
    this.fit = fit;
  }

  List<ResultRow> with(List<GridPoint> grid, Parts parts) {
    Map<Method, List<TrancheValue>> prices = new EnumMap<>(Method.class);
    model.priceWith().forEach(method -> prices.put(method, valuation.price(fit, method, parts)));
    if (!valuation.pricer.hasEnded()) {
      addCalibration(grid, prices.get(model.method()));
    }
    for (Method method : model.priceWith()) {
      List<TrancheValue> values = Objects.requireNonNull(prices.get(method));
      values.forEach(value -> rows.add(price(method, value)));
      if (method == model.priceWith().get(0)) {
        rows.addAll(PoolRows.runOff(valuation.pricer, values));
      }
    }
    return rows;
  }

  /** The prices are the portfolio's under the model's method, if it has those. */
  private void addCalibration(List<GridPoint> grid, @Nullable List<TrancheValue> prices) {
    String accuracy = null;
    QuotedMarket market = valuation.own;
    if (market != null) {
      Correlations correlations = valuation.correlations(fit);
      ModelQuotes values = market.values(correlations);
      addImpliedCorrelations(market, values);
      accuracy =
          prices != null && valuation.tranches().equals(market.maturity.tranches())
              ? market.accuracy(values, () -> prices)
              : market.accuracy(correlations, values);
    }
    rows.add(
        new ResultRow.Calibration(
            portfolio.id(),
            model.name(),
            model.kind().label(),
            model.method().label(),
            model.target().label(),
            fit.shape(),
            fit.rho(),
            fit.mse(),
            fit.status().label(),
            Warnings.join(portfolio.warning(), fit.warning(), accuracy)));
    for (GridPoint point : grid) {
      rows.add(
          new ResultRow.CalibrationGrid(
              portfolio.id(),
              model.name(),
              point.shape(),
              point.rho(),
              point.mse(),
              point.status().label()));
    }
    if (valuation instanceof CurveValuation curve) {
      addSkew(curve.skew());
    }
  }

  private void addSkew(Skew skew) {
    Portfolio reference = portfolio.reference();
    Term term = portfolio.deal().term();
    Stream.concat(skew.points().stream(), skew.leftOut().stream())
        .sorted(Comparator.comparingDouble(Skew.Point::referenceDetachment))
        .map(
            point ->
                new ResultRow.SkewPoint(
                    portfolio.id(),
                    model.name(),
                    point.referenceDetachment(),
                    point.detachment(),
                    point.rho(),
                    reference == null ? null : reference.id(),
                    (reference == null ? portfolio : reference).market().id(),
                    term instanceof DatedTerm dated ? dated.maturity().toString() : null,
                    Warnings.join(
                        portfolio.warning(), point.warning(), skew.warning(point.detachment()))))
        .forEachOrdered(rows::add);
  }

  private void addImpliedCorrelations(QuotedMarket market, ModelQuotes values) {
    MarketSkew skew = market.skew();
    ImpliedCorrelations implied = market.implied();
    List<BaseCorrelation> modelBase = implied.base(values);
    for (int i = 0; i < modelBase.size(); i++) {
      Quote quote = skew.quotes().original(i);
      CompoundCorrelation quoted = implied.marketCompound(i);
      CompoundCorrelation modelled = implied.modelCompound(i, values);
      StringJoiner status = new StringJoiner(",").setEmptyValue("ok");
      note(status, "market_base_", skew.base(i).status());
      note(status, "market_compound_", quoted.status());
      note(status, "model_base_", modelBase.get(i).status());
      note(status, "model_compound_", modelled.status());
      if (portfolio.deal().term() instanceof DatedTerm && skew.mayNeedStochasticRecovery(i)) {
        status.add("try_recovery_krekel");
      }
      rows.add(
          new ResultRow.ImpliedCorrelation(
              portfolio.id(),
              model.name(),
              quote.attachment(),
              quote.detachment(),
              orNull(skew.base(i).rho()),
              orNull(modelBase.get(i).rho()),
              orNull(quoted.low()),
              orNull(modelled.low()),
              orNull(quoted.high()),
              orNull(modelled.high()),
              status.toString()));
    }
  }

  private static void note(StringJoiner status, String subject, Labelled outcome) {
    if (!outcome.name().equals("OK")) {
      status.add(subject + outcome.label());
    }
  }

  private static @Nullable Double orNull(double value) {
    return Double.isNaN(value) ? null : value;
  }

  private ResultRow price(Method method, TrancheValue value) {
    Tranche tranche = value.tranche();
    double outstanding = valuation.pricer.outstanding(tranche);
    Position position = tranche.position();
    double notional = portfolio.deal().pool().notional() * tranche.width();
    if (!Double.isFinite(value.expectedLoss() + value.price() * notional)) {
      throw new ArithmeticException(
          method.label() + " gave no finite price for tranche " + tranche.id());
    }
    return new ResultRow.TranchePrice(
        portfolio.id(),
        model.name(),
        method.label(),
        value.engine(),
        tranche.id(),
        tranche.attachment(),
        tranche.detachment(),
        notional,
        value.expectedLoss(),
        value.standardError(),
        value.protectionLeg(),
        value.annuity(),
        value.fairSpread(),
        tranche.runningSpread(),
        value.upfront(),
        value.price(),
        value.price() * outstanding,
        valuation.marketPrice(tranche),
        Warnings.join(portfolio.warning(), value.warning()),
        value.errorEstimate(),
        value.runOff() == null ? null : value.runOff().life(),
        outstanding,
        portfolio.deal().term() instanceof DatedTerm dated
            ? tranche.runningSpread() * dated.accrued()
            : null,
        position == null ? null : position.notional(),
        position == null ? null : position.book(),
        position == null ? null : position.currency(),
        position == null ? null : valuation.pricer.mtm(value));
  }
}
