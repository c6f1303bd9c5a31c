package org.tranchery.job;

import java.util.ArrayList;
import java.util.List;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.check.Refusal;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.portfolio.QuotedMaturity;
import org.tranchery.share.Shared;
import org.tranchery.share.SharedValues;

/** Names the shared values that a valuation will ask for, without building it. */
final class SharedFits {
  private SharedFits() {}

  /** None where the valuation will be refused. */
  static List<QuotedMaturity> maturities(Portfolio portfolio, Model model) {
    try {
      return Valuation.maturities(portfolio, model);
    } catch (Refusal refusal) {
      return List.of();
    }
  }

  /**
   * The bootstraps of its quotes; or a copula's fit to them, where the task {@code leavesFit} to
   * another.
   */
  static List<Shared<?>> of(
      Portfolio portfolio, Model model, SharedValues values, boolean leavesFit) {
    List<Shared<?>> requests = new ArrayList<>();
    for (QuotedMaturity maturity :
        leavesFit && !model.needsQuotes()
            ? List.<QuotedMaturity>of()
            : maturities(portfolio, model)) {
      if (leavesFit && model.kind() instanceof ModelKind.Curve && maturity.givesCorrelations()) {
        continue;
      }
      Portfolio quoted = maturity.portfolio();
      requests.add(
          leavesFit && model.kind() instanceof ModelKind.OfCopula
              ? new FitRequest(
                  quoted, model, () -> Valuation.of(portfolio, model, values).sharedFit())
              : new SkewRequest(
                  quoted,
                  model,
                  () ->
                      new QuotedMarket(maturity, new DealPricer(quoted, model), null).bootstrap()));
    }
    return requests;
  }
}
