package org.tranchery.book.row;

import static org.tranchery.book.row.InputColumn.AMORTISATION;
import static org.tranchery.book.row.InputColumn.ANNUAL_DEFAULT_PROBABILITY;
import static org.tranchery.book.row.InputColumn.ATTACHMENT;
import static org.tranchery.book.row.InputColumn.BASE_CORRELATION;
import static org.tranchery.book.row.InputColumn.BOOK;
import static org.tranchery.book.row.InputColumn.CALENDAR;
import static org.tranchery.book.row.InputColumn.COMPOUND_CORRELATION;
import static org.tranchery.book.row.InputColumn.COUPON;
import static org.tranchery.book.row.InputColumn.CURRENCY;
import static org.tranchery.book.row.InputColumn.CURVE_ID;
import static org.tranchery.book.row.InputColumn.DEFAULTED_COUNT;
import static org.tranchery.book.row.InputColumn.DEFAULTED_RECOVERY;
import static org.tranchery.book.row.InputColumn.DEFAULT_DATE;
import static org.tranchery.book.row.InputColumn.DEFAULT_PROBABILITY;
import static org.tranchery.book.row.InputColumn.DETACHMENT;
import static org.tranchery.book.row.InputColumn.DISCOUNT_CURVE_ID;
import static org.tranchery.book.row.InputColumn.DISCOUNT_FACTOR;
import static org.tranchery.book.row.InputColumn.DISCOUNT_RATE;
import static org.tranchery.book.row.InputColumn.HAZARD_RATE;
import static org.tranchery.book.row.InputColumn.HORIZON_YEARS;
import static org.tranchery.book.row.InputColumn.INDEX_CURVE_ID;
import static org.tranchery.book.row.InputColumn.LGD;
import static org.tranchery.book.row.InputColumn.LOADING_1;
import static org.tranchery.book.row.InputColumn.LOAN_ID;
import static org.tranchery.book.row.InputColumn.MARKET_ID;
import static org.tranchery.book.row.InputColumn.MATURITY;
import static org.tranchery.book.row.InputColumn.NOTIONAL;
import static org.tranchery.book.row.InputColumn.OBLIGOR_COUNT;
import static org.tranchery.book.row.InputColumn.OBLIGOR_ID;
import static org.tranchery.book.row.InputColumn.PAR_SPREAD;
import static org.tranchery.book.row.InputColumn.PAYMENTS_PER_YEAR;
import static org.tranchery.book.row.InputColumn.POOL_ID;
import static org.tranchery.book.row.InputColumn.PORTFOLIO_ID;
import static org.tranchery.book.row.InputColumn.POSITION;
import static org.tranchery.book.row.InputColumn.PREPAYMENT_RATE;
import static org.tranchery.book.row.InputColumn.PRICE;
import static org.tranchery.book.row.InputColumn.QUOTED_SPREAD;
import static org.tranchery.book.row.InputColumn.RECOVERY;
import static org.tranchery.book.row.InputColumn.REFERENCE_ID;
import static org.tranchery.book.row.InputColumn.RUNNING_SPREAD;
import static org.tranchery.book.row.InputColumn.SECTOR;
import static org.tranchery.book.row.InputColumn.TENOR;
import static org.tranchery.book.row.InputColumn.TERM_MONTHS;
import static org.tranchery.book.row.InputColumn.TRANCHE_ID;
import static org.tranchery.book.row.InputColumn.UPFRONT;
import static org.tranchery.book.row.InputColumn.ZERO_RATE;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.InputException;
import org.tranchery.check.Limits;
import org.tranchery.table.DataFile;
import org.tranchery.table.Header;
import org.tranchery.table.TableSchema;
import org.tranchery.table.text.CellText;
import org.tranchery.text.InputText;
import org.tranchery.text.Labelled;

/** The input tables: the one declaration of which columns each has. */
@SuppressWarnings("ImmutableEnumChecker") // The lists are List.of.
public enum InputTable implements Labelled, TableSchema {
  PORTFOLIOS(
      PORTFOLIO_ID,
      MARKET_ID,
      List.of(PORTFOLIO_ID),
      List.of(),
      List.of(
          MARKET_ID,
          NOTIONAL,
          OBLIGOR_COUNT,
          DEFAULT_PROBABILITY,
          HAZARD_RATE,
          RECOVERY,
          HORIZON_YEARS,
          DISCOUNT_RATE,
          PAYMENTS_PER_YEAR,
          MATURITY,
          CALENDAR,
          DISCOUNT_CURVE_ID,
          CURVE_ID,
          INDEX_CURVE_ID,
          POOL_ID,
          REFERENCE_ID,
          DEFAULTED_COUNT,
          DEFAULTED_RECOVERY,
          CURRENCY,
          InputColumn.AS_OF)),
  OBLIGORS(
      PORTFOLIO_ID,
      OBLIGOR_ID,
      List.of(PORTFOLIO_ID, OBLIGOR_ID, NOTIONAL),
      List.of(
          List.of(RECOVERY, LGD, CURVE_ID),
          List.of(DEFAULT_PROBABILITY, HAZARD_RATE, ANNUAL_DEFAULT_PROBABILITY, CURVE_ID)),
      List.of(
          LOADING_1,
          DEFAULT_DATE,
          LOAN_ID,
          TERM_MONTHS,
          MATURITY,
          AMORTISATION,
          COUPON,
          PREPAYMENT_RATE,
          SECTOR,
          InputColumn.AS_OF)),
  MARKET(
      MARKET_ID,
      null,
      List.of(InputColumn.AS_OF, MARKET_ID, DETACHMENT),
      List.of(List.of(BASE_CORRELATION, COMPOUND_CORRELATION, PRICE, RUNNING_SPREAD)),
      List.of(ATTACHMENT, UPFRONT, MATURITY)),
  TRANCHES(
      PORTFOLIO_ID,
      TRANCHE_ID,
      List.of(PORTFOLIO_ID, TRANCHE_ID, ATTACHMENT, DETACHMENT),
      List.of(),
      List.of(RUNNING_SPREAD, POSITION, BOOK, CURRENCY, InputColumn.AS_OF)),
  CREDIT_CURVES(
      CURVE_ID,
      null,
      List.of(CURVE_ID),
      List.of(
          List.of(TENOR, MATURITY),
          List.of(PAR_SPREAD, UPFRONT, PRICE, QUOTED_SPREAD, DEFAULT_PROBABILITY)),
      List.of(RECOVERY, RUNNING_SPREAD, InputColumn.AS_OF)),
  DISCOUNT_CURVES(
      CURVE_ID,
      null,
      List.of(CURVE_ID),
      List.of(List.of(TENOR, MATURITY), List.of(ZERO_RATE, DISCOUNT_FACTOR)),
      List.of(InputColumn.AS_OF)),
  FACTOR_CORRELATIONS(
      InputColumn.FACTOR,
      InputColumn.OTHER_FACTOR,
      List.of(InputColumn.FACTOR, InputColumn.OTHER_FACTOR, InputColumn.CORRELATION),
      List.of(),
      List.of(InputColumn.AS_OF));

  /** The columns of portfolios that only a homogeneous pool fills. */
  public static final List<InputColumn> HOMOGENEOUS =
      List.of(NOTIONAL, OBLIGOR_COUNT, RECOVERY, DEFAULT_PROBABILITY, HAZARD_RATE, CURVE_ID);

  /** A homogeneous pool fills one column of each of these. */
  static final List<List<InputColumn>> POOL_NEEDS =
      List.of(
          List.of(NOTIONAL),
          List.of(OBLIGOR_COUNT),
          List.of(RECOVERY, CURVE_ID),
          List.of(DEFAULT_PROBABILITY, HAZARD_RATE, CURVE_ID));

  private static final Pattern LOADING = Pattern.compile("loading(\\d{1,9})");

  /** The identifier by which rows are grouped. */
  public final InputColumn owner;

  /** A row's other identifier. */
  public final @Nullable InputColumn name;

  final List<InputColumn> required;

  /** A row fills one column of each of these. */
  public final List<List<InputColumn>> choices;

  final List<InputColumn> optional;

  InputTable(
      InputColumn owner,
      @Nullable InputColumn name,
      List<InputColumn> required,
      List<List<InputColumn>> choices,
      List<InputColumn> optional) {
    this.owner = owner;
    this.name = name;
    this.required = required;
    this.choices = choices;
    this.optional = optional;
  }

  public List<InputColumn> columns() {
    return Stream.concat(needs(false).stream(), Stream.of(optional))
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /**
   * A file has one column of each of these.
   *
   * @param homogeneous whether there is no obligors table, so that portfolios must describe the
   *     pools
   */
  public List<List<InputColumn>> needs(boolean homogeneous) {
    return Stream.of(
            required.stream().map(List::of).toList(),
            choices,
            homogeneous && this == PORTFOLIOS ? POOL_NEEDS : List.<List<InputColumn>>of())
        .flatMap(List::stream)
        .toList();
  }

  /** The price of a CDS may exceed 1, unlike that of a tranche with no running spread. */
  public ValueKind kindOf(InputColumn column) {
    return this == CREDIT_CURVES && column == PRICE ? ValueKind.NEAR_ONE : column.kind();
  }

  public boolean isOfCurves() {
    return owner == CURVE_ID;
  }

  /** Whether each row is a point of a market or a curve, which many portfolios may use, or none. */
  public boolean isOfQuotes() {
    return owner != PORTFOLIO_ID;
  }

  /** What messages call a row. */
  public String noun() {
    return switch (this) {
      case PORTFOLIOS -> "portfolio";
      case OBLIGORS -> "obligor";
      case MARKET -> "quote";
      case TRANCHES -> "tranche";
      case CREDIT_CURVES, DISCOUNT_CURVES -> "point";
      case FACTOR_CORRELATIONS -> "correlation";
    };
  }

  /** The columns that win over a deal column where a row fills both. */
  public List<InputColumn> overriding(InputColumn column) {
    if (this != PORTFOLIOS && this != OBLIGORS) {
      return List.of();
    }
    return switch (column) {
      case MATURITY -> this == PORTFOLIOS ? List.of(HORIZON_YEARS) : List.of();
      case DISCOUNT_CURVE_ID -> List.of(DISCOUNT_RATE);
      case LGD -> List.of(RECOVERY);
      case CURVE_ID, ANNUAL_DEFAULT_PROBABILITY -> List.of(DEFAULT_PROBABILITY, HAZARD_RATE);
      default -> List.of();
    };
  }

  @Override
  public String label() {
    return Labelled.super.label();
  }

  @Override
  public int slotCount() {
    return InputColumn.SLOTS;
  }

  @Override
  public int slotOf(String heading, DataFile file) {
    String key = CellText.headingKey(heading);
    Matcher loading = LOADING.matcher(key);
    if (optional.contains(LOADING_1) && loading.matches()) {
      int factor = Integer.parseInt(loading.group(1));
      if (factor < 1 || factor > Limits.FACTORS) {
        throw new InputException(
            "%s has the column %s, but loadings run from loading_1 to the limit of %s factors"
                .formatted(file.name(), InputText.quote(heading), Limits.FACTORS));
      }
      return InputColumn.FIRST_LOADING + factor - 1;
    }
    return columns().stream()
        .filter(column -> CellText.headingKey(column.label()).equals(key))
        .mapToInt(InputColumn::slot)
        .findFirst()
        .orElse(Header.IGNORED);
  }

  @Override
  public String labelAt(int slot) {
    return InputColumn.labelAt(slot);
  }

  @Override
  public CellType typeAt(int slot) {
    return InputColumn.at(slot).kind().cellType();
  }

  @Override
  public int ownerSlot() {
    return owner.slot();
  }

  @Override
  public List<String> columnLabels() {
    return columns().stream().map(InputColumn::label).toList();
  }

  @Override
  public List<String> requiredLabels() {
    return required.stream().map(InputColumn::label).toList();
  }

  /** The most rows that one portfolio, market or curve may have. */
  public int rowLimit() {
    return this == OBLIGORS ? Limits.OBLIGOR_ROWS : Limits.TRANCHES;
  }

  public static String labels(List<InputColumn> columns, String separator) {
    return columns.stream().map(InputColumn::label).collect(Collectors.joining(separator));
  }
}
