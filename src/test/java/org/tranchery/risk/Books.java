package org.tranchery.risk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestObligor;
import org.tranchery.fixture.TestPool;
import org.tranchery.fixture.TestTerm;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.loss.method.Method;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.market.FlatHazard;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.pricing.LossModel;
import org.tranchery.pricing.TranchePricer;
import org.tranchery.pricing.TrancheValue;

/** Synthetic pools for the risk tests, and their prices by the ordinary pricer. */
final class Books {
  static final List<Tranche> TRANCHES =
      List.of(
          new Tranche("a", 0, 0.031, 0.05),
          new Tranche("b", 0.031, 0.0937, 0.01),
          new Tranche("c", 0.0937, 1, 0));

  private Books() {}

  /** With {@code isRound}, the losses share a unit. */
  static List<TestObligor> loans(int size, boolean isRound, int factors, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<TestObligor> loans = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double[] loadings = new double[factors];
      Arrays.setAll(
          loadings, k -> k == 0 ? random.nextDouble(0.3, 0.6) : random.nextDouble(-0.2, 0.2));
      loans.add(
          new TestObligor(
              String.format(Locale.ROOT, "o%06d", i),
              isRound ? random.nextInt(1, 6) : random.nextDouble(1, 5),
              TestPool.probability(random.nextDouble(0.01, 0.12)),
              isRound ? 0.25 * random.nextInt(1, 3) : random.nextDouble(0.2, 0.6),
              loadings));
    }
    return loans;
  }

  static TestObligor shifted(TestObligor loan, double probability, double recovery) {
    FlatHazard risk = TestPool.probability(Math.min(1, loan.risk().probability() + probability));
    return new TestObligor(
        loan.id(), loan.notional(), risk, loan.recovery() + recovery, loan.loadings());
  }

  static TestObligor resized(TestObligor loan, double notional) {
    return new TestObligor(loan.id(), notional, loan.risk(), loan.recovery(), loan.loadings());
  }

  static Dependence dependence(CopulaFamily family, double rho) {
    return new Dependence(family.create(5.5), rho);
  }

  static Risk risk(TestPool pool, TestTerm term, Dependence dependence, Method method) {
    Portfolio portfolio = pool.portfolio(term, List.of(), TRANCHES);
    return Risk.of(
        new Risk.Request(
            portfolio.deal(),
            portfolio.market(),
            RecoveryModel.FIXED,
            TRANCHES,
            method == Method.LHP,
            true),
        dependence);
  }

  static double[] upfronts(TestPool pool, TestTerm term, Dependence dependence, Method method) {
    PoolLoss engine =
        pool.engines(term, MethodSettings.DEFAULTS, dependence.usesOwnLoadings()).engine(method);
    // A thin extra tranche makes the engine far more accurate than a difference quotient needs.
    List<Tranche> tranches = new ArrayList<>(TRANCHES);
    if (pool.pool().obligorCount() < 100) {
      tranches.add(new Tranche("thin", 0.031, 0.03101, 0));
    }
    return TranchePricer.price(
            new LossModel.OfCopula(engine, dependence), null, TestTerm.legTerms(term), tranches)
        .stream()
        .limit(TRANCHES.size())
        .mapToDouble(TrancheValue::upfront)
        .toArray();
  }

  /** The central difference of a vector function at zero. */
  static double[] slope(DoubleFunction<double[]> function, double bump) {
    double[] up = function.apply(bump);
    double[] down = function.apply(-bump);
    return IntStream.range(0, up.length).mapToDouble(i -> (up[i] - down[i]) / (2 * bump)).toArray();
  }
}
