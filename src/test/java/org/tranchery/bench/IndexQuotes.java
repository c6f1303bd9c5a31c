package org.tranchery.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.tranchery.calibration.curve.CurveStripper;
import org.tranchery.calibration.curve.IndexBasis;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Obligor;
import org.tranchery.deal.PastDefaults;
import org.tranchery.deal.Tranche;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.CreditQuote;
import org.tranchery.market.CreditQuotes;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.DiscountQuotes;
import org.tranchery.market.MarketData;
import org.tranchery.market.Pillar;
import org.tranchery.market.Quote;
import org.tranchery.portfolio.Portfolio;

/** One day's quotes of the synthetic index in bench/index.json, which the peers read too. */
final class IndexQuotes {
  private final JsonNode definition = read();
  private final LocalDate asOf = LocalDate.parse(definition.get("as_of").asText());
  private final LocalDate maturity = LocalDate.parse(definition.get("maturity").asText());
  private final double recovery = definition.get("recovery").asDouble();
  private final DiscountQuotes rates =
      new DiscountQuotes(
          "ois",
          each(
              "discount_factors",
              (date, factor) -> new DiscountQuotes.Point(pillar(date), factor.asDouble(), true)));
  private final CreditQuotes index =
      curve("index", each("index_spreads_bp", (date, bp) -> parSpread(date, bp.asDouble())));
  private final List<CreditQuotes> names = new ArrayList<>();
  private final List<Quote> skew = new ArrayList<>();
  private final List<Tranche> tranches = new ArrayList<>();

  IndexQuotes() {
    for (JsonNode level : definition.get("five_year_spreads_bp")) {
      List<CreditQuote> points = new ArrayList<>();
      for (JsonNode tenor : definition.get("tenors")) {
        double spread = level.asDouble() * tenor.get("share").asDouble();
        points.add(parSpread(tenor.get("maturity").asText(), spread));
      }
      names.add(curve("N" + (100 + names.size()), points));
    }
    double running = definition.get("running_spread").asDouble();
    double attachment = 0;
    for (String point : each("base_correlations", (key, rho) -> key)) {
      double detachment = Double.parseDouble(point);
      double rho = definition.get("base_correlations").get(point).asDouble();
      skew.add(new Quote(attachment, detachment, Quote.Kind.BASE_CORRELATION, rho, 0, ""));
      tranches.add(new Tranche(point, attachment, detachment, running));
      attachment = detachment;
    }
    tranches.add(new Tranche("1", attachment, 1, running));
  }

  /** Strips every name's curve and adjusts it to the index, anew at each call. */
  Portfolio portfolio() {
    DiscountCurve discount = rates.curve(asOf);
    CurveStripper stripper = new CurveStripper(discount);
    ListedPool pool =
        new ListedPool(names.stream().map(name -> new Obligor(name.id(), 8e6, recovery)).toList());
    PastDefaults none = PastDefaults.ofNames(List.of());
    List<CreditCurve> stripped = names.stream().<CreditCurve>map(stripper::strip).toList();
    List<CreditCurve> adjusted =
        IndexBasis.solve(pool, none, stripped, index, discount).scale(stripped);
    DatedTerm term = new DatedTerm(asOf, maturity, BusinessCalendar.WEEKENDS);
    return new Portfolio(
        new Deal("index", pool, term, tranches, "", none),
        new MarketData("index", adjusted, discount, skew));
  }

  private static JsonNode read() {
    try (InputStream json = IndexQuotes.class.getResourceAsStream("/bench/index.json")) {
      return new ObjectMapper().readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Maps the keys and values of one of the definition's objects, in their order. */
  private <T> List<T> each(String object, BiFunction<String, JsonNode, T> mapper) {
    JsonNode node = definition.get(object);
    List<T> mapped = new ArrayList<>();
    node.fieldNames().forEachRemaining(key -> mapped.add(mapper.apply(key, node.get(key))));
    return mapped;
  }

  private CreditQuotes curve(String id, List<CreditQuote> points) {
    return new CreditQuotes(id, asOf, recovery, BusinessCalendar.WEEKENDS, points);
  }

  private static CreditQuote parSpread(String date, double basisPoints) {
    return new CreditQuote(pillar(date), CreditQuote.Kind.PAR_SPREAD, 1e-4 * basisPoints, 0, "");
  }

  private static Pillar pillar(String date) {
    return Pillar.ofDate(LocalDate.parse(date));
  }
}
