package org.tranchery.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Figures in the units that a trading desk reads, the same in every locale. */
final class Units {
  private Units() {}

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** A figure that rounds to zero has no sign. */
  static String decimal(double value, int decimals) {
    String digits = String.format(Locale.ROOT, "%,." + decimals + "f", Math.abs(value));
    return value < 0 && !roundsToZero(value, decimals) ? "-" + digits : digits;
  }

  static String signed(double value, int decimals) {
    return (value > 0 && !roundsToZero(value, decimals) ? "+" : "") + decimal(value, decimals);
  }

  static String nu(double nu) {
    return decimal(nu, 2);
  }

  static String correlation(double fraction) {
    return decimal(100 * fraction, 2) + "%";
  }

  static String price(double fraction) {
    return decimal(100 * fraction, 3) + "%";
  }

  /** A loss or probability, which is never shown as zero unless it is. */
  static String chance(double fraction) {
    return fraction > 0 && roundsToZero(100 * fraction, 3) ? "<0.001%" : price(fraction);
  }

  static String basisPoints(double fraction) {
    return decimal(1e4 * fraction, 2) + " bp";
  }

  /** A difference of two fractions, in percentage points. */
  static String points(double difference) {
    return signed(100 * difference, 3) + " pts";
  }

  /** Whole units, unless the notional it belongs to is so small that they would hide it. */
  static String money(double amount, double notional) {
    return decimal(amount, moneyDecimals(notional));
  }

  static String moneyChange(double amount, double notional) {
    return signed(amount, moneyDecimals(notional));
  }

  /** A percentage that the user chose, such as a strike or a level, with the digits it has. */
  static String given(double fraction) {
    return digitsOfPercent(fraction) + "%";
  }

  static String tranche(double attachment, double detachment) {
    return digitsOfPercent(attachment) + "-" + given(detachment);
  }

  private static String digitsOfPercent(double fraction) {
    return new BigDecimal(100 * fraction, new MathContext(9)).stripTrailingZeros().toPlainString();
  }

  private static int moneyDecimals(double notional) {
    return notional >= 1e4 ? 0 : notional >= 100 ? 2 : 6;
  }

  private static boolean roundsToZero(double value, int decimals) {
    return Math.abs(value) < 0.5 * Math.pow(10, -decimals);
  }
}
