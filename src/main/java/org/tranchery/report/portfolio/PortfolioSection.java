package org.tranchery.report.portfolio;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.tranchery.job.result.ResultRow.Calibration;
import org.tranchery.job.result.ResultRow.Failure;
import org.tranchery.job.result.ResultRow.ImpliedCorrelation;
import org.tranchery.job.result.ResultRow.PnlExplain;
import org.tranchery.job.result.ResultRow.PoolSummary;
import org.tranchery.job.result.ResultRow.PortfolioRisk;
import org.tranchery.job.result.ResultRow.RunOff;
import org.tranchery.job.result.ResultRow.SkewPoint;
import org.tranchery.job.result.ResultRow.TranchePrice;
import org.tranchery.job.result.ResultRow.TrancheRisk;
import org.tranchery.report.chart.Chart;
import org.tranchery.report.chart.Series.Style;
import org.tranchery.report.layout.HtmlTable;
import org.tranchery.report.layout.MarketGaps;
import org.tranchery.report.layout.ResultLayouts;
import org.tranchery.report.layout.TextTable;
import org.tranchery.report.layout.Units;
import org.tranchery.report.market.Skews;

/**
 * One portfolio's section of the page, as {@code portfolio.mustache} draws it.
 *
 * @param chartFigures the table that gives the correlation charts in numbers
 */
public record PortfolioSection(
    String name,
    String anchor,
    List<String> notes,
    List<HtmlTable> aboveCharts,
    List<Chart> charts,
    List<HtmlTable> chartFigures,
    List<HtmlTable> tables) {

  public static PortfolioSection of(PortfolioRows rows, String anchor, ModelStyles styles) {
    PriceTables prices = new PriceTables(rows);
    ParameterCharts parameters = new ParameterCharts(rows, styles);
    List<Chart> charts = new ArrayList<>(CorrelationCharts.of(rows, styles));
    List<SkewPoint> skews = rows.of(SkewPoint.class).items();
    List<Chart> mapped = Skews.mapped("Reference and mapped skews", skews, styles.models());
    charts.addAll(mapped);
    charts.addAll(RunOffCharts.of(rows.of(RunOff.class).items()));
    charts.addAll(parameters.searches());
    charts.addAll(LossCharts.of(prices.byFittedMethod(), styles));
    charts.addAll(parameters.history());

    List<TextTable> tables = new ArrayList<>(prices.prices());
    if (!mapped.isEmpty()) {
      tables.add(
          ResultLayouts.of(SkewPoint.class)
              .only("Model", "Reference detachment", "Detachment", "Base correlation")
              .table(skews)
              .titled("Mapped skew", ""));
    }
    Collections.addAll(
        tables,
        prices.byMethod(),
        prices.scenarios(),
        ResultLayouts.of(PnlExplain.class)
            .without("Portfolio", "Warning", "Book", "Currency")
            .table(rows.of(PnlExplain.class)),
        table(rows, PortfolioRisk.class),
        table(rows, TrancheRisk.class),
        prices.obligors());

    List<String> notes = new ArrayList<>();
    if (rows.hasMoreRowsThanKept()) {
      notes.add(
          "This portfolio has more rows than the page takes: only the first %s of each table were read."
              .formatted(Units.count(PortfolioRows.MAX_ROWS)));
    }
    if (rows.of(Calibration.class).seen() > Style.DISTINCT) {
      notes.add("A kind of chart shows at most " + Style.DISTINCT + " models.");
    }

    return new PortfolioSection(
        HtmlTable.name(rows.id),
        anchor,
        notes,
        drawn(
            table(rows, Failure.class),
            table(rows, Calibration.class)
                .titled(rows.of(Failure.class).seen() > 0 ? "Fits" : "", ""),
            table(rows, PoolSummary.class),
            rows.warnings.table(false).titled("Warnings", ""),
            MarketGaps.table(
                rows.of(Calibration.class).items(), rows.of(TranchePrice.class).items(), false)),
        charts,
        drawn(table(rows, ImpliedCorrelation.class)),
        HtmlTable.of(tables, Map.of()));
  }

  private static <T> TextTable table(PortfolioRows rows, Class<T> rowType) {
    return ResultLayouts.of(rowType).without("Portfolio", "Warning").table(rows.of(rowType));
  }

  private static List<HtmlTable> drawn(TextTable... tables) {
    return HtmlTable.of(List.of(tables), Map.of());
  }
}
