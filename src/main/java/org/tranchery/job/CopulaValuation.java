package org.tranchery.job;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Calibrator;
import org.tranchery.calibration.Fit;
import org.tranchery.calibration.GridPoint;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.copula.ShapeParameter;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.share.Parts;
import org.tranchery.share.SharedValues;

/** A portfolio under one copula, whose parameters are given or fitted to the nearest quotes. */
final class CopulaValuation extends Valuation {
  private final ModelKind.OfCopula kind;

  CopulaValuation(
      Portfolio portfolio, Model model, ModelKind.OfCopula kind, @Nullable SharedValues shared) {
    super(portfolio, model, shared);
    this.kind = kind;
    if (kind.usesOwnLoadings() && !pricer.hasEnded()) {
      double anyShape = kind.family().shape().map(ShapeParameter::searchMax).orElse(Double.NaN);
      pricer.engines().check(kind.family().create(anyShape));
    }
    SectorCheck.refuse(portfolio.deal().pool(), model, kind);
    markets.forEach(market -> Calibrator.check(kind, model.target(), market.quotes));
  }

  private Calibrator calibrator(QuotedMarket market) {
    return new Calibrator(
        model, kind, market.pricer.engines().engine(model.method()), market.implied());
  }

  @Override
  List<GridPoint> scan(Parts parts) {
    int size = kind.gridSize();
    if (size == 0 || markets.isEmpty()) {
      return List.of();
    }
    Calibrator calibrator = calibrator(markets.get(0));
    return parts.list("grid", size, GridPoint.class, point -> calibrator.scan(point, size).get(0));
  }

  @Override
  Fit fit(List<GridPoint> grid) {
    return withDoubts(markets.isEmpty() ? Fit.given(kind) : calibrated(grid));
  }

  private Fit calibrated(List<GridPoint> grid) {
    return calibrator(markets.get(0)).fit(grid, markets.get(0)::sharpened);
  }

  /** Those about this pool, which need not be the one that was fitted. */
  private Fit withDoubts(Fit fit) {
    return fit.withDoubt(SectorCheck.warning(portfolio.deal().pool(), kind));
  }

  @Override
  FitRequest.Fitted sharedFit() {
    if (!kind.needsQuotes() || markets.isEmpty()) {
      return new FitRequest.Fitted(withDoubts(Fit.given(kind)), List.of());
    }
    FitRequest.Fitted fitted =
        shared == null
            ? fitAlone()
            : shared.get(new FitRequest(markets.get(0).pricer.portfolio, model, this::fitAlone));
    return new FitRequest.Fitted(withDoubts(fitted.fit()), fitted.grid());
  }

  private FitRequest.Fitted fitAlone() {
    List<GridPoint> grid = scan(Parts.NONE);
    Fit fit = calibrated(grid);
    QuotedMarket market = markets.get(0);
    return new FitRequest.Fitted(
        fit.withWarning(market.accuracy(correlations(fit), market.values(correlations(fit)))),
        grid);
  }

  @Override
  Correlations correlations(Fit fit, DealPricer on) {
    return new Correlations.OfCopula(fit.dependence(kind));
  }
}
