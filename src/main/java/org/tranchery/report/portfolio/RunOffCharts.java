package org.tranchery.report.portfolio;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.tranchery.job.result.ResultRow.RunOff;
import org.tranchery.report.chart.Axis;
import org.tranchery.report.chart.Chart;
import org.tranchery.report.chart.Series;
import org.tranchery.report.chart.Series.Point;
import org.tranchery.report.chart.Series.Style;
import org.tranchery.report.layout.HtmlTable;
import org.tranchery.report.layout.ResultLayouts;
import org.tranchery.report.layout.Units;

/** How the pool and each tranche are paid down and lost over time. */
final class RunOffCharts {
  private static final int MODELS = 3;
  private static final int TRANCHES = 10;

  private RunOffCharts() {}

  /** The rows are in order of model, tranche and time. */
  static List<Chart> of(List<RunOff> rows) {
    List<List<RunOff>> models = ModelStyles.byModel(rows);
    List<Chart> charts = new ArrayList<>();
    List<Chart> losses = new ArrayList<>();
    for (List<RunOff> model : models.stream().limit(MODELS).toList()) {
      String suffix = models.size() > 1 ? ": " + HtmlTable.name(model.get(0).model()) : "";
      charts.addAll(
          chart(
              "Run-off" + suffix,
              "Expected outstanding (%)",
              "Of today's notional, after repayments, recoveries and losses.",
              model,
              RunOff::outstandingShare));
      losses.addAll(
          chart(
              "Loss over time" + suffix,
              "Expected loss so far (%)",
              "",
              model,
              RunOff::expectedLoss));
    }
    charts.addAll(losses);
    return charts;
  }

  private static List<Chart> chart(
      String title,
      String unit,
      String caption,
      List<RunOff> rows,
      ToDoubleFunction<RunOff> share) {
    List<Series> lines = new ArrayList<>();
    List<RunOff> pool = rows.stream().filter(row -> row.trancheId() == null).toList();
    lines.add(new Series("Pool", Style.reference(0), points(pool, share)));
    var tranches =
        rows.stream()
            .filter(row -> row.trancheId() != null)
            .collect(groupingBy(ResultLayouts::tranche, LinkedHashMap::new, toList()));
    tranches.entrySet().stream()
        .limit(TRANCHES)
        .forEach(
            tranche ->
                lines.add(
                    new Series(
                        HtmlTable.name(tranche.getKey()),
                        Style.numbered(lines.size() - 1),
                        points(tranche.getValue(), share))));
    DoubleSummaryStatistics shares = Series.ys(lines);
    shares.accept(0);
    return Chart.of(
        title,
        caption + (tranches.size() > TRANCHES ? " The " + TRANCHES + " most junior tranches." : ""),
        Axis.years(Series.xs(lines)),
        Axis.linear(unit, shares, 0.1),
        lines);
  }

  /** A marker stands at the first date of each year after today, and at the last date. */
  private static List<Point> points(List<RunOff> rows, ToDoubleFunction<RunOff> share) {
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      RunOff row = rows.get(i);
      boolean marked =
          i == rows.size() - 1
              || (i > 0 && Math.floor(row.years()) > Math.floor(rows.get(i - 1).years()));
      double value = share.applyAsDouble(row);
      points.add(
          new Point(
              row.years(),
              100 * value,
              marked ? Units.years(row.years()) + ": " + Units.chance(value) : "",
              false));
    }
    return points;
  }
}
