package org.tranchery.book;

import static org.tranchery.book.row.InputColumn.DEFAULT_PROBABILITY;
import static org.tranchery.book.row.InputColumn.DISCOUNT_RATE;
import static org.tranchery.book.row.InputColumn.HAZARD_RATE;
import static org.tranchery.book.row.InputColumn.HORIZON_YEARS;
import static org.tranchery.book.row.InputColumn.NOTIONAL;
import static org.tranchery.book.row.InputColumn.OBLIGOR_COUNT;
import static org.tranchery.book.row.InputColumn.PAYMENTS_PER_YEAR;
import static org.tranchery.book.row.InputColumn.RECOVERY;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.join.RowGroup;
import org.tranchery.book.row.InputColumn;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Obligor;
import org.tranchery.deal.Pool;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Term;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.FlatHazard;
import org.tranchery.table.text.CellText;
import org.tranchery.text.InputText;

/** Checks and builds a portfolio's pool from its own row or its obligors. */
final class Pools {
  private static final int PAYMENTS_PER_YEAR_BY_DEFAULT = 4;
  private static final List<InputColumn> HOMOGENEOUS =
      Stream.concat(InputTable.POOL.stream(), InputTable.DEFAULT_RISK.stream()).toList();

  private Pools() {}

  /** Logs what is wrong with the pool, and returns its obligors' rows. */
  static List<InputRow> check(InputRow portfolio, @Nullable RowGroup obligors, ProblemLog log) {
    List<InputColumn> given = HOMOGENEOUS.stream().filter(portfolio::has).toList();
    if (obligors == null) {
      if (given.isEmpty() && portfolio.problems().isEmpty()) {
        log.fail(
            Code.MISSING_VALUE,
            "the portfolio has no pool: notional, obligor_count, default_probability and recovery are empty, and obligors has no row for it",
            portfolio);
      }
      return List.of();
    }
    if (!given.isEmpty()) {
      log.fail(
          Code.CONFLICT,
          "the pool is given both ways: by %s here, and obligor by obligor from %s. Leave those cells empty for a listed pool"
              .formatted(InputTable.labels(given, ", "), log.place(obligors.first())),
          portfolio);
    }
    List<InputRow> loans = TotalRows.loansAmong(log.read(obligors), obligors.owner(), log);
    log.addProblems(obligors, loans);
    log.addRepeatedNames(obligors, loans);
    if (!loans.isEmpty()) {
      checkListed(portfolio, loans, log);
    }
    return loans;
  }

  private static void checkListed(InputRow portfolio, List<InputRow> obligors, ProblemLog log) {
    boolean onePeriod = !portfolio.has(HORIZON_YEARS) && portfolio.problems().isEmpty();
    double total = 0;

    for (InputRow row : obligors) {
      total += row.get(NOTIONAL, 0);

      if (onePeriod && row.has(HAZARD_RATE) && row.problems().isEmpty()) {
        log.fail(
            Code.MISSING_VALUE,
            "obligor_id %s: hazard_rate is '%s' but horizon_years is empty at %s; give the horizon, or a default_probability for one period"
                .formatted(
                    InputText.quote(row.name()),
                    CellText.plain(row.get(HAZARD_RATE)),
                    log.place(portfolio)),
            row);
        onePeriod = false; // One mistake, however many obligors show it.
      }
    }

    if (obligors.stream().allMatch(row -> row.problems().isEmpty())
        && !(total > 0 && Double.isFinite(total))) {
      log.fail(
          Code.BAD_VALUE,
          "the obligors' notional sums to "
              + CellText.plain(total)
              + ", but must be above 0 and finite",
          obligors.get(0));
    }
  }

  static Pool homogeneous(InputRow portfolio) {
    return new HomogeneousPool(
        portfolio.get(NOTIONAL), (long) portfolio.get(OBLIGOR_COUNT), portfolio.get(RECOVERY));
  }

  static Pool listed(List<InputRow> sortedByName) {
    return new ListedPool(
        sortedByName.stream()
            .map(
                row ->
                    new Obligor(row.name(), row.get(NOTIONAL), row.get(RECOVERY), row.loadings()))
            .toList());
  }

  static @Nullable Term term(InputRow portfolio) {
    return portfolio.has(HORIZON_YEARS)
        ? new RegularTerm(
            portfolio.get(HORIZON_YEARS),
            (int) portfolio.get(PAYMENTS_PER_YEAR, PAYMENTS_PER_YEAR_BY_DEFAULT))
        : null;
  }

  static DiscountCurve discountCurve(InputRow portfolio) {
    return portfolio.has(HORIZON_YEARS)
        ? new DiscountCurve.Flat(portfolio.get(DISCOUNT_RATE, 0))
        : DiscountCurve.NONE;
  }

  static List<CreditCurve> creditCurves(List<InputRow> names, double horizon) {
    return FlatHazard.compact(
        names.stream()
            .map(
                row ->
                    row.has(HAZARD_RATE)
                        ? FlatHazard.ofRate(row.get(HAZARD_RATE), horizon)
                        : FlatHazard.ofProbability(row.get(DEFAULT_PROBABILITY), horizon))
            .toList());
  }
}
