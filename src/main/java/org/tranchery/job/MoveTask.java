package org.tranchery.job;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Model;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Position;
import org.tranchery.deal.Tranche;
import org.tranchery.job.result.ResultRow;
import org.tranchery.portfolio.CashDue;
import org.tranchery.portfolio.MarketMove;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.pricing.TrancheValue;
import org.tranchery.share.Parts;
import org.tranchery.share.Shared;
import org.tranchery.share.SharedValues;
import org.tranchery.text.Warnings;

/**
 * Splits the change in each position's value since an earlier date, by full revaluation at each
 * step of a {@link MarketMove}, then under the later pool, correlations and book. The portfolio
 * exists on at least one of the dates.
 */
record MoveTask(
    LocalDate from,
    LocalDate to,
    @Nullable Portfolio earlier,
    @Nullable Portfolio today,
    Model model,
    SharedValues values)
    implements Task {
  /** The earlier marks, those after each of the five moves of the market, and the later marks. */
  private static final int STEPS = 7;

  /** A step of a {@link MarketMove}. */
  private interface Step {
    Portfolio apply(Portfolio moved, Portfolio later, LocalDate date);
  }

  /** One tranche's value at each step, and the warnings of those prices. */
  private static final class Path {
    final double[] mtm = new double[STEPS];
    @Nullable Tranche before;
    @Nullable Tranche after;
    @Nullable String warning;
  }

  private Portfolio either() {
    return today != null ? today : Objects.requireNonNull(earlier);
  }

  @Override
  public double estimatedSeconds() {
    return STEPS * TaskCost.ofPricing(either(), model, false);
  }

  @Override
  public int parts(Stage stage) {
    return stage == Stage.DATES ? TaskCost.datesToSplit(either(), estimatedSeconds()) : 0;
  }

  @Override
  public String describe() {
    return "the move of " + ModelTask.describe(either(), model);
  }

  @Override
  public String cheaperWays() {
    return TaskCost.cheaperWays(either(), model, false);
  }

  @Override
  public List<Shared<?>> shared() {
    return Stream.of(earlier, today)
        .filter(Objects::nonNull)
        .flatMap(portfolio -> SharedFits.of(portfolio, model, values, true).stream())
        .toList();
  }

  @Override
  public void run(Parts parts, Consumer<ResultRow> sink) {
    Marks now;
    try {
      now = today == null ? null : Marks.of(today, model, values, parts);
    } catch (RuntimeException e) {
      return; // The model's own task meets the same fault, and reports it once.
    }
    List<ResultRow> rows;
    try {
      rows = rows(earlier == null ? null : Marks.of(earlier, model, values, parts), now);
    } catch (RuntimeException e) {
      rows =
          List.of(
              ModelTask.failure(
                  either(), model, "the move since " + from + " cannot be explained: ", e));
    }
    rows.forEach(sink);
  }

  private List<ResultRow> rows(@Nullable Marks then, @Nullable Marks now) {
    Map<List<String>, Path> paths = new LinkedHashMap<>();
    if (then != null) {
      DealPricer own = then.valuation().pricer;
      mark(paths, 0, own, then.values(), then.warning());
      if (now != null && !own.hasEnded()) {
        move(paths, then, now);
      }
    }
    if (now != null) {
      mark(paths, STEPS - 1, now.valuation().pricer, now.values(), now.warning());
    }
    return paths.values().stream().map(this::row).toList();
  }

  private void move(Map<List<String>, Path> paths, Marks then, Marks now) {
    Portfolio later = now.valuation().portfolio;
    Portfolio moved = then.valuation().portfolio;
    int step = 1;
    for (Step move :
        List.<Step>of(
            MarketMove::time, MarketMove::rates, MarketMove::spreads, (any, last, date) -> last)) {
      moved = withReference(move, moved, later);
      DealPricer pricer = new DealPricer(moved, model);
      mark(
          paths,
          step++,
          pricer,
          then.price(pricer, () -> then.valuation().correlations(then.fit(), pricer)),
          null);
    }
    DealPricer pricer = now.valuation().pricer;
    mark(
        paths,
        step,
        pricer,
        then.price(pricer, () -> now.valuation().correlations(now.fit())),
        null);
  }

  /** A bespoke pool's reference moves with it, and its strikes are mapped again. */
  private Portfolio withReference(Step step, Portfolio moved, Portfolio later) {
    Portfolio own = step.apply(moved, later, to);
    Portfolio reference = moved.reference();
    Portfolio laterReference = later.reference();
    boolean moves =
        reference != null && laterReference != null && reference.id().equals(laterReference.id());
    return new Portfolio(
        own.deal(),
        own.market(),
        List.of(),
        moves
            ? step.apply(
                Objects.requireNonNull(reference), Objects.requireNonNull(laterReference), to)
            : reference);
  }

  /**
   * A value holds for the later steps until one changes it. A tranche that changes book or currency
   * is closed in one and opened in the other.
   */
  private static void mark(
      Map<List<String>, Path> paths,
      int step,
      DealPricer pricer,
      List<TrancheValue> values,
      @Nullable String doubts) {
    for (TrancheValue value : values) {
      Tranche tranche = value.tranche();
      Position position = tranche.position();
      if (position == null) {
        continue;
      }
      Path path =
          paths.computeIfAbsent(
              List.of(
                  tranche.id(),
                  Objects.toString(position.book(), ""),
                  Objects.toString(position.currency(), "")),
              key -> new Path());
      Arrays.fill(path.mtm, step, Math.max(step + 1, STEPS - 1), pricer.mtm(value));
      path.before = step == 0 ? tranche : path.before;
      path.after = step == STEPS - 1 ? tranche : path.after;
      for (String warning : Arrays.asList(doubts, value.warning())) {
        boolean isKnown =
            warning == null || (path.warning != null && path.warning.contains(warning));
        path.warning = isKnown ? path.warning : Warnings.join(path.warning, warning);
      }
    }
  }

  private ResultRow row(Path path) {
    Tranche tranche = path.after != null ? path.after : Objects.requireNonNull(path.before);
    Position position = Objects.requireNonNull(tranche.position());
    Double none = either().deal().term() instanceof DatedTerm ? 0.0 : null;
    CashDue cash =
        earlier == null || path.before == null
            ? new CashDue(none, none, 0)
            : CashDue.of(path.before, earlier.deal(), either().deal(), from, to);
    double[] mtm = path.mtm;
    return new ResultRow.PnlExplain(
        either().id(),
        model.name(),
        tranche.id(),
        position.book(),
        position.currency(),
        from.toString(),
        mtm[1] - mtm[0],
        mtm[2] - mtm[1],
        mtm[3] - mtm[2],
        mtm[4] - mtm[3],
        mtm[5] - mtm[4],
        mtm[6] - mtm[5],
        mtm[6] - mtm[0],
        cash.coupons(),
        cash.defaultAccrual(),
        cash.lossesPaid(),
        Warnings.join(
            today == null
                ? "the portfolio has no row on "
                    + to
                    + ", so its whole move is a change of position"
                : null,
            path.warning));
  }
}
