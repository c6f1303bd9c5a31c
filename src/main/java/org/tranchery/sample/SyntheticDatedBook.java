package org.tranchery.sample;

import static org.tranchery.book.row.InputColumn.AS_OF;
import static org.tranchery.book.row.InputColumn.ATTACHMENT;
import static org.tranchery.book.row.InputColumn.BASE_CORRELATION;
import static org.tranchery.book.row.InputColumn.BOOK;
import static org.tranchery.book.row.InputColumn.CURVE_ID;
import static org.tranchery.book.row.InputColumn.DEFAULT_DATE;
import static org.tranchery.book.row.InputColumn.DETACHMENT;
import static org.tranchery.book.row.InputColumn.DISCOUNT_CURVE_ID;
import static org.tranchery.book.row.InputColumn.INDEX_CURVE_ID;
import static org.tranchery.book.row.InputColumn.MARKET_ID;
import static org.tranchery.book.row.InputColumn.MATURITY;
import static org.tranchery.book.row.InputColumn.NOTIONAL;
import static org.tranchery.book.row.InputColumn.OBLIGOR_ID;
import static org.tranchery.book.row.InputColumn.PAR_SPREAD;
import static org.tranchery.book.row.InputColumn.POOL_ID;
import static org.tranchery.book.row.InputColumn.PORTFOLIO_ID;
import static org.tranchery.book.row.InputColumn.POSITION;
import static org.tranchery.book.row.InputColumn.RECOVERY;
import static org.tranchery.book.row.InputColumn.REFERENCE_ID;
import static org.tranchery.book.row.InputColumn.RUNNING_SPREAD;
import static org.tranchery.book.row.InputColumn.TENOR;
import static org.tranchery.book.row.InputColumn.TRANCHE_ID;
import static org.tranchery.book.row.InputColumn.ZERO_RATE;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.apache.hadoop.conf.Configuration;
import org.tranchery.book.row.InputTable;
import org.tranchery.market.Pillar;

/**
 * A random book of dated deals on CDS curves, with positions. Each five portfolios share a series
 * of names: its index at two quoted maturities and one between them, and two bespoke pools that
 * refer to it. It is written in constant memory.
 *
 * @param obligors the names of each series
 */
public record SyntheticDatedBook(int portfolios, int obligors, long seed, LocalDate asOf) {
  /** As in CDX.NA.IG and iTraxx Europe. */
  public static final int USUAL_OBLIGORS = 125;

  private static final List<String> DEALS = List.of("5y", "3y", "4y", "bespoke-a", "bespoke-b");
  private static final List<Integer> DEAL_YEARS = List.of(5, 3, 4, 5, 4);
  private static final int INDEX_DEALS = 3;
  private static final List<Integer> QUOTED_YEARS = List.of(3, 5);

  /** In a smaller series no name has defaulted. */
  private static final int FEWEST_WITH_DEFAULT = 50;

  private record Tables(
      SyntheticTable portfolios,
      SyntheticTable obligors,
      SyntheticTable curves,
      SyntheticTable market,
      SyntheticTable tranches) {}

  /** Writes the tables, in place of a synthetic book but never of any other. */
  public void write(Configuration hadoop, String folder) throws IOException {
    String description =
        "dated portfolios=" + portfolios + " obligors=" + obligors + " seed=" + seed;
    try (SyntheticFolder files = new SyntheticFolder(hadoop, folder, description)) {
      SyntheticTable rates =
          files.create(InputTable.DISCOUNT_CURVES, List.of(AS_OF, CURVE_ID, TENOR, ZERO_RATE));
      for (int i = 0; i < SyntheticName.TENORS.size(); i++) {
        rates.write(
            asOf, "ois", SyntheticName.TENORS.get(i) + "Y", SyntheticName.ZERO_RATES.get(i));
      }
      Tables tables =
          new Tables(
              files.create(
                  InputTable.PORTFOLIOS,
                  List.of(
                      PORTFOLIO_ID,
                      MATURITY,
                      DISCOUNT_CURVE_ID,
                      POOL_ID,
                      MARKET_ID,
                      INDEX_CURVE_ID,
                      REFERENCE_ID)),
              files.create(
                  InputTable.OBLIGORS,
                  List.of(PORTFOLIO_ID, OBLIGOR_ID, NOTIONAL, CURVE_ID, RECOVERY, DEFAULT_DATE)),
              files.create(
                  InputTable.CREDIT_CURVES, List.of(AS_OF, CURVE_ID, TENOR, PAR_SPREAD, RECOVERY)),
              files.create(
                  InputTable.MARKET,
                  List.of(AS_OF, MARKET_ID, MATURITY, DETACHMENT, BASE_CORRELATION)),
              files.create(
                  InputTable.TRANCHES,
                  List.of(
                      PORTFOLIO_ID,
                      TRANCHE_ID,
                      ATTACHMENT,
                      DETACHMENT,
                      RUNNING_SPREAD,
                      POSITION,
                      BOOK)));
      SplittableRandom seeds = new SplittableRandom(seed);
      for (long first = 0; first < portfolios; first += DEALS.size()) {
        String series = SyntheticBook.id("series-", (int) (first / DEALS.size() + 1));
        int deals = (int) Math.min(DEALS.size(), portfolios - first);
        Random random = new Random(seeds.nextLong());
        writeNames(series, deals, random, tables);
        writeQuotes(series, random, tables.market());
        for (int deal = 0; deal < deals; deal++) {
          writeDeal(series, deal, random, tables);
        }
      }
      files.publish();
    }
  }

  private void writeNames(String series, int deals, Random random, Tables tables)
      throws IOException {
    double notional = 8e6;
    int defaulted = obligors < FEWEST_WITH_DEFAULT ? 0 : 1;
    double[] spreads = new double[QUOTED_YEARS.size()];
    for (int i = 1; i <= obligors; i++) {
      String id = SyntheticBook.id(series + "-name-", i);
      SyntheticName name = SyntheticName.draw(random);
      if (i <= defaulted) {
        tables.obligors().write(series, id, notional, null, name.recovery(), asOf.minusYears(1));
        continue;
      }
      tables.obligors().write(series, id, notional, id, null, null);
      for (int deal = INDEX_DEALS; deal < DEALS.size(); deal++) {
        boolean isMember = random.nextBoolean() || i == obligors;
        if (isMember && deal < deals) {
          tables.obligors().write(series + "-" + DEALS.get(deal), id, notional, id, null, null);
        }
      }
      for (int years : SyntheticName.TENORS) {
        tables.curves().write(asOf, id, years + "Y", name.spread(years), name.recovery());
      }
      for (int k = 0; k < spreads.length; k++) {
        spreads[k] += name.spread(QUOTED_YEARS.get(k)) / (obligors - defaulted);
      }
    }
    double basis = 0.92 + 0.1 * random.nextDouble();
    for (int k = 0; k < spreads.length; k++) {
      tables
          .curves()
          .write(
              asOf,
              series,
              QUOTED_YEARS.get(k) + "Y",
              Math.rint(1e6 * basis * spreads[k]) / 1e6,
              0.4);
    }
  }

  /** Base correlation rises by 0.09 with each detachment, and by 0.01 a year. */
  private void writeQuotes(String series, Random random, SyntheticTable market) throws IOException {
    int equityPoints = 3000 + random.nextInt(1000);
    for (int years : QUOTED_YEARS) {
      for (int k = 1; k < SyntheticName.STRIKES.size() - 1; k++) {
        market.write(
            asOf,
            series,
            maturity(years),
            SyntheticName.STRIKES.get(k),
            (equityPoints + 900 * (k - 1) + 100 * years) / 1e4);
      }
    }
  }

  private void writeDeal(String series, int deal, Random random, Tables tables) throws IOException {
    String id = series + "-" + DEALS.get(deal);
    LocalDate maturity = maturity(DEAL_YEARS.get(deal));
    if (deal < INDEX_DEALS) {
      tables.portfolios().write(id, maturity, "ois", series, series, series, null);
    } else {
      tables.portfolios().write(id, maturity, "ois", null, null, null, series + "-" + DEALS.get(0));
    }
    for (int k = 1; k < SyntheticName.STRIKES.size(); k++) {
      double attachment = SyntheticName.STRIKES.get(k - 1);
      double detachment = SyntheticName.STRIKES.get(k);
      tables
          .tranches()
          .write(
              id,
              SyntheticName.trancheId(attachment, detachment),
              attachment,
              detachment,
              SyntheticName.COUPON,
              5e6 * (random.nextInt(11) - 5),
              deal < INDEX_DEALS ? "index" : "bespoke");
    }
  }

  private LocalDate maturity(int years) {
    return Pillar.ofTenor(12 * years, 0).cdsMaturity(asOf);
  }
}
