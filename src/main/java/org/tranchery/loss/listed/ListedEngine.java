package org.tranchery.loss.listed;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.Comonotone;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.LossEngine;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.lattice.ExactLosses;
import org.tranchery.math.Elementary;
import org.tranchery.math.Vectors;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;

/**
 * Averages a {@link ConditionalLoss} over the factors, and refines it until its error is small
 * enough.
 */
public final class ListedEngine implements LossEngine {
  /**
   * The shares of the promised error that go to the conditional loss and to each integral. With
   * four integrals (three factors and the scale) and the correction to the exact mean, they add up:
   * 0.6 + 5 × 0.08 = 1.
   */
  static final double CONDITIONAL_SHARE = 0.6;

  private static final double QUADRATURE_SHARE = 0.08;

  /**
   * Halving a sampling error costs more than halving a lattice's, so sampling gets the larger
   * share. The rest is for what the calls leave out.
   */
  private static final double SAMPLED_CONDITIONAL_SHARE = 0.1;

  private static final double SAMPLING_SHARE = 0.82;

  /**
   * The probability of the factor values beyond the last nodes, and of the tails that are trimmed.
   */
  private static final double LEFT_OUT = 3e-8;

  /** The same at the tolerance of a homogeneous pool, for which the nodes go further out. */
  private static final double LEFT_OUT_OF_WIDER_RANGE = 1e-8;

  /** A cell four times the usual. */
  private static final double MOST_FIRST_SLACK = 16;

  /** A lattice takes few of the samples, but a second attempt takes them all again. */
  private static final double SAMPLED_FIRST_SLACK = 0.5;

  private static final int MAX_ATTEMPTS = 10;

  private final ConditionalLoss.@Nullable Factory shortcut;
  private final ConditionalLoss.Factory factory;
  private final double roundingError;
  private final double unsampledPromise;

  public ListedEngine(ConditionalLoss.Factory factory) {
    this(factory, 0);
  }

  /**
   * For a conditional loss that is not smooth to the last digit.
   *
   * @param roundingError as a share of the strike plus the largest loan; no quadrature is held to
   *     less
   */
  public ListedEngine(ConditionalLoss.Factory factory, double roundingError) {
    this(null, factory, roundingError, Accuracy.LISTED);
  }

  private ListedEngine(
      ConditionalLoss.@Nullable Factory shortcut,
      ConditionalLoss.Factory factory,
      double roundingError,
      double unsampledPromise) {
    this.shortcut = shortcut;
    this.factory = factory;
    this.roundingError = roundingError;
    this.unsampledPromise = unsampledPromise;
  }

  /** For equal obligors with several outcomes, which keep the promise of a homogeneous pool. */
  public static ListedEngine ofOneGroup(ConditionalLoss.Factory factory) {
    return new ListedEngine(null, factory, 0, Accuracy.HOMOGENEOUS);
  }

  /** Takes the shortcut wherever that offers a conditional loss whose error is small enough. */
  public static ListedEngine withShortcut(
      ConditionalLoss.Factory shortcut, ConditionalLoss.Factory factory) {
    return new ListedEngine(shortcut, factory, 0, Accuracy.LISTED);
  }

  @Override
  public BaseLosses expectedLosses(PoolState pool, Dependence dependence, BaseTranches tranches) {
    PoolState state = pool.ascending();
    if (dependence.rho() == 1 || state.size() == 0) {
      return new Comonotone(state).expectedLosses(tranches);
    }
    double[] strikes = tranches.strikes();
    if (!state.canExceed(strikes[0])) {
      return BaseLosses.exact(
          Arrays.stream(strikes).map(strike -> state.expectedLoss()).toArray(), "mean", tranches);
    }
    FactorQuadrature quadrature = state.quadrature(dependence, state.exceedable(strikes));
    boolean isSampled = quadrature.isSampled();
    double promise = isSampled ? Accuracy.MANY_FACTORS : unsampledPromise;
    double allowed = promise * (isSampled ? SAMPLED_CONDITIONAL_SHARE : CONDITIONAL_SHARE);
    double perIntegral = promise * (isSampled ? SAMPLING_SHARE : QUADRATURE_SHARE);
    for (int t = 0; t < tranches.size() && roundingError > 0; t++) {
      double size = strikes[tranches.upper(t)] + state.largestLoss();
      perIntegral = Math.max(perIntegral, roundingError * size / tranches.width(t));
    }
    // The quadrature sees the true tolerance, by which it chooses its range.
    double sharpness = tranches.sharpness();
    Outputs outputs =
        new Outputs(
            2 * strikes.length,
            strikes.length,
            errors -> tranches.norm(errors) / sharpness,
            perIntegral / sharpness);

    double firstTolerance =
        allowed * (isSampled ? SAMPLED_FIRST_SLACK : firstSlack(state, strikes[0]));
    Refinement refinement = new Refinement(state, quadrature, tranches, firstTolerance);
    // A method with a rounding error has calls that never quite vanish.
    Calls calls =
        roundingError > 0
            ? null
            : Calls.of(state, quadrature, tranches, promise * QUADRATURE_SHARE);
    for (ConditionalLoss loss = refinement.first(); ; ) {
      Average average =
          isSampled
              ? ControlVariates.baseLosses(state, quadrature, loss, strikes, calls, outputs)
              : loss.quadrature()
                  .average(
                      calls == null ? loss.atStrikes(strikes) : calls.of(loss),
                      loss.batchSize(),
                      outputs);
      double excess = tranches.conditionalError(average.values()) / allowed;
      ConditionalLoss finer = excess > 1 ? refinement.finer(excess) : null;
      if (finer == null) {
        return BaseLosses.checked(
            calls == null
                ? withExactMean(state, average, tranches, promise * QUADRATURE_SHARE)
                : calls.baseLosses(average),
            loss.engine(),
            tranches,
            t ->
                average.error() * sharpness
                    + (calls == null ? 0 : calls.error())
                    + tranches.conditionalError(t, average.values())
                    + (promise < Accuracy.LISTED ? LEFT_OUT_OF_WIDER_RANGE : LEFT_OUT),
            promise);
      }
      loss = finer;
    }
  }

  /**
   * The conditional losses to try, each finer than the last: the shortcut's, and then the
   * factory's.
   */
  private final class Refinement {
    private final PoolState state;
    private final FactorQuadrature quadrature;
    private final BaseTranches tranches;
    private final double firstTolerance;
    private double tolerance;
    private ConditionalLoss.Factory source = factory;
    private int attempts;

    Refinement(
        PoolState state,
        FactorQuadrature quadrature,
        BaseTranches tranches,
        double firstTolerance) {
      this.state = state;
      this.quadrature = quadrature;
      this.tranches = tranches;
      this.firstTolerance = firstTolerance;
    }

    ConditionalLoss first() {
      ConditionalLoss loss = shortcut == null ? null : start(shortcut, firstTolerance);
      return loss == null ? firstOfFactory() : loss;
    }

    private ConditionalLoss firstOfFactory() {
      ConditionalLoss loss =
          start(
              factory,
              firstTolerance
                  / (quadrature.isSampled()
                      ? 1
                      : ExactLosses.atomFactor(state, tranches.strikes()[0])));
      while (loss == null) {
        loss = start(factory, 4 * tolerance);
      }
      return loss;
    }

    private @Nullable ConditionalLoss start(
        ConditionalLoss.Factory newSource, double newTolerance) {
      source = newSource;
      tolerance = newTolerance;
      attempts = 1;
      return source.create(state, quadrature, tranches, tolerance);
    }

    /**
     * The error is proportional to the tolerance. That falls by the excess plus a fifth, and by a
     * power of two up to 512, so that nearby parameters get the same lattice. Null where there is
     * none.
     */
    @Nullable ConditionalLoss finer(double excess) {
      tolerance = Math.scalb(tolerance, -1 - Math.min(Math.getExponent(1.2 * excess), 8));
      ConditionalLoss loss =
          attempts++ < MAX_ATTEMPTS ? source.create(state, quadrature, tranches, tolerance) : null;
      return loss == null && !source.equals(factory) ? firstOfFactory() : loss;
    }
  }

  /**
   * A first lattice is sized for a strike in the body of the loss. One far above the mean has
   * little mass beside it, at most the mean over the strike (Markov), and starts coarser. The root
   * of that ratio allows for atoms, whose error grows only as the cell does.
   */
  private static double firstSlack(PoolState state, double lowestStrike) {
    return Elementary.clamp(
        Math.sqrt(lowestStrike / Math.max(state.expectedLoss(), Double.MIN_NORMAL)),
        1,
        MOST_FIRST_SLACK);
  }

  /**
   * A strike that no loss passes has the pool's own expected loss. But a thin tranche across the
   * largest loss needs the quadrature's errors at its two ends to cancel, and keeps them.
   */
  private static double[] withExactMean(
      PoolState state, Average average, BaseTranches tranches, double largestChange) {
    double[] strikes = tranches.strikes();
    double[] base = Arrays.copyOf(average.values(), strikes.length);
    double mean = state.expectedLoss();
    double[] changes = new double[base.length];
    Arrays.setAll(changes, j -> state.canExceed(strikes[j]) ? 0 : mean - base[j]);
    if (tranches.norm(changes) <= largestChange) {
      Vectors.addScaled(base, 1, changes);
    }
    return base;
  }

  @Override
  public double precision() {
    return unsampledPromise / 2;
  }
}
