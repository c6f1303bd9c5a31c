package org.tranchery.job;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Fit;
import org.tranchery.calibration.GridPoint;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.skew.BaseCorrelation;
import org.tranchery.calibration.skew.CompoundCorrelation;
import org.tranchery.calibration.skew.ImpliedCorrelations;
import org.tranchery.calibration.skew.MarketSkew;
import org.tranchery.calibration.skew.ModelQuotes;
import org.tranchery.deal.Tranche;
import org.tranchery.job.result.ResultRow;
import org.tranchery.loss.method.Method;
import org.tranchery.market.Quote;
import org.tranchery.pricing.TrancheValue;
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

  List<ResultRow> with(List<GridPoint> grid) {
    String accuracy = null;
    if (valuation.hasQuotes()) {
      ModelQuotes values =
          valuation
              .skew()
              .values(valuation.lossModel(fit, valuation.engines.engine(model.method())));
      addImpliedCorrelations(values);
      accuracy = Warnings.join(values.firstWarning(), valuation.approximatedQuotes(fit));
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
    for (Method method : model.priceWith()) {
      valuation.price(fit, method).forEach(value -> rows.add(price(method, value)));
    }
    return rows;
  }

  private void addImpliedCorrelations(ModelQuotes values) {
    MarketSkew skew = valuation.skew();
    ImpliedCorrelations implied = valuation.implied();
    List<BaseCorrelation> modelBase = implied.base(values);
    for (int i = 0; i < modelBase.size(); i++) {
      Quote quote = skew.quotes().quote(i);
      CompoundCorrelation quoted = implied.marketCompound(i);
      CompoundCorrelation modelled = implied.modelCompound(i, values);
      StringJoiner status = new StringJoiner(",").setEmptyValue("ok");
      note(status, "market_base_", skew.base(i).status());
      note(status, "market_compound_", quoted.status());
      note(status, "model_base_", modelBase.get(i).status());
      note(status, "model_compound_", modelled.status());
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
        value.price() * notional,
        valuation.marketPrice(tranche),
        Warnings.join(portfolio.warning(), value.warning()),
        value.errorEstimate(),
        null);
  }
}
