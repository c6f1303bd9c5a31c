package org.tranchery.job;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.tranchery.job.result.ResultRow;
import org.tranchery.share.Parts;
import org.tranchery.share.Shared;

/**
 * One portfolio under one model: result rows or a failure row out, never an exception for bad or
 * uncalibratable input. Its shared values and its {@link Parts} may be computed beforehand on other
 * executors, and the rows are the same.
 */
public interface Task {
  /** The rehearsals that a costly task may have, in order. Each needs the parts of those before. */
  enum Stage {
    /** The grid of a shape parameter. */
    GRID,
    /** The fit, as one part, so that no later slice repeats it. */
    FIT,
    /** The dates of the prices and of the deltas. */
    DATES
  }

  /** Rough core seconds for {@link #run}, from the sizes alone, without the shared values. */
  double estimatedSeconds();

  /** Its portfolio and model, for a message. */
  String describe();

  /** What would make it much faster, for a message. */
  String cheaperWays();

  /** The shared values that it will ask for. */
  List<Shared<?>> shared();

  /** Why the task cannot work, where that shows without pricing. */
  default Optional<ResultRow.Failure> precheck() {
    return Optional.empty();
  }

  /** About how many slices a stage can keep busy; 0 where it is not worth having. */
  default int parts(Stage stage) {
    return 0;
  }

  /**
   * Computes one slice's parts. It may throw; the run then meets the fault again, and reports it.
   */
  default void rehearse(Stage stage, Parts slice) {
    run(slice, row -> {});
  }

  /** Fits, then prices. */
  void run(Parts parts, Consumer<ResultRow> sink);

  default void run(Consumer<ResultRow> sink) {
    run(Parts.NONE, sink);
  }
}
