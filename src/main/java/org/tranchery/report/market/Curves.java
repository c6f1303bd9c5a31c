package org.tranchery.report.market;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.tranchery.job.result.ResultRow.BasisFactor;
import org.tranchery.job.result.ResultRow.CurvePoint;
import org.tranchery.report.chart.Axis;
import org.tranchery.report.chart.Chart;
import org.tranchery.report.chart.Series;
import org.tranchery.report.chart.Series.Point;
import org.tranchery.report.chart.Series.Style;
import org.tranchery.report.layout.FirstRows;
import org.tranchery.report.layout.HtmlTable;
import org.tranchery.report.layout.Layout;
import org.tranchery.report.layout.ResultLayouts;
import org.tranchery.report.layout.RowOrder;
import org.tranchery.report.layout.Section;
import org.tranchery.report.layout.TextTable;
import org.tranchery.report.layout.Units;
import org.tranchery.store.PublishedDate;

/**
 * The stripped credit curves: charts of a few that span them, the widest in figures, and the index
 * basis.
 */
public final class Curves {
  /** Up to this many are all charted. */
  private static final int FEW = 6;

  private static final int WIDEST = 6;
  private static final int BASIS_ROWS = 12;

  private static final Comparator<CurvePoint> ROW_ORDER = RowOrder.of(CurvePoint.class);

  /** The last point of each curve, under the first of its ways of discounting. */
  private final Map<String, CurvePoint> ends = new HashMap<>();

  private final FirstRows<BasisFactor> basis =
      new FirstRows<>(BASIS_ROWS, RowOrder.of(BasisFactor.class));
  private final List<CurvePoint> widestFirst;

  /** By curve, its name in the legend. */
  private final Map<String, String> charted = new LinkedHashMap<>();

  private final List<CurvePoint> chartedPoints = new ArrayList<>();
  private double largestError;

  public Curves(PublishedDate date) throws IOException {
    date.read(BasisFactor.class, basis::add);
    date.read(
        CurvePoint.class,
        point -> {
          largestError = Math.max(largestError, Math.abs(point.repricingError()));
          ends.merge(point.curveId(), point, Curves::end);
        });
    widestFirst =
        ends.values().stream()
            .sorted(
                Comparator.comparingDouble((CurvePoint end) -> -averageHazard(end))
                    .thenComparing(ROW_ORDER))
            .toList();
    choose();
    if (!charted.isEmpty()) {
      date.read(
          CurvePoint.class,
          point -> {
            if (charted.containsKey(point.curveId())
                && isDiscountedAlike(point, Objects.requireNonNull(ends.get(point.curveId())))) {
              chartedPoints.add(point);
            }
          });
      chartedPoints.sort(ROW_ORDER);
    }
  }

  private static CurvePoint end(CurvePoint a, CurvePoint b) {
    return (ROW_ORDER.compare(a, b) < 0) == isDiscountedAlike(a, b) ? b : a;
  }

  private static boolean isDiscountedAlike(CurvePoint a, CurvePoint b) {
    return Objects.equals(a.discountCurveId(), b.discountCurveId())
        && Objects.equals(a.discountRate(), b.discountRate())
        && Objects.equals(a.calendar(), b.calendar());
  }

  /** A curve that ends in certain default is ranked by the least survival that a double holds. */
  private static double averageHazard(CurvePoint end) {
    return -Math.log(Math.max(end.survival(), Double.MIN_NORMAL)) / end.years();
  }

  private void choose() {
    int count = widestFirst.size();
    if (count <= FEW) {
      widestFirst.forEach(end -> charted.put(end.curveId(), ""));
      return;
    }
    charted.put(widestFirst.get(0).curveId(), " (widest)");
    charted.put(widestFirst.get(count / 4).curveId(), " (upper quartile)");
    charted.put(widestFirst.get(count / 2).curveId(), " (median)");
    charted.put(widestFirst.get(count - 1).curveId(), " (tightest)");
    basis.items().stream()
        .map(BasisFactor::indexCurveId)
        .filter(ends::containsKey)
        .limit(1)
        .forEach(index -> charted.putIfAbsent(index, ""));
  }

  /** The section on the market, which starts with the charts of {@code skews}. */
  public Section section(List<Chart> skews) {
    if (ends.isEmpty()) {
      return Section.of("market", "Skews", "", List.of(), Map.of()).with(skews);
    }
    String intro =
        "%s, before any basis factor. The largest repricing error is %s."
            .formatted(
                Units.count(ends.size(), "curve"),
                largestError < 1e-7
                    ? "below 0.001 bp"
                    : Units.decimal(1e4 * largestError, 3) + " bp");
    TextTable widest =
        new Layout<CurvePoint>("Widest curves", "To each curve's last point.")
            .text("Curve", CurvePoint::curveId)
            .figure("Average hazard", end -> Units.price(averageHazard(end)))
            .figure("Default probability", end -> Units.price(1 - end.survival()))
            .including(
                ResultLayouts.of(CurvePoint.class).only("Time", "Quote", "Quoted as", "Recovery"),
                end -> end)
            .table(widestFirst.stream().limit(WIDEST).toList());
    List<Chart> charts = new ArrayList<>(skews);
    charts.addAll(chart("Default probability", "Cumulative (%)", Curves::probabilities));
    charts.addAll(chart("Forward hazard", "Per year (%)", Curves::hazards));
    return Section.of(
            "market",
            skews.isEmpty() ? "Credit curves" : "Skews and credit curves",
            intro,
            List.of(widest, ResultLayouts.of(BasisFactor.class).table(basis)),
            Map.of())
        .with(charts);
  }

  private static void probabilities(CurvePoint point, List<Point> line) {
    if (line.isEmpty()) {
      line.add(new Point(0, 0.0, "", false));
    }
    line.add(marked(point, 1 - point.survival()));
  }

  /** A step: flat from the previous point. */
  private static void hazards(CurvePoint point, List<Point> line) {
    line.add(
        new Point(
            line.isEmpty() ? 0 : line.get(line.size() - 1).x(),
            100 * point.hazardRate(),
            "",
            false));
    line.add(marked(point, point.hazardRate()));
  }

  private static Point marked(CurvePoint point, double value) {
    return new Point(
        point.years(), 100 * value, Units.years(point.years()) + ": " + Units.price(value), false);
  }

  private List<Chart> chart(String title, String unit, BiConsumer<CurvePoint, List<Point>> extend) {
    List<Series> lines = new ArrayList<>();
    charted.forEach(
        (id, rank) -> {
          List<Point> line = new ArrayList<>();
          chartedPoints.stream()
              .filter(point -> point.curveId().equals(id))
              .forEach(point -> extend.accept(point, line));
          lines.add(new Series(HtmlTable.name(id) + rank, Style.numbered(lines.size()), line));
        });
    DoubleSummaryStatistics values = Series.ys(lines);
    values.accept(0);
    return Chart.of(title, "", Axis.years(Series.xs(lines)), Axis.linear(unit, values, 0.1), lines);
  }
}
