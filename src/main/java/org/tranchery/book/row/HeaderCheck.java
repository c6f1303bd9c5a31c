package org.tranchery.book.row;

import static org.tranchery.book.row.InputColumn.LOADING_1;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tranchery.check.InputException;
import org.tranchery.table.Header;
import org.tranchery.table.MappedTable;
import org.tranchery.table.text.CellText;
import org.tranchery.text.InputText;

/** Refuses a file that lacks a column, and warns of columns that look misspelt. */
public final class HeaderCheck {
  private static final int NAMES_SHOWN = 30;
  private static final Pattern ISO_DATE = Pattern.compile("20\\d\\d-?[01]\\d-?[0-3]\\d(\\D.*)?");

  /**
   * What other systems call our columns, as heading keys, where no count of edits would find it.
   */
  private static final Map<InputColumn, Pattern> OTHER_NAMES =
      Map.of(
          InputColumn.AS_OF,
          Pattern.compile("(valuation)?date"),
          InputColumn.DEFAULT_PROBABILITY,
          Pattern.compile("pd"),
          InputColumn.HORIZON_YEARS,
          Pattern.compile("(horizon|maturity|tenor).*|term(years|months)?"),
          InputColumn.DISCOUNT_RATE,
          Pattern.compile("((interest|riskfree|zero)rate|rate|riskfree)(\\W.*)?"),
          InputColumn.PAYMENTS_PER_YEAR,
          Pattern.compile(".*freq(uency)?"),
          InputColumn.RUNNING_SPREAD,
          Pattern.compile(".*(coupon|spread|premium|margin).*"),
          InputColumn.UPFRONT,
          Pattern.compile("points|puf"),
          InputColumn.TERM_MONTHS,
          Pattern.compile("(remaining|residual)?(term|tenor|months).*"),
          InputColumn.PREPAYMENT_RATE,
          Pattern.compile("cpr(\\W.*)?"));

  private static final List<InputColumn> LOAN_END =
      List.of(InputColumn.TERM_MONTHS, InputColumn.MATURITY);

  /**
   * Without one of these a tape is priced all the same, so a servicer's name for it is worth a
   * warning.
   */
  private static final Set<InputColumn> LOAN_TERMS =
      Set.of(
          InputColumn.TERM_MONTHS,
          InputColumn.MATURITY,
          InputColumn.AMORTISATION,
          InputColumn.PREPAYMENT_RATE,
          InputColumn.DEFAULT_DATE);

  private final InputTable table;
  private final Header header;
  private final boolean readsDealColumns;
  private final List<String> unknown = new ArrayList<>();

  public HeaderCheck(InputTable table, Header header, boolean readsDealColumns) {
    this.readsDealColumns = readsDealColumns;
    this.table = table;
    this.header = header;
    for (int i = 0; i < header.slots().length; i++) {
      if (header.slots()[i] == Header.IGNORED
          && !header.names().get(i).isBlank()
          && table.slotOf(header.names().get(i), header.file()) == Header.IGNORED) {
        unknown.add(header.names().get(i));
      }
    }
  }

  /** Whether the file has all the columns that it needs, even without its deal columns. */
  public boolean isCompleteWithoutDealColumns(boolean homogeneous) {
    return table.needs(homogeneous).stream()
        .allMatch(any -> any.stream().anyMatch(column -> !column.isDealColumn() && has(column)));
  }

  /** With no obligors table, {@code homogeneous}, every portfolio needs the pool's columns. */
  public void requireColumns(boolean homogeneous) {
    requireMappedColumns();

    boolean pools = homogeneous && table == InputTable.PORTFOLIOS;
    List<String> missing =
        table.needs(homogeneous).stream()
            .filter(any -> any.stream().noneMatch(this::has))
            .map(
                any ->
                    "no column "
                        + InputTable.labels(
                            any.stream()
                                .filter(column -> readsDealColumns || !column.isDealColumn())
                                .toList(),
                            " or ")
                        + hint(any))
            .toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          "%s has %s%s. Its columns are: %s. The job key inputs maps other headings, and validate guesses it"
              .formatted(
                  header.file().name(),
                  String.join(", ", missing),
                  pools && table.required.stream().allMatch(this::has)
                      ? "; there is no obligors table either to list the pools"
                      : "",
                  ownColumns()));
    }
  }

  /** A column that the job speaks of must be there, or its default would stand in for it unseen. */
  private void requireMappedColumns() {
    MappedTable mapping = header.mapping();
    String key = "inputs." + table.label();
    List<String> missing = new ArrayList<>();
    mapping
        .headings()
        .forEach(
            (slot, heading) -> {
              if (!heading.isEmpty() && !header.has(slot)) {
                missing.add(
                    "no column %s, which %s.columns.%s names"
                        .formatted(InputText.quote(heading), key, table.labelAt(slot)));
              }
            });
    Stream.concat(mapping.units().keySet().stream(), mapping.codes().keySet().stream())
        .distinct()
        .filter(slot -> !header.has(slot) && mapping.headings().getOrDefault(slot, "").isEmpty())
        .forEach(
            slot ->
                missing.add(
                    "no column %s, for which %s has units or values; give its heading in columns"
                        .formatted(table.labelAt(slot), key)));
    if (!missing.isEmpty()) {
      throw new InputException(
          "%s has %s. Its columns are: %s"
              .formatted(header.file().name(), String.join(", ", missing), ownColumns()));
    }
  }

  private String ownColumns() {
    return header.names().stream()
        .filter(name -> !name.isBlank())
        .limit(NAMES_SHOWN)
        .map(InputText::quote)
        .collect(Collectors.joining(", "));
  }

  /**
   * The ignored columns that resemble a missing one, and date folders that are not read as dates.
   */
  public List<String> warnings() {
    return warnings(column -> true);
  }

  /** Those {@link #warnings} that leave a default in the place of the user's value. */
  public List<String> doubts(boolean usesLoadings) {
    return warnings(
        column ->
            switch (column) {
              case LOADING_1 -> usesLoadings;
              case RUNNING_SPREAD -> table == InputTable.TRANCHES || has(InputColumn.PRICE);
              case RECOVERY ->
                  table == InputTable.CREDIT_CURVES
                      || (has(InputColumn.CURVE_ID) && !has(InputColumn.LGD));
              case LGD -> has(InputColumn.CURVE_ID);
              case LOAN_ID, COUPON, POSITION, BOOK, CURRENCY -> false;
              default ->
                  table.optional.contains(column) && !InputTable.HOMOGENEOUS.contains(column);
            });
  }

  private List<String> warnings(Predicate<InputColumn> about) {
    List<String> warnings = new ArrayList<>();
    for (String name : unknown) {
      for (InputColumn column : table.columns()) {
        boolean loading = column == InputColumn.LOADING_1;
        boolean isRead =
            !column.isDealColumn()
                || (readsDealColumns && table.overriding(column).stream().noneMatch(this::has));
        if (isRead
            && (loading || isLacking(column))
            && about.test(column)
            && resembles(name, column)) {
          warnings.add(
              "the column %s is ignored; did you mean %s?"
                  .formatted(
                      InputText.quote(name),
                      loading ? "loading_1, loading_2, ..." : column.label()));
          break;
        }
      }
    }
    if (!has(InputColumn.AS_OF)) {
      header.file().partition().entrySet().stream()
          .filter(folder -> ISO_DATE.matcher(folder.getValue()).matches())
          .map(Map.Entry::getKey)
          .filter(name -> !CellText.headingKey(name).endsWith("id"))
          .sorted()
          .map(
              name ->
                  "the folders "
                      + InputText.quote(name + "=...")
                      + " name dates, but all are read on every date; did you mean as_of?")
          .forEach(warnings::add);
    }
    return warnings;
  }

  /**
   * A job that lists a column as "" says that the file has none. A loan's end is given in one way.
   */
  private boolean isLacking(InputColumn column) {
    boolean isEnd = table == InputTable.OBLIGORS && LOAN_END.contains(column);
    return (isEnd ? LOAN_END : List.of(column))
        .stream().noneMatch(any -> has(any) || header.mapping().headings().containsKey(any.slot()));
  }

  private boolean has(InputColumn column) {
    return header.has(column.slot());
  }

  private String hint(List<InputColumn> any) {
    return unknown.stream()
        .filter(name -> any.stream().anyMatch(column -> resembles(name, column)))
        .findFirst()
        .map(
            name ->
                " (is "
                    + InputText.quote(name)
                    + " meant? Rename it; a unit belongs in the cells, as in 7%)")
        .map(hint -> any.get(0).kind().takesUnit() ? hint : hint.replaceFirst("; a unit.*", ")"))
        .orElse("");
  }

  private static boolean resembles(String name, InputColumn column) {
    String typed = CellText.headingKey(name);
    String known = CellText.headingKey(column.label());
    Pattern otherNames = OTHER_NAMES.get(column);
    if (column == InputColumn.LOADING_1) {
      typed = typed.replaceAll("\\d", "");
      known = "loading";
    }
    return (otherNames != null && otherNames.matcher(typed).matches())
        || (LOAN_TERMS.contains(column)
            && OtherHeadings.rank(name, column) != OtherHeadings.NO_MATCH)
        || typed.contains(known)
        || (typed.length() >= 5 && !typed.equals("index") && known.contains(typed))
        || (Math.abs(typed.length() - known.length()) <= 2
            && InputText.edits(typed, known) <= (known.length() > 5 ? 2 : 1));
  }
}
