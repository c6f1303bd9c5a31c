package org.tranchery.report.chart;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A named line. Its points are in order of x, and one with no y leaves a gap. */
public record Series(String name, Style style, List<Point> points) {
  /**
   * One value.
   *
   * @param label what a pointer resting on it shows; empty for a point with no marker
   * @param ringed whether it is singled out, as an optimum is
   */
  public record Point(double x, @Nullable Double y, String label, boolean ringed) {}

  /** A colour and a marker shape from the style sheet, so that colour is never the only cue. */
  public record Style(String colour, String marker) {
    private static final List<String> MARKERS =
        List.of("circle", "square", "up", "diamond", "down", "star");
    private static final int COLOURS = 6;

    private static final String REFERENCE = "reference";

    /** How many numbered styles differ from each other. */
    public static final int DISTINCT = COLOURS * MARKERS.size();

    public static Style numbered(int index) {
      return new Style(
          "c" + index % COLOURS, MARKERS.get((index + index / COLOURS) % MARKERS.size()));
    }

    /** A dashed black line, for what the others are compared with. */
    public static Style reference(int index) {
      return new Style(REFERENCE, index == 0 ? "cross" : MARKERS.get(index % MARKERS.size()));
    }

    public boolean isReference() {
      return colour.equals(REFERENCE);
    }
  }

  public boolean isEmpty() {
    return points.stream().allMatch(point -> point.y() == null);
  }

  public static boolean haveValues(List<Series> all) {
    return !all.stream().allMatch(Series::isEmpty);
  }

  public static boolean haveGaps(List<Series> all) {
    return all.stream().flatMap(s -> s.points.stream()).anyMatch(point -> point.y() == null);
  }

  public static DoubleSummaryStatistics xs(List<Series> all) {
    return all.stream().flatMap(s -> s.points.stream()).mapToDouble(Point::x).summaryStatistics();
  }

  public static DoubleSummaryStatistics ys(List<Series> all) {
    return all.stream()
        .flatMap(series -> series.points.stream())
        .filter(point -> point.y() != null)
        .mapToDouble(point -> Objects.requireNonNull(point.y()))
        .summaryStatistics();
  }
}
