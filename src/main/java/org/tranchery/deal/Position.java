package org.tranchery.deal;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Require;

/**
 * A holding of a tranche.
 *
 * @param notional original notional, positive when protection is sold
 */
public record Position(double notional, @Nullable String book, @Nullable String currency)
    implements Serializable {
  public Position {
    Require.that(Double.isFinite(notional), "position", notional, "must be finite");
  }
}
