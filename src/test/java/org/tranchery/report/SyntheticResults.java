package org.tranchery.report;

import java.util.ArrayList;
import java.util.List;
import org.tranchery.job.result.ResultRow;

/** Made-up result rows with round figures, so that a test can say what each should look like. */
public final class SyntheticResults {
  private SyntheticResults() {}

  public static ResultRow.Calibration fit(
      String portfolio, String model, double nu, double rho, double mse, String status) {
    return new ResultRow.Calibration(
        portfolio, model, "double_t", "lhp", "base_correlation", nu, rho, mse, status, null);
  }

  /** The 3-6% tranche of a one-period pool, with a notional of a million. */
  public static ResultRow.TranchePrice price(
      String portfolio, String model, String method, double loss, String warning) {
    return price(portfolio, model, method, 0.06, loss, warning);
  }

  public static ResultRow.TranchePrice price(
      String portfolio,
      String model,
      String method,
      double detachment,
      double loss,
      String warning) {
    return new ResultRow.TranchePrice(
        portfolio,
        model,
        method,
        method,
        "mezz",
        0.03,
        detachment,
        1e6,
        loss,
        null,
        loss,
        null,
        null,
        0,
        loss,
        1 - loss,
        1e6 * (1 - loss),
        null,
        warning,
        1e-9,
        null,
        null,
        null,
        null,
        null,
        null,
        null);
  }

  /** A row or more in every table but {@code failures}. */
  public static List<ResultRow> portfolio(String id, String model, double mse) {
    List<ResultRow> rows = new ArrayList<>();
    rows.add(fit(id, model, 6, 0.25, mse, "ok"));
    rows.add(new ResultRow.CalibrationGrid(id, model, 2.5, null, null, "no_root"));
    for (double nu : new double[] {4, 8, 16}) {
      rows.add(new ResultRow.CalibrationGrid(id, model, nu, 0.24, mse * nu, "ok"));
    }
    rows.add(
        new ResultRow.ImpliedCorrelation(id, model, 0, 0.03, 0.2, 0.2, 0.2, 0.2, null, null, "ok"));
    rows.add(
        new ResultRow.ImpliedCorrelation(
            id, model, 0.03, 0.06, 0.26, 0.27, 0.15, null, 0.75, null, "no_model_root"));
    rows.add(price(id, model, "lhp", 0.17, null));
    rows.add(price(id, model, "exact", 0.1725, null));
    rows.add(new ResultRow.PortfolioRisk(id, model, 0.999, 0.0245, 0.19, 0.22, null));
    rows.add(
        new ResultRow.TrancheRisk(
            id, model, "mezz", 0.03, 0.06, 0.28, 1e-9, 0.12, 3.5, -0.8, null, null, null, null));
    rows.add(
        new ResultRow.ObligorRisk(id, model, "small", "mezz", 0.03, 0.06, 0.02, null, 0.01, null));
    rows.add(
        new ResultRow.ObligorRisk(id, model, "large", "mezz", 0.03, 0.06, 0.09, null, 0.08, null));
    return rows;
  }
}
