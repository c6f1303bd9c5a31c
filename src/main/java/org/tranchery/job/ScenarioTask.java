package org.tranchery.job;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Model;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.PastDefaults;
import org.tranchery.deal.Pool;
import org.tranchery.deal.Position;
import org.tranchery.deal.Tranche;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.BasisFactors;
import org.tranchery.market.MarketData;
import org.tranchery.math.Elementary;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.portfolio.Scenario;
import org.tranchery.pricing.TrancheValue;
import org.tranchery.share.Parts;
import org.tranchery.share.Shared;
import org.tranchery.share.SharedValues;
import org.tranchery.text.InputText;
import org.tranchery.text.VisibleText;
import org.tranchery.text.Warnings;

/** One portfolio under one model and one {@link Scenario}. */
record ScenarioTask(Portfolio portfolio, Model model, Scenario scenario, SharedValues values)
    implements Task {
  @Override
  public double estimatedSeconds() {
    return 2 * TaskCost.ofPricing(portfolio, model, false);
  }

  @Override
  public int parts(Stage stage) {
    return stage == Stage.DATES ? TaskCost.datesToSplit(portfolio, estimatedSeconds()) : 0;
  }

  @Override
  public String describe() {
    return "scenario "
        + InputText.quote(scenario.name())
        + " of "
        + ModelTask.describe(portfolio, model);
  }

  @Override
  public String cheaperWays() {
    return TaskCost.cheaperWays(portfolio, model, false);
  }

  @Override
  public List<Shared<?>> shared() {
    return SharedFits.of(portfolio, model, values, true);
  }

  @Override
  public void run(Parts parts, Consumer<ResultRow> sink) {
    Marks marks;
    try {
      marks = Marks.of(portfolio, model, values, parts);
    } catch (RuntimeException e) {
      return; // The model's own task meets the same fault, and reports it once.
    }
    List<ResultRow> rows;
    try {
      rows = rows(marks);
    } catch (RuntimeException e) {
      rows =
          List.of(
              ModelTask.failure(
                  portfolio, model, "scenario " + InputText.quote(scenario.name()) + ": ", e));
    }
    rows.forEach(sink);
  }

  private List<ResultRow> rows(Marks marks) {
    DealPricer before = marks.valuation().pricer;
    BoundedShift recoveries =
        new BoundedShift("recovery_shift", "recovery", scenario.recoveryShift());
    BoundedShift rhos = new BoundedShift("rho_shift", "correlation", scenario.rhoShift());
    DealPricer after = before.hasEnded() ? before : new DealPricer(stressed(recoveries), model);
    List<TrancheValue> stressed =
        marks.price(
            after,
            () -> {
              Correlations held = marks.valuation().correlations(marks.fit());
              return scenario.rhoShift() == 0 ? held : held.withRhos(rhos);
            });
    boolean isHeld = stressed.stream().anyMatch(value -> value.tranche().position() != null);
    List<TrancheValue> base = isHeld ? marks.values() : stressed;
    List<ResultRow> rows = new ArrayList<>();
    for (int t = 0; t < stressed.size(); t++) {
      Tranche tranche = stressed.get(t).tranche();
      Position position = tranche.position();
      double paid =
          after.past.lost(tranche.attachment(), tranche.detachment())
              - before.past.lost(tranche.attachment(), tranche.detachment());
      double outstanding = before.outstanding(tranche);
      double upfront =
          outstanding == 0
              ? 0
              : paid / outstanding
                  + stressed.get(t).upfront() * (after.outstanding(tranche) / outstanding);
      rows.add(
          new ResultRow.ScenarioPrice(
              portfolio.id(),
              model.name(),
              scenario.name(),
              tranche.id(),
              tranche.attachment(),
              tranche.detachment(),
              position == null ? null : position.book(),
              position == null ? null : position.currency(),
              upfront,
              position == null
                  ? null
                  : 0 + (base.get(t).upfront() - upfront) * before.held(tranche),
              Warnings.join(
                  marks.warning(),
                  recoveries.warning(),
                  rhos.warning(),
                  stressed.get(t).warning(),
                  position == null ? null : base.get(t).warning())));
    }
    return rows;
  }

  private Portfolio stressed(BoundedShift recoveries) {
    Deal deal = portfolio.deal();
    if (deal.pool() instanceof ListedPool listed) {
      LocalDate now = deal.term() instanceof DatedTerm dated ? dated.asOf() : LocalDate.EPOCH;
      Map<String, PastDefaults.Name> gone = new HashMap<>();
      Set<String> named =
          scenario.defaults().stream().map(VisibleText::appearance).collect(Collectors.toSet());
      IntStream.range(0, listed.size())
          .mapToObj(listed::id)
          .filter(id -> named.contains(VisibleText.appearance(id)))
          .forEach(id -> gone.put(id, new PastDefaults.Name(id, now)));
      deal.defaults().names().forEach(name -> gone.put(name.id(), name));
      Pool pool =
          scenario.recoveryShift() == 0
              ? listed
              : new ListedPool(
                  IntStream.range(0, listed.size())
                      .mapToObj(
                          i ->
                              gone.containsKey(listed.id(i))
                                  ? listed.obligor(i)
                                  : listed.obligor(i, recoveries))
                      .toList());
      deal = deal.withPool(pool, PastDefaults.ofNames(List.copyOf(gone.values())));
    } else {
      HomogeneousPool pool = (HomogeneousPool) deal.pool();
      deal =
          deal.withPool(
              new HomogeneousPool(
                  pool.notional(), pool.obligorCount(), recoveries.applyAsDouble(pool.recovery())),
              deal.defaults());
    }
    MarketData market = portfolio.market();
    return new Portfolio(
        deal,
        scenario.hazardScale() == 1
            ? market
            : market.withCreditCurves(
                BasisFactors.flat(scenario.hazardScale()).scale(market.creditCurves())));
  }

  /** Adds a shift to fractions, keeps them in [0, 1], and remembers if it had to. */
  private static final class BoundedShift implements DoubleUnaryOperator {
    /** As when 0.9 and 0.1 add up to just above 1. */
    private static final double ROUNDING = 1e-12;

    private final String key;
    private final String figure;
    private final double shift;
    private boolean wasBounded;

    BoundedShift(String key, String figure, double shift) {
      this.key = key;
      this.figure = figure;
      this.shift = shift;
    }

    @Override
    public double applyAsDouble(double value) {
      double bounded = Elementary.clamp(value + shift, 0, 1);
      wasBounded |= Math.abs(value + shift - bounded) > ROUNDING;
      return bounded;
    }

    @Nullable String warning() {
      return wasBounded
          ? "%s took a %s %s, so it was held there"
              .formatted(key, figure, shift < 0 ? "below 0" : "above 1")
          : null;
    }
  }
}
