package org.tranchery.pricing;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tranchery.domain.Term;
import org.tranchery.domain.Tranche;
import org.tranchery.domain.Words;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.Layers;
import org.tranchery.loss.Losses;
import org.tranchery.math.Vectors;

/** Turns a model's expected losses into tranche values. */
public final class TranchePricer {

  private TranchePricer() {}

  public static List<TrancheValue> price(
      LossModel model, @Nullable Term term, List<Tranche> tranches) {
    if (tranches.isEmpty()) {
      return List.of();
    }
    List<TrancheValue> values = price(model, Legs.of(term), term != null, tranches);
    return term != null && term.paymentsPerYear() == 0
        ? refine(model, term, tranches, values)
        : values;
  }

  /** Doubles the dates of continuous legs until the values settle. */
  private static List<TrancheValue> refine(
      LossModel model, Term term, List<Tranche> tranches, List<TrancheValue> first) {
    double tolerance = model.material();
    List<TrancheValue> coarse = first;
    for (int refinement = 1; ; refinement++) {
      List<TrancheValue> fine = price(model, Legs.of(term, refinement), true, tranches);
      List<TrancheValue> checked = new ArrayList<>();
      boolean isSettled = true;
      for (int i = 0; i < fine.size(); i++) {
        double change = change(coarse.get(i), fine.get(i));
        isSettled &= change <= tolerance;
        checked.add(fine.get(i).withWarning(Accuracy.warning(change, tolerance)));
      }
      if (isSettled || refinement == Legs.MAX_REFINEMENT) {
        return checked;
      }
      coarse = fine;
    }
  }

  private static double change(TrancheValue coarse, TrancheValue fine) {
    double annuity = Objects.requireNonNull(fine.annuity());
    return Math.max(
        Math.abs(fine.protectionLeg() - coarse.protectionLeg()),
        Math.abs(annuity - Objects.requireNonNull(coarse.annuity())) / Math.max(0.1, annuity));
  }

  private static List<TrancheValue> price(
      LossModel model, Legs legs, boolean hasTime, List<Tranche> tranches) {
    Layers layers = Layers.of(tranches);
    List<Losses> byDate = model.expectedLosses(legs.hazardShares(), layers);
    Losses atHorizon = byDate.get(byDate.size() - 1);
    double[] errors = atHorizon.standardErrors();
    List<TrancheValue> values = new ArrayList<>(tranches.size());
    for (int t = 0; t < tranches.size(); t++) {
      Tranche tranche = tranches.get(t);
      LossPath path = LossPath.of(model, byDate, layers, t);
      double annuity = legs.fullAnnuity() - Vectors.dot(legs.annuityWeights(), path.losses());
      String unused =
          !hasTime && tranche.runningSpread() > 0
              ? "running_spread is not paid, because the portfolio has no horizon_years"
              : null;
      values.add(
          new TrancheValue(
              tranche,
              atHorizon.engine(),
              path.atHorizon(),
              errors == null ? null : errors[t],
              Vectors.dot(legs.protectionWeights(), path.losses()),
              hasTime ? Math.max(0, annuity) : null,
              Words.warnings(path.warning(), unused)));
    }
    return values;
  }
}
