package org.tranchery.loss.series;

import org.tranchery.math.distribution.Normal;

/**
 * The conditional loss of many small loans, by Edgeworth's series to the order of n^(-3/2), with an
 * estimate of its error.
 */
public final class Edgeworth {
  public static final int ORDER = 5;

  /** Past this many deviations from the mean, the normal density is below 1e-11. */
  private static final double DEVIATIONS = 7;

  /** Past this many, a normal tail is below 4e-5. */
  public static final double ROUGH_DEVIATIONS = 4;

  private final Cumulants loans;
  private final double largestLoss;
  private final double typicalLoss;

  /** The coefficients of the Hermite polynomials: all, and those of the highest order in n. */
  private final double[] series = new double[10];

  private final double[] lastTerms = new double[10];
  private double deviation;

  /** The deviation, but at least one loan. */
  private double width;

  private double damping;

  /**
   * @param typicalLoss the loss of the loans that make the variance: Σ l³ / Σ l²
   */
  public Edgeworth(Cumulants loans, double largestLoss, double typicalLoss) {
    this.loans = loans;
    this.largestLoss = largestLoss;
    this.typicalLoss = typicalLoss;
  }

  public void update(double[] probabilities) {
    loans.update(probabilities);
    double variance = Math.max(loans.get(2, 0), 1e-40);
    deviation = Math.sqrt(variance);
    width = Math.sqrt(variance + largestLoss * largestLoss);
    double skew = loans.get(3, 0) / (variance * deviation);
    double kurtosis = loans.get(4, 0) / (variance * variance);
    // With few defaults expected the series diverges, so its terms are damped, and what the damping
    // removes counts as error. The granularity is about one over the expected number of defaults.
    double granularity = Math.max(Math.abs(kurtosis), typicalLoss * typicalLoss / variance);
    damping = 1 / (1 + granularity * granularity * granularity);
    series[3] = damping * skew / 6;
    series[4] = damping * kurtosis / 24;
    series[6] = damping * skew * skew / 72;
    series[5] = lastTerms[5] = damping * loans.get(5, 0) / (120 * variance * variance * deviation);
    series[7] = lastTerms[7] = damping * skew * kurtosis / 144;
    series[9] = lastTerms[9] = damping * skew * skew * skew / 1296;
  }

  public double mean() {
    return loans.get(1, 0);
  }

  public double deviation() {
    return deviation;
  }

  /** Below this, the put, cdf, density and error are all zero. */
  public double lowest() {
    return mean() - DEVIATIONS * width;
  }

  /** Above this, the cdf is 1. */
  public double highest() {
    return mean() + DEVIATIONS * width;
  }

  private boolean isFar(double loss) {
    return Math.abs(loss - mean()) > DEVIATIONS * width;
  }

  /** E[(strike - L)+]. */
  public double put(double strike) {
    return isFar(strike) ? Math.max(0, strike - mean()) : strike - mean() + call(strike);
  }

  private double call(double strike) {
    return deviation * HermiteSeries.call(series, (strike - mean()) / deviation);
  }

  /** The slope of the put. */
  public double cdf(double loss) {
    if (isFar(loss)) {
      return loss > mean() ? 1 : 0;
    }
    double step = differenceStep();
    return 1 + (call(loss + step) - call(loss - step)) / (2 * step);
  }

  /** P(L &gt; loss) from the skew alone, which is far quicker than {@link #cdf}. */
  public double roughTail(double loss) {
    double z = (loss - mean()) / deviation;
    return Math.abs(z) > ROUGH_DEVIATIONS
        ? (z < 0 ? 1 : 0)
        : Normal.LAW.cdf(-z) + Normal.LAW.pdf(z) * series[3] * (z * z - 1);
  }

  public double density(double loss) {
    double step = differenceStep();
    return isFar(loss)
        ? 0
        : (call(loss + step) - 2 * call(loss) + call(loss - step)) / (step * step);
  }

  /** Small, but not far below one loan, on which scale the series means nothing. */
  private double differenceStep() {
    return Math.max(deviation / 64, typicalLoss / 4);
  }

  /**
   * The error of the put: the last terms kept, plus what no smooth series sees. Where losses are
   * near multiples of one l, the put oscillates in the strike by up to l² / 12 times the density.
   */
  public double error(double strike) {
    if (isFar(strike)) {
      return 0;
    }
    double z = (strike - mean()) / deviation;
    double oscillation = Math.min(typicalLoss * typicalLoss / 12, deviation * deviation);
    double truncation =
        Math.abs(z) < 12
            ? Normal.LAW.pdf(z) * (Math.abs(HermiteSeries.correction(lastTerms, z)) + 1 - damping)
            : 0;
    return deviation * truncation + oscillation * Normal.LAW.pdf((strike - mean()) / width) / width;
  }
}
