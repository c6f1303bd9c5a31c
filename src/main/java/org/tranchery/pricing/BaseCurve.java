package org.tranchery.pricing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Dependence;
import org.tranchery.domain.Quote;
import org.tranchery.domain.Refusal;
import org.tranchery.domain.Words;
import org.tranchery.loss.Layers;
import org.tranchery.loss.LossEngine;
import org.tranchery.loss.Losses;
import org.tranchery.loss.Names;

/**
 * The base correlation model. Base expected loss is Gaussian at each quoted detachment, under that
 * point's own correlation, and {@link ConcaveCurve} fills in between at every date.
 */
public final class BaseCurve implements LossModel {
  private static final String NEED =
      "the base_correlation model needs one correlation at each detachment";

  /**
   * Before the horizon, smaller arbitrage is not reported: every skewed curve has some in its first
   * periods, up to 6e-5 of a tranche on the iTraxx sample.
   */
  static final double EARLY_ARBITRAGE = 1e-3;

  private final Market market;
  private final LossEngine engine;
  private final double maxLoss;

  /** The quotes that give a point of the curve. */
  private final int[] points;

  public BaseCurve(Market market, LossEngine engine, Names names) {
    this.market = market;
    this.engine = engine;
    maxLoss = names.maxLoss();
    QuoteLadder ladder = market.ladder();
    check(ladder);
    points =
        IntStream.range(0, ladder.size())
            .filter(
                i ->
                    !Double.isNaN(market.base(i).rho())
                        && names.canExceed(ladder.quote(i).detachment()))
            .toArray();
    if (points.length == 0) {
      throw new Refusal(
          Refusal.Code.NO_FIT,
          "the base_correlation model has no curve: no correlation between 0.001 and 0.999 is implied by the "
              + ladder.name(0)
              + " quote",
          ladder.quote(0).source());
    }
  }

  /** Refuses gaps and overlaps that would leave the curve to a guess. */
  public static void check(QuoteLadder ladder) {
    ladder.requireDistinctDetachments(NEED);
    for (int i = 0; i < ladder.size(); i++) {
      if (ladder.quote(i).kind() != Quote.Kind.BASE_CORRELATION) {
        ladder.requireFooting(i, NEED);
      }
    }
  }

  @Override
  public List<Losses> expectedLosses(double[] hazardShares, Layers layers) {
    int count = points.length;
    double[] knots = new double[count + 2];
    List<List<Losses>> atKnots = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      knots[k + 1] = market.ladder().quote(points[k]).detachment();
      atKnots.add(gaussian(rho(k), hazardShares, market.ladder().baseLayers(points[k])));
    }
    knots[count + 1] = maxLoss;
    atKnots.add(gaussian(1, hazardShares, Layers.base(1, 1)));

    boolean isBetweenKnots =
        Arrays.stream(layers.strikes())
            .anyMatch(k -> k < maxLoss && Arrays.binarySearch(knots, k) < 0);
    Layers probes = layers.withStrikes(ConcaveCurve.probes(knots));
    List<List<Losses>> shapes = new ArrayList<>();
    for (int k = 0; isBetweenKnots && k <= count; k++) {
      double rho = (rho(Math.max(k - 1, 0)) + rho(Math.min(k, count - 1))) / 2;
      shapes.add(gaussian(rho, hazardShares, probes));
    }

    List<Losses> result = new ArrayList<>();
    for (int date = 0; date < hazardShares.length; date++) {
      double[] values = new double[count + 2];
      String accuracy = null;
      for (int k = 0; k <= count; k++) {
        Losses knot = atKnots.get(k).get(date);
        values[k + 1] = knot.base()[0];
        accuracy = knot.warnings()[0] == null ? accuracy : knot.warnings()[0];
      }
      List<DoubleUnaryOperator> curves = new ArrayList<>();
      for (List<Losses> shape : shapes) {
        double[] base = shape.get(date).base();
        curves.add(strike -> strike == 0 ? 0 : base[probes.indexOf(strike)]);
      }
      ConcaveCurve curve = new ConcaveCurve(knots, values, curves);
      double[] base = Arrays.stream(layers.strikes()).map(curve::value).toArray();
      @Nullable String[] warnings = new String[layers.size()];
      for (int t = 0; t < warnings.length; t++) {
        double from = layers.lower(t) < 0 ? 0 : layers.strikes()[layers.lower(t)];
        double to = layers.strikes()[layers.upper(t)];
        boolean isFalling =
            date > 0
                && layers.slice(t, base)
                    < layers.slice(t, result.get(date - 1).base()) - EARLY_ARBITRAGE;
        String earlier = date == 0 ? null : result.get(date - 1).warnings()[t];
        String now =
            Words.warnings(
                curve.arbitrage(
                    from, to, date + 1 < hazardShares.length ? EARLY_ARBITRAGE : material()),
                isFalling
                    ? "arbitrage: the base correlations imply an expected loss that falls with time"
                    : null,
                pastStop(to),
                accuracy,
                shapes.isEmpty() ? null : shapes.get(0).get(date).warnings()[t]);
        warnings[t] = now == null ? earlier : now;
      }
      result.add(new Losses(base, atKnots.get(0).get(date).engine(), null, warnings));
    }
    return result;
  }

  private double material() {
    return Math.max(1e-6, 2 * engine.noise());
  }

  private double rho(int point) {
    return market.base(points[point]).rho();
  }

  private List<Losses> gaussian(double rho, double[] hazardShares, Layers layers) {
    return engine.expectedLosses(Dependence.gaussian(rho), hazardShares, layers);
  }

  /** Says so where a tranche reaches above the point at which the bootstrap found no root. */
  public @Nullable String pastStop(double detachment) {
    for (int i = 0; i < market.ladder().size(); i++) {
      if (market.base(i).status() == Implied.Status.NO_ROOT
          && detachment > market.ladder().quote(i).attachment()) {
        return "no base correlation reprices the "
            + market.ladder().name(i)
            + " quote, so the curve is extrapolated above "
            + Words.percent(market.ladder().quote(i).attachment());
      }
    }
    return null;
  }

  @Override
  public double noise() {
    return engine.noise();
  }

  @Override
  public boolean showsArbitrage() {
    return true;
  }
}
