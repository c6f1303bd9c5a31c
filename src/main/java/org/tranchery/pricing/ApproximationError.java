package org.tranchery.pricing;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.text.Numerals;

/**
 * How far an approximate method is from the exact one, found by computing both. The exact one is
 * computed at the horizon and at two earlier dates, between which the difference is taken as
 * linear.
 */
final class ApproximationError {
  private static final int DATES = 3;

  private final Legs legs;
  private final BaseTranches tranches;

  /** Indices into the legs' dates, ascending; the last is the horizon. */
  private final int[] dates;

  private final List<BaseLosses> exact;

  ApproximationError(LossModel reference, Legs legs, BaseTranches tranches) {
    this.legs = legs;
    this.tranches = tranches;
    double[] times = legs.times();
    double horizon = times[times.length - 1];
    dates =
        IntStream.rangeClosed(1, DATES)
            .map(
                i ->
                    (int)
                        Arrays.stream(times, 0, times.length - 1)
                            .filter(t -> t < horizon * i / DATES)
                            .count())
            .distinct()
            .toArray();
    exact =
        reference.expectedLosses(
            Arrays.stream(dates).mapToDouble(date -> times[date]).toArray(), tranches);
  }

  /** The value with its error estimate, and with a warning if its loss or its price is far off. */
  TrancheValue addTo(TrancheValue value, int tranche, double[] losses, List<BaseLosses> byDate) {
    double[] times = legs.times();
    double priceError = 0;
    double difference = 0;
    double writeDown = 0;
    for (int i = 0, date = 0; i < dates.length; i++) {
      double before = difference;
      double writeDownBefore = writeDown;
      writeDown =
          tranches.slice(tranche, byDate.get(dates[i]).writeDown())
              - tranches.slice(tranche, exact.get(i).writeDown());
      double start = i == 0 ? 0 : times[dates[i - 1]];
      difference = losses[dates[i]] - tranches.slice(tranche, exact.get(i).base());
      for (; date <= dates[i]; date++) {
        double share = (times[date] - start) / (times[dates[i]] - start);
        double premium = value.tranche().runningSpread() * legs.annuityWeights()[date];
        priceError +=
            (legs.protectionWeights()[date] + premium) * (before + (difference - before) * share)
                + premium * (writeDownBefore + (writeDown - writeDownBefore) * share);
      }
    }
    double ofExact = exact.get(dates.length - 1).errors()[tranche];
    double lossError = Math.abs(difference) + ofExact;
    TrancheValue estimated = value.withErrorEstimate(lossError);
    if (Math.max(lossError, Math.abs(priceError)) <= Accuracy.APPROXIMATION) {
      return estimated;
    }
    String figure = lossError > Accuracy.APPROXIMATION ? "expected loss" : "price";
    return estimated.withWarning(
        "this method's "
            + figure
            + " is about "
            + Numerals.number(
                lossError > Accuracy.APPROXIMATION ? lossError : Math.abs(priceError), 2)
            + " of the tranche from the exact one; "
            + (value.standardError() == null ? "use auto" : "raise paths, or use auto"));
  }
}
