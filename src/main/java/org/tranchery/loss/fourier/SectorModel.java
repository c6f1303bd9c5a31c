package org.tranchery.loss.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.FactorModel;
import org.tranchery.copula.Thresholds;
import org.tranchery.loss.OutcomePath;
import org.tranchery.loss.OutcomePaths;
import org.tranchery.loss.PathSurvey;
import org.tranchery.loss.PoolPaths;
import org.tranchery.loss.Sector;
import org.tranchery.math.Elementary;
import org.tranchery.math.Vectors;

/** One sector under a copula: its obligors depend on one factor X; see {@link SectorMixture}. */
final class SectorModel {
  /**
   * Thresholds are found for this many outcomes at once, since a copula may first build a table.
   */
  private static final int BATCH = 100_000;

  /** The cumulants' grid need not resolve thresholds that are crossed more rarely than this. */
  private static final double RARE = 1e-6;

  /** The most Fisher information that one default has about its threshold: φ(0)² / (1/4). */
  private static final double INFORMATION = 2 / Math.PI;

  /** The largest density of an obligor's own term, which is at most that of a normal one. */
  private static final double PEAK_DENSITY = 0.4;

  /** The spectrum of a normal bump of unit width is below 1e-7 from this frequency on. */
  private static final double BANDWIDTH = 5.7;

  final Sector sector;
  final FactorModel model;

  /** The weight β of the sector's own factor in X. */
  final double beta;

  private final PoolPaths paths;
  private final double[] spans;
  private final Dependence dependence;
  private final double slope;
  private final double obligors;
  private final double totalSpan;

  /** The least and the greatest threshold; null under the obligors' own loadings. */
  private final double @Nullable [] extremes;

  /** The spans are by group. */
  SectorModel(
      Sector sector, PoolPaths paths, PathSurvey survey, double[] spans, Dependence ofPool) {
    this.sector = sector;
    this.paths = paths;
    this.spans = spans;
    double own = sector.hasFactor() ? ofPool.sectorRho() : 0;
    dependence = new Dependence(ofPool.copula(), ofPool.rho() + own);
    beta = own == 0 ? 0 : Math.sqrt(own / dependence.rho());
    Thresholds sample;
    if (dependence.usesOwnLoadings()) {
      double[] halves = new double[sector.size()];
      Arrays.fill(halves, 0.5);
      sample = paths.groups().thresholds(halves, sector.groups(), dependence);
      extremes = null;
    } else {
      double[] ends = {survey.leastProbability(), survey.greatestProbability()};
      Arrays.setAll(ends, i -> Elementary.clamp(ends[i], RARE, 1 - RARE));
      sample = dependence.copula().thresholds(ends, dependence.rho());
      extremes = sample.values();
    }
    model = sample.model();
    slope = sample.factors() == 0 ? 0 : Vectors.maxAbs(sample.slopes()[0]);
    obligors = sector.obligors();
    totalSpan = IntStream.range(0, sector.size()).mapToDouble(i -> count(i) * span(i)).sum();
  }

  double count(int member) {
    return sector.counts()[member];
  }

  double span(int member) {
    return spans[sector.groups()[member]];
  }

  PanelGrid grid(double scale) {
    return grid(scale, Integer.MAX_VALUE);
  }

  PanelGrid grid(double scale, int maxPanels) {
    double first = extremes == null ? Double.NEGATIVE_INFINITY : extremes[0] * scale / slope;
    double last = extremes == null ? Double.POSITIVE_INFINITY : extremes[1] * scale / slope;
    return PanelGrid.of(model, slope, first, last, maxPanels);
  }

  /** Hands over each group in turn, with its outcomes at these times. */
  void forEachMember(double[] times, double scale, Consumer<Member> sink) {
    forEachMember(times, scale, List.of(), span -> true, versions -> sink.accept(versions.get(0)));
  }

  /** For the groups whose span passes a test: each as it is, and then in some other versions. */
  void forEachMember(
      double[] times,
      double scale,
      List<OutcomePaths> others,
      DoublePredicate bySpan,
      Consumer<List<Member>> sink) {
    List<IntFunction<OutcomePath>> sources =
        Stream.concat(Stream.of(paths), others.stream()).map(one -> one.paths(times)).toList();
    List<Member> batch = new ArrayList<>();
    int outcomes = 0;
    for (int i = 0; i < sector.size(); i++) {
      int group = sector.groups()[i];
      for (int version = 0; version < sources.size() && bySpan.test(span(i)); version++) {
        OutcomePath path = sources.get(version).apply(group);
        batch.add(new Member(group, count(i), span(i), path, new double[path.amounts().length], 0));
        outcomes += path.amounts().length;
      }
      if (outcomes >= BATCH || i + 1 == sector.size()) {
        addThresholds(batch, outcomes, scale);
        for (int first = 0; first < batch.size(); first += sources.size()) {
          sink.accept(List.copyOf(batch.subList(first, first + sources.size())));
        }
        batch.clear();
        outcomes = 0;
      }
    }
  }

  private void addThresholds(List<Member> batch, int outcomes, double scale) {
    double[] probabilities = new double[outcomes];
    int[] groups = new int[outcomes];
    for (int i = 0, at = 0; i < batch.size(); at += batch.get(i++).thresholds().length) {
      double[] own = batch.get(i).path().probabilities();
      System.arraycopy(own, 0, probabilities, at, own.length);
      Arrays.fill(groups, at, at + own.length, batch.get(i).group());
    }
    Thresholds all = paths.groups().thresholds(probabilities, groups, dependence);
    for (int i = 0, at = 0; i < batch.size(); at += batch.get(i++).thresholds().length) {
      Member member = batch.get(i);
      double[] own = member.thresholds();
      System.arraycopy(all.values(), at, own, 0, own.length);
      // A scale that underflows to zero must leave an infinite threshold infinite.
      Vectors.scale(own, Math.max(scale, Double.MIN_NORMAL));
      batch.set(
          i,
          new Member(
              member.group(), member.count(), member.span(), member.path(), own, all.slope(at)));
    }
  }

  /** The trapezoid step in X that resolves the sector's transform up to a frequency. */
  double step(double frequency) {
    return step(1 / (beta * beta) + slope * slope, information(), phaseRate(frequency));
  }

  /** The step in X that resolves one obligor's default probability. */
  double coarsestStep() {
    return step(1 + slope * slope, 0, 0);
  }

  /** The step in the common factor that resolves the product of the sectors' transforms. */
  static double commonStep(List<SectorModel> sectors, double frequency) {
    double ofOne = 0;
    double information = 0;
    double rate = 0;
    for (SectorModel sector : sectors) {
      double alphaSquared = 1 - sector.beta * sector.beta;
      // However large it is, a sector tells no more of Y than its own X does.
      double share = alphaSquared / (1 + sector.beta * sector.beta * sector.information());
      ofOne = Math.max(ofOne, share * sector.slope * sector.slope);
      information += share * sector.information();
      rate += Math.sqrt(alphaSquared) * sector.phaseRate(frequency);
    }
    return step(1 + ofOne, information, rate);
  }

  /**
   * The rule is exact for frequencies below 2π / step. Two things bound the integrand's: the Fisher
   * information that the defaults have about the factor, and the rate at which the phase turns.
   *
   * @param curvature the squared inverse width of the factor's density times one probability
   */
  private static double step(double curvature, double information, double phaseRate) {
    double bandwidth =
        Math.min(
            BANDWIDTH * Math.sqrt(curvature + information),
            BANDWIDTH * Math.sqrt(curvature) + phaseRate);
    return 2 * Math.PI / bandwidth;
  }

  private double information() {
    return INFORMATION * obligors * slope * slope;
  }

  /** The most that the frequency times the conditional mean moves, per unit of X. */
  private double phaseRate(double frequency) {
    return frequency * totalSpan * slope * PEAK_DENSITY;
  }
}
