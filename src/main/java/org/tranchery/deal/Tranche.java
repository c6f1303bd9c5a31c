package org.tranchery.deal;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Require;

/** A slice of a pool's loss, with the running spread that it pays. */
public record Tranche(
    String id,
    double attachment,
    double detachment,
    double runningSpread,
    @Nullable Position position)
    implements Serializable {
  public Tranche {
    Require.span(attachment, detachment);
    Require.nonNegative("running_spread", runningSpread);
  }

  public Tranche(String id, double attachment, double detachment, double runningSpread) {
    this(id, attachment, detachment, runningSpread, null);
  }

  public double width() {
    return detachment - attachment;
  }
}
