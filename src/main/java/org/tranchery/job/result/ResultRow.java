package org.tranchery.job.result;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The columns of the per-portfolio result tables: one record a table, one component a column, in
 * snake case. The writer adds {@code run_id}. What does not exist is null, never NaN.
 */
public sealed interface ResultRow extends Serializable {
  @Nullable String portfolioId();

  @Nullable String model();

  /** A row of one of the three risk tables. */
  sealed interface OfRisk extends ResultRow {
    @Nullable String warning();
  }

  /** A row of a table that spans portfolios. */
  sealed interface AcrossPortfolios extends ResultRow {
    @Override
    default @Nullable String portfolioId() {
      return null;
    }

    @Override
    default @Nullable String model() {
      return null;
    }
  }

  /** A row of {@code stripped_curves}. */
  record CurvePoint(
      String curveId,
      @Nullable String discountCurveId,
      @Nullable Double discountRate,
      @Nullable String calendar,
      @Nullable String tenor,
      @Nullable String maturity,
      double years,
      String quoteKind,
      double quote,
      @Nullable Double recovery,
      double hazardRate,
      double survival,
      double repricingError)
      implements AcrossPortfolios {}

  /** A row of {@code basis_factors}. */
  record BasisFactor(
      String poolId,
      String indexCurveId,
      @Nullable String discountCurveId,
      @Nullable Double discountRate,
      @Nullable String calendar,
      @Nullable Double horizonYears,
      String maturity,
      double years,
      double factor)
      implements AcrossPortfolios {}

  /** A row of {@code book_values}. */
  record BookValue(
      @Nullable String book,
      @Nullable String currency,
      String model,
      long positions,
      @Nullable Double mtm,
      String status,
      @Nullable String warning)
      implements AcrossPortfolios {}

  /** A row of {@code book_risk}. */
  record BookRisk(
      @Nullable String book,
      @Nullable String currency,
      String model,
      String obligorId,
      @Nullable Double cs01,
      @Nullable Double jumpToDefault,
      String status,
      @Nullable String warning)
      implements AcrossPortfolios {}

  /** A row of {@code calibrations}. */
  record Calibration(
      String portfolioId,
      String model,
      String copula,
      String method,
      String target,
      @Nullable Double nu,
      @Nullable Double rho,
      @Nullable Double mse,
      String status,
      @Nullable String warning)
      implements ResultRow {}

  /** A row of {@code calibration_grid}. */
  record CalibrationGrid(
      String portfolioId,
      String model,
      double nu,
      @Nullable Double rho,
      @Nullable Double mse,
      String status)
      implements ResultRow {}

  /** A row of {@code implied_correlations}. */
  record ImpliedCorrelation(
      String portfolioId,
      String model,
      double attachment,
      double detachment,
      @Nullable Double marketBase,
      @Nullable Double modelBase,
      @Nullable Double marketCompound,
      @Nullable Double modelCompound,
      @Nullable Double marketCompoundHigh,
      @Nullable Double modelCompoundHigh,
      String status)
      implements ResultRow {}

  /** A row of {@code tranche_prices}. */
  record TranchePrice(
      String portfolioId,
      String model,
      String method,
      String engine,
      String trancheId,
      double attachment,
      double detachment,
      double notional,
      double expectedLoss,
      @Nullable Double standardError,
      double protectionLeg,
      @Nullable Double annuity,
      @Nullable Double fairSpread,
      double runningSpread,
      double upfront,
      double price,
      double value,
      @Nullable Double marketPrice,
      @Nullable String warning,
      @Nullable Double errorEstimate,
      @Nullable Double weightedAverageLife,
      @Nullable Double outstanding,
      @Nullable Double accrued,
      @Nullable Double position,
      @Nullable String book,
      @Nullable String currency,
      @Nullable Double mtm)
      implements ResultRow {}

  /** A row of {@code skews}; the maturity is an ISO date. */
  record SkewPoint(
      String portfolioId,
      String model,
      double referenceDetachment,
      double detachment,
      double baseCorrelation,
      @Nullable String referenceId,
      String marketId,
      @Nullable String maturity,
      @Nullable String warning)
      implements ResultRow {}

  /** A row of {@code scenario_prices}. */
  record ScenarioPrice(
      String portfolioId,
      String model,
      String scenario,
      String trancheId,
      double attachment,
      double detachment,
      @Nullable String book,
      @Nullable String currency,
      double upfront,
      @Nullable Double pnl,
      @Nullable String warning)
      implements ResultRow {}

  /** A row of {@code pnl_explain}, in money; {@code explainedFrom} is an ISO date. */
  record PnlExplain(
      String portfolioId,
      String model,
      String trancheId,
      @Nullable String book,
      @Nullable String currency,
      String explainedFrom,
      double time,
      double rates,
      double spreads,
      double defaults,
      double correlation,
      double position,
      double total,
      @Nullable Double coupons,
      @Nullable Double defaultAccrual,
      double lossesPaid,
      @Nullable String warning)
      implements ResultRow {}

  /** A row of {@code pool_summary}, which no model changes. */
  record PoolSummary(
      String portfolioId,
      @Nullable String model,
      long obligors,
      long loans,
      double balance,
      double defaultProbability,
      double lgd,
      @Nullable Double weightedAverageLife,
      double effectiveObligors,
      @Nullable String largestObligorId,
      double largestObligorShare,
      int sectors,
      @Nullable String largestSector,
      @Nullable Double largestSectorShare)
      implements ResultRow {}

  /** A row of {@code run_off}; the pool's own rows have no {@code trancheId}. */
  record RunOff(
      String portfolioId,
      String model,
      @Nullable String trancheId,
      double attachment,
      double detachment,
      double years,
      double outstandingShare,
      double expectedLoss)
      implements ResultRow {}

  /** A row of {@code failures}; {@code model} is null for bad input. */
  record Failure(
      @Nullable String portfolioId,
      @Nullable String model,
      String code,
      String message,
      @Nullable String source)
      implements ResultRow {}

  /** A row of {@code portfolio_risk}. */
  record PortfolioRisk(
      String portfolioId,
      String model,
      double level,
      double expectedLoss,
      double var,
      @Nullable Double es,
      @Nullable String warning)
      implements OfRisk {}

  /** A row of {@code tranche_risk}. */
  record TrancheRisk(
      String portfolioId,
      String model,
      String trancheId,
      double attachment,
      double detachment,
      @Nullable Double lossProbability,
      @Nullable Double wipeoutProbability,
      @Nullable Double rhoDelta,
      @Nullable Double pdDelta,
      @Nullable Double recoveryDelta,
      @Nullable Double cs01,
      @Nullable Double ir01,
      @Nullable Double indexDelta,
      @Nullable String warning)
      implements OfRisk {}

  /** A row of {@code obligor_risk}. */
  record ObligorRisk(
      String portfolioId,
      String model,
      String obligorId,
      String trancheId,
      double attachment,
      double detachment,
      @Nullable Double pdDelta,
      @Nullable Double cs01,
      double jumpToDefault,
      @Nullable String warning)
      implements OfRisk {}
}
