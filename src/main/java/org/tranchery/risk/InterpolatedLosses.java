package org.tranchery.risk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.skew.BaseCorrelationCurve;
import org.tranchery.calibration.skew.ConcaveCurve;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.DatedTerm;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.PoolState;

/**
 * The responses of base losses that a {@link ConcaveCurve} interpolates. That curve is a cheap
 * function of a few Gaussian base losses: those at its knots, and on each interval those of one
 * correlation at both ends, just inside them, and at the strikes. So the engine gives their
 * responses, and each figure is the change in the curve when they all move by theirs.
 */
final class InterpolatedLosses implements BaseResponses {
  /**
   * End slopes are differences over this share of an interval: the curve's own, or more for an
   * infinitely granular pool, whose kinks leave a larger error of quadrature.
   */
  private static final double SLOPE_STEP = 1e-4;

  private static final double LARGE_POOL_SLOPE_STEP = 3e-3;

  /** A derivative moves no base loss by more than this: nearly linear, yet far above rounding. */
  private static final double LARGEST_MOVE = 1e-8;

  private final PoolRisk pool;
  private final List<BaseCorrelationCurve.Segment> segments;

  /** From 0 to the pool's largest loss. */
  private final double[] knots;

  private final double slopeStep;
  private final double maxLossPerRecovery;

  InterpolatedLosses(PoolRisk pool, BaseCorrelationCurve curve, boolean isLarge) {
    this.pool = pool;
    segments = curve.segments();
    knots = curve.strikes();
    slopeStep = isLarge ? LARGE_POOL_SLOPE_STEP : SLOPE_STEP;
    maxLossPerRecovery = new Exposure(pool, pool.deal().horizon(), false, 1).maxLossPerRecovery();
  }

  @Override
  public void forEach(Exposure exposure, BaseTranches tranches, Sink sink) {
    double[] strikes = tranches.strikes();
    Samples samples = new Samples(exposure, tranches);
    Response[] found = new Response[strikes.length];
    for (int j = 0; j < found.length; j++) {
      found[j] = pool.newResponse();
      found[j].value = samples.values[j];
      found[j].error = samples.largest(sample -> sample.error);
      found[j].recoveryError = samples.recoveryErrorAround(strikes[j]);
    }
    set(found, samples.slopes(sample -> sample.rho), (to, x) -> to.rho = x);
    set(found, samples.slopes(sample -> sample.probability), (to, x) -> to.probability = x);
    set(found, samples.slopes(sample -> sample.scale), (to, x) -> to.scale = x);
    set(found, samples.slopes(sample -> sample.spread), (to, x) -> to.spread = x);
    set(found, samples.perRecovery(), (to, x) -> to.recovery = x);
    for (int i = 0; i < exposure.mean().obligorJump.length; i++) {
      int g = i;
      set(
          found,
          samples.slopes(sample -> sample.obligorProbability[g]),
          (to, x) -> to.obligorProbability[g] = x);
      set(
          found,
          samples.slopes(sample -> sample.obligorSpread[g]),
          (to, x) -> to.obligorSpread[g] = x);
      set(found, samples.jumps(g), (to, x) -> to.obligorJump[g] = x);
    }
    for (int j = 0; j < found.length; j++) {
      sink.accept(strikes[j], found[j]);
    }
  }

  private static void set(
      Response[] responses, double[] figures, ObjDoubleConsumer<Response> setter) {
    for (int j = 0; j < figures.length; j++) {
      setter.accept(responses[j], figures[j]);
    }
  }

  /**
   * One interval's Gaussian curve.
   *
   * @param points both ends, and between them the two points just inside and the strikes
   */
  private record Shape(double[] points, Response[] responses) {}

  /** The Gaussian base losses of one date. */
  private final class Samples {
    private final Exposure exposure;
    private final double[] strikes;
    private final Response[] atKnots = new Response[knots.length];

    /** Null for an interval that shapes the curve at no strike. */
    private final @Nullable Shape[] shapes = new Shape[segments.size()];

    private final List<Response> all = new ArrayList<>();
    private final double[] values;

    Samples(Exposure exposure, BaseTranches tranches) {
      this.exposure = exposure;
      strikes = tranches.strikes();
      int top = knots.length - 1;
      atKnots[0] = pool.newResponse();
      atKnots[top] = exposure.mean();
      for (int k = 1; k < top; k++) {
        double width = Math.min(tranches.narrowest(), knots[k] - knots[k - 1]);
        atKnots[k] =
            exposure
                .baseLosses(
                    Dependence.gaussian(segments.get(k).fromRho()),
                    BaseTranches.base(knots[k], width))
                .apply(knots[k]);
      }
      Collections.addAll(all, atKnots);
      for (int k = 0; k < top; k++) {
        if (IntStream.rangeClosed(Math.max(0, k - 1), Math.min(top - 1, k + 1))
            .anyMatch(i -> inside(i).length > 0)) {
          Shape shape = shape(k, tranches.narrowest());
          shapes[k] = shape;
          Collections.addAll(all, shape.responses);
        }
      }
      values = curve(sample -> sample.value, 0, knots[top], false);
    }

    /** But for those that the largest loss may pass as it moves. */
    private double[] inside(int interval) {
      double below = knots[interval + 1] - (interval + 2 == knots.length ? 2 * LARGEST_MOVE : 0);
      return Arrays.stream(strikes).filter(k -> k > knots[interval] && k < below).toArray();
    }

    /**
     * The curve never needs the slope at 0 or at the largest loss, so they have no point inside.
     */
    private Shape shape(int interval, double width) {
      double from = knots[interval];
      double to = knots[interval + 1];
      double step = slopeStep * (to - from);
      boolean isTop = interval + 2 == knots.length;
      double[] points =
          DoubleStream.concat(
                  DoubleStream.of(
                      from, interval == 0 ? from : from + step, isTop ? to : to - step, to),
                  Arrays.stream(inside(interval)))
              .sorted()
              .distinct()
              .toArray();
      double[] asked =
          Arrays.copyOfRange(points, interval == 0 ? 1 : 0, points.length - (isTop ? 1 : 0));
      double[] widths = new double[asked.length];
      Arrays.fill(widths, width);
      DoubleFunction<Response> found =
          exposure.baseLosses(
              Dependence.gaussian(segments.get(interval).shapeRho()),
              BaseTranches.bases(asked, widths));
      return new Shape(
          points,
          Arrays.stream(points)
              .mapToObj(
                  x -> x == 0 ? atKnots[0] : isTop && x == to ? exposure.mean() : found.apply(x))
              .toArray(Response[]::new));
    }

    double largest(ToDoubleFunction<Response> figure) {
      double largest = 0;
      for (Response sample : all) {
        largest = Math.max(largest, Math.abs(figure.applyAsDouble(sample)));
      }
      return largest;
    }

    /** The largest among the samples of the intervals that touch a strike. */
    double recoveryErrorAround(double strike) {
      double error = 0;
      for (int k = 0; k < shapes.length; k++) {
        if (strike >= knots[k] && strike <= knots[k + 1]) {
          Shape shape = shapes[k];
          Response[] near =
              shape == null ? new Response[] {atKnots[k], atKnots[k + 1]} : shape.responses;
          for (Response sample : near) {
            error = Math.max(error, sample.recoveryError);
          }
        }
      }
      return error;
    }

    double[] slopes(ToDoubleFunction<Response> figure) {
      return slopes(figure, 0, false);
    }

    /** A finite pool's tail moves in steps with its recoveries, so its end slopes are held. */
    double[] perRecovery() {
      return slopes(sample -> sample.recovery, maxLossPerRecovery, slopeStep == SLOPE_STEP);
    }

    private double[] slopes(
        ToDoubleFunction<Response> figure, double ofMaxLoss, boolean holdsEndSlopes) {
      double step = LARGEST_MOVE / Math.max(1e-100, Math.max(largest(figure), Math.abs(ofMaxLoss)));
      double[] moved =
          curve(
              sample -> sample.value + step * figure.applyAsDouble(sample),
              0,
              knots[knots.length - 1] + step * ofMaxLoss,
              holdsEndSlopes);
      Arrays.setAll(moved, j -> (moved[j] - values[j]) / step);
      return moved;
    }

    /**
     * After a default on a dated deal, the curve starts at its loss. It ends lower by what the
     * obligor might have lost beyond that.
     */
    double[] jumps(int group) {
      PoolState state = exposure.state();
      double loss = state.loss(state.firstOutcome(group + 1) - 1);
      int top = knots.length - 1;
      double start =
          pool.deal().term() instanceof DatedTerm ? Math.min(loss, (1 - slopeStep) * knots[1]) : 0;
      double end = knots[top] - pool.atHorizon().largestLoss(group) + loss;
      double lowest = Math.max(start, knots[top - 1]) + slopeStep * (knots[top] - knots[top - 1]);
      double[] jumped =
          curve(
              sample -> sample.value + sample.obligorJump[group],
              start,
              Math.max(end, lowest),
              false);
      Arrays.setAll(jumped, j -> jumped[j] - values[j]);
      return jumped;
    }

    /** At each strike, on knots that run from a loss that is certain to the largest one. */
    private double[] curve(
        ToDoubleFunction<Response> valueOf, double start, double end, boolean holdsEndSlopes) {
      double[] ends = knots.clone();
      ends[0] = start;
      ends[ends.length - 1] = end;
      double[] heights = new double[ends.length];
      Arrays.setAll(heights, k -> k == 0 ? start : valueOf.applyAsDouble(atKnots[k]));
      List<DoubleUnaryOperator> gaussians = new ArrayList<>();
      for (int k = 0; k < shapes.length; k++) {
        Shape shape = shapes[k];
        gaussians.add(
            shape == null ? strike -> 0 : through(shape, k, ends, valueOf, holdsEndSlopes));
      }
      ConcaveCurve curve = new ConcaveCurve(ends, heights, gaussians);
      double[] found = new double[strikes.length];
      Arrays.setAll(found, j -> strikes[j] <= start ? strikes[j] : curve.value(strikes[j]));
      return found;
    }

    /** Linear between the shape's points, which is exact wherever the curve reads it. */
    private DoubleUnaryOperator through(
        Shape shape,
        int interval,
        double[] ends,
        ToDoubleFunction<Response> valueOf,
        boolean holdsEndSlopes) {
      Response[] responses = shape.responses;
      int last = responses.length - 1;
      double[] points = shape.points.clone();
      double[] heights = new double[points.length];
      Arrays.setAll(heights, i -> valueOf.applyAsDouble(responses[i]));
      if (holdsEndSlopes && interval > 0) {
        heights[1] = heights[0] + (responses[1].value - responses[0].value);
      }
      if (holdsEndSlopes && interval + 1 < shapes.length) {
        heights[last - 1] = heights[last] + (responses[last - 1].value - responses[last].value);
      }
      heights[0] = interval == 0 ? ends[0] : heights[0];
      points[0] = ends[interval];
      points[last] = ends[interval + 1];
      return strike -> {
        // Points that a moved end has passed are skipped.
        int below = 0;
        int above = last;
        for (int i = 1; i < last; i++) {
          below =
              points[i] > points[0] && points[i] <= strike && points[i] < points[last] ? i : below;
          above = points[i] > strike && points[i] < points[above] ? i : above;
        }
        double share = (strike - points[below]) / (points[above] - points[below]);
        return heights[below] + share * (heights[above] - heights[below]);
      };
    }
  }
}
