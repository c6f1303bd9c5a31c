package org.tranchery.book.guess;

import static org.tranchery.book.row.TableMapping.UNKNOWN;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.row.InputColumn;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.OtherHeadings;
import org.tranchery.book.row.TableMapping;
import org.tranchery.check.InputException;
import org.tranchery.job.TableInput;
import org.tranchery.job.TableInput.Unit;
import org.tranchery.table.DataFile;
import org.tranchery.table.Storage;
import org.tranchery.table.text.CellText;
import org.tranchery.table.text.DateText;
import org.tranchery.table.text.NumberText;
import org.tranchery.table.text.ReadOptions;
import org.tranchery.text.InputText;

/**
 * Guesses how one file holds a table, from its headings and first rows. What the job already says
 * is kept. A guess is only ever printed.
 */
public final class TableGuess {

  /** Of each of these, a file needs one column at most; the first that it has is guessed. */
  private static final List<List<InputColumn>> ALTERNATIVES =
      List.of(
          List.of(InputColumn.LGD, InputColumn.RECOVERY),
          List.of(
              InputColumn.ANNUAL_DEFAULT_PROBABILITY,
              InputColumn.DEFAULT_PROBABILITY,
              InputColumn.HAZARD_RATE,
              InputColumn.CURVE_ID),
          List.of(InputColumn.TERM_MONTHS, InputColumn.MATURITY));

  /** With the codes of ESMA's loan-level templates. */
  private static final Map<String, Pattern> REPAYMENT_TYPES =
      Map.of(
          "bullet", Pattern.compile("b|bl+t|bul.*|io|interestonly|atmaturity|infine|endf.*"),
          "linear",
              Pattern.compile("l|lin.*|fixe|straightline|(equal|constant|fixed)principal|raten.*"),
          "annuity",
              Pattern.compile("a|ann.*|frxx|french|level.*|(equal|constant|fixed)(instal|pay).*"));

  private static final int MOST_CODES = 20;

  /** No rate in a tape is this many percent, so such a spread or coupon is in basis points. */
  private static final double FEWEST_BASIS_POINTS = 40;

  /**
   * What the rest of the book says.
   *
   * @param onlyPortfolio its identifier, if there is just one
   * @param hasTerms whether the portfolios have a horizon or a maturity
   * @param hasObligors whether some table lists the pools
   */
  public record Setting(@Nullable String onlyPortfolio, boolean hasTerms, boolean hasObligors) {}

  private final InputTable table;
  private final TableInput given;
  private final Setting setting;
  private final Map<String, Set<Object>> sample;
  private final Map<InputColumn, String> headings = new EnumMap<>(InputColumn.class);
  private final Map<String, Object> constants;
  private final List<String> notes = new ArrayList<>();

  /** Throws an {@link InputException} if no row of the file looks like the table's header. */
  public TableGuess(
      InputTable table,
      TableInput given,
      DataFile file,
      Storage storage,
      ReadOptions options,
      Setting setting) {
    this.table = table;
    this.given = given;
    this.setting = setting;
    sample = FileSample.read(table, given, file, storage, options);
    constants = new LinkedHashMap<>(given.constants());
    matchHeadings();
    fillNeeds();
  }

  /** The table's entry in {@code inputs}, with {@code file} as its file. */
  public TableInput input(@Nullable String file) {
    Map<String, String> columns = new LinkedHashMap<>();
    Map<String, Unit> units = new LinkedHashMap<>(given.units());
    Map<String, Map<String, Object>> values = new LinkedHashMap<>(given.values());
    for (InputColumn column : table.columns()) {
      String heading = headings.get(column);
      if (heading == null) {
        continue;
      }
      if (!CellText.headingKey(heading).equals(CellText.headingKey(column.label()))) {
        columns.put(column.label(), heading);
      }
      unitOf(column, heading).ifPresent(unit -> units.putIfAbsent(column.label(), unit));
      if (column == InputColumn.AMORTISATION && !repaymentTypes(heading).isEmpty()) {
        values.putIfAbsent(column.label(), repaymentTypes(heading));
      }
    }
    given
        .columns()
        .forEach(
            (column, heading) -> {
              if (heading.isEmpty() || stated(heading).isPresent()) {
                columns.put(column, heading);
              }
            });
    return new TableInput(file, given.table(), given.sheet(), columns, units, constants, values);
  }

  /** What this file, which holds the portfolios, says of the book. */
  public Setting asPortfolios(boolean hasObligors) {
    Set<Object> ids = cellsOf(headings.getOrDefault(InputColumn.PORTFOLIO_ID, UNKNOWN));
    Object only =
        ids.size() == 1
            ? ids.iterator().next()
            : given.constants().get(InputColumn.PORTFOLIO_ID.label());
    return new Setting(
        only == null ? null : CellText.identifier(only),
        hasAny(List.of(InputColumn.HORIZON_YEARS, InputColumn.MATURITY)),
        hasObligors);
  }

  /** Whether every column that the table needs was found, but for its owner. */
  public boolean isComplete() {
    return !headings.containsValue(UNKNOWN);
  }

  /** What the user should check first. */
  public List<String> notes() {
    return notes;
  }

  private record Match(InputColumn column, String heading, int rank) {}

  private void matchHeadings() {
    List<Match> matches = new ArrayList<>();
    for (InputColumn column : table.columns()) {
      String named = given.columns().get(column.label());
      if (named != null) {
        stated(named).ifPresent(heading -> headings.put(column, heading));
      }
      boolean open =
          !"".equals(named)
              && !constants.containsKey(column.label())
              && (setting.hasTerms() || column != InputColumn.ANNUAL_DEFAULT_PROBABILITY);
      for (String heading : sample.keySet()) {
        int rank = OtherHeadings.rank(heading, column);
        if (open && rank != OtherHeadings.NO_MATCH && (rank == 0 || suits(column, heading))) {
          matches.add(new Match(column, heading, rank));
        }
      }
    }
    matches.sort(
        Comparator.comparingInt(Match::rank)
            .thenComparingInt(match -> placeAmongAlternatives(match.column())));
    // A tape's one cut-off date need not be the date of the run.
    matches.removeIf(
        match ->
            match.column() == InputColumn.AS_OF
                && match.rank() > 0
                && !table.isOfQuotes()
                && cellsOf(match.heading()).size() < 2);
    for (Match match : matches) {
      if (!headings.containsValue(match.heading()) && !hasAny(alternativesOf(match.column()))) {
        headings.put(match.column(), match.heading());
        if (match.column() == InputColumn.ANNUAL_DEFAULT_PROBABILITY && match.rank() > 1) {
          notes.add(
              "%s is taken for a one-year probability; if it is cumulative to the horizon, it is default_probability"
                  .formatted(InputText.quote(match.heading())));
        }
      }
    }
  }

  private List<InputColumn> alternativesOf(InputColumn column) {
    return ALTERNATIVES.stream()
        .filter(group -> table == InputTable.OBLIGORS && group.contains(column))
        .findFirst()
        .orElse(List.of(column));
  }

  private int placeAmongAlternatives(InputColumn column) {
    return alternativesOf(column).indexOf(column);
  }

  private void fillNeeds() {
    if (table == InputTable.OBLIGORS
        && !hasAny(List.of(InputColumn.OBLIGOR_ID))
        && headings.containsKey(InputColumn.LOAN_ID)) {
      headings.put(InputColumn.OBLIGOR_ID, headings.remove(InputColumn.LOAN_ID));
      notes.add(
          "no column seems to name the borrower, so each loan is taken for an obligor of its own");
    }
    for (List<InputColumn> need : table.needs(!setting.hasObligors())) {
      if (hasAny(need)) {
        continue;
      }
      InputColumn column = need.get(0);
      if (column == table.owner) {
        String only = column == InputColumn.PORTFOLIO_ID ? setting.onlyPortfolio() : null;
        constants.put(column.label(), Objects.requireNonNullElse(only, UNKNOWN));
      } else {
        headings.put(column, UNKNOWN);
        notes.add(
            "no heading looks like %s; name one, or give a value in constants"
                .formatted(InputTable.labels(need, " or ")));
      }
    }
  }

  private boolean hasAny(List<InputColumn> columns) {
    return columns.stream()
        .anyMatch(column -> headings.containsKey(column) || constants.containsKey(column.label()));
  }

  private Optional<String> stated(String heading) {
    return sample.keySet().stream()
        .filter(own -> CellText.headingKey(own).equals(CellText.headingKey(heading)))
        .findFirst();
  }

  /** Whether half or more of the cells are numbers, or dates, where the column holds those. */
  private boolean suits(InputColumn column, String heading) {
    Set<Object> cells = cellsOf(heading);
    long fitting =
        switch (table.kindOf(column).cellType()) {
          case IDENTIFIER -> cells.size();
          case DATE -> cells.stream().filter(cell -> DateText.of(cell).isDate()).count();
          case NUMBER ->
              cells.stream().filter(cell -> NumberText.of(CellText.plain(cell)) != null).count();
        };
    return 2 * fitting >= cells.size();
  }

  private Optional<Unit> unitOf(InputColumn column, String heading) {
    String words = heading.toLowerCase(Locale.ROOT).replace('_', ' ');
    List<Unit> allowed = TableMapping.unitsOf(table.kindOf(column));
    Unit unit = null;
    if (allowed.contains(Unit.PERCENT)) {
      unit = rateUnit(column, words, largestPlainNumber(heading));
    } else if (allowed.contains(Unit.THOUSANDS)) {
      unit =
          has(words, "000|thousand|\\bk\\b|\\b[kt]eur\\b")
              ? Unit.THOUSANDS
              : has(words, "million|\\b(m|mn|mm|mio)\\b") ? Unit.MILLIONS : null;
    } else if (column == InputColumn.TERM_MONTHS && has(words, "year|\\b(y|yrs?)\\b")) {
      unit = Unit.YEARS;
    } else if (column == InputColumn.HORIZON_YEARS && has(words, "month")) {
      unit = Unit.MONTHS;
    }
    return Optional.ofNullable(unit);
  }

  /** A loss given default of 0.45 is a fraction, whatever its heading says. */
  private @Nullable Unit rateUnit(InputColumn column, String words, double largest) {
    boolean isLarge =
        List.of(
                InputColumn.LGD,
                InputColumn.RECOVERY,
                InputColumn.PRICE,
                InputColumn.DISCOUNT_FACTOR)
            .contains(column);
    boolean isSpread = column.label().endsWith("_spread") || column == InputColumn.COUPON;
    if (largest == 0 || (isLarge && largest <= 2)) {
      return null;
    }
    if (has(words, "\\bbps?\\b")) {
      return Unit.BASIS_POINTS;
    }
    if (has(words, "%|pct|percent")) {
      return Unit.PERCENT;
    }
    return largest <= 1
        ? null
        : isSpread && largest >= FEWEST_BASIS_POINTS ? Unit.BASIS_POINTS : Unit.PERCENT;
  }

  /** Of the cells that show no unit. One such as 1,250 counts as its smaller reading. */
  private double largestPlainNumber(String heading) {
    return cellsOf(heading).stream()
        .map(cell -> NumberText.of(CellText.plain(cell)))
        .filter(number -> number != null && !number.hasUnit())
        .flatMap(
            number ->
                Stream.of(ReadOptions.DecimalMark.values())
                    .map(number::value)
                    .filter(value -> !value.isNaN())
                    .map(Math::abs)
                    .min(Double::compare)
                    .stream())
        .reduce(0.0, Math::max);
  }

  private Map<String, Object> repaymentTypes(String heading) {
    Map<String, Object> meanings = new LinkedHashMap<>();
    cellsOf(heading).stream()
        .map(CellText::plain)
        .filter(code -> !REPAYMENT_TYPES.containsKey(code.toLowerCase(Locale.ROOT)))
        .limit(MOST_CODES)
        .forEach(
            code ->
                meanings.put(
                    code,
                    REPAYMENT_TYPES.entrySet().stream()
                        .filter(
                            type -> type.getValue().matcher(CellText.headingKey(code)).matches())
                        .map(Map.Entry::getKey)
                        .findFirst()
                        .orElse(UNKNOWN)));
    return meanings;
  }

  private Set<Object> cellsOf(String heading) {
    return sample.getOrDefault(heading, Set.of());
  }

  private static boolean has(String words, String pattern) {
    return Pattern.compile(pattern).matcher(words).find();
  }
}
