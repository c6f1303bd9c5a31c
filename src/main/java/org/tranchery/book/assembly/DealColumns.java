package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.BOOK;
import static org.tranchery.book.row.InputColumn.CURRENCY;
import static org.tranchery.book.row.InputColumn.DEFAULTED_COUNT;
import static org.tranchery.book.row.InputColumn.DEFAULT_DATE;
import static org.tranchery.book.row.InputColumn.LOAN_ID;
import static org.tranchery.book.row.InputColumn.MATURITY;
import static org.tranchery.book.row.InputColumn.POOL_ID;
import static org.tranchery.book.row.InputColumn.POSITION;
import static org.tranchery.book.row.InputColumn.PREPAYMENT_RATE;
import static org.tranchery.book.row.InputColumn.REFERENCE_ID;
import static org.tranchery.book.row.InputColumn.SECTOR;
import static org.tranchery.book.row.InputColumn.TERM_MONTHS;
import static org.tranchery.book.row.InputTable.MARKET;
import static org.tranchery.book.row.InputTable.OBLIGORS;
import static org.tranchery.book.row.InputTable.PORTFOLIOS;
import static org.tranchery.book.row.InputTable.TRANCHES;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.join.RowGroup;
import org.tranchery.book.row.InputColumn;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.WithoutDealColumns;
import org.tranchery.calibration.Model;
import org.tranchery.job.result.ResultRow;
import org.tranchery.portfolio.Portfolio;

/**
 * Keeps the numbers of inputs that were written before the deal columns existed, and may hold
 * columns of those names with meanings of their own. Where the run has not asked for them, a
 * portfolio that prices without them is priced so, with a warning that names those it fills. Only
 * one that does not is read with them.
 *
 * @param plain assembles the partition without the deal columns
 * @param whole assembles it with them
 */
record DealColumns(JoinContext context, PortfolioAssembler plain, PortfolioAssembler whole) {
  private static final String KEY = WithoutDealColumns.HOW_TO_ASK;

  /** These change no price by themselves. */
  private static final Set<InputColumn> HARMLESS =
      EnumSet.of(LOAN_ID, SECTOR, POSITION, BOOK, CURRENCY);

  /** These change a price, yet never make one possible. */
  private static final List<InputColumn> OPTIONAL_IN_LOANS =
      List.of(TERM_MONTHS, MATURITY, PREPAYMENT_RATE, DEFAULT_DATE);

  /** Null if the identifier is no portfolio in the reading that counts. */
  @Nullable Draft draft(String id) {
    RowGroup own = whole.rows().get(PORTFOLIOS, id);
    if (own == null || plain.rows().get(PORTFOLIOS, id) == null) {
      return own != null || whole.rows().isSharedPool(id) ? whole.draft(id) : plain.draft(id);
    }
    InputRow row = own.first();
    List<InputRow> loans = read(OBLIGORS, id);
    List<InputRow> tranches = read(TRANCHES, id);
    Map<String, String> sectors = new HashMap<>();
    loans.stream()
        .filter(loan -> loan.has(SECTOR))
        .forEach(loan -> sectors.put(loan.name(), loan.text(SECTOR)));
    Labels labels = Labels.of(row, tranches, loan -> sectors.getOrDefault(loan.name(), ""));
    BookEntry entry = Objects.requireNonNull(plain.draft(id, labels)).entry();
    Portfolio portfolio = entry.portfolio();
    if (portfolio == null) {
      Draft draft = Objects.requireNonNull(whole.draft(id));
      // If the deal columns mend nothing, their own faults would only mislead.
      return places(draft.entry()).containsAll(places(entry))
          ? Draft.of(entry)
          : announced(draft, loans, entry.failures().get(0));
    }
    // A portfolio with no quotes has no price that a reference could change.
    boolean mayRefer =
        portfolio.market().quotes().isEmpty()
            && row.has(REFERENCE_ID)
            && context.job().models().stream().anyMatch(Model::needsQuotes);
    ProblemLog log = new ProblemLog(context);
    portfolio.warnings().forEach(log::warn);
    Overrides overrides = whole.overrides(row);
    boolean ignoresAny =
        warnOfIgnored(
            PORTFOLIOS,
            List.of(row),
            log,
            (cells, column) ->
                overrides.isRedundant(PORTFOLIOS, cells, column)
                    || ((column == POOL_ID || column == REFERENCE_ID)
                        && cells.text(column).equals(id))
                    || (column == DEFAULTED_COUNT && cells.get(column) == 0)
                    || (column == REFERENCE_ID && mayRefer));
    ignoresAny |=
        warnOfIgnored(
            OBLIGORS,
            loans,
            log,
            (cells, column) -> overrides.isRedundant(OBLIGORS, cells, column));
    ignoresAny |=
        warnOfIgnored(MARKET, read(MARKET, portfolio.market().id()), log, (cells, column) -> false);
    if (ignoresAny) {
      int models = context.job().models().size();
      List<ResultRow.Failure> refusals =
          context.job().tasks(portfolio).stream()
              .limit(models)
              .flatMap(task -> task.precheck().stream())
              .toList();
      if (refusals.size() == models) {
        return announced(Objects.requireNonNull(whole.draft(id)), loans, refusals.get(0));
      }
    }
    log.warnOf(
        tranches,
        labels::isUnreadable,
        tranche ->
            "position, book or currency cannot be read, so the position is ignored; to have that fail the portfolio, "
                + KEY);
    if (context.usesSectors()) {
      Loans.checkSectors(loans, log);
      log.warnOf(
          loans,
          loan -> loan.isFilled(SECTOR) && !loan.has(SECTOR),
          loan -> "sector cannot be read, and is ignored; to have that fail the portfolio, " + KEY);
    }
    return new Draft(
        BookEntry.of(
            new Portfolio(portfolio.deal(), portfolio.market(), log.warnings()),
            labels.positions(tranches.stream().filter(labels::isUnreadable))),
        mayRefer ? row.text(REFERENCE_ID) : "",
        context.place(row),
        false);
  }

  /** One slip in an old input must not bring its own columns into the price unseen. */
  private Draft announced(Draft draft, List<InputRow> loans, ResultRow.Failure cause) {
    Portfolio portfolio = draft.entry().portfolio();
    List<InputColumn> read =
        OPTIONAL_IN_LOANS.stream()
            .filter(column -> loans.stream().anyMatch(row -> row.has(column)))
            .toList();
    if (portfolio == null || read.isEmpty()) {
      return draft;
    }
    String warning =
        "the obligors' %s are read, since the portfolio has no price without the deal columns (%s: %s); if that is meant, %s"
            .formatted(InputTable.labels(read, ", "), cause.source(), cause.message(), KEY);
    Portfolio warned =
        new Portfolio(
            portfolio.deal(),
            portfolio.market(),
            Stream.concat(Stream.of(warning), portfolio.warnings().stream()).toList());
    return new Draft(
        draft.entry().with(warned), draft.referenceId(), draft.place(), draft.needsReference());
  }

  /** Returns whether the rows fill any deal column that matters. */
  private static boolean warnOfIgnored(
      InputTable table,
      List<InputRow> rows,
      ProblemLog log,
      BiPredicate<InputRow, InputColumn> changesNothing) {
    List<InputColumn> filled = new ArrayList<>();
    List<InputRow> firsts = new ArrayList<>();
    for (InputColumn column : table.columns()) {
      if (column.isDealColumn() && !HARMLESS.contains(column)) {
        rows.stream()
            .filter(row -> row.isFilled(column) && !changesNothing.test(row, column))
            .findFirst()
            .ifPresent(
                row -> {
                  filled.add(column);
                  firsts.add(row);
                });
      }
    }
    if (!filled.isEmpty()) {
      log.warn(WithoutDealColumns.ignored(filled), Collections.min(firsts, InputRow.FILE_ORDER));
    }
    return !filled.isEmpty();
  }

  private List<InputRow> read(InputTable table, String owner) {
    RowGroup group = whole.rows().get(table, owner);
    return group == null ? List.of() : group.read();
  }

  private static Set<String> places(BookEntry entry) {
    return entry.failures().stream()
        .map(failure -> failure.code() + " " + failure.source())
        .collect(Collectors.toSet());
  }
}
