package org.tranchery.job;

import java.util.function.DoubleUnaryOperator;
import org.tranchery.calibration.skew.BaseCorrelationCurve;
import org.tranchery.calibration.skew.Interpolation;
import org.tranchery.calibration.skew.Skew;
import org.tranchery.check.Refusal;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.PastLosses;
import org.tranchery.loss.method.Method;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.market.FlatHazard;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.pricing.LossModel;
import org.tranchery.risk.Risk;

/** What a fit leaves to price with. It can price the same deal in another market. */
sealed interface Correlations {
  LossModel lossModel(PoolLoss engine, PastLosses past);

  Risk risk(Risk.Request request, DealPricer pricer);

  /** With every correlation changed by a function. */
  Correlations withRhos(DoubleUnaryOperator change);

  /** One copula for all tranches. */
  record OfCopula(Dependence dependence) implements Correlations {
    @Override
    public LossModel lossModel(PoolLoss engine, PastLosses past) {
      return new LossModel.OfCopula(engine, dependence);
    }

    @Override
    public Risk risk(Risk.Request request, DealPricer pricer) {
      return Risk.of(request, dependence);
    }

    @Override
    public Correlations withRhos(DoubleUnaryOperator change) {
      if (dependence.usesOwnLoadings()) {
        throw new Refusal(
            Refusal.Code.UNSUPPORTED_MODEL,
            "rho_shift needs a correlation to shift, but rho is \"loadings\"");
      }
      double rho = change.applyAsDouble(dependence.rho());
      if (dependence.sectorRho() > 0 && !Dependence.fitsWithinSector(rho, dependence.sectorRho())) {
        throw new Refusal(
            Refusal.Code.UNSUPPORTED_MODEL,
            "rho_shift takes rho plus sector_rho past " + Dependence.MAX_WITHIN_SECTOR);
      }
      return new OfCopula(dependence.withRho(rho));
    }
  }

  /** A base correlation curve. */
  record OfSkew(Skew skew, Interpolation interpolation) implements Correlations {
    @Override
    public BaseCorrelationCurve lossModel(PoolLoss engine, PastLosses past) {
      return new BaseCorrelationCurve(skew, interpolation, engine, past);
    }

    @Override
    public Risk risk(Risk.Request request, DealPricer pricer) {
      PoolLoss engine = pricer.engines().engine(request.isLarge() ? Method.LHP : Method.AUTO);
      return Risk.of(request, lossModel(engine, request.deal().past()), engine, isPlain(pricer));
    }

    /**
     * Whether the deal has nothing but flat hazards, fixed losses and quotes of its own. Stored
     * results of such deals hold the implied correlations in their deltas, and must stay
     * comparable.
     */
    private static boolean isPlain(DealPricer pricer) {
      Portfolio portfolio = pricer.portfolio;
      return !portfolio.deal().isWrittenDown()
          && portfolio.deal().defaults().isEmpty()
          && portfolio.reference() == null
          && pricer.model.recovery().isFixed()
          && portfolio.market().creditCurves().stream().allMatch(FlatHazard.class::isInstance);
    }

    @Override
    public Correlations withRhos(DoubleUnaryOperator change) {
      return new OfSkew(skew.withRhos(change), interpolation);
    }
  }
}
