package org.tranchery.sample;

import static org.tranchery.book.row.InputColumn.AS_OF;
import static org.tranchery.book.row.InputColumn.BASE_CORRELATION;
import static org.tranchery.book.row.InputColumn.DEFAULT_PROBABILITY;
import static org.tranchery.book.row.InputColumn.DETACHMENT;
import static org.tranchery.book.row.InputColumn.LOADING_1;
import static org.tranchery.book.row.InputColumn.MARKET_ID;
import static org.tranchery.book.row.InputColumn.NOTIONAL;
import static org.tranchery.book.row.InputColumn.OBLIGOR_COUNT;
import static org.tranchery.book.row.InputColumn.OBLIGOR_ID;
import static org.tranchery.book.row.InputColumn.PORTFOLIO_ID;
import static org.tranchery.book.row.InputColumn.RECOVERY;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.hadoop.conf.Configuration;
import org.tranchery.book.row.InputTable;

/**
 * A random book in which each pool has its own market. It is written in constant memory, and its
 * first pools are the same whatever its size.
 *
 * @param obligors the loans listed for each pool; 0 for homogeneous pools
 */
public record SyntheticBook(int portfolios, int obligors, long seed, LocalDate asOf) {
  private static final int ID_DIGITS = 7;

  /** Writes the tables, in place of a synthetic book but never of any other. */
  public void write(Configuration hadoop, String folder) throws IOException {
    try (SyntheticFolder tables = new SyntheticFolder(hadoop, folder, description())) {
      SyntheticTable market =
          tables.create(InputTable.MARKET, List.of(AS_OF, MARKET_ID, DETACHMENT, BASE_CORRELATION));
      PoolWriter pools = obligors == 0 ? homogeneous(tables) : listed(tables);
      SplittableRandom seeds = new SplittableRandom(seed);
      for (int i = 0; i < portfolios; i++) {
        String id = id("pool-", i + 1);
        SyntheticPool pool = new SyntheticPool(seeds.nextLong());
        pools.write(id, pool);
        for (int j = 0; j < SyntheticPool.DETACHMENTS.size(); j++) {
          market.write(asOf, id, SyntheticPool.DETACHMENTS.get(j), pool.baseCorrelation(j));
        }
      }
      tables.publish();
    }
  }

  private interface PoolWriter {
    void write(String id, SyntheticPool pool) throws IOException;
  }

  private static PoolWriter homogeneous(SyntheticFolder tables) throws IOException {
    SyntheticTable pools =
        tables.create(
            InputTable.PORTFOLIOS,
            List.of(
                PORTFOLIO_ID, MARKET_ID, NOTIONAL, OBLIGOR_COUNT, DEFAULT_PROBABILITY, RECOVERY));
    return (id, pool) ->
        pools.write(
            id,
            id,
            pool.meanNotional * pool.obligorCount,
            pool.obligorCount,
            pool.defaultProbability,
            pool.recovery);
  }

  private PoolWriter listed(SyntheticFolder tables) throws IOException {
    SyntheticTable pools = tables.create(InputTable.PORTFOLIOS, List.of(PORTFOLIO_ID, MARKET_ID));
    SyntheticTable loans =
        tables.create(
            InputTable.OBLIGORS,
            List.of(PORTFOLIO_ID, OBLIGOR_ID, NOTIONAL, DEFAULT_PROBABILITY, RECOVERY, LOADING_1));
    return (id, pool) -> {
      pools.write(id, id);
      for (int i = 1; i <= obligors; i++) {
        SyntheticPool.Loan loan = pool.nextLoan();
        loans.write(
            id,
            id("loan-", i),
            loan.notional(),
            loan.defaultProbability(),
            loan.recovery(),
            loan.loading());
      }
    };
  }

  static String id(String prefix, int number) {
    String digits = Integer.toString(number);
    return prefix + "0".repeat(Math.max(0, ID_DIGITS - digits.length())) + digits;
  }

  private String description() {
    return "portfolios=" + portfolios + " obligors=" + obligors + " seed=" + seed;
  }
}
