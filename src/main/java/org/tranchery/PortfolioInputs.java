package org.tranchery;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.curve.CurveStripper;
import org.tranchery.calibration.curve.IndexBasis;
import org.tranchery.check.Require;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.PastDefaults;
import org.tranchery.deal.Pool;
import org.tranchery.deal.Term;
import org.tranchery.deal.Tranche;
import org.tranchery.job.Job;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.FlatHazard;
import org.tranchery.market.MarketData;
import org.tranchery.market.Pillar;
import org.tranchery.market.Quote;
import org.tranchery.market.TenorText;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.text.InputText;

/**
 * What a caller of {@link Tranchery} has said so far.
 *
 * @param risks one for each obligor of a listed pool, or one for a homogeneous pool
 */
record PortfolioInputs(
    Pool pool,
    List<DefaultRisk> risks,
    PastDefaults defaults,
    @Nullable Term term,
    DiscountCurve discount,
    @Nullable CdsCurve index,
    List<Quote> quotes,
    List<Tranche> tranches) {

  /** A curve, or else a default probability to the horizon. */
  record DefaultRisk(@Nullable CdsCurve curve, double probability) {
    DefaultRisk {
      Require.fraction("default_probability", probability);
    }
  }

  static PortfolioInputs of(Pool pool, List<DefaultRisk> risks, PastDefaults defaults) {
    return new PortfolioInputs(
        pool, risks, defaults, null, DiscountCurve.NONE, null, List.of(), List.of());
  }

  PortfolioInputs withDefaults(PastDefaults gone) {
    return new PortfolioInputs(pool, risks, gone, term, discount, index, quotes, tranches);
  }

  PortfolioInputs withTerm(Term other, DiscountCurve rates) {
    return new PortfolioInputs(pool, risks, defaults, other, rates, index, quotes, tranches);
  }

  PortfolioInputs withIndex(CdsCurve curve) {
    return new PortfolioInputs(pool, risks, defaults, term, discount, curve, quotes, tranches);
  }

  PortfolioInputs with(Quote quote) {
    return new PortfolioInputs(
        pool, risks, defaults, term, discount, index, plus(quotes, quote), tranches);
  }

  /** Its id is its place in the list. */
  PortfolioInputs withTranche(double attachment, double detachment, double runningSpread) {
    Tranche tranche =
        new Tranche(
            String.format(Locale.ROOT, "%04d", tranches.size()),
            attachment,
            detachment,
            runningSpread);
    return new PortfolioInputs(
        pool, risks, defaults, term, discount, index, quotes, plus(tranches, tranche));
  }

  /** Strips the curves, and adjusts them to the index. */
  Portfolio portfolio() {
    PastDefaults past =
        defaults.names().isEmpty()
            ? defaults
            : PastDefaults.ofNames(
                defaults.names().stream()
                    .filter(name -> !name.date().isAfter(asOf("a default date")))
                    .toList());
    Deal deal = new Deal("", pool, term, tranches, "", past);
    CurveStripper stripper = new CurveStripper(discount);
    IdentityHashMap<CdsCurve, CreditCurve> stripped = new IdentityHashMap<>();
    List<CreditCurve> curves = new ArrayList<>(risks.size());
    for (DefaultRisk risk : risks) {
      curves.add(
          risk.curve == null
              ? FlatHazard.ofProbability(risk.probability, deal.horizon())
              : stripped.computeIfAbsent(
                  risk.curve, curve -> stripper.strip(curve.on(asOf("a credit curve")))));
    }
    if (index != null && deal.horizon() > 0) {
      curves =
          IndexBasis.solve(pool, past, curves, index.on(asOf("an index")), discount).scale(curves);
    }
    return new Portfolio(deal, new MarketData("(this portfolio)", curves, discount, quotes));
  }

  private LocalDate asOf(String what) {
    if (term instanceof DatedTerm dated) {
      return dated.asOf();
    }
    throw new IllegalArgumentException(what + " needs dates: call withMaturity");
  }

  /** What a job of one model would write; a failure is thrown. */
  List<ResultRow> rows(Model model, Job.@Nullable Risk risk) {
    List<ResultRow> rows = new ArrayList<>();
    new Job(List.of(model), risk).tasks(portfolio()).get(0).run(rows::add);
    if (!rows.isEmpty() && rows.get(0) instanceof ResultRow.Failure failure) {
      throw new IllegalArgumentException(failure.message());
    }
    return rows;
  }

  static Pillar pillar(String point) {
    Pillar tenor = TenorText.parse(point);
    try {
      return tenor != null ? tenor : Pillar.ofDate(LocalDate.parse(point));
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(
          "the point "
              + InputText.quote(point)
              + " is neither a tenor such as 5Y nor a date such as 2031-12-20",
          e);
    }
  }

  static <T> List<T> plus(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }
}
