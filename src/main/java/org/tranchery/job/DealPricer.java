package org.tranchery.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Model;
import org.tranchery.check.Refusal;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.PastLosses;
import org.tranchery.deal.Position;
import org.tranchery.deal.Tranche;
import org.tranchery.loss.method.Method;
import org.tranchery.loss.method.PoolEngines;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.portfolio.RemainingDeal;
import org.tranchery.pricing.LegTerms;
import org.tranchery.pricing.TranchePricer;
import org.tranchery.pricing.TrancheValue;
import org.tranchery.share.Parts;

/**
 * Prices the tranches of one deal, as it was written, under correlations that are given. It throws
 * {@link Refusal}, and is not thread-safe.
 */
final class DealPricer {
  /** The {@code engine} of a tranche that needs none. */
  private static final String NO_ENGINE = "none";

  final Portfolio portfolio;
  final Model model;
  final PastLosses past;
  private final @Nullable Portfolio remaining;
  private @Nullable PoolEngines engines;
  private @Nullable PoolLoss quoteEngine;

  DealPricer(Portfolio portfolio, Model model) {
    this.portfolio = portfolio;
    this.model = model;
    remaining = RemainingDeal.of(portfolio);
    past =
        remaining != null
            ? remaining.deal().past()
            : RemainingDeal.pastLosses(portfolio.deal(), portfolio.deal().defaults());
  }

  /** Whether the deal has matured, or its whole pool has defaulted. */
  boolean hasEnded() {
    return remaining == null;
  }

  /** The deal must not have ended. */
  Portfolio remaining() {
    return Objects.requireNonNull(remaining);
  }

  PoolEngines engines() {
    if (engines == null) {
      engines = newEngines(model.kind().usesOwnLoadings());
    }
    return engines;
  }

  /** It never sees the loadings, so that a skew has the same digits under every model. */
  PoolLoss quoteEngine() {
    if (quoteEngine == null) {
      quoteEngine =
          (model.kind().usesOwnLoadings() ? newEngines(false) : engines())
              .engine(model.quoteMethod());
    }
    return quoteEngine;
  }

  private PoolEngines newEngines(boolean usesOwnLoadings) {
    return new PoolEngines(
        remaining().deal(),
        remaining().market(),
        model.recovery(),
        model.settings(),
        usesOwnLoadings);
  }

  LegTerms legTerms() {
    return LegTerms.of(remaining().deal(), remaining().market());
  }

  /** In money. */
  double outstanding(Tranche tranche) {
    return hasEnded() ? 0 : past.outstanding(tranche.attachment(), tranche.detachment());
  }

  /**
   * The money outstanding of a tranche's position, negative when protection is bought; 0 with no
   * position.
   */
  double held(Tranche tranche) {
    Position position = tranche.position();
    return position == null
        ? 0
        : position.notional() * outstanding(tranche) / (past.notional() * tranche.width());
  }

  /** The position's value to its holder. */
  double mtm(TrancheValue value) {
    return 0 - value.upfront() * held(value.tranche());
  }

  /** Those with notional outstanding, at their remaining strikes. */
  List<Tranche> remaining(List<Tranche> tranches) {
    return tranches.stream()
        .filter(tranche -> outstanding(tranche) > 0)
        .map(tranche -> RemainingDeal.tranche(tranche, past))
        .toList();
  }

  /**
   * Per unit outstanding, in the order given. The correlations are asked for only if some tranche
   * has anything left.
   */
  List<TrancheValue> price(
      Supplier<Correlations> source, Method method, List<Tranche> tranches, Parts parts) {
    Parts own = parts.within("price");
    List<Tranche> alive = remaining(tranches);
    List<TrancheValue> priced = List.of();
    if (!alive.isEmpty()) {
      Correlations correlations = source.get();
      priced =
          TranchePricer.price(
              correlations.lossModel(engines().engine(method).split(own), past),
              method.isExact()
                  ? null
                  : correlations.lossModel(engines().reference().split(own), past),
              legTerms(),
              alive);
    }
    List<TrancheValue> values = new ArrayList<>(tranches.size());
    int next = 0;
    for (Tranche tranche : tranches) {
      values.add(
          outstanding(tranche) > 0
              ? priced.get(next++).of(tranche)
              : TrancheValue.ofNothing(tranche, NO_ENGINE, whyNothingIsLeft(tranche)));
    }
    return values;
  }

  private String whyNothingIsLeft(Tranche tranche) {
    if (portfolio.deal().term() instanceof DatedTerm dated && dated.hasMatured()) {
      return "the deal matured on " + dated.maturity() + ", and is worth 0";
    }
    if (past.remainingStrike(tranche.detachment()) == 0) {
      return "nothing is outstanding: past losses have wiped the tranche out";
    }
    return hasEnded()
        ? "nothing is outstanding: every obligor has defaulted"
        : "nothing is outstanding: past recoveries have written the tranche down";
  }
}
