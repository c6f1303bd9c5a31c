package org.tranchery.job;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Fit;
import org.tranchery.calibration.Model;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.pricing.TrancheValue;
import org.tranchery.share.Parts;
import org.tranchery.share.SharedValues;
import org.tranchery.text.Warnings;

/**
 * A portfolio's fit under one model, for the tasks that price it again in another market. They
 * price with the first method of {@code price_with}.
 */
record Marks(Valuation valuation, Fit fit, Parts parts) {
  static Marks of(Portfolio portfolio, Model model, SharedValues shared, Parts parts) {
    Valuation valuation = Valuation.of(portfolio, model, shared);
    Fit fit = valuation.sharedFit().fit();
    if (!valuation.pricer.hasEnded()) {
      valuation.correlations(fit); // Meets any fault of the curve now.
    }
    return new Marks(valuation, fit, parts);
  }

  /** Its own prices. */
  List<TrancheValue> values() {
    return price(valuation.pricer, () -> valuation.correlations(fit));
  }

  /** Of its own tranches. */
  List<TrancheValue> price(DealPricer pricer, Supplier<Correlations> correlations) {
    List<TrancheValue> values =
        pricer.price(correlations, valuation.model.priceWith().get(0), valuation.tranches(), parts);
    if (!values.stream().allMatch(value -> Double.isFinite(value.upfront()))) {
      throw new ArithmeticException("a price is not a finite number");
    }
    return values;
  }

  @Nullable String warning() {
    return Warnings.join(valuation.portfolio.warning(), fit.priceWarning());
  }
}
