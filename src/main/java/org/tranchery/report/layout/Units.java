package org.tranchery.report.layout;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Figures in the units that a trading desk reads, the same in every locale. */
public final class Units {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private Units() {}

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  public static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** A figure that rounds to zero has no sign. */
  public static String decimal(double value, int decimals) {
    String digits = String.format(Locale.ROOT, "%,." + decimals + "f", Math.abs(value));
    return value < 0 && !roundsToZero(value, decimals) ? "-" + digits : digits;
  }

  public static String signed(double value, int decimals) {
    return (value > 0 && !roundsToZero(value, decimals) ? "+" : "") + decimal(value, decimals);
  }

  public static String nu(double nu) {
    return decimal(nu, 2);
  }

  public static String correlation(double fraction) {
    return decimal(100 * fraction, 2) + "%";
  }

  public static String price(double fraction) {
    return decimal(100 * fraction, 3) + "%";
  }

  /** A loss or probability, which is never shown as zero unless it is. */
  public static String chance(double fraction) {
    return fraction > 0 && roundsToZero(100 * fraction, 3) ? "<0.001%" : price(fraction);
  }

  public static String basisPoints(double fraction) {
    return decimal(1e4 * fraction, 2) + " bp";
  }

  /** A difference of two fractions, in percentage points. */
  public static String points(double difference) {
    return signed(100 * difference, 3) + " pts";
  }

  /** Whole units, unless the notional it belongs to is so small that they would hide it. */
  public static String money(double amount, double notional) {
    return decimal(amount, moneyDecimals(notional));
  }

  public static String moneyChange(double amount, double notional) {
    return signed(amount, moneyDecimals(notional));
  }

  /** Money, to the digits that suit the largest amount beside it. */
  public static String amount(double amount, double largest) {
    return decimal(amount, amountDecimals(largest));
  }

  public static String signedAmount(double amount, double largest) {
    return signed(amount, amountDecimals(largest));
  }

  public static String years(double years) {
    return decimal(years, 2) + " y";
  }

  private static int amountDecimals(double largest) {
    double size = Math.abs(largest);
    return size >= 1000 || size == 0 ? 0 : size >= 0.1 ? 2 : 6;
  }

  public static String time(Instant time) {
    return TIME.format(time);
  }

  private static int moneyDecimals(double notional) {
    return notional >= 1e4 ? 0 : notional >= 100 ? 2 : 6;
  }

  static boolean roundsToZero(double value, int decimals) {
    return Math.abs(value) < 0.5 * Math.pow(10, -decimals);
  }
}
