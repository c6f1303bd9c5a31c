package org.tranchery.job;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.tranchery.calibration.GridPoint;
import org.tranchery.job.result.ResultRow;
import org.tranchery.share.Shared;

/**
 * One portfolio under one model: result rows or a failure row out, never an exception for bad or
 * uncalibratable input. Its shared values and its grid may be computed beforehand on other
 * executors, and the rows are the same.
 */
public interface Task {
  /** Rough core seconds for {@link #run}, from the sizes alone, without the shared values. */
  double estimatedSeconds();

  /** The shared values that it will ask for. */
  List<Shared<?>> shared();

  /** Why the task cannot work, where that shows without pricing. */
  default Optional<ResultRow.Failure> precheck() {
    return Optional.empty();
  }

  /** The number of grid points; 0 where no parameter is searched. */
  default int gridSize() {
    return 0;
  }

  /** The grid points {@code first}, {@code first + stride}, and so on; none if the task fails. */
  default List<GridPoint> scan(int first, int stride) {
    return List.of();
  }

  /** Fits, then prices. The grid is whole and in order, or else empty and is scanned here. */
  void run(List<GridPoint> grid, Consumer<ResultRow> sink);

  default void run(Consumer<ResultRow> sink) {
    run(List.of(), sink);
  }
}
