package org.tranchery.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.tranchery.report.chart.Chart;
import org.tranchery.report.chart.Series.Style;

/**
 * One portfolio's part of the page, as {@code portfolio.mustache} draws it.
 *
 * @param lead the tables above the charts
 * @param chartFigures the table that gives the correlation charts in numbers
 */
record PortfolioPart(
    String name,
    String anchor,
    List<String> notes,
    List<PageTable> lead,
    List<Chart> charts,
    List<PageTable> chartFigures,
    List<PageTable> tables) {

  static PortfolioPart of(PortfolioRows rows, String anchor, ModelLines lines) {
    PriceTables prices = new PriceTables(rows);
    ParameterCharts parameters = new ParameterCharts(rows, lines);
    List<Chart> charts = new ArrayList<>(CorrelationCharts.of(rows, lines));
    charts.addAll(parameters.searches());
    charts.addAll(LossCharts.of(prices.principal(), lines));
    charts.addAll(parameters.history());

    List<String> notes = new ArrayList<>();
    if (rows.isCut()) {
      notes.add(
          "This portfolio has more rows than the page takes: only the first %s of each table were read."
              .formatted(Units.count(PortfolioRows.MAX_ROWS)));
    }
    if (rows.fits.seen() > Style.DISTINCT) {
      notes.add("A kind of chart shows at most " + Style.DISTINCT + " models.");
    }

    return new PortfolioPart(
        PageTable.name(rows.id),
        anchor,
        notes,
        drawn(
            Layouts.FAILURES.without("Portfolio").table(rows.failures),
            Layouts.FITS
                .without("Portfolio", "Warning")
                .table(rows.fits)
                .titled(rows.failures.seen() > 0 ? "Fits" : "", ""),
            rows.warnings.table(false).titled("Warnings", "")),
        charts,
        drawn(Layouts.CORRELATIONS.without("Portfolio").table(rows.correlations)),
        drawn(
            prices.prices(),
            prices.byMethod(),
            Layouts.POOL_RISK.without("Portfolio", "Warning").table(rows.poolRisk),
            Layouts.TRANCHE_RISK.without("Portfolio", "Warning").table(rows.trancheRisk),
            prices.obligors()));
  }

  private static List<PageTable> drawn(Table... tables) {
    return PageTable.of(List.of(tables), Map.of());
  }
}
