package org.tranchery.math;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A fixed function f, ready to be averaged over many laws: E[f(centre + spread Y)].
 *
 * <p>f is bounded, fades to zero on the left and is constant above its top edge. It is sampled once
 * on Gauss-Legendre panels that follow its own shape, and a panel is halved when a law is too
 * narrow for it. So one more average costs one density per node, and a kink of f is always a panel
 * edge. Not thread-safe.
 */
public final class Profile {
  private static final GaussLegendre RULE = GaussLegendre.PANEL;
  private static final double NEGLIGIBLE = 1e-14;

  /** With no top edge, f counts as constant once so little mass is left, and moves it so little. */
  private static final double FAR_MASS = 1e-4;

  private static final double SETTLED = 1e-11;

  /** A law narrower than this is a point: its density would be lost to rounding. */
  private static final double POINT_SPREAD = 1e-7;

  private final DoubleUnaryOperator function;
  private final double[] edges;
  private final double above;
  private final SymmetricLaw shape;
  private final double top;
  private final Panel anchor;

  /**
   * @param edges ascending points that panels must not cross; the last may be infinite
   * @param above the value past the last edge
   * @param shape f is as smooth as this law between the edges
   */
  public Profile(DoubleUnaryOperator function, double[] edges, double above, SymmetricLaw shape) {
    this.function = function;
    this.edges = edges;
    this.above = above;
    this.shape = shape;
    top = edges[edges.length - 1];
    anchor = panelBelow(Double.isFinite(top) ? top : edges[edges.length - 2]);
  }

  public double average(SymmetricLaw law, double centre, double spread) {
    if (spread < POINT_SPREAD) {
      return centre >= top ? above : function.applyAsDouble(centre);
    }
    double inverse = 1 / spread;
    double massBelowAnchor = law.cdf((anchor.right - centre) * inverse);
    double sum = 0;
    double massBelow = massBelowAnchor;
    for (Panel panel = anchor; massBelow > NEGLIGIBLE; panel = panel.lower()) {
      double massUpToRight = massBelow;
      massBelow = law.cdf((panel.left - centre) * inverse);
      if (massUpToRight - massBelow > NEGLIGIBLE) {
        sum += panel.integral(law, centre, inverse);
      }
      if (panel.left <= edges[0] && massBelow * Math.abs(panel.leftValue()) < NEGLIGIBLE) {
        break;
      }
    }
    double massAbove = 1 - massBelowAnchor;
    for (Panel panel = anchor; panel.right < top && massAbove > 100 * NEGLIGIBLE; ) {
      panel = panel.higher();
      sum += panel.integral(law, centre, inverse);
      massAbove = law.cdf((centre - panel.right) * inverse);
      if (massAbove < FAR_MASS && massAbove * Math.abs(panel.rightValue() - above) < SETTLED) {
        return sum + panel.rightValue() * massAbove;
      }
    }
    return sum + above * massAbove;
  }

  /** The widest panel from x, where x is measured in the direction of travel. */
  private double stride(double x) {
    double width = shape.panelCore() + shape.panelGrowth() * Math.abs(x);
    return x >= 0 ? width : Math.max(shape.panelCore(), width / (1 + shape.panelGrowth()));
  }

  private Panel panelBelow(double right) {
    int found = Arrays.binarySearch(edges, right);
    int next = (found < 0 ? -found - 1 : found) - 1;
    double left = right - stride(-right);
    return new Panel(next >= 0 ? Math.max(left, edges[next]) : left, right);
  }

  private final class Panel {
    final double left;
    final double right;
    private double @Nullable [] weighted;
    private double leftValue = Double.NaN;
    private @Nullable Panel lower;
    private @Nullable Panel higher;
    private Panel @Nullable [] halves;

    Panel(double left, double right) {
      this.left = left;
      this.right = right;
    }

    Panel lower() {
      if (lower == null) {
        lower = panelBelow(left);
      }
      return lower;
    }

    Panel higher() {
      if (higher == null) {
        higher = new Panel(right, right + stride(right));
      }
      return higher;
    }

    double rightValue() {
      return higher().leftValue();
    }

    double leftValue() {
      if (Double.isNaN(leftValue)) {
        leftValue = function.applyAsDouble(left);
      }
      return leftValue;
    }

    double integral(SymmetricLaw law, double centre, double inverse) {
      double from = (left - centre) * inverse;
      double width = (right - left) * inverse;
      double distance = Math.max(0, Math.max(from, -from - width));
      if (distance > 7 && law.cdf(-distance) < NEGLIGIBLE) {
        return 0;
      }
      if (width > 1.001 * (law.panelCore() + law.panelGrowth() * distance)) {
        if (halves == null) {
          double middle = (left + right) / 2;
          halves = new Panel[] {new Panel(left, middle), new Panel(middle, right)};
        }
        return halves[0].integral(law, centre, inverse) + halves[1].integral(law, centre, inverse);
      }
      double[] values = weighted();
      double[] nodes = RULE.nodes();
      double sum = 0;
      for (int i = 0; i < values.length; i++) {
        sum += values[i] * law.pdf(from + width * nodes[i]);
      }
      return sum * width;
    }

    private double[] weighted() {
      if (weighted == null) {
        weighted = new double[RULE.size()];
        for (int i = 0; i < weighted.length; i++) {
          double x = left + (right - left) * RULE.nodes()[i];
          weighted[i] = RULE.weights()[i] * function.applyAsDouble(x);
        }
      }
      return weighted;
    }
  }
}
