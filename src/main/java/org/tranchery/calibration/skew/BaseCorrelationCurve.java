package org.tranchery.calibration.skew;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.deal.PastLosses;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.market.Quote;
import org.tranchery.pricing.LossModel;
import org.tranchery.text.Warnings;

/**
 * The base correlation model. A base tranche is Gaussian at each point of a {@link Skew}, under
 * that point's own correlation. In between, either {@link ConcaveCurve} fills in the loss at every
 * date, or the correlation is linear. The write-down from the top always takes the linear
 * correlation. Strikes here are remaining ones.
 */
public final class BaseCorrelationCurve implements LossModel {
  private static final String NEED =
      "the base_correlation model needs one correlation at each detachment";

  /**
   * A knot nearer to a tranche's end than this share of its width would turn the engine's error
   * into a slope.
   */
  private static final double NEAREST_KNOT = 0.25;

  private final Skew skew;
  private final Interpolation interpolation;
  private final PoolLoss engine;
  private final PastLosses past;

  /** The skew's points that the loss can pass, and last the pool's largest loss. */
  private final List<Knot> knots = new ArrayList<>();

  /** A strike with its correlation, and its base tranche as the engine is asked for it. */
  record Knot(double strike, double rho, BaseTranches baseTranches) {}

  /**
   * The curve at the horizon between two knots: their chord, plus a share of the height of the
   * Gaussian curve of {@code shapeRho} above its own chord.
   */
  public record Segment(
      double from, double fromRho, double to, double toRho, double shapeRho, double share) {}

  public BaseCorrelationCurve(
      Skew skew, Interpolation interpolation, PoolLoss engine, PastLosses past) {
    this.skew = skew;
    this.interpolation = interpolation;
    this.engine = engine;
    this.past = past;
    double seniorRho = Double.NaN;
    for (Skew.Point point : skew.points()) {
      double strike = past.remainingStrike(point.detachment());
      boolean isKnot = strike > 0 && engine.canExceed(strike);
      if (isKnot) {
        knots.add(
            new Knot(
                strike, point.rho(), BaseTranches.base(strike, skew.widthBeside(point, past))));
      }
      seniorRho = isKnot || strike == 0 || Double.isNaN(seniorRho) ? point.rho() : seniorRho;
    }
    knots.add(new Knot(engine.maxLoss(), seniorRho, BaseTranches.base(1, 1)));
  }

  /** Refuses gaps and overlaps that would leave the curve to a guess. */
  public static void check(QuotedTranches quotes) {
    quotes.requireDistinctDetachments(NEED);
    for (int i = 0; i < quotes.size(); i++) {
      if (quotes.quote(i).kind() != Quote.Kind.BASE_CORRELATION) {
        quotes.requireTrancheBelow(i, NEED);
      }
    }
  }

  /** Linear between the points, and flat outside. */
  public double linearRho(double strike) {
    return skew.rhoAt(past.originalStrike(strike));
  }

  /** Whether the base tranche at a strike is the Gaussian one at {@link #linearRho}. */
  public boolean isGaussianAt(double strike) {
    return interpolation == Interpolation.CORRELATION
        || isKnot(strike)
        || !engine.canExceed(strike);
  }

  private boolean isKnot(double strike) {
    return knots.stream().anyMatch(knot -> knot.strike == strike);
  }

  @Override
  public List<BaseLosses> expectedLosses(double[] times, BaseTranches baseTranches) {
    boolean isLinear = interpolation == Interpolation.CORRELATION;
    double[] strikes = baseTranches.strikes();
    CurveSamples samples = new CurveSamples(engine, knots, times, baseTranches, !isLinear);
    double[] wanted =
        Arrays.stream(strikes)
            .filter(strike -> !samples.hasKnot(strike) && (isLinear || engine.writesDown(strike)))
            .toArray();
    GaussianStrikes own =
        new GaussianStrikes(engine, times, wanted, this::linearRho, baseTranches::narrowestAt);
    List<BaseLosses> byDate = new ArrayList<>();
    for (int i = 0; i < times.length; i++) {
      int date = i;
      ConcaveCurve curve = samples.curve(date);
      DoubleUnaryOperator base =
          strike ->
              isLinear && !samples.hasKnot(strike) ? own.base(date, strike) : curve.value(strike);
      double tolerance = date + 1 < times.length ? EARLY_ARBITRAGE : tolerance();
      @Nullable String[] warnings = new String[baseTranches.size()];
      double[] errors = new double[warnings.length];
      for (int t = 0; t < warnings.length; t++) {
        double from = baseTranches.lower(t) < 0 ? 0 : strikes[baseTranches.lower(t)];
        double to = strikes[baseTranches.upper(t)];
        errors[t] = samples.error(date, t, from, to) + own.error(date, from) + own.error(date, to);
        String arbitrage = curve.arbitrage(from, to, tolerance, past);
        if (arbitrage == null && isLinear) {
          arbitrage =
              throughEnds(base, from, to).arbitrage(from, to, tolerance / NEAREST_KNOT, past);
        }
        warnings[t] =
            Warnings.join(
                arbitrage,
                skew.warning(past.originalStrike(to)),
                samples.accuracy(date, t, from, to),
                own.warning(date, from),
                own.warning(date, to));
      }
      double[] writeDown =
          Arrays.stream(strikes)
              .map(strike -> samples.writeDown(date, strike) + own.writeDown(date, strike))
              .toArray();
      byDate.add(
          new BaseLosses(
              Arrays.stream(strikes).map(base).toArray(),
              samples.engine(date),
              null,
              errors,
              warnings,
              writeDown));
    }
    return byDate;
  }

  /**
   * The curve with a tranche's own ends as knots, since a linear correlation can hide arbitrage
   * between sound points.
   */
  private ConcaveCurve throughEnds(DoubleUnaryOperator base, double from, double to) {
    double near = NEAREST_KNOT * (to - from);
    DoubleStream inner =
        knots.stream()
            .limit(knots.size() - 1L)
            .mapToDouble(Knot::strike)
            .filter(knot -> Math.min(Math.abs(knot - from), Math.abs(knot - to)) > near);
    double[] ends =
        DoubleStream.concat(inner, DoubleStream.of(0, from, to))
            .filter(engine::canExceed)
            .sorted()
            .distinct()
            .toArray();
    double[] all =
        DoubleStream.concat(Arrays.stream(ends), DoubleStream.of(engine.maxLoss())).toArray();
    double[] values =
        Arrays.stream(all)
            .map(strike -> base.applyAsDouble(strike == engine.maxLoss() ? 1 : strike))
            .toArray();
    return new ConcaveCurve(all, values, List.of());
  }

  /** Of an interpolated loss, from 0 to the pool's largest loss; none where that is 0. */
  public List<Segment> segments() {
    if (knots.get(0).strike() == 0) {
      return List.of();
    }

    double narrowest =
        knots.stream().mapToDouble(knot -> knot.baseTranches.narrowest()).min().orElseThrow();
    BaseTranches withInnerStrike = BaseTranches.base(knots.get(0).strike() / 2, narrowest);
    CurveSamples samples =
        new CurveSamples(engine, knots, new double[] {engine.horizon()}, withInnerStrike, true);
    ConcaveCurve curve = samples.curve(0);
    List<Segment> segments = new ArrayList<>();
    for (int k = 0; k < knots.size(); k++) {
      Knot below = knots.get(Math.max(k - 1, 0));
      Knot knot = knots.get(k);
      segments.add(
          new Segment(
              k == 0 ? 0 : below.strike(),
              below.rho(),
              knot.strike(),
              knot.rho(),
              samples.shapeRho(k),
              curve.share(k)));
    }
    return segments;
  }

  /** Zero, the points that the loss can pass, and the pool's largest loss. */
  public double[] strikes() {
    return DoubleStream.concat(DoubleStream.of(0), knots.stream().mapToDouble(Knot::strike))
        .distinct()
        .toArray();
  }

  public Interpolation interpolation() {
    return interpolation;
  }

  @Override
  public double precision() {
    return engine.precision();
  }

  @Override
  public boolean showsArbitrage() {
    return true;
  }
}
