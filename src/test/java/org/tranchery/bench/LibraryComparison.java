package org.tranchery.bench;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.IterativeLegendreGaussIntegrator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.tranchery.copula.Dependence;
import org.tranchery.fixture.TestPool;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.method.Method;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.math.Elementary;
import org.tranchery.math.MonotoneRoot;
import org.tranchery.math.Vectors;
import org.tranchery.math.distribution.Normal;
import org.tranchery.math.distribution.StudentT;
import org.tranchery.math.quadrature.BatchFunction;
import org.tranchery.math.quadrature.Integrand;
import org.tranchery.math.quadrature.Outputs;
import org.tranchery.math.quadrature.Trapezoid;
import org.tranchery.math.simd.Kernels;

/** What each routine of the math package gains over its library counterpart, on 100 arguments. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 12, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 50, time = 100, timeUnit = TimeUnit.MILLISECONDS)
public class LibraryComparison {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  private static final BaseTranches EQUITY = BaseTranches.base(0.03, 0.03);

  @Param({
    "normalCdf",
    "normalCdfOfArray",
    "expOfArray",
    "logOfArray",
    "studentCdf",
    "normalQuantile",
    "studentQuantile",
    "log1p",
    "root",
    "smoothIntegral"
  })
  public String routine;

  @Param({"true", "false"})
  public boolean ours;

  private final double[] arguments = new SplittableRandom(1).doubles(100, -4, 4).toArray();
  private final PoolLoss largePool =
      TestPool.alike(1, 1, TestPool.probability(0.07), 0.65)
          .engines(null, MethodSettings.DEFAULTS, false)
          .engine(Method.LHP);
  private DoubleUnaryOperator function;
  private Consumer<double[]> kernel;
  private final double[] values = new double[arguments.length];

  @Setup
  public void choose() {
    StudentT student = new StudentT(9.66);
    TDistribution library = TDistribution.of(9.66);
    kernel =
        !ours
            ? null
            : switch (routine) {
              case "expOfArray" -> Kernels.ACTIVE::exp;
              case "logOfArray" -> Kernels.ACTIVE::log;
              case "normalCdfOfArray" -> Kernels.ACTIVE::normalCdf;
              default -> null;
            };
    if (routine.equals("logOfArray")) {
      Kernels.ACTIVE.exp(arguments);
    }
    function =
        switch (routine) {
          case "expOfArray" -> Math::exp;
          case "logOfArray" -> Math::log;
          case "normalCdfOfArray" -> NORMAL::cumulativeProbability;
          case "normalCdf" -> ours ? Normal.LAW::cdf : NORMAL::cumulativeProbability;
          case "studentCdf" -> ours ? student::cdf : library::cumulativeProbability;
          case "normalQuantile" ->
              ours
                  ? x -> Normal.LAW.quantile(0.1 + x / 40)
                  : x -> NORMAL.inverseCumulativeProbability(0.1 + x / 40);
          case "studentQuantile" ->
              ours
                  ? x -> student.quantile(0.5 + x / 8)
                  : x -> library.inverseCumulativeProbability(0.5 + x / 8);
          case "log1p" -> ours ? x -> Elementary.log1p(x * x) : x -> Math.log1p(x * x);
          case "root" -> this::root;
          default -> this::smoothIntegral;
        };
  }

  /**
   * The correlation of an equity tranche's loss, from a guess within 0.03 as along a grid of nu.
   */
  private double root(double argument) {
    double rho = 0.3 + argument / 20;
    DoubleUnaryOperator loss =
        x -> largePool.expectedLosses(Dependence.gaussian(x), 1, EQUITY).base()[0] / 0.03;
    double quoted = loss.applyAsDouble(rho);
    DoubleUnaryOperator miss = x -> loss.applyAsDouble(x) - quoted;
    return ours
        ? new MonotoneRoot(0.001, 0.999, 2e-7, 0.25).solve(miss, rho + 0.03, -0.5)
        : new BrentSolver(2e-7).solve(100, miss::applyAsDouble, 0.001, 0.999, rho + 0.03);
  }

  private double smoothIntegral(double centre) {
    DoubleUnaryOperator payoff = x -> NORMAL.cumulativeProbability(2 * (x - centre));
    if (!ours) {
      return new IterativeLegendreGaussIntegrator(12, 0, 1e-8, 1, 50)
          .integrate(100_000, x -> NORMAL.density(x) * payoff.applyAsDouble(x), -6, 6);
    }
    Integrand integrand =
        new Integrand(
            BatchFunction.of((x, out) -> out[0] = payoff.applyAsDouble(x)),
            NORMAL::density,
            new Outputs(1, 1, Vectors::maxAbs, 1e-8));
    return Trapezoid.average(integrand, -6, 6, 0.45, 200, 1_000).values()[0];
  }

  @Benchmark
  public double sum() {
    if (kernel != null) {
      System.arraycopy(arguments, 0, values, 0, values.length);
      kernel.accept(values);
      return values[0];
    }
    double sum = 0;
    for (double argument : arguments) {
      sum += function.applyAsDouble(argument);
    }
    return sum;
  }
}
