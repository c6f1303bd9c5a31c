package org.tranchery.calibration;

import java.io.Serializable;

/** How a model gets its correlation. */
public sealed interface RhoChoice extends Serializable {
  /** Solved so that the most junior quote is repriced. */
  record Calibrated() implements RhoChoice {}

  /** Given by the job, in [0, 1]. */
  record Fixed(double value) implements RhoChoice {}

  /** The obligors' own factor loadings. */
  record Loadings() implements RhoChoice {}
}
