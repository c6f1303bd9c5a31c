package org.tranchery.deal;

import org.tranchery.text.Labelled;

/** How a loan's principal is scheduled to be repaid over its term. */
public enum Amortisation implements Labelled {
  /** All at the end. */
  BULLET,
  /** At a constant rate. */
  LINEAR,
  /** By level monthly payments of principal and interest. */
  ANNUITY
}
