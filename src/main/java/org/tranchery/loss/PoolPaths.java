package org.tranchery.loss;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.tranchery.copula.Loadings;
import org.tranchery.market.CreditCurve;
import org.tranchery.math.Vectors;

/**
 * A pool's losses over time, or its write-downs. They can be read date by date, as {@link
 * PoolState}s, or group by group, as {@link OutcomePath}s. An amortising obligor has an outcome for
 * each period so far, so only the second way is linear in the dates.
 */
public final class PoolPaths implements OutcomePaths {
  /**
   * A search reads the same dates at every step, so their states are kept, up to a few megabytes.
   */
  private static final int MOST_KEPT_OUTCOMES = 200_000;

  private final ObligorGroups groups;
  private final boolean isWriteDown;
  private final double horizon;
  private final Map<Double, PoolState> kept = new HashMap<>();
  private final Map<Double, Extent> extents = new HashMap<>();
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

  @Override
  public IntFunction<OutcomePath> paths(double[] times) {
    return moved(groups::curve, 0).paths(times);
  }

  /** The same groups on other curves, and with every recovery shifted. */
  public OutcomePaths moved(IntFunction<CreditCurve> curves, double recoveryShift) {
    return times -> {
      PathDates dates = groups.pathDates(times);
      return group -> {
        LoanBalances.AtDefault atDefault = groups.atDefault(group, dates.periodCount());
        Vectors.addScaled(atDefault.losses(), -recoveryShift, atDefault.balances());
        return groups.hasFixedRecovery()
            ? cumulative(group, curves.apply(group), atDefault.losses(), times, dates)
            : separate(group, curves.apply(group), atDefault, times);
      };
    };
  }

  private OutcomePath cumulative(
      int group, CreditCurve curve, double[] losses, double[] times, PathDates dates) {
    double[] probabilities = new double[dates.ends().length];
    double[] amounts = new double[probabilities.length];
    for (int k = 0; k < amounts.length; k++) {
      probabilities[k] = curve.defaultProbability(dates.ends()[k]);
      amounts[k] = amount(group, losses[dates.periods()[k]]);
    }
    double[] survivors = isWriteDown ? groups.owed(group, times) : new double[times.length];
    Arrays.setAll(survivors, date -> amount(group, survivors[date]));
    return new OutcomePath(probabilities, amounts, dates.from(), dates.to(), survivors);
  }

  /**
   * The thresholds of the recovery levels move with the date, so each date has its own outcomes.
   */
  private OutcomePath separate(
      int group, CreditCurve curve, LoanBalances.AtDefault atDefault, double[] times) {
    DefaultOutcomes outcomes = groups.newOutcomes(times.length, isWriteDown);
    for (double time : times) {
      groups.describe(group, curve, time, atDefault, outcomes);
      outcomes.finish();
    }
    return OutcomePath.of(
        outcomes.state(new double[times.length], Loadings.of(new double[0][], times.length)));
  }

  /** A write-down is all of the notional that is neither lost nor still owed. */
  private double amount(int group, double lostOrOwed) {
    return isWriteDown ? groups.notional(group) - lostOrOwed : lostOrOwed;
  }

  /** The same groups once their default is certain: today, or else in the first period. */
  public OutcomePaths jumped(boolean isToday) {
    return times -> {
      int[] from = new int[times.length];
      int[] to = Arrays.stream(from).map(zero -> 1).toArray();
      return group -> {
        double loss = isToday ? groups.loss(group) : groups.atDefault(group, 1).losses()[0];
        double[] amount = {amount(group, loss)};
        return new OutcomePath(new double[] {1}, amount, from, to, new double[times.length]);
      };
    };
  }

  /** By group: the most that such a jump moves an obligor's amount from a survivor's. */
  public double[] jumps() {
    return IntStream.range(0, groups.size())
        .mapToDouble(
            g -> isWriteDown && groups.amortises() ? groups.notional(g) : amount(g, groups.loss(g)))
        .toArray();
  }

  /** At ascending times. */
  public List<Extent> extents(double[] times) {
    if (!groups.amortises()) {
      return Arrays.stream(times)
          .mapToObj(time -> extents.computeIfAbsent(time, this::extentOfFixedBalances))
          .toList();
    }
    PathSurvey survey = new PathSurvey(paths(times), groups.counts(), times.length);
    return IntStream.range(0, times.length)
        .mapToObj(
            d ->
                new Extent(survey.origin(d) + survey.mean(d), survey.origin(d) + survey.highest(d)))
        .toList();
  }

  /** A stochastic recovery keeps each obligor's mean, and its levels do not change with time. */
  private Extent extentOfFixedBalances(double time) {
    double mean = 0;
    for (int group = 0; group < groups.size(); group++) {
      mean +=
          groups.counts()[group]
              * amount(group, groups.loss(group))
              * groups.curve(group).defaultProbability(time);
    }
    return new Extent(mean, at(horizon).maxLoss());
  }
}
