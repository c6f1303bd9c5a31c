package org.tranchery.loss;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.ReferenceCopula;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestObligor;
import org.tranchery.fixture.TestPool;
import org.tranchery.loss.method.Method;
import org.tranchery.loss.method.PoolEngines;
import org.tranchery.math.ReferenceIntegral;
import org.tranchery.math.Vectors;

/**
 * A listed pool under its own loadings, with its tranches' expected losses by brute force: every
 * set of defaults of a small pool, or plain convolution of whole-number losses.
 */
record ListedCase(ReferenceCopula copula, List<TestObligor> obligors, List<Tranche> tranches) {
  private static final int MAX_ENUMERATED = 10;

  PoolEngines engines(MethodSettings settings) {
    return TestPool.listed(obligors).engines(null, settings, true);
  }

  BaseLosses losses(Method method) {
    return losses(method, MethodSettings.DEFAULTS);
  }

  BaseLosses losses(Method method, MethodSettings settings) {
    return engines(settings)
        .engine(method)
        .expectedLosses(Dependence.ownLoadings(copula.ours()), 1, BaseTranches.of(tranches));
  }

  /** At so many times the engine's usual accuracy. */
  BaseLosses losses(LossEngine engine, double sharpness) {
    return engine.expectedLosses(
        engines(MethodSettings.DEFAULTS).stateAt(1),
        Dependence.ownLoadings(copula.ours()),
        BaseTranches.of(tranches).sharpened(sharpness));
  }

  double[] slices(BaseLosses losses) {
    BaseTranches layers = BaseTranches.of(tranches);
    return IntStream.range(0, layers.size())
        .mapToDouble(t -> layers.slice(t, losses.base()))
        .toArray();
  }

  double[] reference() {
    return reference(obligors.size() <= MAX_ENUMERATED ? enumeration() : this::convolve);
  }

  /** The infinitely granular limit. */
  double[] largePoolReference() {
    return reference(
        p -> {
          double[] sums = new double[tranches.size()];
          addPayoffs(
              IntStream.range(0, p.length).mapToDouble(i -> p[i] * loss(i)).sum() / notional(),
              1,
              sums);
          return sums;
        });
  }

  private double[] reference(Function<double[], double[]> givenProbabilities) {
    double[] thresholds =
        obligors.stream()
            .mapToDouble(o -> copula.threshold(o.risk().probability(), norm(o)))
            .toArray();
    double largest =
        Arrays.stream(thresholds).map(Math::abs).filter(Double::isFinite).max().orElse(1);
    int factors = obligors.get(0).loadings().length;
    return copula.overScale(
        tranches.size(),
        s ->
            overFactor(
                Arrays.stream(thresholds).map(c -> c * s).toArray(),
                factors - 1,
                givenProbabilities),
        0,
        largest > 30 ? 1 / largest : 100,
        1e-7);
  }

  private double[] overFactor(
      double[] room, int factor, Function<double[], double[]> givenProbabilities) {
    ContinuousDistribution law = copula.law();
    if (factor < 0) {
      double[] p = new double[room.length];
      Arrays.setAll(
          p,
          i ->
              law.cumulativeProbability(
                  room[i] / Math.sqrt(1 - Math.pow(norm(obligors.get(i)), 2))));
      return givenProbabilities.apply(p);
    }
    double reach = law.inverseSurvivalProbability(1e-8);
    ReferenceIntegral integral =
        new ReferenceIntegral(-reach, reach, 1e-7).around(0, reach > 6 ? 2 : 100);
    for (int i = 0; factor == 0 && i < room.length; i++) {
      double rest = Math.sqrt(1 - Math.pow(norm(obligors.get(i)), 2));
      double loading = obligors.get(i).loadings()[0];
      if (rest < 0.1 * Math.abs(loading)) {
        integral.cut((room[i] - 5 * rest) / loading);
        integral.cut((room[i] + 5 * rest) / loading);
      }
    }
    return integral.of(
        tranches.size(),
        y -> {
          double[] left = new double[room.length];
          Arrays.setAll(left, i -> room[i] - obligors.get(i).loadings()[factor] * y);
          double[] values = overFactor(left, factor - 1, givenProbabilities);
          double density = law.density(y);
          Arrays.setAll(values, t -> values[t] * density);
          return values;
        });
  }

  private Function<double[], double[]> enumeration() {
    double[][] payoffs = new double[1 << obligors.size()][tranches.size()];
    for (int set = 0; set < payoffs.length; set++) {
      double loss = 0;
      for (int i = 0; i < obligors.size(); i++) {
        loss += (set >> i & 1) * loss(i);
      }
      addPayoffs(loss / notional(), 1, payoffs[set]);
    }
    return p -> {
      double[] sums = new double[tranches.size()];
      for (int set = 0; set < payoffs.length; set++) {
        double chance = 1;
        for (int i = 0; i < p.length; i++) {
          chance *= (set >> i & 1) == 1 ? p[i] : 1 - p[i];
        }
        for (int t = 0; t < sums.length; t++) {
          sums[t] += chance * payoffs[set][t];
        }
      }
      return sums;
    };
  }

  /** The last cell gathers all losses past the highest detachment. */
  double[] convolve(double[] p) {
    double notional = notional();
    int top =
        (int) (notional * tranches.stream().mapToDouble(Tranche::detachment).max().orElseThrow())
            + 1;
    double[] masses = new double[top + 1];
    masses[0] = 1;
    int reached = 0;
    for (int i = 0; i < p.length; i++) {
      int units = (int) Math.round(loss(i));
      for (int c = Math.min(reached, top - 1); c >= 0; c--) {
        double moved = masses[c] < 1e-30 ? 0 : masses[c] * p[i];
        masses[c] -= moved;
        masses[Math.min(top, c + units)] += moved;
      }
      reached += units;
    }
    double[] sums = new double[tranches.size()];
    for (int c = 0; c <= top; c++) {
      addPayoffs(c / notional, masses[c], sums);
    }
    return sums;
  }

  private void addPayoffs(double poolLoss, double weight, double[] sums) {
    for (int t = 0; t < sums.length; t++) {
      Tranche tranche = tranches.get(t);
      sums[t] +=
          weight * Math.max(0, Math.min(1, (poolLoss - tranche.attachment()) / tranche.width()));
    }
  }

  private double notional() {
    return obligors.stream().mapToDouble(TestObligor::notional).sum();
  }

  private double loss(int i) {
    return obligors.get(i).notional() * (1 - obligors.get(i).recovery());
  }

  private static double norm(TestObligor obligor) {
    return Math.sqrt(Vectors.dot(obligor.loadings(), obligor.loadings()));
  }

  @Override
  public String toString() {
    return obligors.size()
        + " obligors, "
        + obligors.get(0).loadings().length
        + " factors, "
        + copula;
  }
}
