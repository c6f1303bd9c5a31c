package org.tranchery.risk;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.tranchery.loss.Layers;
import org.tranchery.pricing.LossModel;

/** The law behind a curve of base losses: P(L &gt; x) is its slope at x. */
record CurveLaw(LossModel curve, Layers quoted, double maxLoss, double mean) implements LossLaw {
  static final double STEP = 1e-6;
  private static final int PROBES = 15;

  @Override
  public Tail[] at(double... losses) {
    double[] strikes =
        Arrays.stream(losses).flatMap(x -> DoubleStream.of(x - STEP, x, x + STEP)).toArray();
    Layers layers = quoted.withStrikes(strikes);
    double[] base = curve.expectedLosses(new double[] {1}, layers).get(0).base();
    DoubleUnaryOperator at = x -> x <= 0 ? x : base[layers.indexOf(x)];
    Tail[] tails = new Tail[losses.length];
    for (int i = 0; i < tails.length; i++) {
      double x = losses[i];
      double here = at.applyAsDouble(x);
      double above = (at.applyAsDouble(x + STEP) - here) / STEP;
      double atLeast = (here - at.applyAsDouble(x - STEP)) / STEP;
      tails[i] = new Tail(above, atLeast, mean - here, 0);
    }
    return tails;
  }

  @Override
  public double quantile(double tail) {
    return Math.min(maxLoss, LossLaw.search(this, tail, maxLoss, PROBES, STEP / 2));
  }
}
