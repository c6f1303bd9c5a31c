package org.tranchery.portfolio;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.curve.CurveStripper;
import org.tranchery.calibration.curve.IndexBasis;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Obligor;
import org.tranchery.deal.Pool;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Term;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.CreditQuotes;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.LogLinearDiscount;
import org.tranchery.market.MarketData;
import org.tranchery.market.ScaledCurve;
import org.tranchery.market.StrippedCurve;

/**
 * The portfolios between one date's and a later date's, each of which takes one more thing from the
 * later. What is held is what was quoted, so curves are stripped and adjusted to their index again
 * at each step, and rows that did not change move nothing.
 */
public final class MarketMove {
  private MarketMove() {}

  /** The earlier quotes, on the later date. A tenor keeps its length, and a date comes nearer. */
  public static Portfolio time(Portfolio earlier, Portfolio later, LocalDate date) {
    Term term =
        earlier.deal().term() instanceof DatedTerm dated
            ? new DatedTerm(date, dated.maturity(), dated.calendar())
            : later.deal().term() instanceof RegularTerm
                ? later.deal().term()
                : earlier.deal().term();
    Deal deal = earlier.deal().withTerm(term);
    deal = deal.withPool(mix(deal, later.deal(), MarketMove::differOnlyInTerms), deal.defaults());
    DiscountCurve discount = earlier.market().discountCurve();
    if (discount instanceof LogLinearDiscount curve
        && curve.quotes().points().stream().anyMatch(point -> point.pillar().years(date) > 0)) {
      discount = curve.quotes().curve(date);
    }
    return rebuilt(deal, earlier.market().withDiscountCurve(discount), index(earlier), date);
  }

  public static Portfolio rates(Portfolio moved, Portfolio later, LocalDate date) {
    return rebuilt(
        moved.deal(),
        moved.market().withDiscountCurve(later.market().discountCurve()),
        index(moved),
        date);
  }

  /**
   * The later curves, recoveries and index quotes. A name that has since defaulted or left keeps
   * its own.
   */
  public static Portfolio spreads(Portfolio moved, Portfolio later, LocalDate date) {
    Deal deal = moved.deal();
    List<CreditCurve> curves = new ArrayList<>(moved.market().creditCurves());
    if (deal.pool() instanceof ListedPool before
        && later.deal().pool() instanceof ListedPool after) {
      for (int j : later.deal().defaults().survivors(after)) {
        int i = before.indexOf(after.id(j));
        if (i >= 0) {
          curves.set(i, later.market().creditCurves().get(j));
        }
      }
      deal =
          deal.withPool(
              mix(deal, later.deal(), (old, now) -> old.notional() == now.notional()),
              deal.defaults());
    } else if (deal.pool() instanceof HomogeneousPool before
        && later.deal().pool() instanceof HomogeneousPool after
        && later.deal().defaults().count() < after.obligorCount()) {
      curves = later.market().creditCurves();
      deal =
          deal.withPool(
              new HomogeneousPool(before.notional(), before.obligorCount(), after.recovery()),
              deal.defaults());
    }
    return rebuilt(deal, moved.market().withCreditCurves(curves), index(later), date);
  }

  /** The deal's pool, with the later form of each surviving obligor that passes the test. */
  private static Pool mix(Deal deal, Deal later, BiPredicate<Obligor, Obligor> takesLater) {
    if (!(deal.pool() instanceof ListedPool before && later.pool() instanceof ListedPool after)) {
      return deal.pool();
    }
    List<Obligor> obligors =
        IntStream.range(0, before.size())
            .mapToObj(before::obligor)
            .collect(Collectors.toCollection(ArrayList::new));
    for (int j : later.defaults().survivors(after)) {
      int i = before.indexOf(after.id(j));
      if (i >= 0 && takesLater.test(obligors.get(i), after.obligor(j))) {
        Obligor old = obligors.get(i);
        obligors.set(i, new Obligor(old.id(), after.loans(j), old.sector(), old.loadings()));
      }
    }
    return new ListedPool(obligors);
  }

  private static boolean differOnlyInTerms(Obligor old, Obligor now) {
    return withoutTerms(old).equals(withoutTerms(now));
  }

  private static List<List<Object>> withoutTerms(Obligor obligor) {
    return obligor.loans().stream()
        .map(
            loan ->
                List.<Object>of(
                    loan.notional(),
                    loan.recovery(),
                    loan.repayment().amortisation(),
                    loan.repayment().coupon(),
                    loan.repayment().prepaymentRate()))
        .toList();
  }

  private static @Nullable CreditQuotes index(Portfolio portfolio) {
    return portfolio.market().creditCurves().stream()
        .filter(ScaledCurve.class::isInstance)
        .findFirst()
        .map(curve -> ((ScaledCurve) curve).basis().index())
        .orElse(null);
  }

  private static Portfolio rebuilt(
      Deal deal, MarketData market, @Nullable CreditQuotes index, LocalDate date) {
    if (deal.term() instanceof DatedTerm dated && dated.hasMatured()) {
      return new Portfolio(deal, market);
    }
    CurveStripper stripper = new CurveStripper(market.discountCurve());
    IdentityHashMap<CreditQuotes, CreditCurve> stripped = new IdentityHashMap<>();
    List<CreditCurve> curves =
        market.creditCurves().stream()
            .map(curve -> curve instanceof ScaledCurve scaled ? scaled.base() : curve)
            .map(
                curve ->
                    curve instanceof StrippedCurve old && old.quotes().reachesPast(date)
                        ? stripped.computeIfAbsent(
                            old.quotes(), quotes -> stripper.strip(quotes.on(date)))
                        : curve)
            .toList();
    if (index != null && index.reachesPast(date)) {
      curves =
          IndexBasis.solve(
                  deal.pool(), deal.defaults(), curves, index.on(date), market.discountCurve())
              .scale(curves);
    }
    return new Portfolio(deal, market.withCreditCurves(curves));
  }
}
