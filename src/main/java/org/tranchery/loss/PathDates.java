package org.tranchery.loss;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The intervals into which some dates and the ends of the periods cut time. Under a fixed recovery,
 * a default in each interval is one outcome of an {@link OutcomePath}.
 *
 * @param ends of the intervals, in years
 * @param periods in which they lie
 * @param from zeros, one for each date
 * @param to the intervals that have ended by each date
 */
record PathDates(double[] ends, int[] periods, int[] from, int[] to) {

  /** With no balances, all time is one period. */
  static PathDates of(double[] times, @Nullable LoanBalances balances) {
    DoubleStream.Builder ends = DoubleStream.builder();
    IntStream.Builder periods = IntStream.builder();
    int[] to = new int[times.length];
    int period = 0;
    int size = 0;
    for (int date = 0; date < times.length; date++) {
      for (; balances != null && period + 1 < balances.periodsBy(times[date]); period++) {
        if (date == 0 || balances.end(period) > times[date - 1]) {
          ends.add(balances.end(period));
          periods.add(period);
          size++;
        }
      }
      ends.add(times[date]);
      periods.add(period);
      to[date] = ++size;
    }
    return new PathDates(
        ends.build().toArray(), periods.build().toArray(), new int[times.length], to);
  }

  int periodCount() {
    return periods[periods.length - 1] + 1;
  }
}
