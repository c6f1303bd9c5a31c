package org.tranchery.spark.run;

import java.util.function.LongSupplier;

/** Hears what a run is doing. */
@FunctionalInterface
public interface Progress {
  /**
   * A step begins; {@code done} may be polled from any thread, and {@code total} is 0 if unknown.
   */
  void step(String name, LongSupplier done, long total);

  default void step(String name) {
    step(name, () -> 0, 0);
  }
}
