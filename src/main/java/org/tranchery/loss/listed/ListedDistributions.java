package org.tranchery.loss.listed;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.tranchery.copula.CommonScale;
import org.tranchery.copula.FactorModel;
import org.tranchery.copula.FactorNodes;
import org.tranchery.copula.FactorQuadrature;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.ConditionalLoss;
import org.tranchery.loss.DiscreteDistribution;
import org.tranchery.loss.LossDistribution;
import org.tranchery.loss.PoolState;
import org.tranchery.loss.lattice.EnumeratedLoss;
import org.tranchery.loss.lattice.Lattice;
import org.tranchery.loss.lattice.LatticeLoss;
import org.tranchery.loss.lattice.LoanSplit;
import org.tranchery.loss.series.Edgeworth;
import org.tranchery.math.Elementary;
import org.tranchery.math.Vectors;
import org.tranchery.math.quadrature.Outputs;

/** Chooses the conditional loss from which a listed pool's distribution is averaged. */
final class ListedDistributions {
  /** Past this many obligors, the small loans go into a series. */
  private static final int MOST_ON_A_LATTICE = 5_000;

  /** The series is that of a price to this error, on a tranche of this width. */
  private static final double SERIES_TOLERANCE = 3e-6;

  private static final double SERIES_WIDTH = 0.03;

  /** Masses updated at each of a normal factor's nodes. An exact answer is worth some seconds. */
  private static final double WORK_FOR_UNIT = 1e8;

  private static final double WORK_FOR_SETS = 8e6;
  private static final double WORK_FOR_SPLIT = 4e6;
  private static final double WORK_TO_REFINE = 2.4e7;

  /** With this many cells, one is about a hundredth of a 3% tranche. */
  private static final double FEWEST_CELLS = 2_000;

  /** Each sum of the quadrature then takes 8 MB. */
  private static final double MAX_CELLS = 1e6;

  /** A shortfall at 99.9% divides the tails' errors by 1e-3, and is promised to 1e-4. */
  private static final double TOLERANCE = 1e-7;

  /**
   * Sampling keeps the tails at about this many losses up to the mean, where the cells are more.
   */
  private static final double SAMPLED_STEPS = 40;

  private ListedDistributions() {}

  static LossDistribution of(PoolState state, FactorQuadrature quadrature) {
    double obligors = state.obligorsBefore(state.size());
    double nodes = relativeNodes(quadrature);
    double work = state.outcomes() * nodes;
    // The nodes of a large pool grow with the root of its size.
    double affordable =
        WORK_FOR_UNIT / (obligors > MOST_ON_A_LATTICE ? work * Math.sqrt(obligors) * 10 : work);
    double unit = Lattice.commonUnit(state, state.maxLoss() / Math.min(MAX_CELLS, affordable));
    ConditionalLoss.Discrete exact =
        unit > 0
            ? onLattice(state, quadrature, unit)
            : EnumeratedLoss.of(
                state, quadrature, new double[] {Double.POSITIVE_INFINITY}, WORK_FOR_SETS / nodes);
    if (exact != null) {
      return average(state, quadrature, 1, exact).get(0);
    }
    ExtremeLosses extremes = ExtremeLosses.of(state, quadrature);
    if (obligors > MOST_ON_A_LATTICE) {
      BaseTranches wanted = BaseTranches.base(SERIES_WIDTH, SERIES_WIDTH);
      LoanSplit split = LoanSplit.of(state, quadrature, wanted, SERIES_TOLERANCE, state.maxLoss());
      if (split != null && split.small() != null) {
        return new PointwiseDistribution(
            state,
            quadrature,
            LatticeLoss.whole(split, false),
            Lattice.commonUnit(state, 1e-9),
            extremes);
      }
    }
    double fewest = Math.max(4 * obligors, quadrature.isSampled() ? 0 : FEWEST_CELLS);
    double cell = state.maxLoss() / Elementary.clamp(WORK_FOR_SPLIT / work, fewest, MAX_CELLS / 4);
    int stride =
        quadrature.isSampled() ? (int) Math.max(1, state.expectedLoss() / SAMPLED_STEPS / cell) : 1;
    DoubleFunction<LatticeLoss> onCell =
        width ->
            LatticeLoss.whole(new LoanSplit(null, new Lattice(state, width), quadrature), false);
    List<DiscreteDistribution> both =
        average(
            state,
            quadrature,
            stride,
            onCell.apply(cell),
            onCell.apply(SmoothedDistribution.COARSENING * cell));
    double cells = state.maxLoss() / cell;
    double mostFiner = Math.min(MAX_CELLS / cells, WORK_TO_REFINE / (work * cells));
    return new RefinedDistribution(
        new SmoothedDistribution(both.get(0), stride * cell, both.get(1), extremes),
        width -> average(state, quadrature, 1, onCell.apply(width)).get(0),
        quadrature.isSampled()
            ? 0
            : (int) Math.max(0, Math.log(mostFiner) / Math.log(SmoothedDistribution.COARSENING)));
  }

  private static LatticeLoss onLattice(PoolState state, FactorQuadrature quadrature, double unit) {
    return LatticeLoss.whole(new LoanSplit(null, new Lattice(state, unit), quadrature), true);
  }

  /** A rough number of nodes, relative to that for one normal factor. */
  private static double relativeNodes(FactorQuadrature quadrature) {
    FactorModel model = quadrature.thresholds().model();
    int factors = quadrature.thresholds().factors();
    double first = !CommonScale.ONE.equals(model.scale()) ? 10 : model.isNormalGivenScale() ? 1 : 4;
    return first * (factors <= 1 ? 1 : factors == 2 ? 10 : 100);
  }

  /**
   * On the same nodes, which are chosen for the first.
   *
   * @param stride so many cells of a lattice become one, with their mean tail, which keeps the
   *     calls
   */
  private static List<DiscreteDistribution> average(
      PoolState state,
      FactorQuadrature quadrature,
      int stride,
      ConditionalLoss.Discrete... losses) {
    double[][] values = new double[losses.length][];
    double[][] unmerged = new double[losses.length][];
    for (int i = 0; i < losses.length; i++) {
      double[] all = losses[i].values();
      values[i] =
          stride == 1
              ? all
              : IntStream.range(0, all.length / stride + 2)
                  .mapToDouble(c -> all[1] * c * stride)
                  .toArray();
      unmerged[i] = new double[stride == 1 ? 0 : values[i].length * stride];
    }
    int[] offsets = new int[losses.length + 1];
    for (int i = 0; i < losses.length; i++) {
      offsets[i + 1] = offsets[i] + values[i].length;
    }
    FactorNodes.Function function =
        (nodes, out) -> {
          for (int i = 0; i < losses.length; i++) {
            losses[i].update(nodes.probabilities());
            for (int node = 0; node < out.length; node++) {
              if (stride == 1) {
                losses[i].tails(node, out[node], offsets[i]);
              } else {
                losses[i].tails(node, unmerged[i], 0);
                merge(unmerged[i], stride, out[node], offsets[i]);
              }
            }
          }
        };
    ControlVariates.Reading reading =
        (series, out) -> {
          for (int i = 0; i < losses.length; i++) {
            readTails(series, values[i], out, offsets[i]);
          }
          return false;
        };
    Outputs outputs = new Outputs(offsets[losses.length], offsets[1], Vectors::maxAbs, TOLERANCE);
    // Far below the mean a loss is a few defaults, which no series follows.
    int first =
        (int) Arrays.stream(values[0]).filter(loss -> loss < state.expectedLoss() / 2).count();
    AveragedTails average =
        AveragedTails.of(state, quadrature, losses[0], function, reading, outputs, first);
    return IntStream.range(0, losses.length)
        .mapToObj(
            i ->
                new DiscreteDistribution(
                    values[i],
                    Arrays.copyOfRange(average.values(), offsets[i], offsets[i + 1]),
                    i == 0 ? average.errors() : index -> 0))
        .toList();
  }

  private static void merge(double[] tails, int stride, double[] out, int offset) {
    for (int c = 0; c < tails.length / stride; c++) {
      double sum = 0;
      for (int i = c * stride; i < (c + 1) * stride; i++) {
        sum += tails[i];
      }
      out[offset + c] = sum / stride;
    }
  }

  /** The series' tail halfway between each value and the next. */
  private static void readTails(Edgeworth series, double[] values, double[] out, int offset) {
    double reach = Edgeworth.ROUGH_DEVIATIONS * series.deviation();
    int last = values.length - 1;
    int found = Arrays.binarySearch(values, series.mean() - reach);
    int c = Math.min(Math.max(0, found < 0 ? -found - 2 : found), last);
    Arrays.fill(out, offset, offset + c, 1);
    for (; c < last && values[c] < series.mean() + reach; c++) {
      out[offset + c] = series.roughTail((values[c] + values[c + 1]) / 2);
    }
    Arrays.fill(out, offset + c, offset + values.length, 0);
  }
}
