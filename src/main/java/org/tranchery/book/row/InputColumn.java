package org.tranchery.book.row;

import java.util.List;
import org.tranchery.check.Limits;
import org.tranchery.text.Labelled;

/**
 * The columns of the input tables. A row's cells lie in an array by slot: one slot a column, then
 * one for each further loading.
 */
public enum InputColumn implements Labelled {
  AS_OF(ValueKind.DATE), // First, for TableSchema.AS_OF.

  PORTFOLIO_ID(ValueKind.IDENTIFIER),
  MARKET_ID(ValueKind.IDENTIFIER),
  OBLIGOR_ID(ValueKind.IDENTIFIER),
  TRANCHE_ID(ValueKind.IDENTIFIER),
  NOTIONAL(ValueKind.MONEY),
  OBLIGOR_COUNT(ValueKind.COUNT),
  DEFAULT_PROBABILITY(ValueKind.FRACTION),
  HAZARD_RATE(ValueKind.RATE),
  RECOVERY(ValueKind.FRACTION),
  HORIZON_YEARS(ValueKind.YEARS),
  DISCOUNT_RATE(ValueKind.SIGNED_FRACTION),
  PAYMENTS_PER_YEAR(ValueKind.FREQUENCY),
  ATTACHMENT(ValueKind.FRACTION),
  DETACHMENT(ValueKind.FRACTION),
  BASE_CORRELATION(ValueKind.FRACTION),
  COMPOUND_CORRELATION(ValueKind.FRACTION),
  PRICE(ValueKind.SIGNED_FRACTION),
  RUNNING_SPREAD(ValueKind.RATE),
  UPFRONT(ValueKind.SIGNED_FRACTION),

  FACTOR(ValueKind.IDENTIFIER),
  OTHER_FACTOR(ValueKind.IDENTIFIER),
  CORRELATION(ValueKind.SIGNED_FRACTION),
  // The deal columns, from here to the loadings. See isDealColumn.
  MATURITY(ValueKind.DATE),
  CALENDAR(ValueKind.CALENDAR),
  DISCOUNT_CURVE_ID(ValueKind.IDENTIFIER),
  CURVE_ID(ValueKind.IDENTIFIER),
  INDEX_CURVE_ID(ValueKind.IDENTIFIER),
  POOL_ID(ValueKind.IDENTIFIER),
  REFERENCE_ID(ValueKind.IDENTIFIER),
  DEFAULTED_COUNT(ValueKind.COUNT_OR_ZERO),
  DEFAULTED_RECOVERY(ValueKind.FRACTION),
  DEFAULT_DATE(ValueKind.DATE),
  TENOR(ValueKind.TENOR),
  PAR_SPREAD(ValueKind.RATE),
  QUOTED_SPREAD(ValueKind.RATE),
  ZERO_RATE(ValueKind.SIGNED_FRACTION),
  DISCOUNT_FACTOR(ValueKind.NEAR_ONE),
  LOAN_ID(ValueKind.IDENTIFIER),
  LGD(ValueKind.FRACTION),
  ANNUAL_DEFAULT_PROBABILITY(ValueKind.FRACTION),
  TERM_MONTHS(ValueKind.MONTHS),
  AMORTISATION(ValueKind.AMORTISATION),
  COUPON(ValueKind.SIGNED_FRACTION),
  PREPAYMENT_RATE(ValueKind.FRACTION),
  SECTOR(ValueKind.IDENTIFIER),
  POSITION(ValueKind.SIGNED_MONEY),
  BOOK(ValueKind.IDENTIFIER),
  CURRENCY(ValueKind.CURRENCY),

  LOADING_1(ValueKind.LOADING);

  private static final List<InputColumn> ALL = List.of(values());
  static final int FIRST_LOADING = LOADING_1.slot();
  static final int SLOTS = FIRST_LOADING + Limits.FACTORS;

  private final ValueKind kind;

  InputColumn(ValueKind kind) {
    this.kind = kind;
  }

  public ValueKind kind() {
    return kind;
  }

  /**
   * Whether version 1.0 ignored the column, so that a user's file may hold it with a meaning of its
   * own.
   */
  public boolean isDealColumn() {
    return slot() >= MATURITY.slot() && this != LOADING_1;
  }

  /** Its place in a set of columns that is held as a long. */
  long bit() {
    return 1L << slot();
  }

  @SuppressWarnings("EnumOrdinal") // Slots never outlive a run.
  int slot() {
    return ordinal();
  }

  static InputColumn at(int slot) {
    return ALL.get(Math.min(slot, FIRST_LOADING));
  }

  static String labelAt(int slot) {
    return slot < FIRST_LOADING ? at(slot).label() : "loading_" + (slot - FIRST_LOADING + 1);
  }
}
