package org.tranchery.book.row;

import static org.tranchery.book.row.InputColumn.AMORTISATION;
import static org.tranchery.book.row.InputColumn.CALENDAR;
import static org.tranchery.book.row.InputColumn.CURRENCY;

import java.text.Normalizer;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Limits;
import org.tranchery.deal.Amortisation;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.market.TenorText;
import org.tranchery.table.TableSchema.CellType;

/** What a column holds, and the values that it allows. */
public enum ValueKind {
  IDENTIFIER("text", x -> false),
  DATE("a date", x -> false),
  TENOR("a tenor with its unit, such as 6M or 5Y", x -> false),
  CALENDAR(
      "a holiday calendar such as USNY, GBLO, EUTA or JPTO, or several joined by +", x -> false),
  AMORTISATION(
      "bullet, linear or annuity; the job key inputs maps other codes to these", x -> false),
  CURRENCY("a currency", x -> false),
  MONEY("zero or more", x -> x >= 0),
  SIGNED_MONEY("a number", x -> true),
  COUNT_OR_ZERO(
      "a whole number from 0 to the limit of " + Limits.OBLIGOR_COUNT,
      x -> isWhole(x, 0, Limits.OBLIGOR_COUNT)),
  MONTHS(
      "from 0 to the limit of " + 12 * Limits.HORIZON_YEARS + " months",
      x -> x >= 0 && x <= 12 * Limits.HORIZON_YEARS),
  NEAR_ONE("above 0 and at most 2", x -> x > 0 && x <= 2),
  COUNT(
      "a whole number from 1 to the limit of " + Limits.OBLIGOR_COUNT,
      x -> isWhole(x, 1, Limits.OBLIGOR_COUNT)),
  YEARS(
      "above 0 and at most the limit of " + Limits.HORIZON_YEARS,
      x -> x > 0 && x <= Limits.HORIZON_YEARS),
  FREQUENCY(
      "a whole number from 0 to the limit of " + Limits.PAYMENTS_PER_YEAR,
      x -> isWhole(x, 0, Limits.PAYMENTS_PER_YEAR)),
  FRACTION("a fraction from 0 to 1", x -> x >= 0 && x <= 1),
  SIGNED_FRACTION("a fraction from -1 to 1", x -> Math.abs(x) <= 1),
  LOADING("a fraction strictly between -1 and 1", x -> Math.abs(x) < 1),
  RATE("zero or more", x -> x >= 0);

  /** A few thousand units in the last place of a double near 1, and two of a float32. */
  private static final double DOUBLE_ROUNDING = 1e-12;

  private static final double FLOAT_ROUNDING = 2.4e-7;

  private final String rule;

  @SuppressWarnings("ImmutableEnumChecker") // Every predicate above is stateless.
  private final DoublePredicate allowed;

  ValueKind(String rule, DoublePredicate allowed) {
    this.rule = rule;
    this.allowed = allowed;
  }

  String rule() {
    return rule;
  }

  boolean allows(double value) {
    return allowed.test(value);
  }

  public CellType cellType() {
    return switch (this) {
      case IDENTIFIER, TENOR, CALENDAR, AMORTISATION, CURRENCY -> CellType.IDENTIFIER;
      case DATE -> CellType.DATE;
      default -> CellType.NUMBER;
    };
  }

  public boolean isMoney() {
    return this == MONEY || this == SIGNED_MONEY;
  }

  /** The one spelling of a text of this kind; null if it is not allowed. */
  @Nullable String spelling(String text) {
    return switch (this) {
      case TENOR -> TenorText.parse(text) == null ? null : text;
      case CALENDAR -> calendar(text);
      case AMORTISATION ->
          Stream.of(Amortisation.values())
              .map(Amortisation::name)
              .filter(text::equalsIgnoreCase)
              .findFirst()
              .orElse(null);
      case CURRENCY -> Normalizer.normalize(text, Normalizer.Form.NFKC).toUpperCase(Locale.ROOT);
      default -> text;
    };
  }

  private static @Nullable String calendar(String text) {
    try {
      return BusinessCalendar.named(text).id();
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  /**
   * The value, or the bound or whole number that it misses only by the rounding of some arithmetic.
   */
  double withoutRounding(double value) {
    double whole = Math.rint(value);
    double tolerance = whole == 0 ? DOUBLE_ROUNDING : FLOAT_ROUNDING;
    return !allows(value) && allows(whole) && Math.abs(value - whole) <= tolerance ? whole : value;
  }

  /** Whether a cell may end in % or bp. */
  boolean takesUnit() {
    return this == FRACTION
        || this == SIGNED_FRACTION
        || this == LOADING
        || this == RATE
        || this == NEAR_ONE;
  }

  private static boolean isWhole(double value, long min, long max) {
    return value >= min && value <= max && value == Math.rint(value);
  }
}
