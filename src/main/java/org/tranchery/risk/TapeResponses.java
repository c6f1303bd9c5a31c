package org.tranchery.risk;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Tranche;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.OutcomePath;
import org.tranchery.loss.OutcomePaths;
import org.tranchery.loss.PoolPaths;
import org.tranchery.loss.fourier.FourierRisk;
import org.tranchery.market.CreditCurve;
import org.tranchery.math.Vectors;
import org.tranchery.pricing.Legs;

/**
 * The tranches' responses on a loan tape, or a pool in sectors, from {@link FourierRisk}. That
 * takes all dates at once, and the change from one obligor exactly, so a derivative is a small
 * bump.
 */
final class TapeResponses {
  /** Relative to the hazard. It leaves about this share of a derivative, and rounding less. */
  private static final double HAZARD_BUMP = 1e-5;

  /** Downwards, since a recovery of 1 has no room above. */
  private static final double RECOVERY_BUMP = -1e-7;

  /** Tranches times groups in one pass: 100 MB of changes. */
  private static final int MAX_FIGURES = 3_000_000;

  /** A strike that no amount reaches, even after a jump. Its base loss is the mean. */
  private static final double BEYOND = 3;

  /** The versions of an obligor. */
  private static final int SCALE = 0;

  private static final int SPREAD = 1;
  private static final int RECOVERY = 2;
  private static final int JUMP = 3;

  private final PoolRisk pool;
  private final Dependence dependence;
  private final Legs legs;
  private final Legs legsPerRate;
  private final PoolPaths paths;
  private final boolean isWriteDown;

  /** Of the pool's loss, or with {@code isWriteDown} of its write-down from the top. */
  TapeResponses(
      PoolRisk pool, Dependence dependence, Legs legs, Legs legsPerRate, boolean isWriteDown) {
    this.pool = pool;
    this.dependence = dependence;
    this.legs = legs;
    this.legsPerRate = legsPerRate;
    this.isWriteDown = isWriteDown;
    paths = new PoolPaths(pool.groups(), isWriteDown, pool.deal().horizon());
  }

  /** By date: the derivative of the mean as all hazards are scaled. */
  double[] meanPerScale() {
    IntFunction<OutcomePath> own = paths.paths(legs.times());
    IntFunction<OutcomePath> scaled = scaled().paths(legs.times());
    double[] slopes = new double[legs.times().length];
    for (int group = 0; group < pool.groups().size(); group++) {
      double[] change = scaled.apply(group).means();
      Vectors.addScaled(change, -1, own.apply(group).means());
      Vectors.addScaled(slopes, pool.groups().counts()[group] / HAZARD_BUMP, change);
    }
    return slopes;
  }

  /** A write-down costs only premium, so it adds nothing to a tranche that pays none. */
  void addTo(List<Tranche> tranches, List<Response> upfronts) {
    int[] affected =
        IntStream.range(0, tranches.size())
            .filter(t -> !isWriteDown || tranches.get(t).runningSpread() > 0)
            .toArray();
    int batch = Math.max(1, MAX_FIGURES / pool.groups().size());
    for (int from = 0; from < affected.length; from += batch) {
      int[] some = Arrays.copyOfRange(affected, from, Math.min(affected.length, from + batch));
      add(
          Arrays.stream(some).mapToObj(tranches::get).toList(),
          Arrays.stream(some).mapToObj(upfronts::get).toList());
    }
  }

  private void add(List<Tranche> tranches, List<Response> upfronts) {
    BaseTranches own = BaseTranches.of(tranches);
    BaseTranches strikes = isWriteDown ? own.fromTheTop().withStrikes(BEYOND) : own;
    double[][][] weights =
        tranches.stream().map(t -> weights(t, strikes, legs)).toArray(double[][][]::new);
    boolean isDated = pool.deal().term() instanceof DatedTerm;
    List<OutcomePaths> versions =
        List.of(
            scaled(),
            paths.moved(g -> moved(g, pool.hazardPerSpread(g), spreadStep(g)), 0),
            paths.moved(pool::curve, RECOVERY_BUMP),
            paths.jumped(isDated));
    FourierRisk.Result found =
        FourierRisk.sensitivities(
            new FourierRisk.Request(paths, legs.times(), strikes, weights, versions, paths.jumps()),
            dependence);
    double largest = paths.extents(new double[] {pool.deal().horizon()}).get(0).max();
    for (int t = 0; t < tranches.size(); t++) {
      Tranche tranche = tranches.get(t);
      Response upfront = upfronts.get(t);
      double[][] perRate = weights(tranche, strikes, legsPerRate);
      double error = 0;
      for (int date = 0; date < perRate.length; date++) {
        upfront.rate += Vectors.dot(perRate[date], found.bases()[date]);
        upfront.rho += Vectors.dot(weights[t][date], found.perRho()[date]);
        for (int j = 0; j < perRate[date].length; j++) {
          double weight = Math.abs(weights[t][date][j]);
          double tailError = found.tailErrors()[date][j];
          error += weight * found.baseErrors()[date][j];
          // As in Sensitivities.recoveryError.
          upfront.recoveryError +=
              tailError == 0 ? 0 : weight * tailError * strikes.strikes()[j] / largest;
        }
      }
      upfront.error += error;
      addObligors(found.changes(), t, upfront);
    }
  }

  /**
   * Of each base amount in a tranche's upfront, by date and strike. The write-down of the base
   * tranche 0-K is E[V] - E[min(V, 1 - K)].
   */
  private double[][] weights(Tranche tranche, BaseTranches strikes, Legs some) {
    double[] ends = new double[strikes.strikes().length];
    double upper = isWriteDown ? 1 - tranche.attachment() : tranche.detachment();
    double lower = isWriteDown ? 1 - tranche.detachment() : tranche.attachment();
    ends[strikes.indexOf(isWriteDown && upper == 1 ? BEYOND : upper)] = 1 / tranche.width();
    if (lower > 0) {
      ends[strikes.indexOf(lower)] = -1 / tranche.width();
    }
    double[][] weights = new double[some.times().length][ends.length];
    for (int date = 0; date < weights.length; date++) {
      double premium = tranche.runningSpread() * some.annuityWeights()[date];
      Vectors.addScaled(
          weights[date], premium + (isWriteDown ? 0 : some.protectionWeights()[date]), ends);
    }
    return weights;
  }

  private void addObligors(double[][][] changes, int tranche, Response upfront) {
    for (int group = 0; group < pool.groups().size(); group++) {
      double count = pool.groups().counts()[group];
      double step = spreadStep(group);
      double scale = changes[SCALE][tranche][group] / HAZARD_BUMP;
      double spread = step == 0 ? 0 : changes[SPREAD][tranche][group] / step;
      double probability = scale * pool.scalePerProbability(group);
      upfront.scale += count * scale;
      upfront.probability += count * probability;
      upfront.spread += pool.spreadFactors(group) * spread;
      upfront.recovery += count * changes[RECOVERY][tranche][group] / RECOVERY_BUMP;
      if (group < upfront.obligorJump.length) {
        upfront.obligorProbability[group] += probability;
        upfront.obligorSpread[group] += spread;
        upfront.obligorJump[group] += changes[JUMP][tranche][group];
      }
    }
  }

  private OutcomePaths scaled() {
    return paths.moved(group -> moved(group, pool.curve(group), HAZARD_BUMP), 0);
  }

  /** It moves the hazard to the horizon as much as a scaling does; 0 for a group with no delta. */
  private double spreadStep(int group) {
    double horizon = pool.deal().horizon();
    double change = Math.abs(pool.hazardPerSpread(group).cumulativeHazard(horizon));
    return pool.hasDelta(group) && change > 0
        ? HAZARD_BUMP * pool.curve(group).cumulativeHazard(horizon) / change
        : 0;
  }

  private CreditCurve moved(int group, CreditCurve change, double step) {
    CreditCurve curve = pool.curve(group);
    return step == 0
        ? curve
        : years -> curve.cumulativeHazard(years) + step * change.cumulativeHazard(years);
  }
}
