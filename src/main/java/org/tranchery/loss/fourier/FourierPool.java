package org.tranchery.loss.fourier;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.copula.Thresholds;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.OutcomePath;
import org.tranchery.loss.PathSurvey;
import org.tranchery.loss.PoolPaths;
import org.tranchery.loss.Sector;
import org.tranchery.math.Elementary;
import org.tranchery.math.VectorFunction;
import org.tranchery.math.Vectors;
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

  /** Only a t factor with a nu near 1, or a rho within 1e-4 of 1, needs more panels than this. */
  private static final int MAX_PANELS = 160;

  final PathSurvey survey;
  final List<SectorModel> sectors;
  final Dependence dependence;
  private final PoolPaths paths;
  private final double[] times;
  private final double[] counts;

  /** By group: the most that a jump to default moves the amount; empty unless deltas are wanted. */
  private final double[] jumps;

  /** By group: the greater of that and {@link PathSurvey#span}. */
  private final double[] spans;

  private final double largestSpan;

  /**
   * The tables of some times, and the dates among them that are finished, with their transforms.
   */
  record Batch(List<SectorTable> tables, double[] times, Map<Integer, PoolTransform> finished) {}

  /** The pool must have an obligor. */
  FourierPool(PoolPaths paths, double[] times, Dependence dependence, double... jumps) {
    this(
        paths,
        times,
        dependence,
        jumps,
        new PathSurvey(paths.paths(times), paths.groups().counts(), times.length));
  }

  private FourierPool(
      PoolPaths paths, double[] times, Dependence dependence, double[] jumps, PathSurvey survey) {
    this.paths = paths;
    this.times = times;
    this.dependence = dependence;
    this.jumps = jumps;
    this.survey = survey;
    counts = paths.groups().counts();
    spans = new double[counts.length];
    Arrays.setAll(spans, g -> Math.max(survey.span(g), jumps.length == 0 ? 0 : jumps[g]));
    largestSpan = Vectors.maxAbs(spans);
    List<Sector> members =
        dependence.sectorRho() > 0 ? paths.groups().sectors() : Sector.none(counts);
    sectors =
        members.stream().map(s -> new SectorModel(s, paths, survey, spans, dependence)).toList();
  }

  FourierPool withRho(double rho) {
    return new FourierPool(paths, times, dependence.withRho(rho), jumps, survey);
  }

  /** False where a copula's thresholds are too far apart. With sectors they never are. */
  boolean canTabulate() {
    return dependence.sectorRho() > 0 || sectors.get(0).grid(1, MAX_PANELS).isWhole();
  }

  /** How far a jump to default may take the amount beyond its range. */
  double padding() {
    return jumps.length == 0 ? 0 : largestSpan;
  }

  /** Whether the amount can fall on both sides of a point, by more than rounding. */
  boolean straddles(int date, double point) {
    double margin = padding() - LossDistribution.SAME_LOSS;
    double x = point - survey.origin(date);
    return x > survey.lowest(date) - margin && x < survey.highest(date) + margin;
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

  /** By date, for the goal of each. */
  Inversion[] invert(double scale, IntFunction<Goal> goals) {
    return invert(scale, goals, 0, batch -> {});
  }

  /**
   * The same, showing each batch while its tables are held.
   *
   * @param copies of the tables that the sink will make
   */
  Inversion[] invert(double scale, IntFunction<Goal> goals, int copies, Consumer<Batch> sink) {
    return finish(scale, date -> new Inversion(goals.apply(date), this, date), copies, sink);
  }

  /** On the frequencies with which those of a nearby correlation ended. */
  Inversion[] repeat(double scale, Inversion[] nearby) {
    return finish(scale, date -> nearby[date].repeatedOn(this), 0, batch -> {});
  }

  private Inversion[] finish(
      double scale, IntFunction<Inversion> start, int copies, Consumer<Batch> sink) {
    Inversion[] inversions = new Inversion[times.length];
    Arrays.setAll(inversions, start);
    int atOnce = datesAtOnce(scale, copies);
    for (double limit = firstLimit(); ; limit *= LIMIT_GROWTH) {
      int[] pending =
          IntStream.range(0, times.length).filter(date -> !inversions[date].isDone()).toArray();
      if (pending.length == 0) {
        return inversions;
      }
      for (int first = 0; first < pending.length; first += atOnce) {
        int[] dates = Arrays.copyOfRange(pending, first, Math.min(pending.length, first + atOnce));
        refine(inversions, dates, scale, limit, sink, copies > 0);
      }
    }
  }

  private void refine(
      Inversion[] inversions,
      int[] dates,
      double scale,
      double limit,
      Consumer<Batch> sink,
      boolean keepsTransforms) {
    double[] own = Arrays.stream(dates).mapToDouble(date -> times[date]).toArray();
    List<SectorTable> tables =
        sectors.stream().map(sector -> new SectorTable(sector, own, scale, limit)).toList();
    List<OutcomePath> sample = Revivals.sample(paths.paths(own), counts);
    Map<Integer, PoolTransform> finished = new TreeMap<>();
    for (int i = 0; i < dates.length; i++) {
      int date = dates[i];
      PoolAtDate pool =
          new PoolAtDate(tables, i, survey.lowest(date), survey.highest(date), largestSpan, jumps);
      PoolTransform last = inversions[date].refine(pool, limit, new Revivals(sample, i));
      if (last != null && keepsTransforms) {
        finished.put(date, last);
      }
    }
    if (!finished.isEmpty()) {
      sink.accept(new Batch(tables, own, finished));
    }
  }

  private double firstLimit() {
    double range =
        IntStream.range(0, times.length)
            .mapToDouble(date -> survey.highest(date) - survey.lowest(date) + padding())
            .max()
            .orElseThrow();
    double[] sorted = spans.clone();
    Arrays.sort(sorted);
    double largestSmall = sorted[Math.max(0, sorted.length - 1 - FEW_LARGE)];
    return Math.max(
        FIRST_LIMIT / range, Math.min(0.999 * SectorTable.MAX_ANGLE / largestSmall, AMPLE_LIMIT));
  }

  private int datesAtOnce(double scale, int copies) {
    double nodes = sectors.stream().mapToInt(sector -> sector.grid(scale).nodes().length).sum();
    return (int)
        Elementary.clamp(
            MAX_CUMULANTS / (nodes * (MemberCumulants.MAX_ORDER + 1) * (1 + copies)),
            1,
            paths.groups().hasFixedRecovery() ? times.length : SEPARATE_DATES);
  }
}
