package org.tranchery.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;

/** A cheap function cut at its turning points, so that no root is missed, however near another. */
public final class MonotonePieces {
  private static final int MAX_EVALUATIONS = 300;
  private static final double ROOT_TOLERANCE = 1e-11;

  private final DoubleUnaryOperator function;
  private final double noise;
  private final List<Point> ends = new ArrayList<>();

  /**
   * A root.
   *
   * @param piece the number of turning points before it
   */
  public record Root(double at, int piece) {}

  private record Point(double x, double value) {}

  /**
   * @param grid ascending, and fine enough to show each turn
   * @param noise smaller turns are ignored
   */
  public MonotonePieces(DoubleUnaryOperator function, double[] grid, double noise) {
    this.function = function;
    this.noise = noise;
    double[] values = new double[grid.length];
    Arrays.setAll(values, i -> function.applyAsDouble(grid[i]));
    ends.add(new Point(grid[0], values[0]));
    double direction = 0;
    int extreme = 0;
    for (int i = 1; i < grid.length; i++) {
      double change = values[i] - values[extreme];
      if (direction * change > 0) {
        extreme = i;
      } else if (Math.abs(change) > noise) {
        if (direction != 0) {
          ends.add(turningPoint(grid[extreme - 1], grid[extreme], grid[extreme + 1], direction));
        }
        direction = Math.signum(change);
        extreme = i;
      }
    }
    ends.add(new Point(grid[grid.length - 1], values[grid.length - 1]));
  }

  private Point turningPoint(double left, double near, double right, double direction) {
    UnivariatePointValuePair found =
        new BrentOptimizer(1e-7, 1e-7)
            .optimize(
                new MaxEval(MAX_EVALUATIONS),
                new UnivariateObjectiveFunction(function::applyAsDouble),
                direction > 0 ? GoalType.MAXIMIZE : GoalType.MINIMIZE,
                new SearchInterval(left, right, near));
    return new Point(found.getPoint(), found.getValue());
  }

  /** Where the function takes a value, in ascending order; a miss within the noise is a root. */
  public List<Root> roots(double value) {
    List<Root> roots = new ArrayList<>();
    for (int piece = 0; piece + 1 < ends.size(); piece++) {
      double root = rootOn(piece, value);
      if (!Double.isNaN(root) && (roots.isEmpty() || root > roots.get(roots.size() - 1).at)) {
        roots.add(new Root(root, piece));
      }
    }
    return roots;
  }

  /** The number of turning points before x. */
  public int pieceAt(double x) {
    return (int) ends.subList(1, ends.size() - 1).stream().filter(end -> end.x < x).count();
  }

  /** The largest value less the smallest. */
  public double range() {
    DoubleSummaryStatistics values = ends.stream().mapToDouble(Point::value).summaryStatistics();
    return values.getMax() - values.getMin();
  }

  /** NaN where that piece has no root. */
  public double rootOn(int piece, double value) {
    Point left = ends.get(piece);
    Point right = ends.get(piece + 1);
    if ((left.value < value) == (right.value < value)) {
      Point nearer = Math.abs(left.value - value) <= Math.abs(right.value - value) ? left : right;
      return Math.abs(nearer.value - value) <= noise ? nearer.x : Double.NaN;
    }
    return new BrentSolver(0, ROOT_TOLERANCE, 0)
        .solve(MAX_EVALUATIONS, x -> function.applyAsDouble(x) - value, left.x, right.x);
  }
}
