package org.tranchery.loss.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.OutcomePath;
import org.tranchery.loss.OutcomePaths;
import org.tranchery.loss.PoolPaths;
import org.tranchery.math.Vectors;
import org.tranchery.math.quadrature.Average;
import org.tranchery.math.quadrature.Outputs;

/** The loss distribution and the sensitivities of the pools that {@link FourierEngine} prices. */
public final class FourierRisk {
  /** The absolute error that the figures are held to, as on any listed pool. */
  public static final double PROMISE = 1e-4;

  /** As for a price: of a tranche, at each of its ends. */
  private static final double BASE_TOLERANCE = 4e-6;

  /** Of a base loss given one obligor's default; a fifth of the error that risk promises. */
  private static final double JUMP_TOLERANCE = 2e-5;

  /** Of a tail probability, which a recovery delta multiplies by about 3, and is held to 1e-3. */
  private static final double TAIL_TOLERANCE = 1e-4;

  /**
   * The multiplications of one try at one date. The obligors' changes take about seven times that.
   */
  private static final double MAX_WORK = 1e9;

  /**
   * An obligor's default can put an atom of the loss on a strike only if it loses this share of the
   * strike or more. Accuracy is then checked at that distance, for up to this many obligors.
   */
  private static final double LUMP = 0.125;

  private static final int MOST_LUMPS = 64;

  /** The step of the difference in rho, as a share of its distance from 0 or 1, and at least. */
  private static final double RHO_STEP = 5e-3;

  private static final double LEAST_RHO_STEP = 5e-5;

  /** The figures of each date and strike that come before the obligors' changes. */
  private static final int BASE = 0;

  private static final int PER_RHO = 1;
  private static final int BASE_ERROR = 2;
  private static final int TAIL_ERROR = 3;
  private static final int BY_STRIKE = 4;

  /**
   * Weighted sums of the base losses E[min(X, K)], and the versions of an obligor to try.
   *
   * @param weights by figure, date and strike
   * @param others each obligor in other versions; all but a jump to default must differ little
   * @param jumps by group, the most that a jump moves the pool's amount
   */
  public record Request(
      PoolPaths pool,
      double[] times,
      BaseTranches strikes,
      double[][][] weights,
      List<OutcomePaths> others,
      double[] jumps) {}

  /** By date and strike, but for the changes, which are by version, figure and group. */
  public record Result(
      double[][] bases,
      double[][] perRho,
      double[][] baseErrors,
      double[][] tailErrors,
      double[][][] changes) {}

  private final Request request;
  private final FourierPool pool;
  private final int dates;
  private final int strikes;
  private final int groups;
  private final int figures;

  /** By date. */
  private final List<Goal> goals = new ArrayList<>();

  /** For each point of the goals, the strike that it stands for. The strikes come first. */
  private final int[] strikeOf;

  private FourierRisk(Request request, Dependence dependence) {
    this.request = request;
    pool = new FourierPool(request.pool, request.times, dependence, request.jumps);
    dates = request.times.length;
    groups = request.jumps.length;
    figures = request.weights.length;
    double[] ends = request.strikes.strikes();
    strikes = ends.length;
    DoubleStream.Builder points = DoubleStream.builder();
    IntStream.Builder owners = IntStream.builder();
    Arrays.stream(ends).forEach(points);
    IntStream.range(0, strikes).forEach(owners);
    double[] lumps =
        Arrays.stream(request.jumps)
            .map(jump -> -jump)
            .sorted()
            .distinct()
            .limit(MOST_LUMPS)
            .toArray();
    for (int j = 0; j < strikes; j++) {
      for (int i = 0; i < lumps.length && -lumps[i] >= LUMP * ends[j]; i++) {
        points.add(ends[j] + lumps[i]);
        owners.add(j);
      }
    }
    strikeOf = owners.build().toArray();
    double[] all = points.build().toArray();
    IntStream.range(0, dates).forEach(date -> goals.add(goal(all, date)));
  }

  /** Whether the risk of a pool is found here. The copula must be one that can be tabulated. */
  public static boolean suits(PoolPaths pool, double[] times, Dependence dependence) {
    // Without sectors, the deltas of fixed balances come from the lattice at any size.
    return (pool.groups().amortises() || dependence.sectorRho() > 0)
        && FourierEngine.suits(pool.groups(), dependence)
        && new FourierPool(pool, new double[] {times[0], times[times.length - 1]}, dependence)
            .canTabulate();
  }

  public static LossDistribution distribution(PoolPaths pool, double time, Dependence dependence) {
    return new FourierDistribution(new FourierPool(pool, new double[] {time}, dependence), time);
  }

  public static Result sensitivities(Request request, Dependence dependence) {
    return new FourierRisk(request, dependence).average();
  }

  /**
   * A date that counts for less than an even share of the figures may be that much less accurate.
   */
  private Goal goal(double[] points, int date) {
    double[] slack = new double[strikes];
    for (int j = 0; j < strikes; j++) {
      double weight = 0;
      for (double[][] figure : request.weights) {
        weight = Math.max(weight, Math.abs(figure[date][j]));
      }
      slack[j] =
          1
              / Math.min(
                  weight * dates, Math.max(weight, 1 / request.strikes.narrowestAt(points[j])));
    }
    return new Goal(
        points,
        (point, tail) ->
            (point < strikes ? BASE_TOLERANCE : JUMP_TOLERANCE) * slack[strikeOf[point]],
        (point, tail) ->
            point < strikes
                ? TAIL_TOLERANCE * slack[point] / request.strikes.narrowestAt(points[point])
                : Double.POSITIVE_INFINITY,
        MAX_WORK);
  }

  private Result average() {
    int size = dates * strikes;
    int versions = request.others.size();
    double narrowest = request.strikes.narrowest();
    Outputs outputs =
        new Outputs(
            BY_STRIKE * size + versions * figures * groups,
            size,
            errors -> Vectors.maxAbs(errors) / narrowest,
            BASE_TOLERANCE / 4);
    Average average = pool.overScale(this::givenScale, outputs);
    double[] values = average.values();
    for (int i = 0; i < size; i++) {
      values[BASE_ERROR * size + i] += average.error() * narrowest;
    }
    double[][][] changes = new double[versions][][];
    Arrays.setAll(
        changes, v -> rows(values, BY_STRIKE * size + v * figures * groups, figures, groups));
    addMeanChanges(changes);
    return new Result(
        rows(values, BASE * size, dates, strikes),
        rows(values, PER_RHO * size, dates, strikes),
        rows(values, BASE_ERROR * size, dates, strikes),
        rows(values, TAIL_ERROR * size, dates, strikes),
        changes);
  }

  private static double[][] rows(double[] values, int first, int rows, int columns) {
    double[][] table = new double[rows][];
    Arrays.setAll(
        table, r -> Arrays.copyOfRange(values, first + r * columns, first + (r + 1) * columns));
    return table;
  }

  private void givenScale(double scale, double[] out) {
    Arrays.fill(out, 0);
    int size = dates * strikes;
    ObligorChanges.Sink sink =
        (version, figure, group, change) ->
            out[BY_STRIKE * size + (version * figures + figure) * groups + group] += change;
    Inversion[] found =
        pool.invert(scale, goals::get, figures, batch -> addChanges(batch, scale, sink));
    for (int date = 0; date < dates; date++) {
      System.arraycopy(found[date].bases, 0, out, BASE * size + date * strikes, strikes);
      System.arraycopy(found[date].tailErrors, 0, out, TAIL_ERROR * size + date * strikes, strikes);
      for (int point = 0; point < strikeOf.length; point++) {
        int at = BASE_ERROR * size + date * strikes + strikeOf[point];
        out[at] = Math.max(out[at], found[date].baseErrors[point]);
      }
    }
    addPerRho(scale, found, out);
  }

  private void addChanges(FourierPool.Batch batch, double scale, ObligorChanges.Sink sink) {
    ObligorChanges changes =
        new ObligorChanges(batch.tables(), batch.times(), scale, request.others, sink);
    batch
        .finished()
        .forEach(
            (date, transform) -> {
              double[] ends = request.strikes.strikes();
              int[] open =
                  IntStream.range(0, strikes).filter(j -> pool.straddles(date, ends[j])).toArray();
              double[][] weights = new double[figures][];
              Arrays.setAll(
                  weights,
                  f -> Arrays.stream(open).mapToDouble(j -> request.weights[f][date][j]).toArray());
              double[] points =
                  Arrays.stream(open)
                      .mapToDouble(j -> ends[j] - pool.survey.origin(date))
                      .toArray();
              changes.addDate(
                  transform, new InversionKernels(transform.frequencies, points, weights));
            });
    changes.addSmall(figures);
  }

  /** A difference of two prices on the same frequencies, so that their errors cancel. */
  private void addPerRho(double scale, Inversion[] found, double[] out) {
    Dependence dependence = pool.dependence;
    if (dependence.usesOwnLoadings()) {
      return;
    }
    double rho = dependence.rho();
    double room = 1 - rho - dependence.sectorRho();
    double step = Math.max(LEAST_RHO_STEP, RHO_STEP * Math.min(rho, room));
    double low = Math.max(0, rho - step);
    double high = rho + Math.min(step, room / 2);
    Inversion[] below = pool.withRho(low).repeat(scale, found);
    Inversion[] above = pool.withRho(high).repeat(scale, found);
    for (int date = 0; date < dates; date++) {
      for (int j = 0; j < strikes; j++) {
        out[(PER_RHO * dates + date) * strikes + j] =
            (above[date].bases[j] - below[date].bases[j]) / (high - low);
      }
    }
  }

  /** A base loss whose strike no amount reaches is the mean, which needs no copula. */
  private void addMeanChanges(double[][][] changes) {
    double[] ends = request.strikes.strikes();
    double[][] onMean = new double[figures][dates];
    for (int date = 0; date < dates; date++) {
      for (int j = 0; j < strikes; j++) {
        if (!pool.straddles(date, ends[j])
            && ends[j] > pool.survey.origin(date) + pool.survey.mean(date)) {
          for (int figure = 0; figure < figures; figure++) {
            onMean[figure][date] += request.weights[figure][date][j];
          }
        }
      }
    }
    IntFunction<OutcomePath> own = request.pool.paths(request.times);
    List<IntFunction<OutcomePath>> others =
        request.others.stream().map(other -> other.paths(request.times)).toList();
    for (int group = 0; group < groups; group++) {
      double[] before = own.apply(group).means();
      for (int version = 0; version < changes.length; version++) {
        double[] change = others.get(version).apply(group).means();
        Vectors.addScaled(change, -1, before);
        for (int figure = 0; figure < figures; figure++) {
          changes[version][figure][group] += Vectors.dot(onMean[figure], change);
        }
      }
    }
  }
}
