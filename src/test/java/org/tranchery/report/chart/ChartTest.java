package org.tranchery.report.chart;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tranchery.report.chart.Axis.Tick;
import org.tranchery.report.chart.Series.Point;
import org.tranchery.report.chart.Series.Style;

class ChartTest {
  private static DoubleSummaryStatistics values(double... values) {
    return DoubleStream.of(values).summaryStatistics();
  }

  @Test
  void everyAxisHoldsItsValuesUnderAFewDistinctTicks() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      double low = Math.pow(10, random.nextDouble(-2, 3));
      double high = trial % 5 == 0 ? low : low + Math.pow(10, random.nextDouble(-9, 3));
      for (Axis axis :
          List.of(
              Axis.linear("", values(low, high), 0.1), Axis.ratio("", values(low, high), 0.1))) {
        assertThat(axis.share(low)).isBetween(-1e-6, 1 + 1e-6);
        assertThat(axis.share(high)).isBetween(-1e-6, 1 + 1e-6);
        assertThat(axis.min()).isNotNegative();
        assertThat(axis.ticks())
            .extracting(Tick::label)
            .doesNotHaveDuplicates()
            .hasSizeBetween(2, 9);
      }
    }
  }

  @Test
  void ticksAreRoundNumbers() {
    assertThat(Axis.linear("", values(0.11, 0.38), 0.01).ticks())
        .extracting(Tick::label)
        .containsExactly("0.1", "0.15", "0.2", "0.25", "0.3", "0.35", "0.4");
    assertThat(Axis.ratio("", values(2.5, 30), 1).ticks())
        .extracting(Tick::label)
        .containsExactly("3", "5", "10", "20", "30");
  }

  @Test
  void crowdedLabelsAreThinnedFromTheLatest() {
    List<Tick> days = IntStream.range(0, 260).mapToObj(i -> new Tick(i, "2026-12-18")).toList();

    assertThat(Axis.labelled("", days).ticks()).hasSize(4).endsWith(days.get(259));
  }

  @Test
  void linesThatWouldHideEachOtherAreDrawnOnceButNeverMergedWithAReference() {
    List<Chart> charts =
        charts(
            flat("market", Style.reference(0), 50),
            flat("a", Style.numbered(0), 50),
            flat("b", Style.numbered(1), 52),
            flat("c", Style.numbered(2), 50.5));

    assertThat(charts).hasSize(1);
    assertThat(charts.get(0).lines())
        .extracting(line -> line.name() + "/" + line.alike())
        .containsExactly("market/", "a/c", "b/");
  }

  @Test
  void manyLinesAreSharedEvenlyAmongChartsThatEachHaveTheReference() {
    Series[] series = new Series[8];
    Arrays.setAll(
        series, i -> flat("" + i, i == 0 ? Style.reference(0) : Style.numbered(i), 9 * i));

    assertThat(charts(series))
        .extracting(chart -> chart.lines().stream().map(Chart.Line::name).collect(joining()))
        .containsExactly("0123", "04567");
  }

  @Test
  void theFirstLooksDifferInBothColourAndShapeAndNoLookRepeats() {
    List<Style> looks = IntStream.range(0, Style.DISTINCT).mapToObj(Style::numbered).toList();

    assertThat(looks).doesNotHaveDuplicates();
    assertThat(looks.subList(0, 6)).extracting(Style::colour).doesNotHaveDuplicates();
    assertThat(looks.subList(0, 6)).extracting(Style::marker).doesNotHaveDuplicates();
  }

  private static List<Chart> charts(Series... series) {
    Axis axis = new Axis("", 0, 100, false, List.of());
    return Chart.of("", "", axis, axis, List.of(series));
  }

  private static Series flat(String name, Style style, double y) {
    return new Series(
        name, style, List.of(new Point(0, y, "label", false), new Point(9, y, "label", false)));
  }

  @Test
  void aMissingValueBreaksTheLine() {
    Axis axis = new Axis("", 0, 4, false, List.of());
    Double[] ys = {0.0, 2.0, null, 4.0};
    List<Point> points =
        IntStream.range(0, 4).mapToObj(i -> new Point(i, ys[i], "label", false)).toList();

    Chart chart =
        Chart.of("", "", axis, axis, List.of(new Series("", Style.numbered(0), points))).get(0);

    assertThat(chart.lines().get(0).path()).isEqualTo("M52.0 204.0L129.0 107.0M283.0 10.0");
    assertThat(chart.lines().get(0).markers()).hasSize(3);
  }
}
