package org.tranchery.report;

import java.util.ArrayList;
import java.util.List;
import org.tranchery.report.chart.Series;
import org.tranchery.report.chart.Series.Point;
import org.tranchery.report.chart.Series.Style;

/** Gives each model one look on every chart of the page, and no chart more lines than read well. */
record ModelLines(List<String> models) {
  private static final int PER_CHART = 4;

  Series line(String model, List<Point> points) {
    return new Series(PageTable.name(model), Style.numbered(models.indexOf(model)), points);
  }

  /** Splits the items that can be drawn evenly over as few charts as will hold them. */
  static <T> List<List<T>> perChart(List<T> items) {
    int count = Math.min(items.size(), Style.DISTINCT);
    int charts = (count + PER_CHART - 1) / PER_CHART;
    List<List<T>> shares = new ArrayList<>();
    for (int chart = 0; chart < charts; chart++) {
      shares.add(items.subList(chart * count / charts, (chart + 1) * count / charts));
    }
    return shares;
  }
}
