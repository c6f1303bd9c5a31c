package org.tranchery.book.row;

/** Why a row is sent to a partition. */
public enum RowRole {
  /** It is a row of the date being run. */
  DATA,
  /** It looks like a footnote or a total, and counts as data only if its owner has other rows. */
  FOOTER,
  /** It has another date, and is only compared with the rows of this one. */
  OTHER_DATE,
  /** It is a quote of a market that no portfolio names. */
  UNUSED,
  /**
   * It stands for a portfolio's request for its market's quotes, or for the obligors of its
   * pool_id.
   */
  REQUEST
}
