package org.tranchery.loss;

import java.util.AbstractList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A pool's losses over time, or its write-downs. They can be read date by date, as {@link
 * PoolState}s, or group by group, as {@link OutcomePath}s. An amortising obligor has an outcome for
 * each period so far, so only the second way is linear in the dates.
 */
public final class PoolPaths {
  /**
   * A search reads the same dates at every step, so their states are kept, up to a few megabytes.
   */
  private static final int MOST_KEPT_OUTCOMES = 200_000;

  private final ObligorGroups groups;
  private final boolean isWriteDown;
  private final double horizon;
  private final Map<Double, PoolState> kept = new HashMap<>();
  private long keptOutcomes;

  /** The pool's mean amount at a date, and its largest. */
  public record Extent(double mean, double max) {
    /** Whether the amount can pass a strike by more than rounding. */
    public boolean canExceed(double strike) {
      return strike < max * (1 - 1e-12);
    }
  }

  /** With {@code isWriteDown} the amounts are what is recovered or repaid, and otherwise lost. */
  public PoolPaths(ObligorGroups groups, boolean isWriteDown, double horizon) {
    this.groups = groups;
    this.isWriteDown = isWriteDown;
    this.horizon = horizon;
  }

  public ObligorGroups groups() {
    return groups;
  }

  /** At a time in years. */
  public PoolState at(double time) {
    PoolState state = kept.get(time);
    if (state == null) {
      state = isWriteDown ? groups.writeDownAt(time) : groups.at(time);
      if (time == horizon || keptOutcomes + state.outcomes() <= MOST_KEPT_OUTCOMES) {
        kept.put(time, state);
        keptOutcomes += state.outcomes();
      }
    }
    return state;
  }

  /** Builds each when it is read, since those of a large tape do not fit in memory together. */
  public List<PoolState> states(double[] times) {
    return new AbstractList<>() {
      @Override
      public PoolState get(int date) {
        return at(times[date]);
      }

      @Override
      public int size() {
        return times.length;
      }
    };
  }

  /** By group, at ascending times. */
  public IntFunction<OutcomePath> paths(double[] times) {
    return groups.paths(times, isWriteDown);
  }

  /** At ascending times. */
  public List<Extent> extents(double[] times) {
    if (!groups.amortises()) {
      return states(times).stream().map(at -> new Extent(at.expectedLoss(), at.maxLoss())).toList();
    }
    PathSurvey survey = new PathSurvey(paths(times), groups.counts(), times.length);
    return IntStream.range(0, times.length)
        .mapToObj(
            d ->
                new Extent(survey.origin(d) + survey.mean(d), survey.origin(d) + survey.highest(d)))
        .toList();
  }
}
