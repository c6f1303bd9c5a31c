package org.tranchery.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.tranchery.report.chart.Series.Point;
import org.tranchery.report.chart.Series.Style;

/** A line chart placed on the 380 by 250 canvas of {@code chart.mustache}. */
public record Chart(
    String title,
    String caption,
    String xTitle,
    String yTitle,
    List<Label> xTicks,
    List<Label> yTicks,
    List<Line> lines) {
  private static final double LEFT = 52;
  private static final double RIGHT = 360;
  private static final double TOP = 10;
  private static final double BOTTOM = 204;

  /** About how many characters of a tick label fit between LEFT and RIGHT. */
  static final int CHARACTERS_ACROSS = 46;

  /** A longer line has markers only where it needs them. */
  private static final int MAX_MARKERS = 30;

  public record Label(double at, String text) {}

  public record Marker(double x, double y, String label, boolean ringed) {}

  public record Line(String name, Style style, String path, List<Marker> markers) {}

  public static Chart of(String title, String caption, Axis x, Axis y, List<Series> series) {
    DoubleUnaryOperator across = value -> round(LEFT + x.share(value) * (RIGHT - LEFT));
    DoubleUnaryOperator up = value -> round(BOTTOM - y.share(value) * (BOTTOM - TOP));
    return new Chart(
        title,
        caption,
        x.title(),
        y.title(),
        labels(x, across),
        labels(y, up),
        series.stream().map(one -> line(one, across, up)).toList());
  }

  private static List<Label> labels(Axis axis, DoubleUnaryOperator place) {
    return axis.ticks().stream()
        .map(tick -> new Label(place.applyAsDouble(tick.value()), tick.label()))
        .toList();
  }

  private static Line line(Series series, DoubleUnaryOperator across, DoubleUnaryOperator up) {
    List<Point> points = series.points();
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
      if (points.size() <= MAX_MARKERS || ends || point.ringed()) {
        markers.add(new Marker(x, y, point.label(), point.ringed()));
      }
    }
    return new Line(series.name(), series.style(), path.toString(), markers);
  }

  private static double round(double coordinate) {
    return Math.round(10 * coordinate) / 10.0;
  }
}
