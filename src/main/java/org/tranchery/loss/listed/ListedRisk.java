package org.tranchery.loss.listed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.copula.SobolAverage;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.Comonotone;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.RiskEngine;
import org.tranchery.loss.Sensitivities;
import org.tranchery.loss.lattice.ConditionalSensitivities;
import org.tranchery.loss.series.LargePoolLoss;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;

/**
 * The risk of a pool of unequal obligors.
 *
 * @param isLarge whether to take its infinitely granular limit
 * @param isOnePeriod whether the deltas have no other date than the one asked for
 */
public record ListedRisk(boolean isLarge, boolean isOnePeriod) implements RiskEngine {
  /** The derivative in rho has a factor 1 / √rho, which must stay finite. */
  private static final double LEAST_RHO = 1e-9;

  /**
   * The lattice's error in the base losses. It is below a price's, since slopes are read from it.
   */
  private static final double TOLERANCE = 5e-6;

  /** A pool with fewer groups than this gets a finer lattice for the same work. */
  private static final double USUAL_SIZE = 100;

  /** The error promised of a recovery delta. */
  private static final double RECOVERY_TOLERANCE = 1e-3;

  /** The dates before the horizon weigh about a seventh in all, and may err ten times as much. */
  private static final double HORIZON_SHARE = 0.4;

  /** For the recovery delta, the cell is quartered only while groups times cells are below this. */
  private static final double MOST_WORK_TO_REFINE = 1e6;

  /**
   * Tranches that ask for less than the usual accuracy start on nodes twice as far apart. On
   * synthetic pools that left a tenth of the 0.2% that deltas are held to, and 0.3 left all of it.
   * The step is halved as usual where the base losses miss this tolerance.
   */
  private static final double ROUGH_STEEPNESS = 0.5;

  private static final double ROUGH_TOLERANCE = 2e-5;

  /** On 7 obligors at a rho of 0.8, such nodes left a rho_delta 0.5% off. */
  private static final int FEWEST_ROUGH = 30;

  /** That of a price's integrals. */
  private static final double QUADRATURE_TOLERANCE = 8e-7;

  /** With the lattice's 1e-4, it keeps the two ends of a tranche within the promised 1e-3. */
  private static final double SAMPLING_TOLERANCE = 3.9e-4;

  /** Most samples are taken at this many times the tolerance, where a cell is 6 times as wide. */
  private static final double COARSER = 36;

  private static final int MAX_ATTEMPTS = 3;

  @Override
  public LossDistribution distribution(PoolState pool, Dependence dependence) {
    PoolState state = pool.ascending();
    if (dependence.rho() == 1 || state.maxLoss() == 0) {
      return new Comonotone(state).distribution();
    }
    FactorQuadrature quadrature = state.quadrature(dependence);
    return isLarge
        ? new PointwiseDistribution(
            state, quadrature, new LargePoolLoss(state, quadrature), 0, null)
        : ListedDistributions.of(state, quadrature);
  }

  @Override
  public Sensitivities sensitivities(
      PoolState state, Dependence dependence, BaseTranches tranches) {

    if (dependence.rho() == 1) {
      return new Comonotone(state).sensitivities(tranches.strikes());
    }
    int[] order = state.ascendingOrder();
    PoolState ascending = state.select(order);
    FactorQuadrature quadrature =
        ascending.quadrature(dependence.withRho(Math.max(dependence.rho(), LEAST_RHO)));
    Sensitivities found =
        isLarge
            ? LargePoolSensitivities.of(ascending, quadrature, tranches)
            : onLattice(
                ascending, isRough(state, tranches) ? rough(quadrature) : quadrature, tranches);
    return found.inOrderOf(state, order);
  }

  private static boolean isRough(PoolState state, BaseTranches tranches) {
    return tranches.sharpness() < 1 && state.obligorsBefore(state.size()) >= FEWEST_ROUGH;
  }

  private static FactorQuadrature rough(FactorQuadrature usual) {
    return usual.noSteeperThan(ROUGH_STEEPNESS * usual.steepness());
  }

  /**
   * Refines the lattice until the base losses on it are accurate, and their slopes if that is
   * affordable.
   */
  private Sensitivities onLattice(
      PoolState state, FactorQuadrature quadrature, BaseTranches tranches) {
    boolean isSampled = quadrature.isSampled();
    double allowed = isSampled ? Accuracy.MANY_FACTORS : TOLERANCE;
    double tolerance =
        isSampled ? allowed : allowed * Math.min(1, Math.pow(state.size() / USUAL_SIZE, 2));
    ConditionalSensitivities function =
        ConditionalSensitivities.of(state, quadrature, tranches, tolerance);
    while (function == null) {
      tolerance *= 4;
      function = ConditionalSensitivities.of(state, quadrature, tranches, tolerance);
    }
    for (int attempt = 1; ; attempt++) {
      Outputs outputs =
          new Outputs(
              function.outputs(),
              tranches.strikes().length,
              tranches::norm,
              isSampled
                  ? SAMPLING_TOLERANCE
                  : isRough(state, tranches) ? ROUGH_TOLERANCE : QUADRATURE_TOLERANCE);
      Average average =
          isSampled
              ? sampled(
                  state,
                  function,
                  ConditionalSensitivities.of(state, quadrature, tranches, COARSER * tolerance),
                  outputs)
              : function.quadrature().average(function, function.batchSize(), outputs);
      double error = tranches.conditionalError(average.values());
      boolean needsSlopes =
          !isSampled
              && function.work() < MOST_WORK_TO_REFINE
              && recoveryError(state, tranches, function, average)
                  > RECOVERY_TOLERANCE * (isOnePeriod ? 1 : HORIZON_SHARE);
      tolerance *= Math.min(allowed / (2 * error), needsSlopes ? 1.0 / 16 : 1);
      ConditionalSensitivities finer =
          (error > allowed || needsSlopes) && attempt < MAX_ATTEMPTS
              ? ConditionalSensitivities.of(state, quadrature, tranches, tolerance)
              : null;
      if (finer == null) {
        return function.collect(average.values(), error + average.error());
      }
      function = finer;
    }
  }

  /** The coarser function is a control variate, unless it condenses the pool in another way. */
  private static Average sampled(
      PoolState state,
      ConditionalSensitivities function,
      @Nullable ConditionalSensitivities coarser,
      Outputs outputs) {
    FactorQuadrature nodes = ControlVariates.coarse(function.quadrature());
    List<SobolAverage.Level> levels = new ArrayList<>();
    levels.add(ControlVariates.level(state, nodes, function, 1, function.relativeCost()));
    if (coarser != null
        && coarser.hasOutputsOf(function)
        && 2 * coarser.relativeCost() < function.relativeCost()) {
      levels.add(
          ControlVariates.level(state, nodes, coarser.withoutErrors(), 1, coarser.relativeCost()));
    }
    return new SobolAverage(levels, outputs).average();
  }

  private static double recoveryError(
      PoolState state, BaseTranches tranches, ConditionalSensitivities function, Average average) {
    double[] strikes = tranches.strikes();
    double[] errors = new double[strikes.length];
    Arrays.setAll(
        errors,
        j ->
            Sensitivities.recoveryError(state, strikes[j], function.cdfError(j, average.values())));
    return IntStream.range(0, tranches.size())
        .mapToDouble(
            t ->
                (errors[tranches.upper(t)]
                        + (tranches.lower(t) < 0 ? 0 : errors[tranches.lower(t)]))
                    / tranches.width(t))
        .max()
        .orElse(0);
  }

  @Override
  public double promise(PoolState state, Dependence dependence) {
    return dependence.usesOwnLoadings() && state.quadrature(dependence).isSampled() ? 1e-3 : 1e-4;
  }

  @Override
  public double massLeftOut() {
    return 1e-8;
  }
}
