package org.tranchery.report.chart;

import java.util.ArrayList;
import java.util.List;

/**
 * Gains and losses as horizontal bars from a line at zero, on the canvas of {@code bars.mustache}:
 * 340 wide, with the names on the left and the figures on the right.
 *
 * @param zero where the line is
 */
public record BarChart(String title, String caption, int height, double zero, List<Drawn> bars) {
  private static final double LEFT = 108;
  private static final double RIGHT = 246;
  private static final int ROW = 24;

  /** About how many characters fit to the right of the bars, and the width of each. */
  private static final int FIGURE_LENGTH = 10;

  private static final double CHARACTER = 8;

  /** About how many characters fit to the left of the bars. */
  private static final int NAME_LENGTH = 14;

  /**
   * One amount. In a waterfall it starts where the one before it ended.
   *
   * @param isTotal whether it sums the others
   * @param flagged whether the reader should look twice
   */
  public record Step(
      String name, double from, double amount, String figure, boolean isTotal, boolean flagged) {}

  /** A bar in the canvas's coordinates; {@code tone} is its class in the style sheet. */
  public record Drawn(
      String name,
      String shortName,
      String figure,
      String tone,
      boolean flagged,
      int y,
      double x,
      double width) {}

  public static BarChart of(String title, String caption, List<Step> steps) {
    double low = 0;
    double high = 0;
    for (Step step : steps) {
      low = Math.min(low, Math.min(step.from, step.from + step.amount));
      high = Math.max(high, Math.max(step.from, step.from + step.amount));
    }
    int longest = steps.stream().mapToInt(step -> step.figure.length()).max().orElse(0);
    double right =
        RIGHT - CHARACTER * Math.min(FIGURE_LENGTH, Math.max(0, longest - FIGURE_LENGTH));
    double scale = high > low ? (right - LEFT) / (high - low) : 0;
    List<Drawn> bars = new ArrayList<>();
    for (Step step : steps) {
      double start = Math.min(step.from, step.from + step.amount);
      String name = step.name;
      bars.add(
          new Drawn(
              name,
              name.codePointCount(0, name.length()) <= NAME_LENGTH
                  ? name
                  : name.substring(0, name.offsetByCodePoints(0, NAME_LENGTH - 1)) + "…",
              step.figure,
              step.isTotal ? "sum" : step.amount < 0 ? "loss" : "gain",
              step.flagged,
              ROW * bars.size(),
              Chart.round(LEFT + (start - low) * scale),
              step.amount == 0 ? 0 : Math.max(1, Chart.round(Math.abs(step.amount) * scale))));
    }
    return new BarChart(title, caption, ROW * steps.size(), Chart.round(LEFT - low * scale), bars);
  }
}
