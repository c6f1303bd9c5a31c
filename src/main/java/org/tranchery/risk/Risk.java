package org.tranchery.risk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.skew.BaseCorrelationCurve;
import org.tranchery.calibration.skew.Interpolation;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.Tranche;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.market.MarketData;
import org.tranchery.math.Elementary;
import org.tranchery.pricing.LegTerms;
import org.tranchery.pricing.Legs;
import org.tranchery.pricing.LossModel;
import org.tranchery.share.Parts;
import org.tranchery.text.Numerals;
import org.tranchery.text.Warnings;

/** The risk figures of one pool and book under one fitted model. */
public final class Risk {
  private static final double JUST_BEYOND = 1e-6;

  private static final double BASIS_POINT = 1e-4;
  private static final String SAMPLED =
      "with more than three factors the deltas are sampled, and may be over 0.2% from a bump";
  private static final String ROUGH_SLOPES =
      "under lhp the curve's slopes at its points are rough, so between them a delta may be a few percent from a bump";
  private static final String PAST_FIRST_POINT =
      "this default passes the skew's first point and reshapes the curve, so jump_to_default is approximate between the points";
  private static final String NO_PROBABILITIES =
      "the probabilities are null: the arbitrage would put one outside 0 to 1, or make a wipeout likelier than any loss";

  private final PoolRisk pool;
  private final List<Tranche> tranches;
  private final Supplier<LossDistribution> distributionSource;
  private final Deltas deltas;
  private final double indexCoupon;
  private final double firstTime;
  private final double promise;
  private final @Nullable String tailWarning;
  private final @Nullable String[] deltaWarnings;
  private @Nullable LossDistribution distribution;

  /** A default of this much or more reshapes an interpolated loss. */
  private double firstPoint = Double.POSITIVE_INFINITY;

  /** What is asked of a portfolio; {@code isLarge} takes its infinitely granular limit. */
  public record Request(
      Deal deal,
      MarketData market,
      RecoveryModel recovery,
      List<Tranche> tranches,
      boolean isLarge,
      boolean byObligor,
      Parts parts) {
    /** For one core. */
    public Request(
        Deal deal,
        MarketData market,
        RecoveryModel recovery,
        List<Tranche> tranches,
        boolean isLarge,
        boolean byObligor) {
      this(deal, market, recovery, tranches, isLarge, byObligor, Parts.NONE);
    }

    Legs legs() {
      return LegTerms.of(deal, market).legs();
    }
  }

  /**
   * Value at risk and expected shortfall at one level, as fractions of the pool. The shortfall is
   * null where arbitrage makes it impossible.
   */
  public record AtLevel(
      double expectedLoss, double var, @Nullable Double es, @Nullable String warning) {}

  /**
   * A tranche's figures. A delta that does not exist is NaN, and an impossible probability is null.
   */
  public record OfTranche(
      Tranche tranche,
      @Nullable Double lossProbability,
      @Nullable Double wipeoutProbability,
      double rhoDelta,
      double pdDelta,
      double recoveryDelta,
      double cs01,
      double ir01,
      double indexDelta,
      @Nullable String warning) {}

  /** One obligor's effect on a tranche; a delta is NaN where it does not exist. */
  public record OfObligor(
      String id,
      Tranche tranche,
      double pdDelta,
      double cs01,
      double jumpToDefault,
      @Nullable String warning) {}

  private Risk(
      Request request,
      PoolRisk pool,
      Supplier<LossDistribution> distributionSource,
      Deltas deltas,
      double promise,
      @Nullable String tailWarning,
      @Nullable String[] deltaWarnings) {
    this.pool = pool;
    tranches = request.tranches;
    this.distributionSource = distributionSource;
    this.deltas = deltas;
    indexCoupon = SpreadShifts.indexCoupon(request.deal, request.market);
    firstTime = request.legs().times()[0];
    this.promise = promise;
    this.tailWarning = tailWarning;
    this.deltaWarnings = deltaWarnings;
  }

  public static Risk of(Request request, Dependence dependence) {
    PoolRisk pool = new PoolRisk(request, dependence);
    Deltas deltas =
        pool.isTape()
            ? new Deltas(pool, request, dependence)
            : Deltas.of(pool, request, BaseResponses.of(dependence), BaseResponses.of(dependence));
    @Nullable String[] warnings = new String[request.tranches.size()];
    for (int t = 0;
        t < warnings.length && (dependence.usesOwnLoadings() || dependence.rho() == 1);
        t++) {
      deltas.of(t).rho = Double.NaN;
    }
    if (dependence.rho() == 1) {
      Arrays.fill(
          warnings,
          "at rho 1 there is no rho_delta, and obligors of equal default probability share their pd_delta");
    } else if (dependence.rho() == 0
        && (request.isLarge
            || !dependence.copula().thresholds(new double[0], 0).model().isNormalGivenScale())) {
      Arrays.fill(warnings, "at rho 0, rho_delta is one-sided and may be unbounded");
    }
    double promise = pool.promise(dependence);
    if (promise > Accuracy.MANY_FACTORS) {
      Arrays.setAll(warnings, t -> Warnings.join(warnings[t], SAMPLED));
    }
    return new Risk(
        request, pool, () -> pool.distribution(dependence), deltas, promise, null, warnings);
  }

  /**
   * Under the base correlation model, whose Gaussian base tranches {@code engine} prices.
   *
   * @param holdsImplied whether the deltas in rho, probability and recovery, and the jumps, hold
   *     the correlation that an interpolated loss implies at each strike, in place of the skew's
   *     own
   */
  public static Risk of(
      Request request, BaseCorrelationCurve curve, PoolLoss engine, boolean holdsImplied) {
    PoolRisk pool = new PoolRisk(request, null);
    @Nullable String[] warnings = new String[request.tranches.size()];
    boolean isInterpolated =
        !Arrays.stream(BaseTranches.of(request.tranches).strikes()).allMatch(curve::isGaussianAt);
    BaseResponses writeDowns = BaseResponses.gaussian(mirrored -> curve.linearRho(1 - mirrored));
    Deltas deltas =
        Deltas.of(
            pool,
            request,
            isInterpolated
                ? new InterpolatedLosses(pool, curve, request.isLarge)
                : BaseResponses.gaussian(curve::linearRho),
            writeDowns);
    if (isInterpolated && holdsImplied) {
      StrikeCorrelations implied = new StrikeCorrelations(request, curve, engine);
      Deltas held = Deltas.of(pool, request, BaseResponses.gaussian(implied::rhoAt), writeDowns);
      Arrays.setAll(
          warnings, t -> implied.replace(request.tranches.get(t), deltas.of(t), held.of(t)));
    }
    if (isInterpolated && request.isLarge && !pool.atHorizon().isHomogeneous()) {
      Arrays.setAll(warnings, t -> Warnings.join(warnings[t], ROUGH_SLOPES));
    }
    double[] knots = curve.strikes();
    boolean canPass =
        isInterpolated && request.deal.term() instanceof DatedTerm && knots.length > 2;
    if (!request.tranches.isEmpty()) {
      @Nullable String[] around =
          curveWarnings(
              curve, engine.horizon(), request.tranches.stream().map(Risk::widened).toList());
      Arrays.setAll(warnings, t -> Warnings.join(warnings[t], around[t]));
    }
    String arbitrage = curveWarnings(curve, engine.horizon(), List.of(new Tranche("", 0, 1, 0)))[0];
    Risk risk =
        new Risk(
            request,
            pool,
            () ->
                curve.interpolation() == Interpolation.CORRELATION
                    ? new LinearSkewDistribution(pool, curve, engine)
                    : new CurveDistribution(pool, curve.segments()),
            deltas,
            1e-4,
            arbitrage,
            warnings);
    risk.firstPoint = canPass ? knots[1] : risk.firstPoint;
    return risk;
  }

  /** A probability is a slope, which also depends on the curve just beyond the tranche. */
  private static Tranche widened(Tranche tranche) {
    double from = Math.max(0, tranche.attachment() - JUST_BEYOND);
    return new Tranche("", from, Math.min(1, tranche.detachment() + JUST_BEYOND), 0);
  }

  private static @Nullable String[] curveWarnings(
      LossModel curve, double horizon, List<Tranche> tranches) {
    return curve
        .expectedLosses(new double[] {horizon}, BaseTranches.of(tranches))
        .get(0)
        .warnings();
  }

  /** Built when first read: the deltas do not need it. */
  private LossDistribution distribution() {
    distribution = distribution == null ? distributionSource.get() : distribution;
    return distribution;
  }

  public AtLevel atLevel(double level) {
    double tail = 1 - level;
    LossDistribution.Quantile found = distribution().withExcess(tail);
    double var = found.loss();
    double excess = found.excess();
    double error = found.error() + pool.engine().massLeftOut() * (pool.extent().max() - var) / tail;
    double es = var + excess;
    boolean isImpossible = excess < -promise || es > distribution().shortfallBound(tail) + promise;
    String impossible =
        isImpossible
            ? "es is null: the arbitrage leaves no loss distribution, and the figure would be "
                + Numerals.number(es, 3)
            : null;
    return new AtLevel(
        pool.extent().mean(),
        var,
        isImpossible ? null : es,
        Warnings.join(impossible, tailWarning, Accuracy.warning(error, promise)));
  }

  public List<OfTranche> ofTranches() {
    LossDistribution.Tail[] ends =
        distribution()
            .at(
                tranches.stream()
                    .flatMapToDouble(t -> DoubleStream.of(t.attachment(), t.detachment()))
                    .toArray());
    double without =
        IntStream.range(0, pool.groups().size())
            .filter(g -> !pool.hasDelta(g))
            .mapToDouble(g -> pool.groups().counts()[g])
            .sum();
    boolean hasAny = IntStream.range(0, pool.groups().size()).anyMatch(pool::hasDelta);
    String leftOutOfDelta =
        without == 0
            ? null
            : "pd_delta leaves out %s of the obligors, whose default probability is 0 or 1, and so does cs01"
                .formatted(Numerals.number(without, 10));
    String ofSpreads =
        IntStream.range(0, pool.obligors())
            .mapToObj(this::spreadWarning)
            .filter(Objects::nonNull)
            .findFirst()
            .map(warning -> "for some obligors, " + warning)
            .orElse(null);
    List<OfTranche> figures = new ArrayList<>();
    for (int t = 0; t < tranches.size(); t++) {
      Response sums = deltas.of(t);
      double coupon = Double.isNaN(indexCoupon) ? tranches.get(t).runningSpread() : indexCoupon;
      double error = Math.max(sums.error, Math.max(ends[2 * t].error(), ends[2 * t + 1].error()));
      double anyLoss = ends[2 * t].above();
      double wipeout = ends[2 * t + 1].atLeast();
      double slack = promise + 2 * error;
      boolean isImpossible = anyLoss > 1 + slack || wipeout < -slack || wipeout > anyLoss + slack;
      figures.add(
          new OfTranche(
              tranches.get(t),
              isImpossible ? null : Elementary.clamp(anyLoss, 0, 1),
              isImpossible ? null : Elementary.clamp(wipeout, 0, 1),
              sums.rho,
              hasAny ? sums.probability : Double.NaN,
              sums.recovery,
              hasAny ? BASIS_POINT * sums.spread : Double.NaN,
              pool.deal().term() == null ? Double.NaN : BASIS_POINT * sums.rate,
              sums.scale / deltas.indexPerScale(coupon),
              Warnings.join(
                  isImpossible ? NO_PROBABILITIES : null,
                  deltaWarnings[t],
                  deltas.warning(),
                  leftOutOfDelta,
                  ofSpreads,
                  Accuracy.warning(error, promise),
                  recoveryWarning(t))));
    }
    return figures;
  }

  /** A slope is less accurate than a loss, and is held to ten times the promise. */
  private @Nullable String recoveryWarning(int tranche) {
    double error = deltas.of(tranche).recoveryError;
    return error <= 10 * promise * Math.max(1, Math.abs(deltas.of(tranche).recovery))
        ? null
        : "recovery_delta may be off by "
            + Numerals.number(error, 1)
            + ", since many of the pool's possible losses lie close to an end of the tranche";
  }

  /** Lazily, as a large tape has millions. The request must have been by obligor. */
  public Stream<OfObligor> ofObligors() {
    int count = tranches.size();
    return LongStream.range(0, (long) pool.obligors() * count)
        .mapToObj(row -> ofObligor((int) (row / count), (int) (row % count)));
  }

  /** A checksum, which is finite only if every jump to default is. */
  public double sumOfJumps() {
    return IntStream.range(0, tranches.size())
        .mapToDouble(t -> Arrays.stream(deltas.of(t).obligorJump).sum())
        .sum();
  }

  private OfObligor ofObligor(int obligor, int t) {
    int group = pool.groupOf(obligor);
    String own = null;
    if (!pool.hasDelta(group)) {
      own = "there is no pd_delta at a default probability of 0 or 1, and no cs01";
    } else if (pool.isRare(group)) {
      own = "pd_delta is rough at a default probability within 1e-6 of 0 or 1, and so is cs01";
    }
    Response sums = deltas.of(t);
    String accuracy = Accuracy.warning(sums.error, promise);
    return new OfObligor(
        pool.id(obligor),
        tranches.get(t),
        pool.hasDelta(group) ? sums.obligorProbability[group] : Double.NaN,
        pool.hasDelta(group)
            ? BASIS_POINT * pool.spreadFactor(obligor) * sums.obligorSpread[group]
            : Double.NaN,
        sums.obligorJump[group],
        Warnings.join(
            own,
            spreadWarning(obligor),
            pool.outcomes().today(group, false) >= firstPoint ? PAST_FIRST_POINT : null,
            deltaWarnings[t],
            deltas.warning(),
            accuracy));
  }

  private @Nullable String spreadWarning(int obligor) {
    if (Double.isNaN(pool.spreadFactor(obligor))) {
      return "there is no cs01 at a recovery of 1, where no hazard gives a spread";
    }
    return pool.isRisklessAt(pool.groupOf(obligor), firstTime)
        ? "cs01 leaves out the early dates at which the default probability is still 0"
        : null;
  }
}
