package org.tranchery.calibration;

import java.io.Serializable;

/** How a model gets its degrees of freedom. */
public sealed interface NuChoice extends Serializable {
  Search DEFAULT_SEARCH = new Search(2.5, 30, 12);

  /** The copula has no nu. */
  record None() implements NuChoice {}

  /** Given by the job. */
  record Fixed(double value) implements NuChoice {}

  /** Scanned on a geometric grid of at least two points, then refined. */
  record Search(double min, double max, int points) implements NuChoice {
    public double at(int index) {
      return index == points - 1 ? max : min * Math.pow(max / min, index / (points - 1.0));
    }
  }
}
