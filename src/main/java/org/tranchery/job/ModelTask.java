package org.tranchery.job;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Fit;
import org.tranchery.calibration.GridPoint;
import org.tranchery.calibration.Model;
import org.tranchery.check.Refusal;
import org.tranchery.job.result.ResultRow;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.portfolio.QuotedMaturity;
import org.tranchery.share.Parts;
import org.tranchery.share.Shared;
import org.tranchery.share.SharedValues;
import org.tranchery.text.InputText;

/** The task boundary: a {@link Valuation} becomes result rows, and any fault one failure row. */
record ModelTask(Portfolio portfolio, Model model, Job.@Nullable Risk risk, SharedValues values)
    implements Task {
  private Valuation valuation() {
    Valuation valuation = Valuation.of(portfolio, model, values);
    if (risk != null) {
      RiskRows.check(portfolio, valuation.tranches().size(), risk);
    } else if (valuation.tranches().isEmpty() && !valuation.pricer.hasEnded()) {
      throw new Refusal(
          Refusal.Code.NO_TRANCHES,
          "there is nothing to price: the portfolio has no row in tranches, and market_id "
              + portfolio.market().id()
              + " has no quotes");
    }
    return valuation;
  }

  @Override
  public double estimatedSeconds() {
    return TaskCost.ofPricing(portfolio, model, risk != null)
        + (isQuoted() ? TaskCost.ofFit(portfolio, model) : 0);
  }

  @Override
  public String describe() {
    return describe(portfolio, model);
  }

  @Override
  public String cheaperWays() {
    return TaskCost.cheaperWays(portfolio, model, risk != null);
  }

  @Override
  public List<Shared<?>> shared() {
    return SharedFits.of(portfolio, model, values, !isQuoted());
  }

  /** Whether the quotes are the portfolio's own, so that this task fits them. */
  private boolean isQuoted() {
    return SharedFits.maturities(portfolio, model).stream().anyMatch(QuotedMaturity::isOwn);
  }

  @Override
  public Optional<ResultRow.Failure> precheck() {
    try {
      valuation();
      return Optional.empty();
    } catch (RuntimeException e) {
      return Optional.of(failure(portfolio, model, "", e));
    }
  }

  @Override
  public int parts(Stage stage) {
    int dates =
        TaskCost.datesToSplit(portfolio, TaskCost.ofPricing(portfolio, model, risk != null));
    return switch (stage) {
      case GRID -> model.kind().gridSize() > 1 && isQuoted() ? model.kind().gridSize() : 0;
      case FIT -> dates > 0 && isQuoted() ? 1 : 0;
      case DATES -> dates;
    };
  }

  @Override
  public void rehearse(Stage stage, Parts slice) {
    Valuation valuation = valuation();
    switch (stage) {
      case GRID -> valuation.scan(slice);
      case FIT -> ownFit(valuation, slice);
      case DATES -> {
        Fit fit = fitted(valuation, slice.whole()).fit();
        model.priceWith().forEach(method -> valuation.price(fit, method, slice));
        if (risk != null && !valuation.pricer.hasEnded()) {
          RiskRows.risk(valuation, fit, risk, slice);
        }
      }
    }
  }

  /** All is computed before the first row leaves, so that a failure has no partial rows. */
  @Override
  public void run(Parts parts, Consumer<ResultRow> sink) {
    Stream<ResultRow> rows;
    try {
      Valuation valuation = valuation();
      FitRequest.Fitted fitted = fitted(valuation, parts);
      Fit fit = fitted.fit();
      rows = new ValuationRows(valuation, fit).with(fitted.grid(), parts).stream();
      if (risk != null && !valuation.pricer.hasEnded()) {
        rows = Stream.concat(rows, RiskRows.of(valuation, fit, risk, parts));
      }
    } catch (RuntimeException e) {
      rows = Stream.of(failure(portfolio, model, "", e));
    }
    rows.forEachOrdered(sink);
  }

  private static FitRequest.Fitted fitted(Valuation valuation, Parts parts) {
    return valuation.own == null ? valuation.sharedFit() : ownFit(valuation, parts).get(0);
  }

  /** One, but none in a slice. */
  private static List<FitRequest.Fitted> ownFit(Valuation valuation, Parts parts) {
    return parts.list(
        "fit",
        1,
        FitRequest.Fitted.class,
        only -> {
          List<GridPoint> grid = valuation.scan(parts.whole());
          return new FitRequest.Fitted(valuation.fit(grid), grid);
        });
  }

  static String describe(Portfolio portfolio, Model model) {
    return "portfolio %s under model %s"
        .formatted(InputText.quote(portfolio.id()), InputText.quote(model.name()));
  }

  /** The message starts with {@code context}. */
  static ResultRow.Failure failure(
      Portfolio portfolio, Model model, String context, RuntimeException fault) {
    if (fault instanceof Refusal refusal) {
      return new ResultRow.Failure(
          portfolio.id(),
          model.name(),
          refusal.code().label(),
          context + refusal.getMessage(),
          Objects.requireNonNullElse(refusal.source(), portfolio.deal().source()));
    }
    return new ResultRow.Failure(
        portfolio.id(),
        model.name(),
        "numerical_error",
        context + "the calculation broke down: " + fault,
        portfolio.deal().source());
  }
}
