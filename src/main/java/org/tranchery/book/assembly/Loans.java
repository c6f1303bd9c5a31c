package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.AMORTISATION;
import static org.tranchery.book.row.InputColumn.ANNUAL_DEFAULT_PROBABILITY;
import static org.tranchery.book.row.InputColumn.COUPON;
import static org.tranchery.book.row.InputColumn.CURVE_ID;
import static org.tranchery.book.row.InputColumn.DEFAULT_DATE;
import static org.tranchery.book.row.InputColumn.DEFAULT_PROBABILITY;
import static org.tranchery.book.row.InputColumn.HAZARD_RATE;
import static org.tranchery.book.row.InputColumn.HORIZON_YEARS;
import static org.tranchery.book.row.InputColumn.LOAN_ID;
import static org.tranchery.book.row.InputColumn.MATURITY;
import static org.tranchery.book.row.InputColumn.NOTIONAL;
import static org.tranchery.book.row.InputColumn.PREPAYMENT_RATE;
import static org.tranchery.book.row.InputColumn.SECTOR;
import static org.tranchery.book.row.InputColumn.TERM_MONTHS;
import static org.tranchery.book.row.InputTable.OBLIGORS;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.join.RowGroup;
import org.tranchery.book.row.InputColumn;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.deal.Amortisation;
import org.tranchery.deal.Repayment;
import org.tranchery.market.Pillar;
import org.tranchery.table.text.CellText;
import org.tranchery.text.InputText;

/** Checks a listed pool's rows against each other, and reads each as a loan. */
final class Loans {
  /** An obligor's loans default together, so they agree on these. */
  private static final List<InputColumn> OF_OBLIGOR =
      List.of(
          DEFAULT_PROBABILITY,
          HAZARD_RATE,
          ANNUAL_DEFAULT_PROBABILITY,
          CURVE_ID,
          DEFAULT_DATE,
          SECTOR);

  /** What is written for no sector, as heading keys. */
  private static final Set<String> NO_SECTOR = Set.of("", "na", "n/a", "unknown", "?");

  /**
   * With a greater share of repeats, loan_id is taken to count within each obligor. A judgement.
   */
  private static final double MOST_REPEATED = 0.25;

  private Loans() {}

  /** Logs what is wrong with the pool's rows, and returns those that are loans. */
  static List<InputRow> check(
      InputRow portfolio, RowGroup obligors, JoinContext context, ProblemLog log) {
    LocalDate date = context.date();
    List<InputRow> loans = TotalRows.loansAmong(log.read(obligors), obligors.owner(), log);
    log.addProblems(obligors, loans);
    log.addRepeatedNames(obligors, loans);
    if (loans.isEmpty()) {
      return loans;
    }
    if (!portfolio.has(HORIZON_YEARS)
        && !portfolio.has(MATURITY)
        && portfolio.problems().isEmpty()) {
      checkOnePeriod(portfolio, loans, date, log);
    } else {
      log.warnOf(
          loans,
          row -> !hasDefaulted(row, date) && row.get(NOTIONAL) > 0 && termYears(row, date) == 0,
          row ->
              subject(row)
                  + " has a balance, but its term has ended, so it is taken as repaid at once");
    }
    if (loans.stream().allMatch(row -> row.problems().isEmpty())) {
      double total = 0;
      for (InputRow row : loans) {
        total += row.get(NOTIONAL);
      }
      if (!(total > 0 && Double.isFinite(total))) {
        log.fail(
            Code.BAD_VALUE,
            "the obligors' notional sums to "
                + CellText.plain(total)
                + ", but must be above 0 and finite",
            loans.get(0));
      }
    }
    checkAgreement(loans, log);
    checkLoanIds(loans, log);
    if (context.usesSectors()) {
      checkSectors(loans, log);
    }
    return loans;
  }

  static boolean hasDefaulted(InputRow row, LocalDate date) {
    return row.get(DEFAULT_DATE) <= (double) date.toEpochDay();
  }

  static Repayment repayment(InputRow row, LocalDate date) {
    double years = termYears(row, date);
    double prepayment = row.get(PREPAYMENT_RATE, 0);
    if (hasDefaulted(row, date) || (Double.isInfinite(years) && prepayment == 0)) {
      return Repayment.NONE;
    }
    Amortisation schedule =
        row.has(AMORTISATION) ? Amortisation.valueOf(row.text(AMORTISATION)) : Amortisation.BULLET;
    return new Repayment(
        years, schedule, schedule == Amortisation.ANNUITY ? row.get(COUPON) : 0, prepayment);
  }

  private static double termYears(InputRow row, LocalDate date) {
    return row.has(TERM_MONTHS)
        ? row.get(TERM_MONTHS) / 12
        : row.has(MATURITY)
            ? Math.max(0, Pillar.years(date, row.date(MATURITY)))
            : Double.POSITIVE_INFINITY;
  }

  /** One mistake, however many obligors show it. */
  private static void checkOnePeriod(
      InputRow portfolio, List<InputRow> loans, LocalDate date, ProblemLog log) {
    loans.stream()
        .filter(
            row ->
                row.problems().isEmpty()
                    && !row.has(DEFAULT_PROBABILITY)
                    && !hasDefaulted(row, date))
        .limit(1)
        .forEach(
            row -> {
              InputColumn column =
                  row.has(HAZARD_RATE)
                      ? HAZARD_RATE
                      : row.has(CURVE_ID) ? CURVE_ID : ANNUAL_DEFAULT_PROBABILITY;
              log.fail(
                  Code.MISSING_VALUE,
                  "%s: %s is '%s' but horizon_years is empty at %s; give the horizon, or a default_probability for one period"
                      .formatted(
                          subject(row),
                          column.label(),
                          column == CURVE_ID ? row.text(column) : row.shown(column),
                          log.place(portfolio)),
                  row);
            });
    log.warnOf(
        loans,
        row -> row.has(TERM_MONTHS) || row.has(MATURITY) || row.get(PREPAYMENT_RATE) > 0,
        row ->
            "term_months, maturity and prepayment_rate are ignored because horizon_years is empty at "
                + log.place(portfolio)
                + "; give the horizon");
  }

  private static void checkAgreement(List<InputRow> loans, ProblemLog log) {
    Map<String, InputRow> firsts = new HashMap<>();
    int listed = 0;
    for (InputRow row : loans) {
      InputRow first =
          row.has(LOAN_ID) && row.problems().isEmpty() ? firsts.putIfAbsent(row.name(), row) : null;
      String difference = first == null ? null : difference(row, first);
      if (first != null && difference != null && listed++ < RowGroup.MOST_BAD_ROWS) {
        log.fail(
            Code.CONFLICT,
            "%s: %s at %s; an obligor's loans default together, so they must agree"
                .formatted(subject(row), difference, log.place(first)),
            row);
      }
    }
    checkSpellings(
        firsts.values().stream(),
        InputRow::name,
        Resemblance::unpadded,
        "obligor_id",
        "obligors",
        log);
  }

  /**
   * Where loans are numbered through the tape, and not within each obligor, one that repeats may be
   * listed twice.
   */
  private static void checkLoanIds(List<InputRow> loans, ProblemLog log) {
    Map<String, InputRow> firsts = new HashMap<>();
    List<InputRow> repeats =
        loans.stream()
            .filter(row -> row.has(LOAN_ID) && firsts.putIfAbsent(row.text(LOAN_ID), row) != null)
            .toList();
    log.warnOf(
        repeats,
        row -> repeats.size() < MOST_REPEATED * firsts.size(),
        row ->
            "loan_id %s is also another obligor's, at %s; both rows are priced, so check that the loan is not listed twice"
                .formatted(
                    row.shown(LOAN_ID),
                    log.place(Objects.requireNonNull(firsts.get(row.text(LOAN_ID))))));
  }

  private static @Nullable String difference(InputRow row, InputRow first) {
    for (InputColumn column : OF_OBLIGOR) {
      boolean same =
          Double.compare(row.get(column), first.get(column)) == 0
              && row.text(column).equals(first.text(column));
      if (!same && OBLIGORS.overriding(column).stream().noneMatch(row::has)) {
        return "%s is %s here, but %s"
            .formatted(column.label(), row.shown(column), first.shown(column));
      }
    }
    double[] loadings = row.loadings();
    double[] others = first.loadings();
    int factors = Math.max(loadings.length, others.length);
    return (loadings.length == 0) == (others.length == 0)
            && Arrays.equals(Arrays.copyOf(loadings, factors), Arrays.copyOf(others, factors))
        ? null
        : "the loadings here differ from those";
  }

  static void checkSectors(List<InputRow> loans, ProblemLog log) {
    Map<String, InputRow> firsts = new HashMap<>();
    loans.stream()
        .filter(row -> row.has(SECTOR))
        .forEach(row -> firsts.putIfAbsent(row.text(SECTOR), row));
    checkSpellings(
        firsts.values().stream(),
        row -> row.text(SECTOR),
        text -> Resemblance.unpadded(text).replace(" ", ""),
        "sector",
        "sectors",
        log);
    log.warnOf(
        inFileOrder(firsts.values().stream()),
        row -> NO_SECTOR.contains(CellText.headingKey(row.text(SECTOR))),
        row ->
            "sector is "
                + row.shown(SECTOR)
                + ", which is read as a sector like any other; for no sector, leave it empty");
  }

  /**
   * Warns of identifiers that differ only in their spelling. There is one row for each identifier.
   */
  private static void checkSpellings(
      Stream<InputRow> rows,
      Function<InputRow, String> id,
      UnaryOperator<String> plain,
      String column,
      String plural,
      ProblemLog log) {
    Map<String, InputRow> firsts = new HashMap<>();
    log.warnOf(
        inFileOrder(rows),
        row -> firsts.putIfAbsent(plain.apply(id.apply(row)), row) != null,
        row -> {
          InputRow first = Objects.requireNonNull(firsts.get(plain.apply(id.apply(row))));
          return "%s is %s here and %s at %s, which are read as two %s; if they are one, spell them alike"
              .formatted(
                  column,
                  InputText.quote(id.apply(row)),
                  InputText.quote(id.apply(first)),
                  log.place(first),
                  plural);
        });
  }

  private static List<InputRow> inFileOrder(Stream<InputRow> rows) {
    return rows.sorted(InputRow.FILE_ORDER).toList();
  }

  static String subject(InputRow row) {
    return "obligor_id " + InputText.quote(row.name());
  }
}
