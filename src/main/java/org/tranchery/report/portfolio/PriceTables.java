package org.tranchery.report.portfolio;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toMap;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.result.ResultRow.Calibration;
import org.tranchery.job.result.ResultRow.ObligorRisk;
import org.tranchery.job.result.ResultRow.ScenarioPrice;
import org.tranchery.job.result.ResultRow.TranchePrice;
import org.tranchery.report.layout.Layout;
import org.tranchery.report.layout.ResultLayouts;
import org.tranchery.report.layout.TextTable;
import org.tranchery.report.layout.TextTable.Cell;
import org.tranchery.report.layout.TextTable.Kind;
import org.tranchery.report.layout.Units;
import org.tranchery.report.portfolio.CostliestObligors.Total;

/** A portfolio's tables that need its prices arranged by model and tranche. */
final class PriceTables {
  private static final String EXACT = "exact";
  private static final int SCENARIOS = 8;

  /** One tranche under one model, priced by each method. */
  private record Prices(List<TranchePrice> rows) {
    TranchePrice any() {
      return rows.get(0);
    }

    Optional<TranchePrice> by(@Nullable String method) {
      return rows.stream().filter(row -> row.method().equals(method)).findAny();
    }
  }

  private final PortfolioRows rows;
  private final Map<List<String>, Prices> tranches = new LinkedHashMap<>();

  PriceTables(PortfolioRows rows) {
    this.rows = rows;
    rows.of(TranchePrice.class).items().stream()
        .collect(groupingBy(p -> List.of(p.model(), p.trancheId()), LinkedHashMap::new, toList()))
        .forEach((key, prices) -> tranches.put(key, new Prices(prices)));
  }

  List<TextTable> prices() {
    return ResultLayouts.prices(byFittedMethod(), "Portfolio", "Warning");
  }

  /** Each tranche's upfront today, with a column for each scenario. */
  TextTable scenarios() {
    List<ScenarioPrice> all = rows.of(ScenarioPrice.class).items();
    Map<List<String>, ScenarioPrice> byKey =
        all.stream()
            .collect(
                toMap(row -> List.of(row.model(), row.trancheId(), row.scenario()), row -> row));
    List<String> names = all.stream().map(ScenarioPrice::scenario).distinct().toList();
    Layout<TranchePrice> layout =
        new Layout<TranchePrice>(
                "Upfront by scenario",
                "It includes what the scenario's defaults pay."
                    + (all.stream().anyMatch(row -> row.pnl() != null)
                        ? " Below it is the position's profit or loss."
                        : "")
                    + (names.size() > SCENARIOS
                        ? " The first " + SCENARIOS + " scenarios by name."
                        : ""))
            .model(TranchePrice::model)
            .text("Tranche", ResultLayouts::tranche)
            .figure("Today", price -> Units.price(price.upfront()));
    for (String name : names.stream().limit(SCENARIOS).toList()) {
      layout =
          layout.cell(
              name,
              Kind.NUMBER,
              price -> {
                ScenarioPrice row = byKey.get(List.of(price.model(), price.trancheId(), name));
                return row == null
                    ? Cell.of("")
                    : new Cell(
                        Units.price(row.upfront()),
                        row.pnl() == null
                            ? ""
                            : Units.moneyChange(
                                row.pnl(),
                                Math.abs(Objects.requireNonNullElse(price.position(), 0.0))),
                        row.warning() != null,
                        null);
              });
    }
    return layout.table(all.isEmpty() ? List.of() : byFittedMethod());
  }

  /** Each tranche by the method that its model was fitted with, where that priced it. */
  List<TranchePrice> byFittedMethod() {
    Map<String, String> fittedWith =
        rows.of(Calibration.class).items().stream()
            .collect(toMap(Calibration::model, Calibration::method));
    return tranches.values().stream()
        .map(p -> p.by(fittedWith.get(p.any().model())).or(() -> p.by(EXACT)).orElse(p.any()))
        .toList();
  }

  /** The tranches that several methods priced, with a column for each method. */
  TextTable byMethod() {
    List<Prices> compared = tranches.values().stream().filter(p -> p.rows.size() > 1).toList();
    List<String> methods =
        compared.stream()
            .flatMap(prices -> prices.rows.stream().map(TranchePrice::method))
            .distinct()
            .sorted(Comparator.comparing(method -> method.equals(EXACT) ? "" : method))
            .toList();
    String caption =
        methods.contains(EXACT)
            ? "With each price is its gap to exact, in bp of the tranche's notional."
            : "Add exact to the job's price_with to see each method's gap to it.";
    Layout<Prices> layout =
        new Layout<Prices>("Prices by method", caption)
            .model(prices -> prices.any().model())
            .text("Tranche", p -> ResultLayouts.tranche(p.any()));
    for (String method : methods) {
      layout =
          layout.cell(
              method,
              Kind.NUMBER,
              prices -> prices.by(method).map(row -> withGap(row, prices)).orElse(Cell.of("")));
    }
    return layout.table(compared);
  }

  TextTable obligors() {
    return new Layout<Total>(
            "Obligors that matter most",
            "What a default would cost all the tranches together. The jump and the delta, per point"
                + " of default probability (PD), are in upfront of the tranche that loses most.")
        .cell("Value lost", Kind.NUMBER, this::valueLost)
        .including(
            ResultLayouts.of(ObligorRisk.class).without("Portfolio", "Warning"), Total::hardestHit)
        .leading("Model", "Obligor")
        .table(rows.obligors.ranked());
  }

  private Cell valueLost(Total total) {
    if (tranches.isEmpty()) {
      return Cell.of("");
    }
    TranchePrice any = tranches.values().iterator().next().any();
    double pool = any.notional() / (any.detachment() - any.attachment());
    double lost = total.shareOfPool() * pool;
    return Cell.withBar(Units.money(lost, any.notional()), lost, "");
  }

  private static Cell withGap(TranchePrice row, Prices prices) {
    String gap =
        prices
            .by(EXACT)
            .filter(exact -> !row.method().equals(EXACT))
            .map(exact -> Units.signed(1e4 * (row.price() - exact.price()), 2) + " bp")
            .orElse("");
    return new Cell(Units.price(row.price()), gap, row.warning() != null, null);
  }
}
