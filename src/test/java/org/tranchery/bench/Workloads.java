package org.tranchery.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.Deal;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestObligor;
import org.tranchery.fixture.TestPool;
import org.tranchery.fixture.TestTape;
import org.tranchery.fixture.TestTerm;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.FlatHazard;
import org.tranchery.market.MarketData;
import org.tranchery.market.Quote;
import org.tranchery.portfolio.Portfolio;

/** The portfolios that {@link Benchmarks} works on. */
final class Workloads {
  private static final double[] DETACHMENTS = {0.03, 0.06, 0.09, 0.12, 0.22};
  private static final double[] BASE_CORRELATIONS = {0.228, 0.26, 0.291, 0.321, 0.379};

  private Workloads() {}

  /** W, Okunev's (2005) 125 names; or H, with recovery 0.4 and correlation 0.3 throughout. */
  static Portfolio graded(boolean isH) {
    List<TestObligor> names = new ArrayList<>();
    for (int i = 0; i < 125; i++) {
      double grade = 0.5 - 0.1 * i / 124;
      FlatHazard risk = TestPool.probability(0.015 + 0.05 * i / 124);
      names.add(
          new TestObligor("o" + i, 1e6, risk, isH ? 0.4 : grade, isH ? Math.sqrt(0.3) : grade));
    }
    List<Tranche> tranches =
        DoubleStream.of(0.03, 0.07, 0.1, 0.15).mapToObj(k -> new Tranche("", 0, k, 0)).toList();
    return portfolio(TestPool.listed(names), null, List.of(), tranches);
  }

  static Portfolio gradedWithQuotes() {
    Portfolio w = graded(false);
    return new Portfolio(
        new Deal("w", w.deal().pool(), null, List.of(), ""),
        new MarketData("m", w.market().creditCurves(), DiscountCurve.NONE, skew()));
  }

  /** The pool and quotes of André, Di Nello and Mini (2017). */
  static Portfolio mortgages() {
    return portfolio(
        TestPool.alike(2e9, 1000, TestPool.probability(0.07), 0.65), null, skew(), List.of());
  }

  /**
   * Hull's iTraxx quotes. The distinct names are synthetic: no two share a hazard or a recovery.
   */
  static Portfolio index(boolean isDistinct) {
    double hazard = 0.00381899;
    List<TestObligor> names = new ArrayList<>();
    for (int i = 0; i < 125; i++) {
      FlatHazard risk = FlatHazard.ofRate(hazard * (0.4 + 1.2 * i / 124), 5);
      names.add(new TestObligor("o" + i, 1e7, risk, 0.35 + 0.1 * (i * 37 % 125) / 124));
    }
    TestPool pool =
        isDistinct
            ? TestPool.listed(names)
            : TestPool.alike(1.25e9, 125, FlatHazard.ofRate(hazard, 5), 0.4);
    double[] spreads = {0.05, 0.004159, 0.001195, 0.00056, 0.0002};
    List<Quote> quotes =
        IntStream.range(0, 5)
            .mapToObj(i -> quote(i, Quote.Kind.SPREAD, i == 0 ? 0.1034 : 0, spreads[i]))
            .toList();
    return portfolio(pool, new TestTerm(5, 0.03, 4), quotes, List.of());
  }

  /** Synthetic loans with lognormal sizes, no two alike, and five tranches. */
  static Portfolio tape(int size) {
    SplittableRandom random = new SplittableRandom(size);
    List<TestObligor> loans = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      FlatHazard risk = TestPool.probability(0.002 * Math.pow(100, random.nextDouble()));
      double notional = 2e5 * Math.exp(random.nextGaussian());
      loans.add(
          new TestObligor(
              "o" + i, notional, risk, random.nextDouble(0.2, 0.7), random.nextDouble(0.3, 0.6)));
    }
    List<Tranche> tranches =
        skew().stream().map(q -> new Tranche("", q.attachment(), q.detachment(), 0)).toList();
    return portfolio(TestPool.listed(loans), null, List.of(), tranches);
  }

  /** Synthetic amortising loans in 20 sectors. */
  static TestTape amortisingTape(int size) {
    return TestTape.synthetic(size, 20, 1);
  }

  static Dependence sectors() {
    return new Dependence(CopulaFamily.GAUSSIAN.create(0), 0.15, 0.15);
  }

  private static List<Quote> skew() {
    return IntStream.range(0, 5)
        .mapToObj(i -> quote(i, Quote.Kind.BASE_CORRELATION, BASE_CORRELATIONS[i], 0))
        .toList();
  }

  private static Quote quote(int index, Quote.Kind kind, double value, double spread) {
    return new Quote(
        index == 0 ? 0 : DETACHMENTS[index - 1], DETACHMENTS[index], kind, value, spread, "");
  }

  private static Portfolio portfolio(
      TestPool pool, TestTerm term, List<Quote> quotes, List<Tranche> tranches) {
    return pool.portfolio(term, quotes, tranches);
  }
}
