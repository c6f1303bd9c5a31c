package org.tranchery.deal;

import java.io.Serializable;

/**
 * What past defaults have taken from a capital structure. What is left lies between {@code loss}
 * and 1 - {@code writeDown}, and a <em>remaining</em> strike is a fraction of that.
 *
 * @param notional the original pool's, in money; the other two are fractions of it
 * @param writeDown the recoveries that have written the structure down from the top
 */
public record PastLosses(double notional, double loss, double writeDown) implements Serializable {
  /** A loss is a sum of many amounts, so it may miss a strike that it equals by this much. */
  private static final double ROUNDING = 1e-12;

  /** The share of the original structure that is left. */
  public double share() {
    return Math.max(0, 1 - loss - writeDown);
  }

  public double remainingStrike(double original) {
    if (loss > 0 && original <= loss + ROUNDING) {
      return 0;
    }
    return writeDown > 0 && original >= 1 - writeDown - ROUNDING
        ? 1
        : Math.min(1, (original - loss) / share());
  }

  public double originalStrike(double remaining) {
    return loss + remaining * share();
  }

  /** What a tranche has lost, in money. */
  public double lost(double attachment, double detachment) {
    return notional * (Math.min(loss, detachment) - Math.min(loss, attachment));
  }

  /** In money: max(0, min(D, 1 - V) - max(A, L)) times the notional. */
  public double outstanding(double attachment, double detachment) {
    boolean isGone =
        share() <= ROUNDING || remainingStrike(detachment) <= remainingStrike(attachment);
    return isGone
        ? 0
        : notional * (Math.min(detachment, 1 - writeDown) - Math.max(attachment, loss));
  }
}
