package org.tranchery.pricing;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tranchery.deal.Tranche;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.BaseLosses;
import org.tranchery.loss.BaseTranches;
import org.tranchery.math.Vectors;
import org.tranchery.text.Warnings;

/** Turns a model's expected losses into tranche values. */
public final class TranchePricer {

  private TranchePricer() {}

  /**
   * The value of each tranche.
   *
   * @param exact the same model under an exact method, where {@code model} uses an approximate one
   */
  public static List<TrancheValue> price(
      LossModel model, @Nullable LossModel exact, LegTerms terms, List<Tranche> tranches) {
    if (tranches.isEmpty()) {
      return List.of();
    }
    List<TrancheValue> values = price(model, exact, terms.legs(), terms.term() != null, tranches);
    return terms.isIntegrated() ? refine(model, exact, terms, tranches, values) : values;
  }

  /** Doubles the dates of integrated legs until the values settle. */
  private static List<TrancheValue> refine(
      LossModel model,
      @Nullable LossModel exact,
      LegTerms terms,
      List<Tranche> tranches,
      List<TrancheValue> first) {
    double tolerance = model.tolerance();
    List<TrancheValue> coarse = first;
    for (int refinement = 1; ; refinement++) {
      List<TrancheValue> fine = price(model, exact, terms.legs(refinement), true, tranches);
      List<TrancheValue> checked = new ArrayList<>();
      boolean isSettled = true;
      for (int i = 0; i < fine.size(); i++) {
        double change = change(coarse.get(i), fine.get(i));
        isSettled &= change <= tolerance;
        checked.add(fine.get(i).withWarning(Accuracy.warning(change, tolerance)));
      }
      if (isSettled || refinement == LegTerms.MAX_REFINEMENT) {
        return checked;
      }
      coarse = fine;
    }
  }

  /** The annuity counts by its relative change, unless it is nearly 0. */
  private static double change(TrancheValue coarse, TrancheValue fine) {
    double annuity = Objects.requireNonNull(fine.annuity());
    return Math.max(
        Math.abs(fine.protectionLeg() - coarse.protectionLeg()),
        Math.abs(annuity - Objects.requireNonNull(coarse.annuity())) / Math.max(0.1, annuity));
  }

  private static List<TrancheValue> price(
      LossModel model,
      @Nullable LossModel exact,
      Legs legs,
      boolean hasTime,
      List<Tranche> tranches) {
    BaseTranches baseTranches = BaseTranches.of(tranches);
    List<BaseLosses> byDate = model.expectedLosses(legs.times(), baseTranches);
    BaseLosses atHorizon = byDate.get(byDate.size() - 1);
    ApproximationError approximation =
        exact == null ? null : new ApproximationError(exact, legs, baseTranches);
    double[] standardErrors = atHorizon.standardErrors();
    List<TrancheValue> values = new ArrayList<>(tranches.size());
    for (int t = 0; t < tranches.size(); t++) {
      Tranche tranche = tranches.get(t);
      LossPath path = LossPath.of(model, byDate, baseTranches, t);
      double annuity = legs.fullAnnuity() - Vectors.dot(legs.annuityWeights(), path.losses());
      double[] writeDowns = new double[byDate.size()];
      for (int date = 0; date < byDate.size(); date++) {
        writeDowns[date] = baseTranches.slice(t, byDate.get(date).writeDown());
        annuity -= legs.annuityWeights()[date] * writeDowns[date];
      }
      String unused =
          !hasTime && tranche.runningSpread() > 0
              ? "running_spread is not paid, because the portfolio has no horizon_years"
              : null;
      TrancheValue value =
          new TrancheValue(
              tranche,
              atHorizon.engine(),
              path.atHorizon(),
              standardErrors == null ? null : standardErrors[t],
              atHorizon.errors()[t],
              Vectors.dot(legs.protectionWeights(), path.losses()),
              hasTime ? Math.max(0, annuity) : null,
              hasTime ? TrancheRunOff.of(legs, path.losses(), writeDowns) : null,
              Warnings.join(path.warning(), unused));
      values.add(
          approximation == null ? value : approximation.addTo(value, t, path.losses(), byDate));
    }
    return values;
  }
}
