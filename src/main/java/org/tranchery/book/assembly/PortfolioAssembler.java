package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.HORIZON_YEARS;
import static org.tranchery.book.row.InputColumn.INDEX_CURVE_ID;
import static org.tranchery.book.row.InputColumn.MATURITY;
import static org.tranchery.book.row.InputColumn.POOL_ID;
import static org.tranchery.book.row.InputColumn.REFERENCE_ID;
import static org.tranchery.book.row.InputColumn.SECTOR;
import static org.tranchery.book.row.InputTable.MARKET;
import static org.tranchery.book.row.InputTable.OBLIGORS;
import static org.tranchery.book.row.InputTable.PORTFOLIOS;
import static org.tranchery.book.row.InputTable.TRANCHES;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.join.PartitionRows;
import org.tranchery.book.join.RowGroup;
import org.tranchery.book.row.InputColumn;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Problem;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.book.row.RowChecker;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.curve.IndexBasis;
import org.tranchery.check.Refusal;
import org.tranchery.deal.Deal;
import org.tranchery.deal.Tranche;
import org.tranchery.market.BasisFactors;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.MarketData;
import org.tranchery.market.Quote;
import org.tranchery.market.StrippedCurve;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.text.InputText;

/** Puts one partition's rows together into portfolios, one at a time. */
final class PortfolioAssembler {
  /** Bounds the memory of a book in which each portfolio has its own market. */
  private static final int MOST_CACHED_MARKETS = 1_000;

  private final JoinContext context;
  private final PartitionRows rows;
  private final Lookups lookups;
  private final Strays strays;
  private final Map<String, MarketQuotes> markets = new HashMap<>();

  PortfolioAssembler(JoinContext context, PartitionRows rows, Lookups lookups, Strays strays) {
    this.context = context;
    this.rows = rows;
    this.lookups = lookups;
    this.strays = strays;
  }

  PartitionRows rows() {
    return rows;
  }

  /** An entry for each set of bad rows that belongs to no portfolio. */
  List<BookEntry> ofNoPortfolio() {
    return rows.unclaimed()
        .filter(group -> group.badRows() > 0)
        .filter(group -> group.table() == MARKET || group.owner().equals(RowChecker.NO_OWNER))
        .map(
            group -> {
              ProblemLog log = new ProblemLog(context);
              log.addProblems(group, log.read(group));
              return log.toEntry(null, List.of());
            })
        .toList();
  }

  /** Null if no row has this portfolio_id, or only those of a shared pool. */
  @Nullable Draft draft(String id) {
    return draft(id, null);
  }

  /**
   * @param given null to take them from the rows being read
   */
  @Nullable Draft draft(String id, @Nullable Labels given) {
    ProblemLog log = new ProblemLog(context);
    RowGroup own = rows.get(PORTFOLIOS, id);
    RowGroup tranches = rows.get(TRANCHES, id);
    if (own == null) {
      Stream.of(rows.isSharedPool(id) ? null : rows.get(OBLIGORS, id), tranches)
          .filter(Objects::nonNull)
          .forEach(group -> addUnknown(group, log));
      List<InputRow> held = tranches == null ? List.of() : tranches.read();
      return log.hasFailed()
          ? Draft.of(
              log.toEntry(
                  id,
                  held.isEmpty()
                      ? List.of()
                      : Labels.of(held.get(0), held, loan -> "").positions(held.stream())))
          : null;
    }
    InputRow row = ownRow(own, log);
    List<InputRow> loans = checkPool(id, row, log);
    List<InputRow> trancheRows = tranches == null ? List.of() : checkTranches(tranches, log);
    if (tranches == null) {
      strays.check(TRANCHES, id, trancheRows, log);
      context.missingTranches().forEach(log::warn);
    } else {
      log.addRepeatedNames(tranches, trancheRows);
    }
    Labels labels = given != null ? given : Labels.of(row, trancheRows, loan -> loan.text(SECTOR));
    String marketId = row.name().isEmpty() ? id : row.name();
    List<Quote> quotes = quotes(row, marketId, tranches != null, log);
    Pools.Names names = log.hasFailed() ? null : names(id, row, loans, labels.sectors(), log);
    if (names == null) {
      return Draft.of(
          log.toEntry(
              id, labels.positions(labels.tranches().values().stream().flatMap(List::stream))));
    }
    Deal deal =
        new Deal(
            id,
            names.pool(),
            Pools.term(row, context.date()),
            trancheRows.stream().map(tranche -> tranche(tranche, labels)).toList(),
            log.place(row),
            names.defaults());
    DiscountCurve discount =
        Objects.requireNonNullElse(lookups.discountCurve(Discounting.of(row)), DiscountCurve.NONE);
    new UnitSlips(log).checkTerms(row);
    new UnitSlips(log)
        .checkNames(
            loans.isEmpty() ? List.of(row) : loans, deal.pool().obligorCount(), deal.horizon());
    overrides(row).check(PORTFOLIOS, List.of(row), log);
    overrides(row).check(OBLIGORS, loans, log);
    // A portfolio with quotes may name itself, as when the column is filled on every row.
    boolean refers =
        !Pools.hasMatured(row, context.date())
            && (quotes.isEmpty() || !row.text(REFERENCE_ID).equals(id));
    return new Draft(
        BookEntry.of(
            new Portfolio(
                deal, new MarketData(marketId, names.curves(), discount, quotes), log.warnings())),
        refers ? row.text(REFERENCE_ID) : "",
        log.place(row),
        true);
  }

  Overrides overrides(InputRow portfolio) {
    return new Overrides(
        portfolio,
        context.date(),
        new PortfolioCurves(context, lookups, portfolio, new ProblemLog(context)));
  }

  /**
   * The basis factors of a portfolio's pool; null if the pool or one of its curves has a fault,
   * which each of its portfolios finds for itself.
   */
  @Nullable Checked<BasisFactors> solveBasis(String id) {
    ProblemLog log = new ProblemLog(context);
    InputRow row = Objects.requireNonNull(rows.get(PORTFOLIOS, id)).first();
    List<InputRow> loans = loans(id, row, log);
    if (log.hasFailed() || (loans.isEmpty() && !Pools.isHomogeneous(row))) {
      return null;
    }
    PortfolioCurves curves = new PortfolioCurves(context, lookups, row, log);
    DiscountCurve discount = curves.discountCurve();
    Pools.Names names = unadjusted(row, loans, loan -> "", curves, log);
    StrippedCurve index = curves.creditCurve(row, INDEX_CURVE_ID);
    if (index == null || log.hasFailed()) {
      return null;
    }
    ProblemLog own = new ProblemLog(context);
    try {
      return own.checked(
          IndexBasis.solve(
              names.pool(), names.defaults(), names.curves(), index.quotes(), discount));
    } catch (Refusal refusal) {
      own.fail(refusal, row);
      return own.checked(null);
    }
  }

  /** Null if a curve is missing or bad. A deal that has matured needs none. */
  private Pools.@Nullable Names names(
      String id,
      InputRow row,
      List<InputRow> loans,
      Function<InputRow, String> sectors,
      ProblemLog log) {
    PortfolioCurves curves = new PortfolioCurves(context, lookups, row, log);
    boolean isLive = !Pools.hasMatured(row, context.date());
    if (isLive) {
      curves.discountCurve();
    }
    Pools.Names names = unadjusted(row, loans, sectors, curves, log);
    if (isLive
        && row.has(INDEX_CURVE_ID)
        && curves.creditCurve(row, INDEX_CURVE_ID) != null
        && !log.hasFailed()) {
      BasisFactors basis =
          log.use(
              Objects.requireNonNull(
                  lookups.bases.get(
                      Pools.basisKey(
                          id, row, loans.isEmpty() ? List.of(row) : loans, context.date()))));
      if (basis != null) {
        new UnitSlips(log).checkBasis(basis, row);
        return new Pools.Names(names.pool(), names.defaults(), basis.scale(names.curves()));
      }
    }
    return log.hasFailed() ? null : names;
  }

  private Pools.Names unadjusted(
      InputRow row,
      List<InputRow> loans,
      Function<InputRow, String> sectors,
      PortfolioCurves curves,
      ProblemLog log) {
    Pools pools = new Pools(row, context.date(), curves, log);
    return loans.isEmpty() ? pools.homogeneous() : pools.listed(loans, sectors, context.factors());
  }

  /** Logs what is wrong with the pool, and returns its loans; none for a homogeneous pool. */
  private List<InputRow> checkPool(String id, InputRow row, ProblemLog log) {
    String poolId = Pools.poolId(id, row);
    RowGroup obligors = rows.get(OBLIGORS, poolId);
    List<InputColumn> given = InputTable.HOMOGENEOUS.stream().filter(row::has).toList();
    if (obligors == null && !poolId.equals(id)) {
      log.fail(
          Code.UNKNOWN_POOL,
          "pool_id is %s, but obligors has no row with that portfolio_id for the date%s"
              .formatted(row.shown(POOL_ID), strays.hint(OBLIGORS, poolId)),
          row);
    } else if (obligors == null && given.isEmpty() && row.problems().isEmpty()) {
      log.fail(
          Code.MISSING_VALUE,
          "the portfolio has no pool: notional, obligor_count, default_probability and recovery are empty, and obligors has no row for it",
          row);
    } else if (obligors != null && !given.isEmpty()) {
      log.fail(
          Code.CONFLICT,
          "the pool is given both ways: by %s here, and obligor by obligor from %s. Leave those cells empty for a listed pool"
              .formatted(InputTable.labels(given, ", "), log.place(obligors.first())),
          row);
    } else if (row.has(POOL_ID) && !row.text(POOL_ID).equals(poolId)) {
      log.warn(
          "pool_id is %s, but is ignored because the row gives a homogeneous pool; leave those cells empty for a listed pool"
              .formatted(row.shown(POOL_ID)),
          row);
    } else if (!poolId.equals(id) && rows.get(OBLIGORS, id) != null && !rows.isSharedPool(id)) {
      log.warn(
          "pool_id is %s, so the portfolio's own rows in obligors are not used"
              .formatted(row.shown(POOL_ID)),
          row);
    }
    if (row.has(INDEX_CURVE_ID)
        && !row.has(HORIZON_YEARS)
        && !row.has(MATURITY)
        && row.problems().isEmpty()) {
      log.fail(
          Code.MISSING_VALUE,
          "index_curve_id is %s but horizon_years and maturity are empty; one period has no hazards to adjust"
              .formatted(row.shown(INDEX_CURVE_ID)),
          row);
    }
    return loans(id, row, log);
  }

  private List<InputRow> loans(String id, InputRow row, ProblemLog log) {
    RowGroup obligors = rows.get(OBLIGORS, Pools.poolId(id, row));
    if (obligors == null) {
      return List.of();
    }
    List<InputRow> loans = Loans.check(row, obligors, context, log);
    checkComplete(obligors, loans, log);
    return loans;
  }

  /** Reads and checks a portfolio's tranches, or a market's quotes. */
  private List<InputRow> checkTranches(RowGroup group, ProblemLog log) {
    List<InputRow> read = log.read(group);
    log.addProblems(group, read);
    new UnitSlips(log).checkTranches(read);
    checkComplete(group, read, log);
    return read;
  }

  /** Looks for rows that a slip in their owner or date has kept from the group. */
  private void checkComplete(RowGroup group, List<InputRow> read, ProblemLog log) {
    strays.check(group.table(), group.owner(), read, log);
    DateSlips.check(
        group, read, rows.ofOtherDates(group.table(), group.owner()), context.date(), log);
  }

  private static InputRow ownRow(RowGroup own, ProblemLog log) {
    List<InputRow> rows = own.read();
    if (own.size() > 1) {
      log.fail(
          Code.DUPLICATE,
          "portfolio_id %s is repeated: it has %s rows, the first at %s"
              .formatted(InputText.quote(own.owner()), own.size(), log.place(rows.get(0))),
          rows.get(own.isPastLimit() ? 0 : 1));
    }
    log.addProblems(own, own.isPastLimit() ? List.of() : rows);
    return rows.get(0);
  }

  private static void addUnknown(RowGroup group, ProblemLog log) {
    InputRow row = group.first();
    log.fail(
        Code.UNKNOWN_PORTFOLIO,
        "portfolio_id is %s for %s %s (rows like it: %s), but portfolios has no such row for the date"
            .formatted(
                InputText.quote(group.owner()),
                Objects.requireNonNull(group.table().name).label(),
                InputText.quote(row.name()),
                group.size()),
        row);
    log.addProblems(group, log.read(group));
  }

  private List<Quote> quotes(InputRow row, String marketId, boolean hasTranches, ProblemLog log) {
    RowGroup group = rows.get(MARKET, marketId);
    if (group != null) {
      if (markets.size() > MOST_CACHED_MARKETS) {
        markets.clear();
      }
      MarketQuotes market =
          markets.computeIfAbsent(
              marketId,
              id -> {
                ProblemLog own = new ProblemLog(context);
                return MarketQuotes.of(group, checkTranches(group, own), own);
              });
      log.addFailures(market.log());
      if (!hasTranches || context.job().models().stream().anyMatch(Model::needsQuotes)) {
        market.log().warnings().forEach(log::warn);
      }
      return market.quotes();
    }
    boolean named = !row.name().isEmpty();
    boolean nameUnreadable = !named && row.problems().stream().anyMatch(Problem::hidesMarket);
    boolean needsQuotes =
        !hasTranches
            || (!Pools.hasMatured(row, context.date())
                && !row.isFilled(REFERENCE_ID)
                && (named || context.job().models().stream().allMatch(Model::needsQuotes)));
    if (!context.hasMarket() && !hasTranches) {
      log.fail(
          Code.MISSING_VALUE,
          "there is nothing to price: tranches has no row for this portfolio, and there is no market table",
          row);
    } else if (context.hasMarket() && !nameUnreadable && needsQuotes) {
      String subject = named ? "market_id is " : "market_id is empty and so defaults to ";
      String hint = strays.hint(MARKET, marketId);
      log.fail(
          Code.UNKNOWN_MARKET,
          "%s%s, but market has no quotes for it on %s%s"
              .formatted(subject, InputText.quote(marketId), context.date(), hint),
          row);
    }
    return List.of();
  }

  private static Tranche tranche(InputRow row, Labels labels) {
    return new Tranche(
        row.name(),
        row.get(InputColumn.ATTACHMENT),
        row.get(InputColumn.DETACHMENT),
        row.get(InputColumn.RUNNING_SPREAD, 0),
        labels.position(row.name()));
  }
}
