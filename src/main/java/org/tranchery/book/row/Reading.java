package org.tranchery.book.row;

/**
 * A way of reading a book. Unless the run asks for the {@linkplain InputColumn#isDealColumn deal
 * columns}, a file that has any is read twice, with them and without, so that nothing in them can
 * touch a portfolio that prices without them.
 */
public enum Reading {
  WITH_DEAL_COLUMNS,
  WITHOUT_DEAL_COLUMNS,
  /** Of a file that is read once, for both. */
  EITHER
}
