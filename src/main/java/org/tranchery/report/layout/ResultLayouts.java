package org.tranchery.report.layout;

import static java.util.Map.entry;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.result.Column;
import org.tranchery.job.result.ResultRow.BookRisk;
import org.tranchery.job.result.ResultRow.BookValue;
import org.tranchery.job.result.ResultRow.Calibration;
import org.tranchery.job.result.ResultRow.CurvePoint;
import org.tranchery.job.result.ResultRow.ObligorRisk;
import org.tranchery.job.result.ResultRow.PnlExplain;
import org.tranchery.job.result.ResultRow.PoolSummary;
import org.tranchery.job.result.ResultRow.RunOff;
import org.tranchery.job.result.ResultRow.TranchePrice;
import org.tranchery.job.result.ResultTable;
import org.tranchery.report.layout.TextTable.Cell;
import org.tranchery.report.layout.TextTable.Kind;
import org.tranchery.text.Numerals;

/**
 * The headings and units of the result tables, shared by the terminal and the page. A table's
 * layout follows its columns, so a column that is not named here is shown as stored.
 */
public final class ResultLayouts {
  public static final String FIT_ERROR =
      "Fit error is the root mean square gap to the market, in correlation points (pts) or bp of"
          + " pool notional.";

  /** The columns of a price that say how much of the tranche there is, and who holds it. */
  private static final String[] HOLDING = {
    "Outstanding", "Accrued", "Book", "Currency", "Position", "MTM"
  };

  /** A column that is not here is headed by its name. */
  private static final Map<String, String> HEADINGS =
      Map.ofEntries(
          entry("nu", "ν"),
          entry("rho", "ρ"),
          entry("market_compound_high", "Market 2nd root"),
          entry("model_compound_high", "Model 2nd root"),
          entry("market_price", "Market"),
          entry("standard_error", "Std error"),
          entry("running_spread", "Running"),
          entry("var", "VaR"),
          entry("es", "Expected shortfall"),
          entry("loss_probability", "P(any loss)"),
          entry("wipeout_probability", "P(wipe-out)"),
          entry("rho_delta", "ρ delta"),
          entry("pd_delta", "PD delta"),
          entry("obligor_id", "Obligor"),
          entry("code", "Cause"),
          entry("weighted_average_life", "Average life"),
          entry("mtm", "MTM"),
          entry("pnl", "P&L"),
          entry("cs01", "CS01"),
          entry("ir01", "IR01"),
          entry("lgd", "LGD"),
          entry("default_probability", "PD"),
          entry("largest_obligor_id", "Largest obligor"),
          entry("largest_obligor_share", "Its share"),
          entry("largest_sector_share", "Its weight"),
          entry("outstanding_share", "Outstanding"),
          entry("explained_from", "Since"),
          entry("hazard_rate", "Forward hazard"),
          entry("quote_kind", "Quoted as"),
          entry("horizon_years", "Horizon"),
          entry("years", "Time"));

  private ResultLayouts() {}

  public static <T> Layout<T> of(Class<T> rowType) {
    ResultTable table = ResultTable.of(rowType);
    Layout<T> layout = titled(table);
    for (Column column : table.columns()) {
      layout = withColumn(layout, table, column);
    }
    return switch (table) {
      case CALIBRATIONS -> layout.leading("Portfolio", "Model", "ν", "ρ", "Fit error", "Status");
      case TRANCHE_PRICES ->
          layout.leading(
              "Portfolio",
              "Model",
              "Tranche",
              "Method",
              "Price",
              "Market",
              "Expected loss",
              "Error estimate",
              "Std error",
              "Fair spread",
              "Running",
              "Upfront");
      case SKEWS -> layout.leading("Portfolio", "Model", "Market", "Reference", "Maturity");
      case PNL_EXPLAIN ->
          layout.leading("Portfolio", "Model", "Tranche", "Book", "Currency", "Since", "Total");
      default -> layout;
    };
  }

  /**
   * Prices, which are too wide for one table once they have past defaults or positions. Their
   * amounts then have a second.
   *
   * @param without the headings to leave out
   */
  public static List<TextTable> prices(List<TranchePrice> rows, String... without) {
    Layout<TranchePrice> all = of(TranchePrice.class).without(without);
    if (rows.stream()
        .noneMatch(
            row ->
                outstanding(row) != row.notional()
                    || ObjectUtils.anyNotNull(
                        row.accrued(), row.mtm(), row.position(), row.book(), row.currency()))) {
      return List.of(all.without(HOLDING).table(rows));
    }
    boolean severalMethods = rows.stream().map(TranchePrice::method).distinct().count() > 1;
    return List.of(
        all.without(HOLDING).without("Notional", "Value").table(rows),
        all.only(
                "Portfolio",
                "Model",
                "Tranche",
                severalMethods ? "Method" : "",
                "Notional",
                "Outstanding",
                "Value",
                "Accrued",
                "Book",
                "Currency",
                "Position",
                "MTM")
            .table(rows)
            .titled(
                "Notionals and positions",
                "Outstanding is what past defaults have left. A position is positive when protection is sold."));
  }

  /** Results of version 1.0 have no such column, and no past defaults. */
  public static double outstanding(TranchePrice row) {
    return Objects.requireNonNullElse(row.outstanding(), row.notional());
  }

  private static <T> Layout<T> titled(ResultTable table) {
    return switch (table) {
      case CALIBRATIONS -> new Layout<>("Fits", FIT_ERROR);
      case CALIBRATION_GRID ->
          new Layout<>(
              "Search for ν", "RMS error is in the unit of the model's target, as a percentage.");
      case IMPLIED_CORRELATIONS ->
          new Layout<>(
              "Implied correlations", "A mezzanine tranche can have a second compound root.");
      case TRANCHE_PRICES ->
          new Layout<>(
              "Tranche prices",
              "Percentages are of the outstanding notional. Market is the quote as a price,"
                  + " by the model's quote_method.");
      case PORTFOLIO_RISK ->
          new Layout<>("Pool risk", "Losses at the horizon, as a share of the pool.");
      case TRANCHE_RISK ->
          new Layout<>(
              "Tranche risk",
              "A delta is the points of upfront added, and so of price lost, per point added to ρ,"
                  + " to every default probability (PD) or to every recovery. CS01 and IR01 are per bp on every spread and every rate. Index delta is the index notional that hedges one unit.");
      case OBLIGOR_RISK ->
          new Layout<>(
              "Obligor risk",
              "Upfront added per point of the obligor's default probability (PD), per bp on its spreads (CS01), and by its default.");
      case SKEWS ->
          new Layout<>(
              "Skews", "The base correlations that priced each portfolio, at its own maturity.");
      case SCENARIO_PRICES ->
          new Layout<>("Scenarios", "Upfront and P&L include what the scenario's defaults pay.");
      case PNL_EXPLAIN ->
          new Layout<>(
              "Explained move",
              "The parts from time to position add up to the total, the change in MTM. The cash that fell due stands beside it; losses are positive when paid.");
      case POOL_SUMMARY ->
          new Layout<>(
              "Pool",
              "The obligors that have not defaulted. Averages are by balance; PD is to the horizon.");
      case RUN_OFF ->
          new Layout<>(
              "Run-off",
              "Expected shares of what is outstanding today. The rest has been paid down.");
      case STRIPPED_CURVES ->
          new Layout<>(
              "Credit curves",
              "Before any basis factor. The hazard holds from the previous point.");
      case BASIS_FACTORS ->
          new Layout<>(
              "Index basis",
              "Each name's forward hazard is multiplied by the factor, so that the names reprice the index.");
      case BOOK_VALUES -> new Layout<>("Books", "MTM is clean, and in the book's currency.");
      case BOOK_RISK ->
          new Layout<>(
              "Book risk",
              "The change in MTM per bp on the name's spreads (CS01), and if it defaults at once.");
      default -> new Layout<>(heading(table.label()), "");
    };
  }

  private static <T> Layout<T> withColumn(Layout<T> layout, ResultTable table, Column column) {
    String heading = heading(column.name());
    Function<T, @Nullable String> text = row -> text(column, row);
    return switch (column.name()) {
      case "engine", "protection_leg", "annuity" -> layout;
      case "tranche_id" ->
          table == ResultTable.PNL_EXPLAIN
              ? layout.cell("Tranche", Kind.TEXT, row -> flagged(text(column, row), row))
              : layout;
      case "detachment" ->
          table == ResultTable.SKEWS
              ? layout.cell(heading, Kind.NUMBER, row -> flagged(text(column, row), row))
              : layout;
      case "portfolio_id" -> layout.portfolio(text);
      case "model" -> layout.model(text);
      case "attachment" -> layout.cell("Tranche", Kind.TEXT, row -> flagged(tranche(row), row));
      case "level" -> layout.cell(heading, Kind.NUMBER, row -> flagged(text(column, row), row));
      case "status" -> layout.cell(heading, Kind.TEXT, row -> status(text(column, row)));
      case "warning", "message", "source" -> layout.column(heading, Kind.PROSE, text);
      case "mse" ->
          table == ResultTable.CALIBRATIONS
              ? layout.cell("Fit error", Kind.NUMBER, row -> fitError((Calibration) row))
              : layout.figure("RMS error", text);
      default ->
          layout.column(heading, column.type() == Column.Type.TEXT ? Kind.TEXT : Kind.NUMBER, text);
    };
  }

  static String heading(String name) {
    return HEADINGS.getOrDefault(
        name, StringUtils.capitalize(name.replaceFirst("(?<!app)_id$", "").replace('_', ' ')));
  }

  /** A cell in its unit; empty where it is null or would tell the reader nothing. */
  public static String text(Column column, Object row) {
    Object cell = column.valueIn(row);
    if (cell instanceof Double number) {
      return figure(column.name(), number, row);
    } else if (row instanceof PoolSummary pool
        && column.name().equals("sectors")
        && pool.sectors() == 0) {
      return "";
    } else if (cell instanceof Number count) {
      return Units.count(count.longValue());
    } else if (cell instanceof Instant time) {
      return Units.time(time);
    } else if (row instanceof TranchePrice price && column.name().equals("method")) {
      return price.method() + (price.engine().equals(cell) ? "" : " (" + price.engine() + ")");
    } else if (row instanceof Calibration fit && column.name().equals("target")) {
      return fit.mse() == null ? "" : fit.target();
    }
    return Objects.toString(cell, "");
  }

  private static String figure(String column, double value, Object row) {
    if (row instanceof PnlExplain move) {
      return Units.signedAmount(
          value,
          DoubleStream.of(value, move.total(), move.position(), move.spreads(), move.time())
              .map(Math::abs)
              .max()
              .orElseThrow());
    } else if (row instanceof BookValue || row instanceof BookRisk) {
      return column.equals("cs01") && Math.abs(value) >= 0.1
          ? Units.signed(value, 2)
          : Units.signedAmount(value, value);
    }
    // With one period there is no premium leg, and the upfront only repeats the expected loss.
    boolean onePeriod = row instanceof TranchePrice price && price.annuity() == null;
    return switch (column) {
      case "nu" -> Units.nu(value);
      case "mse" -> Units.decimal(100 * Math.sqrt(value), 5) + "%";
      case "level", "max_failed" -> Numerals.percent(value);
      case "price", "market_price" -> Units.price(value);
      case "upfront" -> onePeriod ? "" : Units.price(value);
      case "accrued",
          "default_probability",
          "outstanding_share",
          "survival",
          "discount_rate",
          "hazard_rate" ->
          Units.price(value);
      case "detachment", "reference_detachment" -> Units.price(value);
      case "lgd", "recovery", "largest_obligor_share", "largest_sector_share", "base_correlation" ->
          Units.correlation(value);
      case "weighted_average_life", "years", "horizon_years" -> Units.years(value);
      case "effective_obligors" -> Units.decimal(value, 1);
      case "factor", "index_delta" -> Units.decimal(value, 4);
      case "quote" ->
          ((CurvePoint) row).quoteKind().endsWith("spread")
              ? Units.basisPoints(value)
              : Units.price(value);
      case "repricing_error" ->
          Math.abs(value) < 1e-7 ? "<0.001 bp" : Units.signed(1e4 * value, 3) + " bp";
      case "cs01", "ir01" -> Units.signed(1e4 * value, row instanceof ObligorRisk ? 5 : 3) + " bp";
      case "balance" -> Units.money(value, value);
      case "position" -> Units.signedAmount(value, value);
      case "mtm" ->
          Units.moneyChange(
              value, Math.abs(Objects.requireNonNullElse(((TranchePrice) row).position(), 0.0)));
      case "pnl" -> Units.signedAmount(value, value);
      case "running_spread", "fair_spread" -> onePeriod ? "" : Units.basisPoints(value);
      case "notional", "value", "outstanding" -> Units.money(value, number(row, "notional"));
      case "error_estimate" -> value < 1e-5 ? "<0.001%" : Units.price(value);
      case "expected_loss", "standard_error", "var", "es" -> Units.chance(value);
      case "loss_probability", "wipeout_probability" -> Units.chance(value);
      case "jump_to_default" -> Units.points(value);
      case "rho_delta", "pd_delta", "recovery_delta" ->
          Units.signed(value, row instanceof ObligorRisk ? 5 : 4);
      default ->
          column.matches("rho|.*_(base|compound).*")
              ? Units.correlation(value)
              : Numerals.number(value, 6);
    };
  }

  /** A row's cell in the column of this name; null if its table has no such column. */
  public static @Nullable Object cell(Object row, String name) {
    for (Column column : ResultTable.of(row.getClass()).columns()) {
      if (column.name().equals(name)) {
        return column.valueIn(row);
      }
    }
    return null;
  }

  private static double number(Object row, String column) {
    return (Double) Objects.requireNonNull(cell(row, column));
  }

  /** The strikes of a row's tranche, after its identifier unless that only repeats them. */
  public static String tranche(Object row) {
    String strikes = Numerals.span(number(row, "attachment"), number(row, "detachment"));
    String id =
        Objects.toString(cell(row, "tranche_id"), row instanceof RunOff ? "whole pool" : strikes);
    return strikes.equals(id) || strikes.equals(id + "%") ? strikes : id + " (" + strikes + ")";
  }

  private static Cell fitError(Calibration fit) {
    if (fit.mse() == null) {
      return Cell.of("");
    }
    FitErrorUnit unit = FitErrorUnit.of(fit.target());
    return Cell.withBar(
        unit.text(fit.mse()), FitErrorUnit.isZero(fit) ? 0 : unit.value(fit.mse()), unit.unit());
  }

  /**
   * A status may list several findings. A second compound root is ordinary; a missing one is not.
   */
  private static Cell status(String status) {
    List<String> findings = List.of(status.split(", ?", -1));
    return Cell.of(
        String.join(", ", findings),
        !findings.stream().allMatch(finding -> finding.matches("ok|fixed|complete|.*_two_roots")));
  }

  private static Cell flagged(String text, Object row) {
    return Cell.of(text, cell(row, "warning") != null);
  }
}
