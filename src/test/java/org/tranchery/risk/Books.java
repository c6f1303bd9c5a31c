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
import org.tranchery.domain.DefaultRisk;
import org.tranchery.domain.Obligor;
import org.tranchery.domain.Pool;
import org.tranchery.domain.Term;
import org.tranchery.domain.Tranche;
import org.tranchery.loss.LossEngine;
import org.tranchery.loss.Method;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.PoolEngines;
import org.tranchery.pricing.Legs;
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
  static List<Obligor> loans(int size, boolean isRound, int factors, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Obligor> loans = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double[] loadings = new double[factors];
      Arrays.setAll(
          loadings, k -> k == 0 ? random.nextDouble(0.3, 0.6) : random.nextDouble(-0.2, 0.2));
      loans.add(
          new Obligor(
              String.format(Locale.ROOT, "o%06d", i),
              isRound ? random.nextInt(1, 6) : random.nextDouble(1, 5),
              DefaultRisk.ofProbability(random.nextDouble(0.01, 0.12)),
              isRound ? 0.25 * random.nextInt(1, 3) : random.nextDouble(0.2, 0.6),
              loadings));
    }
    return loans;
  }

  static Obligor shifted(Obligor loan, double probability, double recovery) {
    DefaultRisk risk =
        DefaultRisk.ofProbability(Math.min(1, loan.risk().probability() + probability));
    return new Obligor(
        loan.id(), loan.notional(), risk, loan.recovery() + recovery, loan.loadings());
  }

  static Obligor resized(Obligor loan, double notional) {
    return new Obligor(loan.id(), notional, loan.risk(), loan.recovery(), loan.loadings());
  }

  static Dependence dependence(CopulaFamily family, double rho) {
    return new Dependence(family.create(5.5), rho);
  }

  static Risk risk(Pool pool, Term term, Dependence dependence, Method method) {
    return Risk.of(
        new Risk.Request(pool, Legs.of(term), TRANCHES, method == Method.LHP, true), dependence);
  }

  static double[] upfronts(Pool pool, Term term, Dependence dependence, Method method) {
    LossEngine engine =
        new PoolEngines(pool, MethodSettings.DEFAULTS, dependence.usesOwnLoadings()).engine(method);
    // A thin extra tranche makes the engine far more accurate than a difference quotient needs.
    List<Tranche> tranches = new ArrayList<>(TRANCHES);
    if (pool.obligorCount() < 100) {
      tranches.add(new Tranche("thin", 0.031, 0.03101, 0));
    }
    return TranchePricer.price(new LossModel.OfCopula(engine, dependence), term, tranches).stream()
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
