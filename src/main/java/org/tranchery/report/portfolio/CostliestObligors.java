package org.tranchery.report.portfolio;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.tranchery.job.result.ResultRow.ObligorRisk;
import org.tranchery.job.result.ResultRow.TranchePrice;
import org.tranchery.report.layout.FirstRows;
import org.tranchery.report.layout.ResultLayouts;
import org.tranchery.report.layout.RowOrder;

/**
 * The obligors of one portfolio whose default would cost its tranches most, under each model. So
 * that memory does not grow with the pool, a first pass shortlists the costliest for each tranche,
 * and a second adds up the shortlist's costs over all tranches.
 */
final class CostliestObligors {
  private static final int SHORTLIST = 50;
  private static final int SHOWN = 5;

  /** Costs are whole numbers of this share of the pool, so that sums do not depend on row order. */
  private static final double COST_UNIT = 1e-13;

  private final Comparator<ObligorRisk> costliestFirst =
      Comparator.comparingLong((ObligorRisk row) -> -cost(row))
          .thenComparing(RowOrder.of(ObligorRisk.class));

  /** An obligor's cost over all tranches, and its row for the tranche that loses most. */
  record Total(long cost, ObligorRisk hardestHit) {
    double shareOfPool() {
      return (double) cost * COST_UNIT;
    }
  }

  private final Map<List<String>, FirstRows<ObligorRisk>> byTranche = new HashMap<>();
  private final Set<List<String>> shortlist = new HashSet<>();
  private final Map<List<String>, Total> totals = new HashMap<>();

  /** By tranche, the share of it that past defaults have left. */
  private final Map<String, Double> outstandingShares = new HashMap<>();

  /** To be called before either pass. */
  void noteOutstanding(TranchePrice price) {
    outstandingShares.put(price.trancheId(), ResultLayouts.outstanding(price) / price.notional());
  }

  private Total plus(Total one, Total other) {
    boolean harder = costliestFirst.compare(one.hardestHit, other.hardestHit) < 0;
    return new Total(one.cost + other.cost, harder ? one.hardestHit : other.hardestHit);
  }

  void firstPass(ObligorRisk row) {
    byTranche
        .computeIfAbsent(
            List.of(row.model(), row.trancheId()),
            key -> new FirstRows<>(SHORTLIST, costliestFirst))
        .add(row);
  }

  void secondPass(ObligorRisk row) {
    if (shortlist.isEmpty()) {
      byTranche.values().forEach(top -> top.items().forEach(kept -> shortlist.add(key(kept))));
    }
    if (shortlist.contains(key(row))) {
      totals.merge(key(row), new Total(cost(row), row), this::plus);
    }
  }

  /** By model, and then the costliest first. */
  List<Total> ranked() {
    Comparator<Total> order =
        Comparator.comparingLong((Total total) -> -total.cost)
            .thenComparing(Total::hardestHit, RowOrder.of(ObligorRisk.class));
    Map<String, FirstRows<Total>> byModel = new TreeMap<>(RowOrder.NAMES);
    for (Total total : totals.values()) {
      byModel
          .computeIfAbsent(total.hardestHit.model(), model -> new FirstRows<>(SHOWN, order))
          .add(total);
    }
    return byModel.values().stream().flatMap(top -> top.items().stream()).toList();
  }

  private static List<String> key(ObligorRisk row) {
    return List.of(row.model(), row.obligorId());
  }

  /** A jump is per unit outstanding, and a tranche's notional is the pool's times its width. */
  private long cost(ObligorRisk row) {
    return Math.round(
        row.jumpToDefault()
            * (row.detachment() - row.attachment())
            * outstandingShares.getOrDefault(row.trancheId(), 1.0)
            / COST_UNIT);
  }
}
