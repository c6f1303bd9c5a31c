package org.tranchery.report.market;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.tranchery.job.result.ResultRow.SkewPoint;
import org.tranchery.report.chart.Axis;
import org.tranchery.report.chart.Chart;
import org.tranchery.report.chart.Series;
import org.tranchery.report.chart.Series.Point;
import org.tranchery.report.chart.Series.Style;
import org.tranchery.report.layout.FirstRows;
import org.tranchery.report.layout.HtmlTable;
import org.tranchery.report.layout.RowOrder;
import org.tranchery.report.layout.Units;
import org.tranchery.store.PublishedDate;

/** Each market's base correlations by maturity, and a bespoke pool's beside its reference's. */
public final class Skews {
  private static final int MARKETS_KEPT = 1000;
  private static final int MARKET_CHARTS = 6;
  private static final int MATURITIES = 10;
  private static final int BESPOKE_CHARTS = 3;
  private static final int BESPOKE_ROWS = 1000;

  /** In percentage points. */
  private static final double MIN_SPAN = 2;

  private record Market(String id, String model) {}

  /** For each maturity, the points of its first portfolio by name. */
  private final NavigableMap<Market, NavigableMap<String, List<SkewPoint>>> markets =
      new TreeMap<>(
          Comparator.comparing(Market::id, RowOrder.NAMES)
              .thenComparing(Market::model, RowOrder.NAMES));

  private final FirstRows<SkewPoint> bespoke =
      new FirstRows<>(BESPOKE_ROWS, RowOrder.of(SkewPoint.class));

  public Skews(PublishedDate date) throws IOException {
    date.read(SkewPoint.class, this::add);
  }

  private void add(SkewPoint point) {
    if (point.referenceId() != null) {
      bespoke.add(point);
    } else if (point.maturity() != null) {
      List<SkewPoint> skew =
          markets
              .computeIfAbsent(
                  new Market(point.marketId(), point.model()), market -> new TreeMap<>())
              .computeIfAbsent(point.maturity(), maturity -> new ArrayList<>());
      skew.removeIf(other -> RowOrder.NAMES.compare(point.portfolioId(), other.portfolioId()) < 0);
      if (skew.isEmpty() || skew.get(0).portfolioId().equals(point.portfolioId())) {
        skew.add(point);
      }
      if (markets.size() > MARKETS_KEPT) {
        markets.pollLastEntry(); // Always the last by name, so those that stay have all their rows.
      }
    }
  }

  /** A bespoke pool that has a part of its own, among {@code anchors}, is charted there. */
  public List<Chart> charts(Map<String, String> anchors) {
    List<Chart> charts = new ArrayList<>();
    markets.entrySet().stream()
        .filter(market -> market.getValue().size() > 1)
        .limit(MARKET_CHARTS)
        .forEach(market -> charts.addAll(byMaturity(market.getKey(), market.getValue())));
    bespoke.items().stream()
        .filter(point -> !anchors.containsKey(point.portfolioId()))
        .collect(groupingBy(SkewPoint::portfolioId, LinkedHashMap::new, toList()))
        .entrySet()
        .stream()
        .limit(BESPOKE_CHARTS)
        .forEach(
            pool ->
                charts.addAll(
                    mapped(
                        HtmlTable.name(pool.getKey()) + ": mapped skew",
                        pool.getValue(),
                        pool.getValue().stream().map(SkewPoint::model).distinct().toList())));
    return charts;
  }

  private static List<Chart> byMaturity(
      Market market, NavigableMap<String, List<SkewPoint>> skews) {
    List<Series> lines = new ArrayList<>();
    skews.forEach(
        (maturity, points) -> {
          if (lines.size() < MATURITIES) {
            lines.add(line(maturity, Style.numbered(lines.size()), points, SkewPoint::detachment));
          }
        });
    return chart(
        "Skew by maturity: " + HtmlTable.name(market.id),
        "Under the model "
            + HtmlTable.name(market.model)
            + ". Each line priced a portfolio of that maturity."
            + (skews.size() > MATURITIES
                ? " The first " + MATURITIES + " of " + skews.size() + "."
                : ""),
        lines);
  }

  /**
   * One portfolio's points at their quoted and at their mapped detachments; no chart unless it is
   * bespoke.
   *
   * @param models in the order of their styles
   */
  public static List<Chart> mapped(String title, List<SkewPoint> points, List<String> models) {
    List<Series> lines = new ArrayList<>();
    String reference = points.isEmpty() ? null : points.get(0).referenceId();
    if (reference == null) {
      return List.of();
    }
    for (List<SkewPoint> skew :
        points.stream()
            .collect(groupingBy(SkewPoint::model, LinkedHashMap::new, toList()))
            .values()) {
      String model = skew.get(0).model();
      String reader = lines.isEmpty() ? "" : " under " + HtmlTable.name(model);
      lines.add(
          line(
              HtmlTable.name(reference) + " (reference)" + reader,
              Style.reference(lines.size() / 2),
              skew,
              SkewPoint::referenceDetachment));
      lines.add(
          line(
              "mapped by " + HtmlTable.name(model),
              Style.numbered(Math.max(0, models.indexOf(model))),
              skew,
              SkewPoint::detachment));
    }
    return chart(
        title,
        "Each quoted point keeps its correlation and moves to its mapped detachment."
            + (points.stream().anyMatch(point -> point.warning() != null)
                ? " A ring marks a point with a warning."
                : ""),
        lines);
  }

  /** The points stay in the order of their quotes, so that mapped ones that cross are seen to. */
  private static Series line(
      String name, Style style, List<SkewPoint> skew, ToDoubleFunction<SkewPoint> detachment) {
    return new Series(
        name,
        style,
        skew.stream()
            .sorted(Comparator.comparingDouble(SkewPoint::referenceDetachment))
            .map(
                point ->
                    new Point(
                        100 * detachment.applyAsDouble(point),
                        100 * point.baseCorrelation(),
                        Units.correlation(detachment.applyAsDouble(point))
                            + ": "
                            + Units.correlation(point.baseCorrelation()),
                        point.warning() != null
                            && point.referenceId() != null
                            && !style.isReference()))
            .toList());
  }

  private static List<Chart> chart(String title, String caption, List<Series> lines) {
    return Chart.of(
        title,
        caption,
        Axis.linear("Detachment (% of pool)", Series.xs(lines), MIN_SPAN),
        Axis.linear("Base correlation (%)", Series.ys(lines), MIN_SPAN),
        lines);
  }
}
