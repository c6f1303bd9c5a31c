package org.tranchery.loss.fourier;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.CommonScale;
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

  /** By point x: E[min(X, x)], E[max(X - x, 0)] and P(X &gt; x), with the errors. */
  final double[] bases;

  final double[] calls;
  final double[] tails;
  final double[] baseErrors;
  final double[] tailErrors;

  private final Goal goal;
  private final FourierPool owner;
  private final int date;
  private final double origin;
  private double cutOff;
  private int halvings;
  private double unit;
  private boolean isDone = true;

  Inversion(Goal goal, FourierPool owner, int date) {
    this.goal = goal;
    this.owner = owner;
    this.date = date;
    origin = owner.survey.origin(date);
    int size = goal.points().length;
    bases = new double[size];
    calls = new double[size];
    tails = new double[size];
    baseErrors = new double[size];
    tailErrors = new double[size];
    for (int j = 0; j < size; j++) {
      setBeyondRange(j, owner.survey.mean(date));
      isDone &= !owner.straddles(date, goal.points()[j]);
    }
  }

  /** One that makes only this one's last try, on a pool of a nearby correlation. */
  Inversion repeatedOn(FourierPool other) {
    Inversion again = new Inversion(new Goal(goal.points(), Goal.ANY, Goal.ANY, 0), other, date);
    again.cutOff = cutOff;
    again.halvings = halvings;
    return again;
  }

  private void setBeyondRange(int point, double mean) {
    bases[point] = Math.min(goal.points()[point], origin + mean);
    calls[point] = origin + mean - bases[point];
    tails[point] = calls[point] > 0 ? 1 : 0;
  }

  boolean isDone() {
    return isDone;
  }

  /** Of the last try; 0 where it had none. */
  double unit() {
    return unit;
  }

  /**
   * Goes on until it is done, or needs frequencies beyond the limit of the pool's tables. Returns
   * the transform that finished it, if one did.
   */
  @Nullable PoolTransform refine(PoolAtDate pool, double limit, Revivals revivals) {
    boolean hasScale = !CommonScale.ONE.equals(owner.sectors.get(0).model.scale());
    double mean = hasScale ? pool.mean : owner.survey.mean(date);
    // One obligor's jump may make likely what was not, so deltas keep every point and factor node.
    boolean keepsAll = owner.padding() > 0;
    double[] all = Arrays.stream(goal.points()).map(point -> point - origin).toArray();
    int[] straddled =
        IntStream.range(0, all.length)
            .filter(j -> owner.straddles(date, goal.points()[j]))
            .toArray();
    Arrays.stream(straddled).forEach(j -> setBeyondRange(j, mean));
    int[] open =
        Arrays.stream(straddled)
            .filter(j -> keepsAll || (all[j] > pool.lowest && all[j] < pool.highest))
            .toArray();
    double[] points = Arrays.stream(open).mapToDouble(j -> all[j]).toArray();
    double reach =
        owner.padding()
            + Arrays.stream(points)
                .map(x -> Math.max(x - pool.lowest, pool.highest - x))
                .max()
                .orElse(0);
    double highest = pool.hasSmall() ? limit : Double.POSITIVE_INFINITY;
    cutOff = cutOff > 0 ? cutOff : Math.min(FIRST_ANGLE / reach, highest);
    isDone = open.length == 0;
    while (!isDone && cutOff <= highest) {
      unit = pool.commonUnit(Math.PI / (UNIT_PREMIUM * cutOff));
      Frequencies frequencies =
          unit > 0 ? Frequencies.ofUnit(unit, reach) : Frequencies.upTo(cutOff, reach);
      PoolTransform tried =
          new PoolTransform(pool, frequencies, keepsAll ? null : points, halvings);
      Excess excess = invert(tried, open, points, mean, revivals);
      boolean canRefine = 2 * tried.work() <= goal.maxWork();
      if (canRefine && excess.ofFactor && halvings < MAX_HALVINGS) {
        halvings++;
      } else if (canRefine && excess.ofCutOff && frequencies.size() < MAX_FREQUENCIES) {
        cutOff = 1.4 * cutOff <= highest ? Math.min(2 * cutOff, highest) : 2 * cutOff;
      } else {
        isDone = true;
        return tried;
      }
    }
    return null;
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
    double gain = owner.sectors.get(0).model.isNormalGivenScale() ? NORMAL_GAIN : OTHER_GAIN;
    double resolved = LOWER_SHARES[1] * tried.frequencies.cutOff();
    boolean ofFactor = false;
    boolean ofCutOff = false;
    for (int i = 0; i < open.length; i++) {
      int j = open[i];
      double base = Math.min((mean + points[i] - best.distances()[i]) / 2, points[i]);
      bases[j] = origin + Math.min(base, mean);
      calls[j] = Math.max(0, mean - base);
      tails[j] = (1 - best.slopes()[i]) / 2;

      double baseTolerance = goal.base().at(j, tails[j]);
      double tailTolerance = goal.tail().at(j, tails[j]);
      Revivals.Errors allowed = new Revivals.Errors(SHARE * baseTolerance, SHARE * tailTolerance);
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
      // Every filter gives an atom at the point half its mass, and only the base loss shows it.
      tailErrors[j] = Math.max(tailErrors[j], resolved * baseErrors[j] * 2);
      ofCutOff |=
          baseErrors[j] > (1 - SHARE) * baseTolerance
              || tailErrors[j] > (1 - SHARE) * tailTolerance;
      baseErrors[j] += baseByFactor;
      tailErrors[j] += tailByFactor;
    }
    return new Excess(ofFactor, ofCutOff);
  }
}
