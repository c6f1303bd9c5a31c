package org.tranchery.bench;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.tranchery.calibration.Fit;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.calibration.Target;
import org.tranchery.calibration.skew.BaseCorrelationCurve;
import org.tranchery.calibration.skew.Interpolation;
import org.tranchery.calibration.skew.Mapping;
import org.tranchery.calibration.skew.MarketSkew;
import org.tranchery.calibration.skew.QuotedTranches;
import org.tranchery.calibration.skew.Skew;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.Deal;
import org.tranchery.fixture.TestTape;
import org.tranchery.job.Valuation;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.loss.method.Method;
import org.tranchery.loss.method.PoolEngines;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.market.DiscountCurve;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.pricing.LegTerms;
import org.tranchery.pricing.LossModel;
import org.tranchery.pricing.TranchePricer;
import org.tranchery.pricing.TrancheValue;
import org.tranchery.risk.Risk;

/**
 * The work that {@code bench/run} times. Each call starts from a portfolio's parameters and keeps
 * nothing for the next. Inputs are fields that are not final, so that the compiler cannot fold
 * them.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class Benchmarks {
  Portfolio w = Workloads.graded(false);
  Portfolio h = Workloads.graded(true);
  Portfolio mortgages = Workloads.mortgages();
  Portfolio index = Workloads.index(false);
  Portfolio distinctIndex = Workloads.index(true);
  Portfolio gradedWithQuotes = Workloads.gradedWithQuotes();
  IndexQuotes datedIndex = new IndexQuotes();
  Portfolio capitalStructure = datedIndex.portfolio();
  private final Map<Integer, Portfolio> tapes = new HashMap<>();

  @Benchmark
  public double[] exactH() {
    return expectedLosses(h, Method.EXACT);
  }

  @Benchmark
  public double[] exactW() {
    return expectedLosses(w, Method.EXACT);
  }

  @Benchmark
  public double[] autoW() {
    return expectedLosses(w, Method.AUTO);
  }

  @Benchmark
  public double[] hermiteW() {
    return expectedLosses(w, Method.HERMITE);
  }

  @Benchmark
  public double[] saddlepointW() {
    return expectedLosses(w, Method.SADDLEPOINT);
  }

  /** Every name's delta and jump to default on every tranche; returns the jumps. */
  @Benchmark
  public double[] obligorRiskW() {
    Risk.Request request =
        new Risk.Request(
            w.deal(), w.market(), RecoveryModel.FIXED, w.deal().tranches(), false, true);
    Dependence loadings = Dependence.ownLoadings(CopulaFamily.GAUSSIAN.create(0));
    return Risk.of(request, loadings)
        .ofObligors()
        .mapToDouble(Risk.OfObligor::jumpToDefault)
        .toArray();
  }

  /** The yardstick of {@link #hedgeFigures}; returns the upfronts. */
  @Benchmark
  public double[] onePricing() {
    Deal deal = capitalStructure.deal();
    return TranchePricer.price(
            curve(engine(capitalStructure)),
            null,
            LegTerms.of(deal, capitalStructure.market()),
            deal.tranches())
        .stream()
        .mapToDouble(TrancheValue::upfront)
        .toArray();
  }

  /** Every name's cs01 and jump to default on every tranche; returns the cs01s. */
  @Benchmark
  public double[] hedgeFigures() {
    Deal deal = capitalStructure.deal();
    Risk.Request request =
        new Risk.Request(
            deal, capitalStructure.market(), RecoveryModel.FIXED, deal.tranches(), false, true);
    PoolLoss engine = engine(capitalStructure);
    return Risk.of(request, curve(engine), engine, false)
        .ofObligors()
        .mapToDouble(Risk.OfObligor::cs01)
        .toArray();
  }

  private static PoolLoss engine(Portfolio portfolio) {
    return new PoolEngines(
            portfolio.deal(),
            portfolio.market(),
            RecoveryModel.FIXED,
            MethodSettings.DEFAULTS,
            false)
        .engine(Method.AUTO);
  }

  private BaseCorrelationCurve curve(PoolLoss engine) {
    List<Skew.Point> points =
        capitalStructure.market().quotes().stream()
            .map(q -> new Skew.Point(q.detachment(), q.detachment(), q.value(), null))
            .toList();
    return new BaseCorrelationCurve(
        new Skew(points, List.of(), List.of()),
        Interpolation.LOSS,
        engine,
        capitalStructure.deal().past());
  }

  @Benchmark
  public double[] doubleTLhpFit() {
    return fit(mortgages, CopulaFamily.DOUBLE_T, Method.LHP);
  }

  @Benchmark
  public double[] doubleTExactFit() {
    return fit(mortgages, CopulaFamily.DOUBLE_T, Method.EXACT);
  }

  @Benchmark
  public double[] doubleTKlFit() {
    return fit(mortgages, CopulaFamily.DOUBLE_T, Method.KL);
  }

  @Benchmark
  public double[] studentTLhpFit() {
    return fit(mortgages, CopulaFamily.STUDENT_T, Method.LHP);
  }

  @Benchmark
  public double[] doubleTDistinctFit() {
    return fit(gradedWithQuotes, CopulaFamily.DOUBLE_T, Method.AUTO);
  }

  @Benchmark
  public double[] bootstrapHomogeneous() {
    return bootstrap(index);
  }

  @Benchmark
  public double[] bootstrapDistinct() {
    return bootstrap(distinctIndex);
  }

  @Benchmark
  public double[] indexDay() {
    return indexDay(RecoveryModel.FIXED);
  }

  @Benchmark
  public double[] indexDayKrekel() {
    return indexDay(RecoveryModel.KREKEL);
  }

  /**
   * Strips 125 curves, adjusts them to the index, and prices the capital structure on its base
   * correlations.
   */
  private double[] indexDay(RecoveryModel recovery) {
    Model model =
        Model.withDefaults(new ModelKind.Curve(Mapping.LOSS_PROPORTION, Interpolation.LOSS))
            .withRecovery(recovery);
    Valuation valuation = Valuation.of(datedIndex.portfolio(), model);
    return valuation
        .price(new Fit(null, null, null, Fit.Status.OK, null, null), Method.AUTO)
        .stream()
        .mapToDouble(TrancheValue::upfront)
        .toArray();
  }

  /** The tape is generated in the first warm-up call. */
  @Benchmark
  public double[] tape100k() {
    return expectedLosses(tapes.computeIfAbsent(100_000, Workloads::tape), Method.AUTO);
  }

  @Benchmark
  public double[] tape1m() {
    return expectedLosses(tapes.computeIfAbsent(1_000_000, Workloads::tape), Method.AUTO);
  }

  @Benchmark
  public double[] amortising10k() {
    return amortising(10_000);
  }

  @Benchmark
  public double[] amortising500k() {
    return amortising(500_000);
  }

  /** Five tranches, quarterly over five years; {@link TapeAccuracy} checks their figures. */
  private double[] amortising(int size) {
    Portfolio tape =
        tapes.computeIfAbsent(
            size,
            key ->
                Workloads.amortisingTape(size).portfolio(TestTape.FIVE_YEARS, TestTape.TRANCHES));
    return TestTape.price(tape, Workloads.sectors(), Method.AUTO, RecoveryModel.FIXED).stream()
        .mapToDouble(TrancheValue::upfront)
        .toArray();
  }

  private static double[] expectedLosses(Portfolio portfolio, Method method) {
    PoolLoss engine =
        new PoolEngines(
                portfolio.deal(),
                portfolio.market(),
                RecoveryModel.FIXED,
                MethodSettings.DEFAULTS,
                true)
            .engine(method);
    Dependence loadings = Dependence.ownLoadings(CopulaFamily.GAUSSIAN.create(0));
    return TranchePricer.price(
            new LossModel.OfCopula(engine, loadings),
            null,
            new LegTerms(null, DiscountCurve.NONE),
            portfolio.deal().tranches())
        .stream()
        .mapToDouble(TrancheValue::expectedLoss)
        .toArray();
  }

  private static double[] fit(Portfolio portfolio, CopulaFamily copula, Method method) {
    Model model =
        Model.of(ModelKind.OfCopula.withDefaults(copula), method, Target.BASE_CORRELATION);
    Fit fit = Valuation.of(portfolio, model).fit();
    return new double[] {fit.shape(), fit.rho()};
  }

  private static double[] bootstrap(Portfolio portfolio) {
    PoolEngines engines =
        new PoolEngines(
            portfolio.deal(),
            portfolio.market(),
            RecoveryModel.FIXED,
            MethodSettings.DEFAULTS,
            false);
    PoolLoss engine = engines.engine(Method.EXACT);
    MarketSkew market =
        MarketSkew.of(
            new QuotedTranches(portfolio.deal(), portfolio.market()),
            engine,
            LegTerms.of(portfolio.deal(), portfolio.market()));
    return IntStream.range(0, portfolio.market().quotes().size())
        .mapToDouble(i -> market.base(i).rho())
        .toArray();
  }
}
