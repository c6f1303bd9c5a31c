package org.tranchery.sample;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tranchery.table.text.CellText;

/**
 * Makes the synthetic samples index, bespoke and desk. Its main method writes them to data-samples.
 */
public final class DatedSamples {
  private static final String FRIDAY = "2026-12-18";
  private static final String MONDAY = "2026-12-21";
  private static final String THREE_YEARS = "2029-12-20";
  private static final String FOUR_YEARS = "2030-12-20";
  private static final String FIVE_YEARS = "2031-12-20";
  private static final String PORTFOLIOS =
      "portfolio_id,maturity,discount_curve_id,pool_id,market_id,index_curve_id";
  private static final String OBLIGORS =
      "portfolio_id,obligor_id,notional,curve_id,recovery,default_date";
  private static final String TRANCHES =
      "portfolio_id,tranche_id,attachment,detachment,running_spread";
  private static final String CORRELATIONS = "as_of,market_id,maturity,detachment,base_correlation";

  private final Map<String, StringBuilder> files = new TreeMap<>();
  private final String sample;
  private final List<SyntheticName> names;

  private DatedSamples(String sample, int count) {
    this.sample = sample;
    Random random = new Random(count);
    names = Stream.generate(() -> SyntheticName.draw(random)).limit(count).toList();
    row("credit_curves", "as_of,curve_id,tenor,recovery,par_spread,quoted_spread,running_spread");
    row("discount_curves", "as_of,curve_id,tenor,zero_rate");
  }

  public static void main(String[] args) throws IOException {
    for (Map.Entry<String, String> file : files().entrySet()) {
      Path path = Path.of("data-samples", file.getKey());
      Files.createDirectories(path.getParent());
      Files.writeString(path, file.getValue());
    }
  }

  /** The text of each file, by its path below data-samples. */
  static Map<String, String> files() {
    Map<String, String> all = new TreeMap<>();
    Stream.of(index(), bespoke(), desk())
        .forEach(made -> made.files.forEach((path, text) -> all.put(path, text.toString())));
    return all;
  }

  /**
   * 125 names, two of which have defaulted, with upfronts at two maturities and a deal between
   * them.
   */
  private static DatedSamples index() {
    DatedSamples book = new DatedSamples("index", 125);
    book.rates(FRIDAY, 0);
    book.row("obligors", OBLIGORS);
    for (int i = 0; i < 123; i++) {
      book.row("obligors", "series", id(i), 8e6, id(i), "", "");
      book.curve(FRIDAY, i, 1);
    }
    book.row("obligors", "series", id(123), 8e6, "", 0.35, "2025-03-11");
    book.row("obligors", "series", id(124), 8e6, "", 0.55, "2026-06-30");
    book.indexCurve(FRIDAY, 0.0055, 0.0066);
    book.row("portfolios", PORTFOLIOS);
    book.row("tranches", TRANCHES);
    for (String[] deal :
        new String[][] {
          {"index-3y", THREE_YEARS}, {"index-4y", FOUR_YEARS}, {"index-5y", FIVE_YEARS}
        }) {
      book.row("portfolios", deal[0], deal[1], "ois", "series", "series", "index");
      for (int k = 1; k < SyntheticName.STRIKES.size(); k++) {
        book.tranche(deal[0], SyntheticName.STRIKES.get(k - 1), SyntheticName.STRIKES.get(k));
      }
      book.tranche(deal[0], 0, 1);
    }
    book.row("market", "as_of,market_id,maturity,attachment,detachment,upfront,running_spread");
    double[][] upfronts = {{0.329, 0.06, -0.0008}, {0.47, 0.136, 0.0225}};
    for (int m = 0; m < upfronts.length; m++) {
      for (int k = 0; k < upfronts[m].length; k++) {
        book.row(
            "market",
            FRIDAY,
            "series",
            m == 0 ? THREE_YEARS : FIVE_YEARS,
            SyntheticName.STRIKES.get(k),
            SyntheticName.STRIKES.get(k + 1),
            upfronts[m][k],
            SyntheticName.COUPON);
      }
    }
    return book;
  }

  /** The 40 widest of an index's 80 names, in two sizes, with no quotes of their own. */
  private static DatedSamples bespoke() {
    DatedSamples book = new DatedSamples("bespoke", 80);
    book.rates(FRIDAY, 0);
    book.row("obligors", "portfolio_id,obligor_id,notional,curve_id");
    for (int i = 0; i < 80; i++) {
      book.row("obligors", "index", id(i), 1e7, id(i));
      book.curve(FRIDAY, i, 1);
    }
    book.widest(40)
        .forEach(i -> book.row("obligors", "wide-names", id(i), i % 4 == 0 ? 2e7 : 1e7, id(i)));
    book.row("portfolios", "portfolio_id,maturity,discount_curve_id,reference_id");
    book.row("portfolios", "index", FIVE_YEARS, "ois", "");
    book.row("portfolios", "wide-names", FOUR_YEARS, "ois", "index");
    book.row("tranches", TRANCHES);
    book.tranche("index", 0, 0.03);
    book.tranche("index", 0.03, 0.07);
    book.tranche("index", 0.07, 0.15);
    book.tranche("wide-names", 0, 0.04);
    book.tranche("wide-names", 0.04, 0.09);
    book.tranche("wide-names", 0.09, 0.16);
    book.row("market", CORRELATIONS);
    book.skew(FRIDAY, "index", THREE_YEARS, 0.33);
    book.skew(FRIDAY, "index", FIVE_YEARS, 0.35);
    return book;
  }

  /**
   * Two books over a weekend. A coupon falls due, rates and correlations rise, spreads widen, the
   * widest name defaults, one position is cut and another is opened.
   */
  private static DatedSamples desk() {
    DatedSamples book = new DatedSamples("desk", 60);
    int defaulted = book.widest(1).get(0);
    book.rates(FRIDAY, 0);
    book.rates(MONDAY, 0.0005);
    book.row("obligors", OBLIGORS);
    for (int i = 0; i < 60; i++) {
      book.row(
          "obligors",
          "series",
          id(i),
          1e7,
          id(i),
          i == defaulted ? 0.4 : "",
          i == defaulted ? MONDAY : "");
      book.curve(FRIDAY, i, 1);
    }
    book.indexCurve(FRIDAY, 0.0055, 0.0066);
    IntStream.range(0, 60)
        .filter(i -> i != defaulted)
        .forEach(i -> book.curve(MONDAY, i, 1.02 + 0.01 * (i % 5)));
    book.indexCurve(MONDAY, 0.0057, 0.0069);
    book.widest(31).stream()
        .filter(i -> i != defaulted)
        .forEach(i -> book.row("obligors", "wide-names", id(i), 1e7, id(i), "", ""));
    book.row("portfolios", PORTFOLIOS + ",reference_id");
    book.row("portfolios", "index-3y", THREE_YEARS, "ois", "series", "series", "index", "");
    book.row("portfolios", "index-5y", FIVE_YEARS, "ois", "series", "series", "index", "");
    book.row("portfolios", "wide-names", FOUR_YEARS, "ois", "", "", "", "index-5y");
    book.row("market", CORRELATIONS);
    book.row("tranches", TRANCHES + ",position,book,currency,as_of");
    for (String date : List.of(FRIDAY, MONDAY)) {
      boolean later = date.equals(MONDAY);
      book.skew(date, "series", THREE_YEARS, later ? 0.41 : 0.40);
      book.skew(date, "series", FIVE_YEARS, later ? 0.43 : 0.42);
      book.tranche("index-5y", 0, 0.03, 1e7, "index", "USD", date);
      book.tranche("index-5y", 0.03, 0.07, later ? -1.5e7 : -2.5e7, "index", "USD", date);
      book.tranche("index-5y", 0, 1, -6e7, "index", "USD", date);
      book.tranche("index-3y", 0.03, 0.07, 2e7, "index", "USD", date);
      book.tranche("wide-names", 0.04, 0.09, 1.5e7, "bespoke", "USD", date);
    }
    book.tranche("index-5y", 0.07, 0.15, -2e7, "bespoke", "USD", MONDAY);
    return book;
  }

  private List<Integer> widest(int count) {
    return IntStream.range(0, names.size())
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -names.get(i).fiveYearSpread()))
        .limit(count)
        .sorted()
        .toList();
  }

  private void rates(String date, double shift) {
    for (int i = 0; i < SyntheticName.TENORS.size(); i++) {
      row(
          "discount_curves",
          date,
          "ois",
          SyntheticName.TENORS.get(i) + "Y",
          SyntheticName.ZERO_RATES.get(i) + shift);
    }
  }

  private void curve(String date, int name, double scale) {
    for (int years : List.of(1, 3, 5)) {
      row(
          "credit_curves",
          date,
          id(name),
          years + "Y",
          names.get(name).recovery(),
          scale * names.get(name).spread(years),
          "",
          "");
    }
  }

  private void indexCurve(String date, double threeYears, double fiveYears) {
    row("credit_curves", date, "index", "3Y", 0.4, "", threeYears, SyntheticName.COUPON);
    row("credit_curves", date, "index", "5Y", 0.4, "", fiveYears, SyntheticName.COUPON);
  }

  private void skew(String date, String market, String maturity, double equity) {
    for (int k = 1; k < SyntheticName.STRIKES.size() - 1; k++) {
      row("market", date, market, maturity, SyntheticName.STRIKES.get(k), equity + 0.09 * (k - 1));
    }
  }

  private void tranche(String portfolio, double attachment, double detachment, Object... more) {
    row(
        "tranches",
        Stream.concat(
                Stream.of(
                    portfolio,
                    SyntheticName.trancheId(attachment, detachment),
                    attachment,
                    detachment,
                    SyntheticName.COUPON),
                Stream.of(more))
            .toArray());
  }

  private void row(String table, Object... cells) {
    files
        .computeIfAbsent(sample + "/" + table + ".csv", path -> new StringBuilder())
        .append(
            Stream.of(cells)
                .map(
                    cell ->
                        CellText.plain(
                            cell instanceof Double number ? Math.rint(1e6 * number) / 1e6 : cell))
                .collect(Collectors.joining(",", "", "\n")));
  }

  private static String id(int name) {
    return String.format(Locale.ROOT, "N%03d", name + 1);
  }
}
