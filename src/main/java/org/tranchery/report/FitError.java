package org.tranchery.report;

/** The root of a fit's mean squared error, in the unit of what was fitted. */
enum FitError {
  CORRELATION(100, "pts", "correlation points"),
  PRICE(1e4, "bp", "bp of pool notional");

  private final double scale;
  private final String symbol;
  private final String unit;

  FitError(double scale, String symbol, String unit) {
    this.scale = scale;
    this.symbol = symbol;
    this.unit = unit;
  }

  static FitError of(String target) {
    return target.endsWith("_price") ? PRICE : CORRELATION;
  }

  double value(double mse) {
    return scale * Math.sqrt(mse);
  }

  String text(double mse) {
    return Units.decimal(value(mse), 3) + " " + symbol;
  }

  String unit() {
    return unit;
  }
}
