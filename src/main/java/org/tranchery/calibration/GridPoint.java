package org.tranchery.calibration;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The fit at one nu. An infeasible point has no error, and a status that says why. */
public record GridPoint(double nu, @Nullable Double rho, @Nullable Double mse, String status)
    implements Serializable {

  /** Infinite at an infeasible point. */
  double rootMeanError() {
    return mse == null ? Double.POSITIVE_INFINITY : Math.sqrt(mse);
  }
}
