package org.tranchery.calibration;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.skew.ModelQuotes;
import org.tranchery.copula.Dependence;
import org.tranchery.text.Labelled;
import org.tranchery.text.Warnings;

/**
 * A model's parameters. What the model does not have, or the quotes cannot give, is null.
 *
 * @param warning for the calibration's own row
 * @param priceWarning the part of it that also puts prices and risk in doubt
 */
public record Fit(
    @Nullable Double shape,
    @Nullable Double rho,
    @Nullable Double mse,
    Fit.Status status,
    @Nullable String warning,
    @Nullable String priceWarning)
    implements Serializable {

  /** How the parameters came about. */
  public enum Status implements Labelled {
    OK,
    /** The best shape is at the end of its range, or of the values that are feasible. */
    AT_BOUND,
    FIXED
  }

  /** The parameters of a model that gives them all, where there is no quote to compare with. */
  public static Fit given(ModelKind.OfCopula kind) {
    return new Fit(kind.givenShape(), kind.givenRho(), null, Status.FIXED, null, null);
  }

  /** The error of a model that has no parameters. */
  public static Fit of(Objective objective, ModelQuotes values) {
    Double mse = Objective.mse(objective.residuals(values));
    return new Fit(null, null, mse, Status.OK, objective.leftOut(), null);
  }

  /** With another warning for the calibration's own row. */
  public Fit withWarning(@Nullable String another) {
    return new Fit(shape, rho, mse, status, Warnings.join(warning, another), priceWarning);
  }

  /** With a warning for both the fit and its prices. */
  public Fit withDoubt(@Nullable String doubt) {
    return new Fit(
        shape, rho, mse, status, Warnings.join(warning, doubt), Warnings.join(priceWarning, doubt));
  }

  public Dependence dependence(ModelKind.OfCopula kind) {
    return new Dependence(
        kind.family().create(shape == null ? Double.NaN : shape),
        rho == null ? Double.NaN : rho,
        kind.sectorRho());
  }
}
