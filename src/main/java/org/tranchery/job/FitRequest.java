package org.tranchery.job;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.tranchery.calibration.Fit;
import org.tranchery.calibration.GridPoint;
import org.tranchery.calibration.Model;
import org.tranchery.deal.ListedPool;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.share.ContentKey;
import org.tranchery.share.Shared;

/**
 * A copula's fit to one set of quotes, which bespoke pools, other maturities and scenarios share.
 */
record FitRequest(Portfolio quoted, Model model, Supplier<Fitted> fit)
    implements Shared<FitRequest.Fitted> {
  /** A fit with the grid that led to it. */
  record Fitted(Fit fit, List<GridPoint> grid) implements Serializable {}

  @Override
  public Class<Fitted> type() {
    return Fitted.class;
  }

  /**
   * A pool's composition leaves out its loadings and sectors, so where they count the portfolio's
   * own row stands for them.
   */
  @Override
  public ContentKey key() {
    boolean isAlone =
        model.kind().usesOwnLoadings()
            || (quoted.deal().pool() instanceof ListedPool listed && listed.sectorCount() > 0);
    return ContentKey.of(
        type().getName(),
        SkewRequest.keyOf(quoted, model),
        model,
        isAlone ? quoted.id() + quoted.deal().source() : null);
  }

  @Override
  public double estimatedSeconds() {
    return TaskCost.ofFit(quoted, model);
  }

  @Override
  public Fitted compute() {
    return fit.get();
  }
}
