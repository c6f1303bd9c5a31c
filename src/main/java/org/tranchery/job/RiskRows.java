package org.tranchery.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Fit;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.calibration.skew.Mapping;
import org.tranchery.check.Refusal;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Tranche;
import org.tranchery.job.result.ResultRow;
import org.tranchery.loss.method.Method;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.risk.Risk;
import org.tranchery.share.Parts;
import org.tranchery.text.Warnings;

/** The risk rows of one fitted model. */
final class RiskRows {
  /** Obligors times tranches, for one portfolio and model: 480 MB of deltas and jumps. */
  private static final long MAX_OBLIGOR_ROWS = 20_000_000;

  private RiskRows() {}

  /** Refuses a request whose figures would not fit in memory. */
  static void check(Portfolio portfolio, int tranches, Job.Risk asked) {
    long rows =
        portfolio.deal().pool() instanceof ListedPool listed ? (long) listed.size() * tranches : 0;
    if (asked.obligors() && rows > MAX_OBLIGOR_ROWS) {
      throw new Refusal(
          Refusal.Code.UNSUPPORTED_MODEL,
          "obligor_risk would have "
              + rows
              + " rows for this portfolio, past the limit of "
              + MAX_OBLIGOR_ROWS
              + " obligors times tranches; set risk.obligors to false or ask for fewer tranches");
    }
  }

  /** Computes the deltas; the tail waits until it is read. */
  static Risk risk(Valuation valuation, Fit fit, Job.Risk asked, Parts parts) {
    DealPricer pricer = valuation.pricer;
    return valuation
        .correlations(fit)
        .risk(
            new Risk.Request(
                pricer.remaining().deal(),
                pricer.remaining().market(),
                valuation.model.recovery(),
                pricer.remaining(valuation.tranches()),
                valuation.model.method() == Method.LHP,
                asked.obligors(),
                parts),
            pricer);
  }

  /** Everything is computed before this returns; the stream only builds rows. */
  static Stream<ResultRow> of(Valuation valuation, Fit fit, Job.Risk asked, Parts parts) {
    Portfolio portfolio = valuation.portfolio;
    Map<String, Tranche> originals = new HashMap<>();
    valuation.tranches().forEach(tranche -> originals.put(tranche.id(), tranche));
    UnaryOperator<Tranche> original = tranche -> originals.getOrDefault(tranche.id(), tranche);
    Risk risk = risk(valuation, fit, asked, parts);
    String portfolioId = portfolio.id();
    String model = valuation.model.name();
    String doubts = Warnings.join(portfolio.warning(), fit.priceWarning());
    String deltaDoubts =
        Warnings.join(doubts, ofOtherMethod(valuation.model), ofMappedSkew(valuation));
    List<ResultRow> rows = new ArrayList<>();
    for (double level : asked.levels()) {
      Risk.AtLevel at = risk.atLevel(level);
      requireFinite(at.var(), at.es());
      rows.add(
          new ResultRow.PortfolioRisk(
              portfolioId,
              model,
              level,
              at.expectedLoss(),
              at.var(),
              at.es(),
              Warnings.join(doubts, at.warning())));
    }
    for (Tranche gone : valuation.tranches()) {
      if (valuation.pricer.outstanding(gone) == 0) {
        rows.add(
            new ResultRow.TrancheRisk(
                portfolioId,
                model,
                gone.id(),
                gone.attachment(),
                gone.detachment(),
                null,
                null,
                0.0,
                0.0,
                0.0,
                0.0,
                0.0,
                0.0,
                "nothing is outstanding"));
      }
    }
    for (Risk.OfTranche of : risk.ofTranches()) {
      requireFinite(of.lossProbability(), of.wipeoutProbability(), of.recoveryDelta());
      rows.add(
          new ResultRow.TrancheRisk(
              portfolioId,
              model,
              of.tranche().id(),
              original.apply(of.tranche()).attachment(),
              original.apply(of.tranche()).detachment(),
              of.lossProbability(),
              of.wipeoutProbability(),
              orNull(of.rhoDelta()),
              orNull(of.pdDelta()),
              of.recoveryDelta(),
              orNull(of.cs01()),
              orNull(of.ir01()),
              orNull(of.indexDelta()),
              Warnings.join(deltaDoubts, of.warning())));
    }
    if (!asked.obligors()) {
      return rows.stream();
    }
    requireFinite(risk.sumOfJumps());
    Stream<ResultRow> obligors =
        risk.ofObligors()
            .map(
                of ->
                    new ResultRow.ObligorRisk(
                        portfolioId,
                        model,
                        of.id(),
                        of.tranche().id(),
                        original.apply(of.tranche()).attachment(),
                        original.apply(of.tranche()).detachment(),
                        orNull(of.pdDelta()),
                        orNull(of.cs01()),
                        of.jumpToDefault(),
                        Warnings.join(deltaDoubts, of.warning())));
    return Stream.concat(rows.stream(), obligors);
  }

  /** Null where some price of the model is the one whose derivatives the deltas are. */
  private static @Nullable String ofOtherMethod(Model model) {
    boolean isLarge = model.method() == Method.LHP;
    return model.priceWith().stream()
            .anyMatch(method -> isLarge ? method == Method.LHP : method.isExact())
        ? null
        : "deltas are those of the %s price, and may differ from bumping the %s one"
            .formatted(isLarge ? "lhp" : "exact", model.priceWith().get(0).label());
  }

  private static @Nullable String ofMappedSkew(Valuation valuation) {
    return valuation.portfolio.reference() != null
            && valuation.model.kind() instanceof ModelKind.Curve curve
            && curve.mapping() != Mapping.NONE
        ? "deltas hold the skew's mapped strikes, which a run on bumped inputs would map again"
        : null;
  }

  private static @Nullable Double orNull(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private static void requireFinite(@Nullable Double... figures) {
    if (Arrays.stream(figures).anyMatch(figure -> figure != null && !Double.isFinite(figure))) {
      throw new ArithmeticException("a risk figure is not a finite number");
    }
  }
}
