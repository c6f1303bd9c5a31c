package org.tranchery.calibration.skew;

import org.tranchery.text.Labelled;

/** What the base correlation model interpolates between detachments. */
public enum Interpolation implements Labelled {
  /** Base expected loss, by a {@link ConcaveCurve}. */
  LOSS,
  /** Base correlation: linear, and flat outside. */
  CORRELATION
}
