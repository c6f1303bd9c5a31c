package org.tranchery.pricing;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.deal.DatedTerm;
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
   * The value of each tranche. Where the legs are integrals, their dates are doubled until the
   * error is small enough.
   *
   * @param exact the same model under an exact method, where {@code model} uses an approximate one
   */
  public static List<TrancheValue> price(
      LossModel model, @Nullable LossModel exact, LegTerms terms, List<Tranche> tranches) {
    if (tranches.isEmpty()) {
      return List.of();
    }
    double tolerance = model.tolerance();
    List<TrancheValue> coarse = null;
    for (int refinement = 0; ; refinement++) {
      double[] errors = new double[tranches.size()];
      List<TrancheValue> values =
          price(model, exact, terms, terms.legs(refinement), tranches, errors);
      if (!terms.isIntegrated()) {
        return values;
      }
      // ISDA legs estimate their own error. Continuous ones are compared with half as many dates.
      for (int t = 0; t < errors.length && !(terms.term() instanceof DatedTerm); t++) {
        errors[t] =
            coarse == null ? Double.POSITIVE_INFINITY : change(coarse.get(t), values.get(t));
      }
      if (Vectors.maxAbs(errors) <= tolerance || refinement == LegTerms.MAX_REFINEMENT) {
        return IntStream.range(0, errors.length)
            .mapToObj(t -> values.get(t).withWarning(Accuracy.warning(errors[t], tolerance)))
            .toList();
      }
      coarse = values;
    }
  }

  private static double change(TrancheValue coarse, TrancheValue fine) {
    double annuity = Objects.requireNonNull(fine.annuity());
    return Math.max(
        Math.abs(fine.protectionLeg() - coarse.protectionLeg()),
        relative(annuity - Objects.requireNonNull(coarse.annuity()), annuity));
  }

  /** The annuity counts by its relative error, unless it is nearly 0. */
  private static double relative(double error, double annuity) {
    return Math.abs(error) / Math.max(0.1, annuity);
  }

  /** Also writes the error that ISDA legs estimate for each tranche. */
  private static List<TrancheValue> price(
      LossModel model,
      @Nullable LossModel exact,
      LegTerms terms,
      Legs legs,
      List<Tranche> tranches,
      double[] timeErrors) {
    boolean hasTime = terms.term() != null;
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
      if (terms.isIntegrated() && terms.term() instanceof DatedTerm) {
        timeErrors[t] =
            relative(
                IsdaLegs.error(legs.times(), path.losses())
                    + IsdaLegs.error(legs.times(), writeDowns),
                annuity);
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
