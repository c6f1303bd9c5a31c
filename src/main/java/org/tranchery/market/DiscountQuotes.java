package org.tranchery.market;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import org.tranchery.check.Require;

/** The rows of one discount curve. */
public record DiscountQuotes(String id, List<Point> points) implements Serializable {
  /** A continuously compounded zero rate, or a discount factor. */
  public record Point(Pillar pillar, double value, boolean isFactor) implements Serializable {
    double zeroRate(LocalDate asOf) {
      return isFactor ? -Math.log(value) / pillar.years(asOf) : value;
    }
  }

  /** Through the points that lie after this date. */
  public LogLinearDiscount curve(LocalDate asOf) {
    List<Point> ahead =
        points.stream()
            .filter(point -> point.pillar.years(asOf) > 0)
            .sorted(Comparator.comparingDouble(point -> point.pillar.years(asOf)))
            .toList();
    Require.that(!ahead.isEmpty(), "the number of points after " + asOf, 0, "a curve needs one");
    double[] times = ahead.stream().mapToDouble(point -> point.pillar.years(asOf)).toArray();
    double[] logs = new double[times.length];
    for (int i = 0; i < times.length; i++) {
      Require.positive("the time between two points", times[i] - (i == 0 ? 0 : times[i - 1]));
      Require.between("zero_rate", ahead.get(i).zeroRate(asOf), -1, 1);
      logs[i] = ahead.get(i).zeroRate(asOf) * times[i];
    }
    return new LogLinearDiscount(this, PiecewiseLinear.through(times, logs));
  }
}
