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
import org.tranchery.math.Elementary;
import org.tranchery.math.Vectors;

/** Turns a model's expected losses into tranche values. */
public final class TranchePricer {
  private static final int MAX_REFINEMENT = 5;

  /** The least change by a bound, or by the time integral, that is worth a warning. */
  private static final double MATERIAL = 1e-6;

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
    double tolerance = Math.max(MATERIAL, 2 * model.noise());
    List<TrancheValue> coarse = first;
    for (int refinement = 1; ; refinement++) {
      List<TrancheValue> fine = price(model, Legs.of(term, refinement), true, tranches);
      List<TrancheValue> checked = new ArrayList<>();
      boolean isSettled = true;
      for (int i = 0; i < fine.size(); i++) {
        double change = change(coarse.get(i), fine.get(i), term);
        isSettled &= change <= tolerance;
        checked.add(fine.get(i).withWarning(Accuracy.warning(change, tolerance)));
      }
      if (isSettled || refinement == MAX_REFINEMENT) {
        return checked;
      }
      coarse = fine;
    }
  }

  private static double change(TrancheValue coarse, TrancheValue fine, Term term) {
    double annuity =
        Objects.requireNonNull(fine.annuity()) - Objects.requireNonNull(coarse.annuity());
    return Math.max(
        Math.abs(fine.protectionLeg() - coarse.protectionLeg()),
        Math.abs(annuity) / Math.max(1, term.horizonYears()));
  }

  private static List<TrancheValue> price(
      LossModel model, Legs legs, boolean hasTime, List<Tranche> tranches) {
    Layers layers = Layers.of(tranches);
    List<Losses> byDate = model.expectedLosses(legs.hazardShares(), layers);
    Losses atHorizon = byDate.get(byDate.size() - 1);
    double material = Math.max(MATERIAL, 2 * model.noise());
    List<TrancheValue> values = new ArrayList<>(tranches.size());
    for (int t = 0; t < tranches.size(); t++) {
      double[] losses = new double[byDate.size()];
      String accuracy = null;
      String bound = null;
      for (int date = 0; date < losses.length; date++) {
        double raw = layers.slice(t, byDate.get(date).base());
        double bounded = Elementary.clamp(raw, 0, 1);
        boolean isEarly = date + 1 < losses.length;
        double excess = Math.abs(raw - bounded);
        losses[date] = model.showsArbitrage() && (isEarly || excess > material) ? raw : bounded;
        double least = isEarly && model.showsArbitrage() ? BaseCurve.EARLY_ARBITRAGE : material;
        bound = excess > least ? outOfBounds(raw, !isEarly, model) : bound;
        String warning = byDate.get(date).warnings()[t];
        accuracy = warning == null ? accuracy : warning;
      }
      Tranche tranche = tranches.get(t);
      String unused =
          !hasTime && tranche.runningSpread() > 0
              ? "running_spread is not paid, because the portfolio has no horizon_years"
              : null;
      double[] errors = atHorizon.standardErrors();
      values.add(
          new TrancheValue(
              tranche,
              atHorizon.engine(),
              losses[losses.length - 1],
              errors == null ? null : errors[t],
              Vectors.dot(legs.protectionWeights(), losses),
              hasTime
                  ? Math.max(0, legs.fullAnnuity() - Vectors.dot(legs.annuityWeights(), losses))
                  : null,
              Words.warnings(bound, accuracy, unused)));
    }
    return values;
  }

  private static String outOfBounds(double raw, boolean isAtHorizon, LossModel model) {
    String loss = Words.number(raw, 6) + (isAtHorizon ? "" : " before the horizon");
    if (model.showsArbitrage()) {
      String kind = raw < 0 ? "a negative expected loss" : "an expected loss above the tranche";
      return "arbitrage: the base correlations imply " + kind + ", " + loss;
    }
    return "the method gave an expected loss of " + loss + ", bounded to " + (raw < 0 ? 0 : 1);
  }
}
