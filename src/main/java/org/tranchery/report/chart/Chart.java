package org.tranchery.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.tranchery.report.chart.Axis.Tick;
import org.tranchery.report.chart.Series.Point;
import org.tranchery.report.chart.Series.Style;

/**
 * A line chart placed on the 380 by 250 canvas of {@code chart.mustache}. All its coordinates,
 * those of the ticks too, are the canvas's.
 */
public record Chart(
    String title,
    String caption,
    String xTitle,
    String yTitle,
    List<Tick> xTicks,
    List<Tick> yTicks,
    List<Line> lines) {
  private static final double LEFT = 52;
  private static final double RIGHT = 360;
  private static final double TOP = 10;
  private static final double BOTTOM = 204;

  /** About how many characters of a tick label fit between LEFT and RIGHT. */
  static final int CHARACTERS_ACROSS = 46;

  /** A longer line has markers only where it needs them. */
  private static final int MAX_MARKERS = 30;

  private static final int MAX_LINES = 6;

  public record Marker(double x, double y, String label, boolean ringed) {}

  /** A drawn series; {@code alike} names the others that it stands for, or is empty. */
  public record Line(String name, String alike, Style style, String path, List<Marker> markers) {}

  /**
   * Draws series on as few charts as read well, all with the same axes and every reference line.
   * Series with no value are left out, and there is no chart if all are.
   */
  public static List<Chart> of(String title, String caption, Axis x, Axis y, List<Series> series) {
    DoubleUnaryOperator across = value -> round(LEFT + x.share(value) * (RIGHT - LEFT));
    DoubleUnaryOperator up = value -> round(BOTTOM - y.share(value) * (BOTTOM - TOP));
    List<Line> references = new ArrayList<>();
    List<Line> others = new ArrayList<>();
    for (CoincidentSeries group : CoincidentSeries.of(series, x, y)) {
      (group.drawn().style().isReference() ? references : others).add(line(group, across, up));
    }
    int count = Math.max(references.isEmpty() ? 0 : 1, (others.size() + MAX_LINES - 1) / MAX_LINES);
    List<Chart> charts = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      List<Line> lines = new ArrayList<>(references);
      lines.addAll(others.subList(i * others.size() / count, (i + 1) * others.size() / count));
      String part = count == 1 ? "" : " (" + (i + 1) + " of " + count + ")";
      charts.add(
          new Chart(
              title + part,
              caption,
              x.title(),
              y.title(),
              labels(x, across),
              labels(y, up),
              lines));
    }
    return charts;
  }

  private static List<Tick> labels(Axis axis, DoubleUnaryOperator place) {
    return axis.ticks().stream()
        .map(tick -> new Tick(place.applyAsDouble(tick.value()), tick.label()))
        .toList();
  }

  private static Line line(
      CoincidentSeries group, DoubleUnaryOperator across, DoubleUnaryOperator up) {
    Series series = group.drawn();
    List<Point> points = series.points();
    long labelled =
        points.stream().filter(point -> point.y() == null || !point.label().isEmpty()).count();
    StringBuilder path = new StringBuilder();
    List<Marker> markers = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      Point point = points.get(i);
      if (point.y() == null) {
        continue;
      }
      double x = across.applyAsDouble(point.x());
      double y = up.applyAsDouble(point.y());
      boolean starts = i == 0 || points.get(i - 1).y() == null;
      boolean ends = i == points.size() - 1 || points.get(i + 1).y() == null;
      path.append(starts ? 'M' : 'L').append(x).append(' ').append(y);
      if (!point.label().isEmpty() && (labelled <= MAX_MARKERS || ends || point.ringed())) {
        markers.add(new Marker(x, y, point.label(), point.ringed()));
      }
    }
    String alike = series.style().isReference() ? "" : String.join(", ", group.others());
    return new Line(series.name(), alike, series.style(), path.toString(), markers);
  }

  static double round(double coordinate) {
    return Math.round(10 * coordinate) / 10.0;
  }
}
