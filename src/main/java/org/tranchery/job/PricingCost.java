package org.tranchery.job;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.check.Limits;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.deal.Deal;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Tranche;
import org.tranchery.loss.fourier.FourierEngine;
import org.tranchery.loss.method.Method;

/**
 * The core seconds of one pool's expected losses, by the engine that it will get. {@link TaskCost}
 * says where the figures come from.
 */
final class PricingCost {
  /** Quadrature multiplies its nodes by this with each factor; past three, a sample takes over. */
  private static final double NODES_PER_FACTOR = 45;

  /** So many obligors show whether a pool's figures repeat. */
  private static final int SAMPLE = 16;

  /** Between about so many dates, a listed pool's losses and deltas are interpolated. */
  private static final int COMPUTED_DATES = 10;

  private final Deal deal;
  private final Model model;
  private final ModelKind kind;
  private final double names;
  private final int factors;
  private final int sectors;

  /** The model's own kind is not read, since its quotes are solved under another. */
  PricingCost(Deal deal, Model model, ModelKind kind) {
    this.deal = deal;
    this.model = model;
    this.kind = kind;
    ListedPool listed = deal.pool() instanceof ListedPool own ? own : null;
    names = listed == null ? 1 : listed.size();
    factors = listed != null && kind.usesOwnLoadings() ? Math.max(1, listed.factors()) : 1;
    sectors = listed != null && hasSectorRho() ? listed.sectorCount() : 0;
  }

  private boolean hasSectorRho() {
    return kind instanceof ModelKind.OfCopula copula && copula.sectorRho() > 0;
  }

  /** False for a method that would refuse this pool or model. */
  boolean allows(Method method) {
    boolean isTooLong = deal.pool().amortises() && names * periods() > Limits.OUTCOMES;
    return method.isExact() || (!isTooLong && (method.hasSectors() || !hasSectorRho()));
  }

  private double periods() {
    return deal.term() instanceof RegularTerm regular && regular.paymentsPerYear() > 0
        ? regular.horizonYears() * regular.paymentsPerYear()
        : 4 * deal.horizon();
  }

  boolean isFourier(Method method) {
    return method.isExact()
        && (sectors > 0
            || FourierEngine.suitsWithoutSectors(
                (int) names, factors, deal.pool().amortises(), model.recovery().isFixed()));
  }

  /** Of the exact method beside an approximate one; with several factors it is held to less. */
  double ofReference(double dates) {
    return seconds(Method.AUTO, dates) / (factors > 1 ? 5 : 1);
  }

  double seconds(Method method, double dates) {
    if (method == Method.MONTE_CARLO) {
      return dates == 0 ? 0 : model.settings().paths() * (2e-7 + 1.5e-8 * names + 3e-8 * dates);
    }
    int levels = model.recovery().levels().size();
    if (isFourier(method)) {
      return dates * kind.relativeCost() * (0.06 + 2e-3 * sectors + 2e-6 * names * levels);
    }
    // Each outcome is a step of the recursion, and takes away the common unit of loss.
    double outcomes = (levels > 1 ? 5 * levels : 1) * (deal.pool().amortises() ? 4 * periods() : 1);
    boolean interpolates = names > 1 && !deal.pool().amortises();
    return (interpolates ? Math.min(dates, COMPUTED_DATES) : dates)
        * outcomes
        * (deal.pool() instanceof ListedPool listed
            ? ofListed(listed, method)
            : ofHomogeneous(method, levels));
  }

  private double ofHomogeneous(Method method, int levels) {
    boolean isTabulated =
        levels == 1
            && method != Method.NORMAL
            && method != Method.HERMITE
            && method != Method.SADDLEPOINT;
    return kind.relativeCost() * (isTabulated ? 1.5e-6 : 1e-4);
  }

  /** At one date, with one outcome for each obligor. */
  private double ofListed(ListedPool pool, Method method) {
    boolean ownLoadings =
        factors > 1 && !repeats(pool, i -> pool.loading(i, 0) + 2 * pool.loading(i, factors - 1));
    // Loans that share their loadings are condensed to a few thresholds.
    double visited = ownLoadings ? names : Math.min(names, 1_000);
    if (FactorQuadrature.samples(factors)) {
      // Under every method, most samples are of a few clusters of loans.
      return 2e-5 * names + kind.relativeCost() * (5e-3 * Math.min(names, 300) + 1e-3 * visited);
    }
    double series = 1e-6 * visited;
    double lattice =
        1.2e-6
            * Math.pow(names, 1.5)
            / (repeats(pool, i -> pool.notional(i) * (1 - pool.recovery(i))) ? 4 : 1);
    double perNode =
        switch (method) {
          case EXACT -> lattice;
          case AUTO -> names < fewestForSeries() ? lattice : series;
          case SADDLEPOINT -> 3e-5 * names;
          default -> series;
        };
    return 5e-7 * names + kind.relativeCost() * Math.pow(NODES_PER_FACTOR, factors - 1) * perNode;
  }

  /** Loans are small enough for a series in proportion to the junior tranche: 3,000 for 0-3%. */
  private double fewestForSeries() {
    double lowest = deal.tranches().stream().mapToDouble(Tranche::detachment).min().orElse(0.03);
    double narrowest = deal.tranches().stream().mapToDouble(Tranche::width).min().orElse(0.03);
    return 90 / Math.sqrt(lowest * narrowest);
  }

  private static boolean repeats(ListedPool pool, IntToDoubleFunction figure) {
    int size = Math.min(SAMPLE, pool.size());
    return 2
            * IntStream.range(0, size)
                .mapToDouble(i -> figure.applyAsDouble((int) ((long) i * pool.size() / size)))
                .distinct()
                .count()
        <= size;
  }
}
