package org.tranchery.report.layout;

import java.util.List;
import java.util.Map;
import org.tranchery.report.chart.BarChart;
import org.tranchery.report.chart.Chart;

/**
 * A part of the page above the portfolios, as {@code page.mustache} draws it.
 *
 * @param kind a word before the heading; may be empty
 */
public record Section(
    String anchor,
    String kind,
    String heading,
    String intro,
    List<Chart> charts,
    List<HtmlTable> tables,
    List<BarChart> barCharts) {
  /** {@code anchors} has the portfolios with a part of their own. */
  public static Section of(
      String anchor,
      String heading,
      String intro,
      List<TextTable> tables,
      Map<String, String> anchors) {
    return new Section(
        anchor, "", heading, intro, List.of(), HtmlTable.of(tables, anchors), List.of());
  }

  public Section with(List<Chart> lineCharts) {
    return new Section(anchor, kind, heading, intro, lineCharts, tables, barCharts);
  }

  public boolean hasCharts() {
    return !charts.isEmpty();
  }

  public boolean isEmpty() {
    return intro.isEmpty() && charts.isEmpty() && tables.isEmpty() && barCharts.isEmpty();
  }
}
