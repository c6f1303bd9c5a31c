package org.tranchery.portfolio;

import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.tranchery.check.Refusal;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Tranche;
import org.tranchery.market.Quote;
import org.tranchery.text.InputText;
import org.tranchery.text.Numerals;

/**
 * One set of quotes from which a portfolio takes its correlations.
 *
 * @param portfolio the quoted pool, with the quotes' maturity and those quotes alone
 * @param weight its share, linear in time, of a base correlation at the portfolio's own maturity
 * @param isOwn whether the quotes are of the portfolio's own pool and maturity
 */
public record QuotedMaturity(Portfolio portfolio, double weight, boolean isOwn) {
  /**
   * The two maturities around the portfolio's, in order; one at or beyond a quoted maturity; none
   * without quotes.
   */
  public static List<QuotedMaturity> around(Portfolio priced) {
    Portfolio quoted = Objects.requireNonNullElse(priced.reference(), priced);
    boolean isOwnPool = priced.reference() == null;
    List<Quote> quotes = quoted.market().quotes();
    if (quotes.stream().allMatch(quote -> quote.maturity() == null)) {
      return quotes.isEmpty() ? List.of() : List.of(new QuotedMaturity(quoted, 1, isOwnPool));
    }
    if (!(quoted.deal().term() instanceof DatedTerm term)) {
      throw new Refusal(
          Refusal.Code.BAD_QUOTES,
          "market_id %s is quoted by maturity, but portfolio %s has no maturity"
              .formatted(quoted.market().id(), quoted.id()),
          quotes.get(0).source());
    }
    List<LocalDate> maturities =
        quotes.stream()
            .map(Quote::maturity)
            .filter(date -> date != null && date.isAfter(term.asOf()))
            .distinct()
            .sorted()
            .toList();
    if (maturities.isEmpty()) {
      Portfolio undated = at(quoted, term);
      return undated.market().quotes().isEmpty() || term.hasMatured()
          ? List.of()
          : List.of(new QuotedMaturity(undated, 1, isOwnPool));
    }
    double years = priced.deal().term() == null ? term.horizonYears() : priced.deal().horizon();
    int after = (int) maturities.stream().filter(date -> term.years(date) < years).count();
    DatedTerm later = term.withMaturity(maturities.get(Math.min(after, maturities.size() - 1)));
    if (after == 0 || later.horizonYears() <= years) {
      return List.of(new QuotedMaturity(at(quoted, later), 1, isOwnPool && later.equals(term)));
    }
    DatedTerm earlier = term.withMaturity(maturities.get(after - 1));
    double share =
        (years - earlier.horizonYears()) / (later.horizonYears() - earlier.horizonYears());
    return List.of(
        new QuotedMaturity(at(quoted, earlier), 1 - share, false),
        new QuotedMaturity(at(quoted, later), share, false));
  }

  /** The nearest maturity, or the earlier of two that are as near. */
  public static List<QuotedMaturity> nearest(Portfolio priced) {
    List<QuotedMaturity> both = around(priced);
    return both.size() < 2 ? both : List.of(both.get(both.get(1).weight > 0.5 + 1e-12 ? 1 : 0));
  }

  /** A quote with no maturity holds unless its tranche is quoted for this one. */
  private static Portfolio at(Portfolio portfolio, DatedTerm term) {
    List<Quote> all = portfolio.market().quotes();
    List<Quote> dated =
        all.stream().filter(quote -> term.maturity().equals(quote.maturity())).toList();
    Stream<Quote> undated =
        all.stream()
            .filter(
                quote ->
                    quote.maturity() == null
                        && dated.stream()
                            .noneMatch(
                                other ->
                                    other.attachment() == quote.attachment()
                                        && other.detachment() == quote.detachment()));
    return new Portfolio(
        portfolio.deal().withTerm(term),
        portfolio.market().withQuotes(Stream.concat(dated.stream(), undated).toList()),
        portfolio.warnings());
  }

  /** Whether every quote is a base correlation. */
  public boolean givesCorrelations() {
    return portfolio.market().quotes().stream()
        .allMatch(quote -> quote.kind() == Quote.Kind.BASE_CORRELATION);
  }

  /** The quoted tranches, with their running spreads. */
  public List<Tranche> tranches() {
    return portfolio.market().quotes().stream()
        .map(
            quote ->
                new Tranche(
                    Numerals.span(quote.attachment(), quote.detachment()),
                    quote.attachment(),
                    quote.detachment(),
                    quote.runningSpread()))
        .toList();
  }

  /** For messages about quotes that are not a portfolio's own. */
  public String origin() {
    return "in the quotes of "
        + InputText.quote(portfolio.market().id())
        + (portfolio.deal().term() instanceof DatedTerm dated ? " for " + dated.maturity() : "");
  }
}
