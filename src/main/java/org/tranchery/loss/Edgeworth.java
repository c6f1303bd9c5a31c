package org.tranchery.loss;

import org.tranchery.math.Normal;

/**
 * The conditional loss of many small loans, by Edgeworth's series to the order of n^(-3/2), with an
 * estimate of its error.
 */
public final class Edgeworth {
  static final int ORDER = 5;

  /** Past this many widths from the mean, neither the series nor its error is felt. */
  private static final double REACH = 7;

  private final Cumulants loans;
  private final double largestLoss;
  private final double typicalLoss;
  private final double[] cumulants = new double[ORDER + 1];
  private final double[] series = new double[10];
  private final double[] lastTerms = new double[10];
  private double deviation;
  private double width;
  private double distrust;

  /**
   * @param typicalLoss the loss of the loans that make the variance: Σ l³ / Σ l²
   */
  Edgeworth(Cumulants loans, double largestLoss, double typicalLoss) {
    this.loans = loans;
    this.largestLoss = largestLoss;
    this.typicalLoss = typicalLoss;
  }

  public void update(double[] probabilities) {
    loans.at(probabilities, cumulants);
    double variance = Math.max(cumulants[2], 1e-40);
    deviation = Math.sqrt(variance);
    width = Math.sqrt(variance + largestLoss * largestLoss);
    double skew = cumulants[3] / (variance * deviation);
    double kurtosis = cumulants[4] / (variance * variance);
    // With few defaults expected the series diverges: it fades out, and counts as error.
    double granularity = Math.max(Math.abs(kurtosis), typicalLoss * typicalLoss / variance);
    double trust = 1 / (1 + granularity * granularity * granularity);
    distrust = 1 - trust;
    series[3] = trust * skew / 6;
    series[4] = trust * kurtosis / 24;
    series[6] = trust * skew * skew / 72;
    series[5] = lastTerms[5] = trust * cumulants[5] / (120 * variance * variance * deviation);
    series[7] = lastTerms[7] = trust * skew * kurtosis / 144;
    series[9] = lastTerms[9] = trust * skew * skew * skew / 1296;
  }

  public double mean() {
    return cumulants[1];
  }

  public double deviation() {
    return deviation;
  }

  /** Outside the mean plus or minus this, the loss is as good as its mean. */
  public double reach() {
    return REACH * width;
  }

  /** E[(L - strike)+]. */
  public double call(double strike) {
    return deviation * HermiteSeries.call(series, (strike - mean()) / deviation);
  }

  /** A step for differences of {@link #call}: small, but not far below one loan. */
  public double differenceStep() {
    return Math.max(deviation / 64, typicalLoss / 4);
  }

  /** The density, blurred over at least one loan. */
  double density(double strike) {
    return Normal.LAW.pdf((strike - mean()) / width) / width;
  }

  /**
   * The last terms kept, plus what no smooth series sees: where losses are near multiples of one l,
   * the call ripples by up to l² / 12 times the density.
   */
  public double error(double strike) {
    double z = (strike - mean()) / deviation;
    double ripple = Math.min(typicalLoss * typicalLoss / 12, deviation * deviation);
    double unsure =
        Math.abs(z) < 12
            ? Normal.LAW.pdf(z) * (Math.abs(HermiteSeries.correction(lastTerms, z)) + distrust)
            : 0;
    return deviation * unsure + ripple * density(strike);
  }
}
