package org.tranchery.deal;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** How long a deal runs, and when it pays. */
public sealed interface Term extends Serializable permits RegularTerm, DatedTerm {
  double horizonYears();

  /** A deal with no term has one period, which ends at time 1 on its credit curves. */
  static double horizonOf(@Nullable Term term) {
    return term == null ? 1 : term.horizonYears();
  }
}
