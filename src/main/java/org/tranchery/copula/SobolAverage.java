package org.tranchery.copula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.tranchery.math.Vectors;
import org.tranchery.math.distribution.Normal;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;

/**
 * Quasi-Monte Carlo over the scale and all factors but the first, which is integrated. Independent
 * digital shifts of one Sobol sequence give the error; their seed is fixed.
 *
 * <p>A costly function may come with ever cheaper approximations, as in multilevel Monte Carlo
 * (Giles 2008). Its average is that of the cheapest, which takes the many points that the factors
 * need, plus that of each one's difference from the next, which is small and takes few. {@link
 * DefaultShares} are the control variates of each of these terms.
 */
public final class SobolAverage {
  /** The probability of the first factor beyond its nodes, on the side of the losses. */
  public static final double LEFT_OUT = 5.8e-8;

  private static final int SHIFTS = 12;

  /** The fewest points of a difference, and of the last level, which carries most of the error. */
  private static final int FEWEST_POINTS = 8;

  private static final int FEWEST_OF_LAST = 32;

  /** A term starts with more while its work is below this, a few hundredths of a second. */
  private static final double SMALL_WORK = 3e5;

  private static final int MAX_POINTS = 1 << 17;

  /** A term stops, with its error stated, past this much work: some minutes. */
  private static final double MAX_WORK = 2e9;

  /** The error is taken as this many standard errors: Student's 99.5% interval. */
  private static final double CONFIDENCE = 3.5;

  private static final double TO_BITS = 0x1p52;

  private final Outputs outputs;
  private final long[][] shifts;
  private final List<Term> terms = new ArrayList<>();

  /**
   * A function, or an approximation of it. The levels of one average have the same factors and
   * steepness, so that they meet at the same nodes, but may have other thresholds.
   *
   * @param losses by threshold: what crossing it adds to the loss; only the controls read them
   * @param cost of one node, where a series over n thresholds costs about n
   */
  public record Level(
      FactorQuadrature quadrature,
      FactorNodes.Function function,
      int batchSize,
      double[] losses,
      double cost) {}

  /** For the average of the first level. */
  public SobolAverage(List<Level> levels, Outputs outputs) {
    this.outputs = outputs;
    shifts = new long[SHIFTS][levels.get(0).quadrature.thresholds().factors() + 1];
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
    for (long[] shift : shifts) {
      Arrays.setAll(shift, k -> random.nextLong() >>> 12);
    }
    for (int i = 0; i < levels.size(); i++) {
      terms.add(new Term(levels.subList(i, Math.min(i + 2, levels.size()))));
    }
  }

  /** Doubles the points of the term whose variance is largest for the work that it has had. */
  public Average average() {
    for (Term term : terms) {
      term.extendTo(term.levels.size() == 1 ? FEWEST_OF_LAST : FEWEST_POINTS);
      while (term.work() < SMALL_WORK) {
        term.extendTo(2 * term.points);
      }
    }
    while (true) {
      double error = error(terms, outputs.norm());
      Term next =
          Collections.max(
              terms,
              Comparator.comparingDouble(
                  term -> Math.pow(error(List.of(term), outputs.norm()), 2) / term.work()));
      if (error <= outputs.tolerance() || next.points >= MAX_POINTS || 2 * next.work() > MAX_WORK) {
        double[] mean = new double[outputs.size()];
        terms.forEach(term -> Vectors.addScaled(mean, 1, term.mean));
        return new Average(mean, error);
      }
      next.extendTo(2 * next.points);
    }
  }

  /** That of one controlled output, once the average is taken. */
  public double errorOf(int output) {
    return error(terms, errors -> errors[output]);
  }

  /**
   * Of the sum of these terms. The regression on the controls has a bias of order 1 / points, which
   * the shifts share, so their spread is widened: twice at the fewest points.
   */
  private double error(List<Term> some, ToDoubleFunction<double[]> norm) {
    double squares = 0;
    for (int shift = 0; shift < SHIFTS; shift++) {
      double[] deviation = new double[outputs.controlled()];
      for (Term term : some) {
        Vectors.addScaled(
            deviation, 1 + (double) FEWEST_POINTS / term.points, term.deviations[shift]);
      }
      squares += Math.pow(norm.applyAsDouble(deviation), 2);
    }
    return CONFIDENCE * Math.sqrt(squares / (SHIFTS * (SHIFTS - 1)));
  }

  /** One level less the next, or the last level alone. */
  private final class Term {
    private final List<Level> levels;
    private final Thresholds thresholds;
    private final List<FirstFactorIntegral> integrals = new ArrayList<>();
    private final SobolSequenceGenerator sobol = new SobolSequenceGenerator(shifts[0].length);
    private final DefaultShares controls;

    /** By shift: the sums of the outputs, and of the controls. */
    private final double[][] sums = new double[SHIFTS][outputs.size()];

    private final double[][] controlSums = new double[SHIFTS][DefaultShares.size()];

    /** By shift: its estimate of the controlled outputs, less the mean of all. */
    private final double[][] deviations = new double[SHIFTS][outputs.controlled()];

    private final double[] mean = new double[outputs.size()];
    private int points;

    Term(List<Level> levels) {
      this.levels = levels;
      thresholds = levels.get(0).quadrature.thresholds();
      for (Level level : levels) {
        integrals.add(
            new FirstFactorIntegral(level.quadrature, level.function, level.batchSize, outputs));
      }
      controls = new DefaultShares(levels.get(0).quadrature, levels.get(0).losses, outputs.size());
    }

    /** The cost of a unit of the first factor's range, over all samples. */
    double work() {
      return levels.stream().mapToDouble(Level::cost).sum()
          * points
          * SHIFTS
          / integrals.get(0).sampleStep();
    }

    void extendTo(int wanted) {
      for (; points < wanted; points++) {
        double[] point = sobol.nextVector();
        for (int shift = 0; shift < SHIFTS; shift++) {
          addSample(point, shift);
        }
      }
      summarise();
    }

    /** Coordinate 0 is the shift of the first factor, then come the others, and last the scale. */
    private void addSample(double[] point, int shift) {
      int factors = thresholds.factors();
      double[] draws = new double[factors + 1];
      for (int k = 0; k <= factors; k++) {
        double uniform = ((((long) (point[k] * TO_BITS)) ^ shifts[shift][k]) + 0.5) / TO_BITS;
        draws[k] = k == 0 ? uniform : Normal.LAW.quantile(uniform);
      }
      double scale = thresholds.model().scale().atNormalScore(draws[factors]);
      double[] byOthers = byOthers(thresholds, draws);
      double[] intercepts = intercepts(0, scale, byOthers);
      double[] sample = integrals.get(0).sample(scale, intercepts, draws[0]);
      if (levels.size() > 1) {
        double[] next =
            intercepts(1, scale, byOthers(levels.get(1).quadrature.thresholds(), draws));
        Vectors.addScaled(sample, -1, integrals.get(1).sample(scale, next, draws[0]));
      }
      Vectors.addScaled(sums[shift], 1, sample);
      Vectors.addScaled(controlSums[shift], 1, controls.add(byOthers, intercepts, sample));
    }

    private double[] intercepts(int level, double scale, double[] byOthers) {
      double[] intercepts = integrals.get(level).intercepts(scale);
      Vectors.addScaled(intercepts, 1, byOthers);
      return intercepts;
    }

    private void summarise() {
      Arrays.fill(mean, 0);
      for (double[] sum : sums) {
        Vectors.addScaled(mean, 1.0 / SHIFTS / points, sum);
      }
      double[][] slopes = controls.slopes(mean);
      for (int shift = 0; shift < SHIFTS; shift++) {
        Arrays.fill(deviations[shift], 0);
        Vectors.addScaled(deviations[shift], 1.0 / points, sums[shift]);
        for (int control = 0; control < slopes.length; control++) {
          double excess = controlSums[shift][control] / points;
          Vectors.addScaled(deviations[shift], -excess, slopes[control]);
          Vectors.addScaled(mean, -excess / SHIFTS, slopes[control]);
        }
      }
      for (double[] deviation : deviations) {
        Vectors.addScaled(deviation, -1, mean);
      }
    }
  }

  /** What all factors but the first add to each conditional threshold. */
  private static double[] byOthers(Thresholds thresholds, double[] factors) {
    double[] sums = new double[thresholds.size()];
    for (int k = 1; k < thresholds.factors(); k++) {
      Vectors.addScaled(sums, -factors[k], thresholds.slopes()[k]);
    }
    return sums;
  }
}
