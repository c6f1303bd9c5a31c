package org.tranchery.report.chart;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** A titled range with its tick marks. */
public record Axis(String title, double min, double max, boolean logarithmic, List<Tick> ticks) {
  private static final int MAX_STEPS = 6;
  private static final double MARGIN = 0.06;

  /** The share of an axis by which a line may pass its end: the canvas has room for 6%. */
  private static final double OVERHANG = 0.02;

  public record Tick(double value, String label) {}

  /**
   * Round ticks, in steps of 1, 2 or 5 times a power of ten, around some values.
   *
   * @param minSpan the least range shown, so that rounding noise does not look like a move
   */
  public static Axis linear(String title, DoubleSummaryStatistics values, double minSpan) {
    double widening = Math.max(0, minSpan - (values.getMax() - values.getMin())) / 2;
    double low = Math.max(values.getMin() - widening, Math.min(0, values.getMin()));
    double high = Math.max(values.getMax() + widening, low + minSpan);
    double step = roundUp((high - low) / MAX_STEPS);
    double first = Math.floor(low / step + 1e-9);
    long steps = Math.round(Math.ceil(high / step - 1e-9) - first);
    List<Tick> ticks = new ArrayList<>();
    for (int i = 0; i <= steps; i++) {
      ticks.add(tick((first + i) * step));
    }
    return new Axis(title, first * step, (first + (double) steps) * step, false, ticks);
  }

  /** From today. A curve or deal that ends a few days past a whole year does not add a tick. */
  public static Axis years(DoubleSummaryStatistics times) {
    return linear(
        "Years", DoubleStream.of(0, times.getMax() * (1 - OVERHANG)).summaryStatistics(), 0.1);
  }

  /** Logarithmic where the values, all positive, span a factor of four or more; else linear. */
  public static Axis ratio(String title, DoubleSummaryStatistics values, double minSpan) {
    double span = values.getMax() / values.getMin();
    if (span < 4) {
      return linear(title, values, minSpan);
    }
    double low = values.getMin() / Math.pow(span, MARGIN);
    double high = values.getMax() * Math.pow(span, MARGIN);
    int[] digits = leadingDigits(span);
    List<Tick> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(Math.log10(low)); power <= Math.log10(high); power++) {
      for (int digit : digits) {
        double value = digit * Math.pow(10, power);
        if (value >= low && value <= high) {
          ticks.add(tick(value));
        }
      }
    }
    return new Axis(title + ", log scale", low, high, true, ticks);
  }

  /** Labels at given places, in rising order; those that would overlap a later one are dropped. */
  public static Axis labelled(String title, List<Tick> places) {
    double first = places.get(0).value();
    double last = places.get(places.size() - 1).value();
    double margin = first == last ? 1 : (last - first) * MARGIN;
    double perCharacter = (last - first + 2 * margin) / Chart.CHARACTERS_ACROSS;
    List<Tick> ticks = new ArrayList<>();
    double free = Double.POSITIVE_INFINITY;
    for (int i = places.size() - 1; i >= 0; i--) {
      Tick tick = places.get(i);
      double halfWidth = perCharacter * (tick.label().length() * 1.2 + 0.5) / 2;
      if (tick.value() + halfWidth <= free) {
        ticks.add(0, tick);
        free = tick.value() - halfWidth;
      }
    }
    return new Axis(title, first - margin, last + margin, false, ticks);
  }

  /** Where a value lies, from 0 at {@code min} to 1 at {@code max}. */
  double share(double value) {
    return logarithmic ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
  }

  private static int[] leadingDigits(double span) {
    if (span <= 10) {
      return new int[] {1, 2, 3, 4, 6};
    }
    return span <= 50 ? new int[] {1, 2, 3, 5} : span <= 500 ? new int[] {1, 3} : new int[] {1};
  }

  private static double roundUp(double step) {
    double power = Math.pow(10, Math.floor(Math.log10(step)));
    double digit = step / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
  }

  private static Tick tick(double value) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(10)).stripTrailingZeros();
    return new Tick(value, rounded.toPlainString());
  }
}
