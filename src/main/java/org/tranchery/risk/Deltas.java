package org.tranchery.risk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Tranche;
import org.tranchery.loss.BaseTranches;
import org.tranchery.math.Elementary;
import org.tranchery.math.Vectors;
import org.tranchery.pricing.LegTerms;
import org.tranchery.pricing.Legs;
import org.tranchery.share.Parts;

/**
 * Sums the responses of base tranches over dates into that of each tranche's upfront, which is
 * linear in the expected loss and write-down at each date of its {@link Legs}.
 */
final class Deltas {
  /**
   * The dates of integrated legs are doubled until their estimated error is within a tenth of the
   * floor that deltas are held to, plus a quarter of their 0.2%.
   */
  private static final double TIME_FLOOR = 1e-5;

  private static final double TIME_SHARE = 5e-4;

  /**
   * A long schedule starts on this many {@link ChebyshevDates}, which are doubled while they are
   * under this share of its own.
   */
  private static final int FEWEST_DATES = 8;

  private static final double MOST_OF_DATES = 0.6;

  /** The obligors' figures in all blocks of dates, which may be sent to one core: 128 MB. */
  private static final int MOST_FIGURES = 16_000_000;

  /** So that a long schedule spends little on adding up blocks. */
  private static final int MOST_BLOCKS = 64;

  /**
   * A date of ISDA legs, or a Chebyshev point, with at most this weight in any upfront may err by
   * its inverse.
   */
  private static final double SMALL_WEIGHT = 0.1;

  private final PoolRisk pool;
  private final List<Tranche> tranches;

  private final DateWeights weights;
  private final Legs legs;

  /** Rules on half of the dates, against which a rule on a few is checked. */
  private final List<DateWeights> halves;

  private final DateSums total;
  private @Nullable String warning;

  private Deltas(
      PoolRisk pool, Risk.Request request, DateWeights weights, List<DateWeights> halves) {
    this.pool = pool;
    this.weights = weights;
    this.halves = halves;
    tranches = request.tranches();
    legs = weights.legs();
    total = zeros(0, 1);
    for (int i = 0; i < total.upfronts.length; i++) {
      double spread = tranches.get(i % tranches.size()).runningSpread();
      total.upfronts[i].rate = -spread * weights.perRate().fullAnnuity();
    }
  }

  private DateSums zeros(int first, int stride) {
    return new DateSums(pool, tranches.size(), halves.size(), legs.times().length, first, stride);
  }

  /** For a pool whose dates are all taken at once. */
  Deltas(PoolRisk pool, Risk.Request request, Dependence dependence) {
    this(pool, request, DateWeights.of(request, 0), List.of());
    request
        .parts()
        .forEach("tape deltas", 1, DateSums.class, only -> ofTape(dependence), total::add);
    finish();
  }

  private DateSums ofTape(Dependence dependence) {
    DateSums sums = zeros(0, 1);
    TapeResponses losses = new TapeResponses(pool, dependence, legs, weights.perRate(), false);
    losses.addTo(tranches, List.of(sums.upfronts));
    double[] perScale = losses.meanPerScale();
    sums.indexProtection = Vectors.dot(legs.protectionWeights(), perScale);
    sums.indexLostAnnuity = Vectors.dot(legs.annuityWeights(), perScale);
    if (pool.deal().isWrittenDown()) {
      TapeResponses writeDowns = new TapeResponses(pool, dependence, legs, weights.perRate(), true);
      writeDowns.addTo(tranches, List.of(sums.upfronts));
      sums.indexLostAnnuity += Vectors.dot(legs.annuityWeights(), writeDowns.meanPerScale());
    }
    return sums;
  }

  /** Date by date: on a few if that is accurate, and otherwise on all. */
  static Deltas of(
      PoolRisk pool, Risk.Request request, BaseResponses losses, BaseResponses writeDowns) {
    Parts parts = request.parts().within("deltas");
    Deltas few =
        pool.isSmoothInTime() ? onFewDates(pool, request, parts, losses, writeDowns) : null;
    return few == null ? onAllDates(pool, request, parts, losses, writeDowns) : few;
  }

  /**
   * Null unless every figure agrees with that from each half of the dates, since one half alone may
   * agree by chance. The halves also stand for half of an integral's own dates, so that its error
   * shows too.
   */
  static @Nullable Deltas onFewDates(
      PoolRisk pool,
      Risk.Request request,
      Parts parts,
      BaseResponses losses,
      BaseResponses writeDowns) {
    DateWeights usual = DateWeights.of(request, 0);
    boolean isIntegrated = LegTerms.of(request.deal(), request.market()).isIntegrated();
    DateWeights finer = isIntegrated ? DateWeights.of(request, 1) : usual;
    for (int count = FEWEST_DATES;
        count < MOST_OF_DATES * usual.legs().times().length;
        count *= 2) {
      ChebyshevDates dates = new ChebyshevDates(count, finer.legs().times(), pool.losses());
      Deltas deltas =
          new Deltas(
              pool,
              request,
              dates.weights(finer, i -> true),
              List.of(
                  dates.weights(usual, i -> i % 2 == 0), dates.weights(usual, i -> i % 2 == 1)));
      if (dates.followsEveryCurve(finer.legs(), deltas.legs)
          && deltas.sum(parts, losses, writeDowns).agreesWithHalves()) {
        return deltas.finish();
      }
    }
    return null;
  }

  /**
   * Like a price, ISDA legs estimate their own error, and continuous ones are compared with twice
   * as many dates.
   */
  static Deltas onAllDates(
      PoolRisk pool,
      Risk.Request request,
      Parts parts,
      BaseResponses losses,
      BaseResponses writeDowns) {
    LegTerms terms = LegTerms.of(request.deal(), request.market());
    boolean isDated = terms.term() instanceof DatedTerm;
    IntFunction<Deltas> at =
        refinement ->
            new Deltas(pool, request, DateWeights.of(request, refinement), List.of())
                .sum(parts, losses, writeDowns)
                .finish();
    Deltas deltas = at.apply(0);
    for (int refinement = 1;
        terms.isIntegrated() && !(isDated && deltas.isSettled(terms));
        refinement++) {
      if (refinement > LegTerms.MAX_REFINEMENT) {
        deltas.warning =
            "the deltas have not settled as the legs' dates were doubled, and may be over 0.2% off";
        break;
      }
      Deltas finer = at.apply(refinement);
      if (!isDated && deltas.isCloseTo(finer)) {
        break;
      }
      deltas = finer;
    }
    return deltas;
  }

  private boolean agreesWithHalves() {
    return IntStream.range(tranches.size(), total.upfronts.length)
        .allMatch(i -> total.upfronts[i].isNear(of(i % tranches.size())));
  }

  /** An error in ∫ E dt moves the upfront by the rate and the spread times as much. */
  private boolean isSettled(LegTerms terms) {
    double horizon = pool.deal().horizon();
    double rate = Math.abs(Math.log(terms.discount().factor(horizon))) / horizon;
    return IntStream.range(0, tranches.size())
        .allMatch(
            t -> {
              double weight = rate + tranches.get(t).runningSpread();
              return isSmall(weight * LegTerms.timeError(legs, total.lossPerRho[t]), of(t).rho)
                  && isSmall(weight * LegTerms.timeError(legs, total.lossPerScale[t]), of(t).scale);
            });
  }

  private boolean isCloseTo(Deltas finer) {
    return IntStream.range(0, tranches.size())
        .allMatch(
            t ->
                isSmall(finer.of(t).rho - of(t).rho, of(t).rho)
                    && isSmall(finer.of(t).scale - of(t).scale, of(t).scale));
  }

  /** True for a delta that does not exist. */
  private static boolean isSmall(double error, double delta) {
    return Double.isNaN(error) || Math.abs(error) <= TIME_FLOOR + TIME_SHARE * Math.abs(delta);
  }

  @Nullable String warning() {
    return warning;
  }

  /**
   * Dates are summed in blocks, which other cores may compute. The blocks depend on the deal alone,
   * so the order of the sums does too.
   */
  private Deltas sum(Parts parts, BaseResponses losses, BaseResponses writeDowns) {
    int blocks = tranches.isEmpty() ? 0 : blocks();
    parts.forEach(
        "blocks",
        blocks,
        DateSums.class,
        block -> ofDates(block, blocks, losses, writeDowns),
        total::add);
    return this;
  }

  private int blocks() {
    long figures = 3L * (1 + halves.size()) * of(0).obligorJump.length * tranches.size();
    int fitting = (int) Math.min(MOST_BLOCKS, MOST_FIGURES / (figures + 1));
    return Math.min(legs.times().length, Integer.highestOneBit(Math.max(1, fitting)));
  }

  private DateSums ofDates(int first, int stride, BaseResponses losses, BaseResponses writeDowns) {
    DateSums sums = zeros(first, stride);
    BaseTranches strikes = BaseTranches.of(tranches);
    for (int date = first; date < legs.times().length; date += stride) {
      addLosses(sums, date, strikes, losses);
      if (pool.deal().isWrittenDown()) {
        addWriteDowns(sums, date, strikes, writeDowns);
      }
    }
    return sums;
  }

  private Deltas finish() {
    if (pool.deal().term() instanceof DatedTerm) {
      for (int t = 0; t < tranches.size(); t++) {
        settleJumps(tranches.get(t), of(t).obligorJump);
      }
    }
    return this;
  }

  Response of(int tranche) {
    return total.upfronts[tranche];
  }

  /** The derivative of the upfront of the 0-100% tranche, as all hazards are scaled. */
  double indexPerScale(double coupon) {
    return total.indexProtection + coupon * total.indexLostAnnuity;
  }

  /** All dates but the horizon weigh only what the rate and the spread earn around them. */
  private double slack(int date, double protection) {
    double spread = tranches.stream().mapToDouble(Tranche::runningSpread).max().orElse(0);
    double weight =
        Math.abs(protection * legs.protectionWeights()[date])
            + Math.abs(spread * legs.annuityWeights()[date]);
    boolean mayErr = !halves.isEmpty() || pool.deal().term() instanceof DatedTerm;
    return mayErr && weight <= SMALL_WEIGHT ? 1 / SMALL_WEIGHT : 1;
  }

  private void addLosses(DateSums sums, int date, BaseTranches strikes, BaseResponses losses) {
    Exposure exposure = new Exposure(pool, legs.times()[date], false, slack(date, 1));
    sums.indexProtection += legs.protectionWeights()[date] * exposure.mean().scale;
    sums.indexLostAnnuity += legs.annuityWeights()[date] * exposure.mean().scale;
    losses.forEach(exposure, strikes, (strike, base) -> add(sums, base, strike, date, 1, 1));
  }

  /**
   * The write-down of the base tranche 0-K is E[V] - E[min(V, 1 - K)]. It matters only where V can
   * reach it, and a tranche that ends there pays a premium.
   */
  private void addWriteDowns(
      DateSums sums, int date, BaseTranches strikes, BaseResponses writeDowns) {
    Exposure exposure = new Exposure(pool, legs.times()[date], true, slack(date, 0));
    sums.indexLostAnnuity += legs.annuityWeights()[date] * exposure.mean().scale;
    Map<Double, List<Double>> byMirror = new TreeMap<>();
    for (double strike : strikes.strikes()) {
      boolean isPaid =
          tranches.stream()
              .anyMatch(tranche -> tranche.runningSpread() > 0 && sign(tranche, strike) != 0);
      if (isPaid && exposure.reaches(1 - strike)) {
        add(sums, exposure.mean(), strike, date, 0, 1);
        byMirror.computeIfAbsent(1 - strike, mirror -> new ArrayList<>()).add(strike);
      }
    }
    byMirror.remove(0.0);
    writeDowns.forEach(
        exposure,
        BaseTranches.bases(
            byMirror.keySet().stream().mapToDouble(mirror -> mirror).toArray(),
            byMirror.values().stream()
                .mapToDouble(own -> strikes.narrowestAt(own.get(0)))
                .toArray()),
        (mirror, base) ->
            byMirror
                .getOrDefault(mirror, List.of())
                .forEach(strike -> add(sums, base, strike, date, 0, -1)));
  }

  /** Of a base tranche in a tranche: 1 at its detachment, and -1 at its attachment. */
  private static int sign(Tranche tranche, double strike) {
    return strike == tranche.detachment() ? 1 : strike == tranche.attachment() ? -1 : 0;
  }

  /**
   * Adds a multiple of a base tranche's figure to every tranche that ends at its strike.
   *
   * @param protection 1 for a loss, and 0 for a write-down, which costs only premium
   */
  private void add(
      DateSums sums, Response base, double strike, int date, double protection, double multiple) {
    for (int t = 0; t < tranches.size(); t++) {
      Tranche tranche = tranches.get(t);
      double share = multiple * sign(tranche, strike) / tranche.width();
      if (share != 0) {
        sums.lossPerRho[t][date / sums.stride] += share * base.rho;
        sums.lossPerScale[t][date / sums.stride] += share * base.scale;
        weights.add(sums.upfronts[t], tranche, base, date, protection, share);
        for (int h = 0; h < halves.size(); h++) {
          Response upfront = sums.upfronts[(1 + h) * tranches.size() + t];
          halves.get(h).add(upfront, tranche, base, date, protection, share);
        }
      }
    }
  }

  /**
   * The legs take a jump for a default in the first instant, which is paid with accrued premium and
   * valued at settlement. A dated deal's is the loss at face, plus the clean value of what remains.
   */
  private void settleJumps(Tranche tranche, double[] jumps) {
    Legs own = weights.ofJumps();
    double unpaid = 1 - Arrays.stream(own.protectionWeights()).sum();
    double premium =
        tranche.runningSpread() * (own.fullAnnuity() - Arrays.stream(own.annuityWeights()).sum());
    for (int group = 0; group < jumps.length; group++) {
      double lost = pool.outcomes().today(group, false);
      double top = 1 - pool.outcomes().today(group, true);
      double fromBelow = Elementary.clamp((lost - tranche.attachment()) / tranche.width(), 0, 1);
      double fromAbove = Elementary.clamp((tranche.detachment() - top) / tranche.width(), 0, 1);
      jumps[group] += unpaid * fromBelow + premium * (fromBelow + fromAbove);
    }
  }
}
