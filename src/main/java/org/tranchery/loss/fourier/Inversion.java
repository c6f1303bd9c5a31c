package org.tranchery.loss.fourier;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.CommonScale;
import org.tranchery.loss.PathSurvey;
import org.tranchery.math.quadrature.Trapezoid;

/**
 * The base losses and tail probabilities at one date, given the copula's scale. It doubles the
 * highest frequency until they are accurate, or the work is too much.
 */
final class Inversion {
  /** The first try has about 128 frequencies: this over 2π. */
  private static final double FIRST_ANGLE = 740;

  /**
   * The filter is also ended at these shares of the cut-off, and the larger change is the error.
   * That error oscillates in the cut-off, so one comparison could show none by chance.
   */
  private static final double[] LOWER_SHARES = {0.7, 0.5};

  /** A common unit has no error, so it is taken with up to this many times the frequencies. */
  private static final double UNIT_PREMIUM = 8;

  /**
   * The divisors of the {@link Trapezoid} rule's error estimate. A normal factor's step follows the
   * pool, as in a listed pool's price. Another's does not, and the rule may not yet have converged.
   */
  private static final double NORMAL_GAIN = 200;

  private static final double OTHER_GAIN = 10;

  /**
   * The share of a tolerance that goes to the factor's rule, and to what may lie past the cut-off.
   */
  private static final double SHARE = 0.2;

  private static final int MAX_HALVINGS = 7;

  /** A spectrum then takes 16 MB. */
  private static final double MAX_FREQUENCIES = 1 << 20;

  /**
   * What is wanted.
   *
   * @param points losses, as fractions of the pool
   * @param baseTolerances of E[min(X, x)] at each point x
   * @param tailTolerance of P(X &gt; x); infinite where that is not wanted
   * @param maxWork the multiplications that one try may take
   */
  record Goal(double[] points, double[] baseTolerances, double tailTolerance, double maxWork) {}

  final double[] bases;
  final double[] tails;
  final double[] baseErrors;
  final double[] tailErrors;

  private final Goal goal;
  private final PathSurvey survey;
  private final int date;
  private double cutOff;
  private int halvings;
  private boolean isDone = true;
  private @Nullable PoolTransform transform;

  /** The date is one of the survey's. */
  Inversion(Goal goal, PathSurvey survey, int date) {
    this.goal = goal;
    this.survey = survey;
    this.date = date;
    int size = goal.points.length;
    bases = new double[size];
    tails = new double[size];
    baseErrors = new double[size];
    tailErrors = new double[size];
    for (int j = 0; j < size; j++) {
      setBeyondRange(j, survey.mean(date));
      isDone &= !survey.straddles(date, goal.points[j]);
    }
  }

  private void setBeyondRange(int point, double mean) {
    double total = survey.origin(date) + mean;
    bases[point] = Math.min(goal.points[point], total);
    tails[point] = goal.points[point] < total ? 1 : 0;
  }

  boolean isDone() {
    return isDone;
  }

  /** The last one tried; null where no point is in the pool's range. */
  @Nullable PoolTransform transform() {
    return transform;
  }

  /** Goes on until it is done, or needs frequencies beyond the limit of the pool's tables. */
  void refine(PoolAtDate pool, double limit, Revivals revivals) {
    boolean hasScale = !CommonScale.ONE.equals(pool.tables.get(0).model.model.scale());
    double mean = hasScale ? pool.mean : survey.mean(date);
    double origin = survey.origin(date);
    int[] open =
        IntStream.range(0, bases.length)
            .filter(j -> survey.straddles(date, goal.points[j]))
            .toArray();
    Arrays.stream(open).forEach(j -> setBeyondRange(j, mean));
    open =
        Arrays.stream(open)
            .filter(j -> goal.points[j] - origin > pool.lowest)
            .filter(j -> goal.points[j] - origin < pool.highest)
            .toArray();
    double[] points = Arrays.stream(open).mapToDouble(j -> goal.points[j] - origin).toArray();
    double reach =
        Arrays.stream(points).map(x -> Math.max(x - pool.lowest, pool.highest - x)).max().orElse(0);
    double highest = pool.hasSmall() ? limit : Double.POSITIVE_INFINITY;
    cutOff = cutOff > 0 ? cutOff : Math.min(FIRST_ANGLE / reach, highest);
    isDone = open.length == 0;
    while (!isDone && cutOff <= highest) {
      double unit = pool.commonUnit(Math.PI / (UNIT_PREMIUM * cutOff));
      Frequencies frequencies =
          unit > 0 ? Frequencies.ofUnit(unit, reach) : Frequencies.upTo(cutOff, reach);
      PoolTransform tried = new PoolTransform(pool, frequencies, points, halvings);
      transform = tried;
      Excess excess = invert(tried, open, points, mean, revivals);
      boolean canRefine = 2 * tried.work() <= goal.maxWork;
      if (canRefine && excess.ofFactor && halvings < MAX_HALVINGS) {
        halvings++;
      } else if (canRefine && excess.ofCutOff && frequencies.size() < MAX_FREQUENCIES) {
        cutOff = 1.4 * cutOff <= highest ? Math.min(2 * cutOff, highest) : 2 * cutOff;
      } else {
        isDone = true;
      }
    }
  }

  /** Whether the factor's rule, and the cut-off, leave more than their share of some tolerance. */
  private record Excess(boolean ofFactor, boolean ofCutOff) {}

  private Excess invert(
      PoolTransform tried, int[] open, double[] points, double mean, Revivals revivals) {
    List<Spectrum> spectra = tried.spectra();
    Spectrum.Inverse best = spectra.get(0).invert(points, 1);
    Spectrum.Inverse coarse = spectra.get(1).invert(points, 1);
    List<Spectrum.Inverse> lower =
        Arrays.stream(LOWER_SHARES).mapToObj(s -> spectra.get(0).invert(points, s)).toList();
    double gain =
        tried.pool.tables.get(0).model.model.isNormalGivenScale() ? NORMAL_GAIN : OTHER_GAIN;
    double resolved = LOWER_SHARES[1] * tried.frequencies.cutOff();
    boolean ofFactor = false;
    boolean ofCutOff = false;
    for (int i = 0; i < open.length; i++) {
      int j = open[i];
      double base = Math.min((mean + points[i] - best.distances()[i]) / 2, points[i]);
      bases[j] = survey.origin(date) + Math.min(base, mean);
      tails[j] = (1 - best.slopes()[i]) / 2;

      Revivals.Errors allowed =
          new Revivals.Errors(SHARE * goal.baseTolerances[j], SHARE * goal.tailTolerance);
      double baseByFactor = Math.abs(best.distances()[i] - coarse.distances()[i]) / (2 * gain);
      double tailByFactor = Math.abs(best.slopes()[i] - coarse.slopes()[i]) / (2 * gain);
      ofFactor |= baseByFactor > allowed.base() || tailByFactor > allowed.tail();

      Revivals.Errors hidden = revivals.at(points[i], best.densities()[i], resolved, allowed);
      baseErrors[j] = hidden.base();
      tailErrors[j] = hidden.tail();
      for (Spectrum.Inverse other : lower) {
        baseErrors[j] =
            Math.max(baseErrors[j], Math.abs(best.distances()[i] - other.distances()[i]) / 2);
        tailErrors[j] = Math.max(tailErrors[j], Math.abs(best.slopes()[i] - other.slopes()[i]) / 2);
      }
      ofCutOff |=
          baseErrors[j] > (1 - SHARE) * goal.baseTolerances[j]
              || tailErrors[j] > (1 - SHARE) * goal.tailTolerance;
      baseErrors[j] += baseByFactor;
      tailErrors[j] += tailByFactor;
    }
    return new Excess(ofFactor, ofCutOff);
  }
}
