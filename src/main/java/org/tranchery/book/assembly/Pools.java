package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.ANNUAL_DEFAULT_PROBABILITY;
import static org.tranchery.book.row.InputColumn.CURVE_ID;
import static org.tranchery.book.row.InputColumn.DEFAULTED_COUNT;
import static org.tranchery.book.row.InputColumn.DEFAULTED_RECOVERY;
import static org.tranchery.book.row.InputColumn.DEFAULT_DATE;
import static org.tranchery.book.row.InputColumn.DEFAULT_PROBABILITY;
import static org.tranchery.book.row.InputColumn.HAZARD_RATE;
import static org.tranchery.book.row.InputColumn.HORIZON_YEARS;
import static org.tranchery.book.row.InputColumn.INDEX_CURVE_ID;
import static org.tranchery.book.row.InputColumn.LGD;
import static org.tranchery.book.row.InputColumn.MATURITY;
import static org.tranchery.book.row.InputColumn.NOTIONAL;
import static org.tranchery.book.row.InputColumn.OBLIGOR_COUNT;
import static org.tranchery.book.row.InputColumn.PAYMENTS_PER_YEAR;
import static org.tranchery.book.row.InputColumn.POOL_ID;
import static org.tranchery.book.row.InputColumn.RECOVERY;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Facility;
import org.tranchery.deal.FactorCorrelations;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Obligor;
import org.tranchery.deal.PastDefaults;
import org.tranchery.deal.Pool;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Repayment;
import org.tranchery.deal.Term;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.FlatHazard;
import org.tranchery.market.StrippedCurve;
import org.tranchery.math.Vectors;

/**
 * Builds a portfolio's pool, its past defaults and its names' curves, from rows that have passed
 * their checks.
 */
final class Pools {
  private static final int PAYMENTS_PER_YEAR_BY_DEFAULT = 4;

  /** For a name that has defaulted, and a deal that has matured. */
  private static final FlatHazard NO_RISK = FlatHazard.ofRate(0, 1);

  /** The original pool, with a curve for each of its names. */
  record Names(Pool pool, PastDefaults defaults, List<CreditCurve> curves) {}

  private final InputRow portfolio;
  private final @Nullable Term term;
  private final LocalDate date;
  private final PortfolioCurves curves;
  private final ProblemLog log;
  private final Set<String> curvesWithoutRecovery = new HashSet<>();

  Pools(InputRow portfolio, LocalDate date, PortfolioCurves curves, ProblemLog log) {
    this.portfolio = portfolio;
    this.date = date;
    this.curves = curves;
    this.log = log;
    term = term(portfolio, date);
  }

  static boolean isHomogeneous(InputRow portfolio) {
    return InputTable.HOMOGENEOUS.stream().anyMatch(portfolio::isFilled);
  }

  /** Whose rows of obligors are the portfolio's. */
  static String poolId(String id, InputRow portfolio) {
    return portfolio.has(POOL_ID) && !isHomogeneous(portfolio) ? portfolio.text(POOL_ID) : id;
  }

  static @Nullable Term term(InputRow portfolio, LocalDate date) {
    if (portfolio.has(HORIZON_YEARS)) {
      return new RegularTerm(
          portfolio.get(HORIZON_YEARS),
          (int) portfolio.get(PAYMENTS_PER_YEAR, PAYMENTS_PER_YEAR_BY_DEFAULT));
    }
    return portfolio.has(MATURITY)
        ? new DatedTerm(date, portfolio.date(MATURITY), Discounting.of(portfolio).calendar())
        : null;
  }

  static boolean hasMatured(InputRow portfolio, LocalDate date) {
    return !portfolio.isFilled(HORIZON_YEARS)
        && portfolio.get(MATURITY) <= (double) date.toEpochDay();
  }

  /** The rows are the pool's loans, or a homogeneous pool's own row. */
  static Lookups.BasisKey basisKey(
      String id, InputRow portfolio, List<InputRow> names, LocalDate date) {
    Term term = term(portfolio, date);
    boolean dependsOnHorizon =
        names.stream()
            .anyMatch(
                row ->
                    row.has(DEFAULT_PROBABILITY)
                        || (row.has(HAZARD_RATE) && !(term instanceof DatedTerm)));
    return new Lookups.BasisKey(
        poolId(id, portfolio),
        new Lookups.CurveKey(portfolio.text(INDEX_CURVE_ID), Discounting.of(portfolio)),
        dependsOnHorizon ? Term.horizonOf(term) : 0);
  }

  Names homogeneous() {
    long count = (long) portfolio.get(OBLIGOR_COUNT);
    long defaulted = (long) portfolio.get(DEFAULTED_COUNT, 0);
    boolean isGone = defaulted == count;
    return new Names(
        new HomogeneousPool(
            portfolio.get(NOTIONAL),
            count,
            isGone ? portfolio.get(DEFAULTED_RECOVERY) : recovery(portfolio)),
        defaulted == 0
            ? PastDefaults.NONE
            : PastDefaults.ofCount(defaulted, portfolio.get(DEFAULTED_RECOVERY)),
        compact(List.of(isGone ? NO_RISK : curve(portfolio))));
  }

  /**
   * @param sectors each row's sector; empty for none
   */
  Names listed(
      List<InputRow> loans, Function<InputRow, String> sectors, FactorCorrelations factors) {
    List<InputRow> sorted = loans.stream().sorted(Comparator.comparing(InputRow::name)).toList();
    List<Obligor> obligors = new ArrayList<>();
    List<CreditCurve> nameCurves = new ArrayList<>();
    List<PastDefaults.Name> defaults = new ArrayList<>();
    for (int next = 0; next < sorted.size(); ) {
      InputRow first = sorted.get(next);
      List<Facility> facilities = new ArrayList<>(1);
      for (; next < sorted.size() && sorted.get(next).name().equals(first.name()); next++) {
        InputRow row = sorted.get(next);
        facilities.add(
            new Facility(
                row.get(NOTIONAL),
                recovery(row),
                term == null ? Repayment.NONE : Loans.repayment(row, date)));
      }
      String sector = sectors.apply(first);
      obligors.add(
          new Obligor(
              first.name(),
              facilities,
              sector.isEmpty() ? null : sector,
              loadings(first, factors)));
      boolean isGone = Loans.hasDefaulted(first, date);
      if (isGone) {
        defaults.add(new PastDefaults.Name(first.name(), first.date(DEFAULT_DATE)));
      }
      nameCurves.add(isGone ? NO_RISK : curve(first));
    }
    log.warnOf(
        loans,
        row -> Loans.hasDefaulted(row, date) && !row.has(RECOVERY) && !row.has(LGD),
        row ->
            Loans.subject(row)
                + " has defaulted, but recovery is empty, so it is taken at its curve's; give what it recovered");
    return new Names(new ListedPool(obligors), PastDefaults.ofNames(defaults), compact(nameCurves));
  }

  /** On independent factors. Only the first obligor whose factors explain too much is named. */
  private double[] loadings(InputRow row, FactorCorrelations factors) {
    double[] loadings = factors.onIndependentFactors(row.loadings());
    double variance = Vectors.dot(loadings, loadings);
    if (variance >= 1 && !log.hasFailed()) {
      log.fail(
          Code.BAD_VALUE,
          "%s: under factor_correlations, its loadings explain a variance of %s, but that must be less than 1"
              .formatted(Loans.subject(row), (float) variance),
          row);
    }
    return variance < 1 ? loadings : new double[0];
  }

  private double recovery(InputRow row) {
    if (row.has(RECOVERY) || row.has(LGD)) {
      return row.has(RECOVERY) ? row.get(RECOVERY) : complement(row.get(LGD));
    }
    boolean isNeeded = !hasMatured(portfolio, date);
    StrippedCurve curve =
        isNeeded ? curves.creditCurve(row, CURVE_ID) : curves.unusedCreditCurve(row);
    if (curve != null && !Double.isNaN(curve.quotes().recovery())) {
      return curve.quotes().recovery();
    }
    if (curve != null && isNeeded && curvesWithoutRecovery.add(row.text(CURVE_ID))) {
      log.fail(
          Code.MISSING_VALUE,
          "recovery is empty, and its curve %s gives none".formatted(row.shown(CURVE_ID)),
          row);
    }
    return 0;
  }

  /** In decimals, so that an lgd of 0.55 gives the very digits of a recovery of 0.45. */
  private static double complement(double fraction) {
    double scale = 1e12;
    double digits = Math.rint(fraction * scale);
    return digits / scale == fraction ? (scale - digits) / scale : 1 - fraction;
  }

  private CreditCurve curve(InputRow row) {
    double horizon = Term.horizonOf(term);
    if (hasMatured(portfolio, date)) {
      return NO_RISK;
    }
    if (row.has(DEFAULT_PROBABILITY)) {
      return FlatHazard.ofProbability(row.get(DEFAULT_PROBABILITY), horizon);
    }
    if (row.has(HAZARD_RATE)) { // Dated deals of all maturities get equal curves.
      return FlatHazard.ofRate(row.get(HAZARD_RATE), term instanceof DatedTerm ? 1 : horizon);
    }
    if (row.has(ANNUAL_DEFAULT_PROBABILITY)) {
      return FlatHazard.ofProbability(row.get(ANNUAL_DEFAULT_PROBABILITY), 1);
    }
    return Objects.requireNonNullElse(curves.creditCurve(row, CURVE_ID), NO_RISK);
  }

  /** Names on one stripped curve share one object. */
  private static List<CreditCurve> compact(List<CreditCurve> curves) {
    return curves.stream().allMatch(FlatHazard.class::isInstance)
        ? FlatHazard.compact(curves.stream().map(FlatHazard.class::cast).toList())
        : List.copyOf(curves);
  }
}
