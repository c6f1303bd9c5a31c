package org.tranchery.loss.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.copula.Thresholds;
import org.tranchery.loss.OutcomePath;
import org.tranchery.loss.PathSurvey;
import org.tranchery.loss.PoolPaths;
import org.tranchery.loss.Sector;
import org.tranchery.math.Elementary;
import org.tranchery.math.VectorFunction;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;

/** A pool's sectors at some dates, under one copula. It runs an {@link Inversion} for each date. */
final class FourierPool {
  /** The first tables hold this many times 1 / range, which is twice an inversion's first try. */
  private static final double FIRST_LIMIT = 1500;

  /**
   * A table costs a pass over the tape, so the first holds as many frequencies as it can with this
   * many large obligors, which cost little...
   */
  private static final int FEW_LARGE = 8;

  /**
   * ...up to a frequency that resolves a hundredth of a 1% tranche, since longer series cost too.
   */
  private static final double AMPLE_LIMIT = 5e4;

  /** Tables that prove too short are built again for this many times the frequencies. */
  private static final double LIMIT_GROWTH = 4;

  /** The cumulants that are held at once: 100 MB. */
  private static final double MAX_CUMULANTS = 1.25e7;

  /** The dates that are held at once, where each has outcomes of its own. */
  private static final int SEPARATE_DATES = 8;

  final PathSurvey survey;
  final List<SectorModel> sectors;
  private final PoolPaths paths;
  private final double[] times;
  private final double[] counts;
  private final Dependence dependence;

  /** Ascending. */
  private final double[] spans;

  /** The pool must have an obligor. */
  FourierPool(PoolPaths paths, double[] times, Dependence dependence) {
    this.paths = paths;
    this.times = times;
    this.dependence = dependence;
    counts = paths.groups().counts();
    survey = new PathSurvey(paths.paths(times), counts, times.length);
    spans = IntStream.range(0, counts.length).mapToDouble(survey::span).sorted().toArray();
    List<Sector> members =
        dependence.sectorRho() > 0 ? paths.groups().sectors() : Sector.none(counts);
    sectors = members.stream().map(s -> new SectorModel(s, paths, survey, dependence)).toList();
  }

  /** False where a copula's thresholds are too far apart to tabulate. */
  boolean canTabulate() {
    return sectors.stream().allMatch(sector -> sector.grid(1) != null);
  }

  /** The average of a function over the copula's scale. */
  Average overScale(VectorFunction function, Outputs outputs) {
    // Equal sectors smooth the loss in the scale as a common factor of their mean would.
    double rho = dependence.rho() + dependence.sectorRho() / sectors.size();
    Thresholds rarest =
        paths
            .groups()
            .thresholds(
                new double[] {Math.min(survey.leastProbability(), 0.5)},
                new int[1],
                new Dependence(dependence.copula(), rho));
    double[] obligors = {Arrays.stream(counts).sum()};
    return rarest
        .model()
        .scale()
        .average(function, outputs, FactorQuadrature.of(rarest, obligors).smoothness());
  }

  /** Hands over each date's finished inversion, in no set order. */
  void invert(double scale, Inversion.Goal goal, ObjIntConsumer<Inversion> sink) {
    Inversion[] inversions = new Inversion[times.length];
    Arrays.setAll(inversions, date -> new Inversion(goal, survey, date));
    int[] pending = handOver(IntStream.range(0, times.length).toArray(), inversions, sink);
    double largestSpan = spans[spans.length - 1];
    int atOnce = datesAtOnce(scale);
    for (double limit = firstLimit(); pending.length > 0; limit *= LIMIT_GROWTH) {
      IntStream.Builder left = IntStream.builder();
      for (int first = 0; first < pending.length; first += atOnce) {
        int[] dates = Arrays.copyOfRange(pending, first, Math.min(pending.length, first + atOnce));
        double[] own = Arrays.stream(dates).mapToDouble(date -> times[date]).toArray();
        List<SectorTable> tables = new ArrayList<>();
        for (SectorModel sector : sectors) {
          tables.add(new SectorTable(sector, own, scale, limit));
        }
        List<OutcomePath> sample = Revivals.sample(paths.paths(own), counts);
        for (int i = 0; i < dates.length; i++) {
          int date = dates[i];
          PoolAtDate pool =
              new PoolAtDate(tables, i, survey.lowest(date), survey.highest(date), largestSpan);
          inversions[date].refine(pool, limit, new Revivals(sample, i));
        }
        Arrays.stream(handOver(dates, inversions, sink)).forEach(left);
      }
      pending = left.build().toArray();
    }
  }

  /** Returns the dates that are not finished. */
  private static int[] handOver(
      int[] dates, Inversion[] inversions, ObjIntConsumer<Inversion> sink) {
    for (int date : dates) {
      if (inversions[date].isDone()) {
        sink.accept(inversions[date], date);
      }
    }
    return Arrays.stream(dates).filter(date -> !inversions[date].isDone()).toArray();
  }

  private double firstLimit() {
    double range =
        IntStream.range(0, times.length)
            .mapToDouble(date -> survey.highest(date) - survey.lowest(date))
            .max()
            .orElseThrow();
    double largestSmall = spans[Math.max(0, spans.length - 1 - FEW_LARGE)];
    return Math.max(
        FIRST_LIMIT / range, Math.min(0.999 * SectorTable.MAX_ANGLE / largestSmall, AMPLE_LIMIT));
  }

  private int datesAtOnce(double scale) {
    double perDate = 0;
    for (SectorModel sector : sectors) {
      perDate +=
          Objects.requireNonNull(sector.grid(scale)).nodes().length
              * (MemberCumulants.MAX_ORDER + 1.0);
    }
    return (int)
        Elementary.clamp(
            MAX_CUMULANTS / perDate,
            1,
            paths.groups().hasFixedRecovery() ? times.length : SEPARATE_DATES);
  }
}
