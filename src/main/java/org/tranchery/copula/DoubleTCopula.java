package org.tranchery.copula;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Refusal;
import org.tranchery.math.ChebyshevTable;
import org.tranchery.math.Elementary;
import org.tranchery.math.MonotoneRoot;
import org.tranchery.math.distribution.StudentT;
import org.tranchery.math.quadrature.Convolution;

/**
 * Hull and White's double-t model: the factor and the idiosyncratic term are both Student's t with
 * one nu, so their unit-variance scaling cancels. The distribution of their sum has no closed form,
 * so barriers are solved.
 */
final class DoubleTCopula extends LatentVariableCopula {
  /** The barrier over the t quantile: from 1 for normal tails, to √2 for Cauchy's. */
  private static final MonotoneRoot RATIO = new MonotoneRoot(0.5, 1.5, 1e-6, 0.3, true);

  /** Below this the sum's cdf is lost in quadrature error, and the ratio is held constant. */
  private static final double SMALLEST_PROBABILITY = 1e-11;

  /** A table takes 17 root searches for each piece in use, and a surface some 70 tables. */
  private static final int WORTH_A_TABLE = 30;

  private static final int WORTH_A_SURFACE = 5_000;
  private static final double[] LOGIT_EDGES = {-25, -18, -12, -7, -3, 0};

  private final double nu;
  private final StudentT law;

  /** The cdf of the idiosyncratic term on the negative half-line, and zero above. */
  private final Convolution lowerHalf;

  /** Every date of a price has the same loading, so the last table is kept. */
  private double tabulatedLoading = Double.NaN;

  private @Nullable ChebyshevTable lastRatios;

  DoubleTCopula(double nu) {
    this(nu, new StudentT(nu));
  }

  private DoubleTCopula(double nu, StudentT law) {
    super(law, CommonScale.ONE);
    this.nu = nu;
    this.law = law;
    lowerHalf = new Convolution(law::cdf, new double[] {0}, 0, law);
  }

  /** A sum of t factors is not a t variable, so there can be only one. */
  @Override
  public Thresholds thresholds(double[] probabilities, Loadings loadings) {
    if (loadings.factorsGiven() > 1) {
      throw new Refusal(
          Refusal.Code.UNSUPPORTED_MODEL,
          "the double_t copula has one factor, but the obligors have loadings on "
              + loadings.factorsGiven()
              + " factors; use gaussian or student_t, or give rho a number");
    }
    return super.thresholds(probabilities, loadings);
  }

  @Override
  double barrier(double probability, double loading) {
    double quantile = law.quantile(probability);
    return quantile * ratio(Math.min(probability, 1 - probability), loading);
  }

  /** The ratio is smooth in both arguments, so many obligors share a table of it. */
  @Override
  double[] barriers(double[] probabilities, double[] loadings) {
    boolean isCommon = Arrays.stream(loadings).allMatch(loading -> loading == loadings[0]);
    if (probabilities.length < (isCommon ? WORTH_A_TABLE : WORTH_A_SURFACE)) {
      return super.barriers(probabilities, loadings);
    }
    double[] barriers = new double[probabilities.length];
    if (isCommon) {
      ChebyshevTable ratios =
          lastRatios != null && loadings[0] == tabulatedLoading ? lastRatios : ratios(loadings[0]);
      lastRatios = ratios;
      tabulatedLoading = loadings[0];
      Arrays.setAll(barriers, i -> ratios.value(tailLogit(probabilities[i]), 0));
    } else {
      BarrierRatioSurface surface = new BarrierRatioSurface(this::ratios);
      Arrays.setAll(barriers, i -> surface.value(tailLogit(probabilities[i]), loadings[i]));
    }
    for (int i = 0; i < barriers.length; i++) {
      barriers[i] *= law.quantile(probabilities[i]);
    }
    return barriers;
  }

  private static double tailLogit(double probability) {
    return Math.max(LOGIT_EDGES[0], -Math.abs(Elementary.logit(probability)));
  }

  private ChebyshevTable ratios(double loading) {
    return ChebyshevTable.of(t -> ratio(Elementary.logistic(t), loading), LOGIT_EDGES, 1e-7);
  }

  private double ratio(double tail, double loading) {
    // The sum is symmetric in its two terms; the wider one plays the factor.
    double rest = Math.sqrt((1 - loading) * (1 + loading));
    double wide = Math.max(Math.abs(loading), rest);
    double narrow = Math.min(Math.abs(loading), rest);
    if (narrow == 0) {
      return 1;
    }
    double quantile = law.quantile(Elementary.clamp(tail, SMALLEST_PROBABILITY, 0.4999));
    // Only the search's start: √2 for Cauchy's distribution at equal weights, and 1 for normal
    // tails.
    double guess = 1 + wide * narrow * 2 / (nu * nu + 1.5 * quantile * quantile + 1);
    return RATIO.solve(
        ratio -> law.quantile(cdfOfSum(ratio * quantile, wide, narrow)) / quantile - 1, guess, 1);
  }

  /**
   * P(aY + be &lt; c) = E[T(X)] with X = (c - aY) / b, split at X = 0 so that both parts vanish on
   * the left.
   */
  private double cdfOfSum(double c, double a, double b) {
    return law.cdf(c / a)
        + lowerHalf.average(law, c / b, a / b)
        - lowerHalf.average(law, -c / b, a / b);
  }
}
