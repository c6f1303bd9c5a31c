package org.tranchery.loss.fourier;

import java.util.ArrayList;
import java.util.List;
import org.tranchery.math.Vectors;

/**
 * A sector at several dates, cut in two for frequencies up to a limit: small obligors, which count
 * through the sum of their cumulants, and large ones, which are kept one by one.
 *
 * <p>The logarithm of an obligor's characteristic function is Σ κ(m) (iω)^m / m!, which converges
 * while ω times its span is below π. The sums are smooth in the factor, so few nodes tabulate them.
 */
final class SectorTable {
  /** Frequency times span, at the limit, for the largest small obligor. */
  static final double MAX_ANGLE = 3;

  /**
   * By order, the greatest angle θ for which it is enough. With n defaults, the first term left out
   * is n θ^(m+1) / (m+1)!, and the transform is below exp(-n θ² / 2). Their product is below
   * θ^(m-1) / (m+1)! for any n. That is held to 1e-4 at half the limit, where the filter starts.
   */
  private static final double[] ANGLES = {0, 0, 1.2e-3, 0.1, 0.46, 1, 1.7, 1.7, MAX_ANGLE};

  final SectorModel model;
  final PanelGrid grid;
  final List<Member> large = new ArrayList<>();

  /** By date, order and node. */
  final double[][][] cumulants;

  private final double limit;
  private boolean hasSmall;

  SectorTable(SectorModel model, double[] times, double scale, double limit) {
    this.model = model;
    this.limit = limit;
    grid = model.grid(scale);
    cumulants = new double[times.length][MemberCumulants.MAX_ORDER + 1][grid.nodes().length];
    MemberCumulants own = new MemberCumulants(model.model.idiosyncratic(), grid.nodes());
    model.forEachMember(times, scale, member -> add(member, own));
  }

  private void add(Member member, MemberCumulants own) {
    if (isLarge(member.span())) {
      large.add(member);
    } else if (member.span() > 0) {
      hasSmall = true;
      int order = order(member.span());
      for (int date = 0; date < cumulants.length; date++) {
        double[][] atDate = own.at(member, date, order);
        for (int m = 1; m <= order; m++) {
          Vectors.addScaled(cumulants[date][m], member.count(), atDate[m]);
        }
      }
    }
  }

  boolean isLarge(double span) {
    return span * limit > MAX_ANGLE;
  }

  /** Of a small obligor's series. */
  int order(double span) {
    int order = 2;
    while (span * limit > ANGLES[order]) {
      order++;
    }
    return order;
  }

  /** If not, the table holds at every frequency. */
  boolean hasSmall() {
    return hasSmall;
  }
}
