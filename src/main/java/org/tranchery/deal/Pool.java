package org.tranchery.deal;

import java.io.Serializable;
import org.tranchery.share.ContentKey;

/** The loans or names whose losses the tranches share. */
public sealed interface Pool extends Serializable permits HomogeneousPool, ListedPool {
  /** The total notional, in money. */
  double notional();

  long obligorCount();

  /** Whether any loan has a term or prepays. */
  default boolean amortises() {
    return false;
  }

  /** What sets the pool's loss as a fraction, under one correlation: no identifier or loading. */
  ContentKey composition();
}
