package org.tranchery.calibration.skew;

import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.pricing.BaseLeg;
import org.tranchery.pricing.Legs;

/**
 * Base tranches under the Gaussian copula, on the dates of some legs, at {@code slack} times the
 * usual error.
 */
record GaussianPricer(QuotedTranches quotes, PoolLoss engine, Legs legs, double slack) {
  /** A lattice is then ten times coarser, and a root is still found to about 1e-3. */
  private static final double ROUGH_SLACK = 100;

  GaussianPricer(QuotedTranches quotes, PoolLoss engine, Legs legs) {
    this(quotes, engine, legs, 1);
  }

  /** Far cheaper prices that start a search; null for a pool whose own prices cost little. */
  @Nullable GaussianPricer rough() {
    return slack == 1 && engine.precision() > Accuracy.HOMOGENEOUS
        ? new GaussianPricer(quotes, engine, legs, ROUGH_SLACK * quotes.sharpness())
        : null;
  }

  BaseLeg[] price(double rho, BaseTranches tranches) {
    return legs.atStrikes(
        engine.expectedLosses(
            Dependence.gaussian(rho),
            legs.times(),
            slack == 1 ? tranches : tranches.sharpened(1 / slack)));
  }

  /** The base tranche that ends at a quote's detachment. */
  BaseLeg atDetachment(int quote, double angle) {
    return price(CorrelationAngle.rho(angle), quotes.baseTranche(quote))[0];
  }
}
