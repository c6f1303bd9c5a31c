package org.tranchery.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.tranchery.report.chart.Series.Point;

/** Series so close that one would hide the others: the first is drawn and the rest are named. */
record Bundle(Series lead, List<String> others) {
  /** As a share of an axis: about the thickness of a line. */
  private static final double UNSEEN = 0.012;

  /** A series is never bundled with a reference, since the chart is there to compare them. */
  static List<Bundle> of(List<Series> series, Axis x, Axis y) {
    List<Bundle> bundles = new ArrayList<>();
    for (Series one : series) {
      if (!one.isEmpty()) {
        bundles.stream()
            .filter(bundle -> bundle.hides(one, x, y))
            .findFirst()
            .ifPresentOrElse(
                bundle -> bundle.others.add(one.name()),
                () -> bundles.add(new Bundle(one, new ArrayList<>())));
      }
    }
    return bundles;
  }

  private boolean hides(Series other, Axis x, Axis y) {
    return lead.style().isReference() == other.style().isReference()
        && lead.points().size() == other.points().size()
        && IntStream.range(0, lead.points().size())
            .allMatch(i -> coincide(lead.points().get(i), other.points().get(i), x, y));
  }

  private static boolean coincide(Point a, Point b, Axis x, Axis y) {
    if (a.y() == null || b.y() == null) {
      return a.y() == null && b.y() == null;
    }
    return a.ringed() == b.ringed()
        && Math.abs(x.share(a.x()) - x.share(b.x())) < UNSEEN
        && Math.abs(y.share(a.y()) - y.share(b.y())) < UNSEEN;
  }
}
