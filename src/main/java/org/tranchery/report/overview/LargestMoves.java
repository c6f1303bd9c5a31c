package org.tranchery.report.overview;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.result.ResultRow;
import org.tranchery.job.result.ResultRow.Calibration;
import org.tranchery.job.result.ResultRow.TranchePrice;
import org.tranchery.job.result.RunRow;
import org.tranchery.report.layout.FirstRows;
import org.tranchery.report.layout.Layout;
import org.tranchery.report.layout.ResultLayouts;
import org.tranchery.report.layout.RowOrder;
import org.tranchery.report.layout.Section;
import org.tranchery.report.layout.TextTable;
import org.tranchery.report.layout.TextTable.Cell;
import org.tranchery.report.layout.TextTable.Kind;
import org.tranchery.report.layout.Units;

/** The largest changes in prices and parameters from one date to a later one. */
final class LargestMoves {
  private static final int PRICE_ROWS = 10;
  private static final int PARAMETER_ROWS = 5;

  // Half the last digit that each table shows.
  private static final double SMALLEST_FRACTION = 5e-6;
  private static final double SMALLEST_NU = 5e-3;

  private record Move<T>(T row, double before, double after) {
    double change() {
      return after - before;
    }
  }

  private record Parameters(@Nullable Double nu, @Nullable Double rho) {}

  private final DateJoin dates;
  private final FirstRows<Move<TranchePrice>> prices =
      new FirstRows<>(PRICE_ROWS, largestFirst(RowOrder.of(TranchePrice.class)));
  private final FirstRows<Move<Calibration>> rho =
      new FirstRows<>(PARAMETER_ROWS, largestFirst(RowOrder.of(Calibration.class)));
  private final FirstRows<Move<Calibration>> nu =
      new FirstRows<>(PARAMETER_ROWS, largestFirst(RowOrder.of(Calibration.class)));
  private final VanishedPrices vanished = new VanishedPrices();
  private long matchedPrices;

  LargestMoves(DateJoin dates) throws IOException {
    this.dates = dates;
    RunRow earlier = dates.earlier().run();
    dates.match(
        Calibration.class,
        earlier.tasks(),
        fit -> DateJoin.key(fit.portfolioId(), fit.model()),
        fit -> new Parameters(fit.nu(), fit.rho()),
        (before, fit) -> {
          move(fit, before.rho(), fit.rho(), SMALLEST_FRACTION).ifPresent(rho::add);
          move(fit, before.nu(), fit.nu(), SMALLEST_NU).ifPresent(nu::add);
        },
        fit -> {});
    dates.match(
        TranchePrice.class,
        earlier.prices(),
        LargestMoves::priceKey,
        TranchePrice::price,
        (before, row) -> {
          matchedPrices++;
          move(row, before, row.price(), SMALLEST_FRACTION)
              .ifPresent(move -> prices.addUnique(move, other -> isSameTranche(other.row, row)));
        },
        vanished::add);
    vanished.findCauses(dates.later());
  }

  /** A tranche that keeps its identifier but not its strikes is another tranche. */
  private static String priceKey(TranchePrice row) {
    String strikes = Math.round(1e9 * row.attachment()) + "-" + Math.round(1e9 * row.detachment());
    return DateJoin.key(row.portfolioId(), row.model(), row.method(), row.trancheId(), strikes);
  }

  String summary() {
    RunRow earlier = dates.earlier().run();
    RunRow later = dates.later().run();
    String summary =
        "Of %s on both dates, %s moved."
            .formatted(
                Units.count(matchedPrices, "price"),
                prices.seen() == 0 ? "none" : Units.count(prices.seen()));
    if (matchedPrices < Math.max(earlier.prices(), later.prices())) {
      summary +=
          " New: %s. No longer there: %s."
              .formatted(
                  Units.count(later.prices() - matchedPrices),
                  Units.count(earlier.prices() - matchedPrices));
    }
    return earlier.job().equals(later.job())
        ? summary
        : summary + " The job differs between the dates, so a move may not be the market's.";
  }

  Section vanished(Map<String, String> anchors) {
    return vanished.section(dates.earlier(), anchors);
  }

  List<TextTable> tables() {
    return List.of(
        LargestMoves.<TranchePrice>layout(Units::price, Units::points)
            .text("Tranche", m -> ResultLayouts.tranche(m.row))
            .figure(
                "Value of move",
                m ->
                    Units.moneyChange(
                        m.change() * ResultLayouts.outstanding(m.row), m.row.notional()))
            .text("Method", move -> move.row.method())
            .leading("Portfolio", "Move", "Tranche")
            .table(prices.items())
            .titled(
                "Tranche prices",
                "Each tranche under the model and method by which it moved most."),
        LargestMoves.<Calibration>layout(Units::correlation, Units::points)
            .table(rho.items())
            .titled("Dependence parameter ρ", ""),
        LargestMoves.<Calibration>layout(Units::nu, change -> Units.signed(change, 2))
            .table(nu.items())
            .titled("Degrees of freedom ν", ""));
  }

  private static <T extends ResultRow> Layout<Move<T>> layout(
      DoubleFunction<String> level, DoubleFunction<String> change) {
    return new Layout<Move<T>>("", "")
        .portfolio(move -> move.row.portfolioId())
        .cell(
            "Move",
            Kind.NUMBER,
            move -> Cell.withBar(change.apply(move.change()), move.change(), ""))
        .text("Model", move -> move.row.model())
        .figure("Before", move -> level.apply(move.before))
        .figure("Now", move -> level.apply(move.after));
  }

  static boolean isSameTranche(TranchePrice a, TranchePrice b) {
    return a.portfolioId().equals(b.portfolioId()) && a.trancheId().equals(b.trancheId());
  }

  private static <T> Optional<Move<T>> move(
      T row, @Nullable Double before, @Nullable Double after, double smallest) {
    return before != null && after != null && Math.abs(after - before) >= smallest
        ? Optional.of(new Move<>(row, before, after))
        : Optional.empty();
  }

  private static <T> Comparator<Move<T>> largestFirst(Comparator<T> ties) {
    return Comparator.comparingDouble((Move<T> move) -> -Math.abs(move.change()))
        .thenComparing(Move::row, ties);
  }
}
