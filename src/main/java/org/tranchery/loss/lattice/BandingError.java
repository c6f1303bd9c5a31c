package org.tranchery.loss.lattice;

import static org.tranchery.math.simd.Kernels.BLOCK;

import org.tranchery.loss.PoolState;
import org.tranchery.math.Elementary;
import org.tranchery.math.Vectors;
import org.tranchery.math.distribution.Normal;

/**
 * Estimates the error of a {@link BandedLoss} in a put, given a number k of defaults that loses
 * about its strike.
 *
 * <p>The odds of default are scaled until k defaults are expected. With v = p (1 - p) at those
 * odds, the loss given k is then nearly a constant plus V = Σ v independent draws from the losses,
 * weighted by v (Hájek 1964). Let ψ be a draw's characteristic function, and g that of the mixture
 * of one normal distribution for each band. The put errs by at most ∫ |ψ^V - g^V| / (π ω²) dω. That
 * covers skew and kurtosis, and also losses that lie on a coarse grid, where ψ revives.
 *
 * <p>Where some obligors are likely to default, the number of draws is itself random, which adds
 * two terms.
 */
final class BandingError {
  /** Losses are rounded to this many bins for each deviation of the loss given k. */
  private static final double BINS_PER_DEVIATION = 32;

  /**
   * In bins, of the discrete Fourier transform: five deviations, which resolves each peak of ψ^V.
   */
  private static final int PERIOD = 160;

  private static final int FREQUENCIES = PERIOD / 2;

  /** Between frequencies, for a loss in deviations. */
  private static final double STEP = 2 * Math.PI * BINS_PER_DEVIATION / PERIOD;

  /** By bin: the cosine at each frequency, and then the sine. */
  private static final double[][] WAVES = new double[PERIOD][2 * FREQUENCIES];

  /**
   * In deviations, the most by which calls on two variables of one mean and variance differ (Scarf
   * 1958).
   */
  private static final double WORST = 0.5;

  /**
   * The share of the tolerance that may go to chances so small that they are given the worst error.
   */
  private static final double SMALL_SHARE = 0.2;

  /**
   * A number of defaults is near a strike within this many deviations of its loss, at evenly spread
   * losses.
   */
  private static final double NEAR = 3;

  static {
    for (int bin = 0; bin < PERIOD; bin++) {
      for (int j = 0; j < FREQUENCIES; j++) {
        double angle = 2 * Math.PI * (bin * (j + 1) % PERIOD) / PERIOD;
        WAVES[bin][j] = StrictMath.cos(angle);
        WAVES[bin][FREQUENCIES + j] = StrictMath.sin(angle);
      }
    }
  }

  private final PoolState state;
  private final int[] bandEnds;
  private final double tolerance;
  private final double range;

  /** Of a default. */
  private final double meanLoss;

  /** By group: its count times v. */
  private final double[] weights;

  /** V, and its part from obligors that are more likely to default than not. */
  private double draws;

  private double likelyDraws;

  /** The tolerance is a fraction of the pool. */
  BandingError(PoolState state, int[] bandEnds, double tolerance) {
    this.state = state;
    this.bandEnds = bandEnds;
    this.tolerance = tolerance;
    range = state.largestLoss() - state.loss(0);
    weights = new double[state.size()];
    double defaults = 0;
    for (int group = 0; group < weights.length; group++) {
      defaults += state.count(group) * state.probability(group);
    }
    meanLoss = defaults > 1e-200 ? state.expectedLoss() / defaults : state.loss(0);
  }

  /**
   * The error for each unit of the chance of being near a strike, which is given at each node of a
   * block.
   */
  double perChance(double[] probabilities, Near near, double[] chances) {
    int likeliest = 0;
    for (int node = 1; node < BLOCK; node++) {
      likeliest = chances[node] > chances[likeliest] ? node : likeliest;
    }
    double worst = WORST * Math.sqrt(near.most) * range / 2 / bandEnds.length;
    if (worst * chances[likeliest] <= SMALL_SHARE * tolerance) {
      return worst;
    }
    weigh(probabilities, likeliest, Math.max(1, near.fewest));
    return Math.min(worst, givenDraws());
  }

  /**
   * Sets the weights at the odds that give so many defaults, by Newton's method on the logarithm of
   * their scale.
   */
  private void weigh(double[] probabilities, int node, int defaults) {
    double scale = 1;
    for (int iteration = 0; iteration < 30; iteration++) {
      double mean = 0;
      draws = 0;
      likelyDraws = 0;
      for (int group = 0; group < weights.length; group++) {
        double p = probabilities[group * BLOCK + node];
        p = scale * p / (1 - p + scale * p);
        mean += state.count(group) * p;
        weights[group] = state.count(group) * p * (1 - p);
        draws += weights[group];
        likelyDraws += p > 0.5 ? weights[group] : 0;
      }
      if (draws == 0 || Math.abs(defaults - mean) < 0.2 * draws) {
        return;
      }
      scale *= Math.exp(Elementary.clamp(Math.log(defaults / mean) * mean / draws, -3, 3));
    }
  }

  private double givenDraws() {
    double sum = 0;
    double squares = 0;
    for (int group = 0; group < weights.length; group++) {
      double loss = state.loss(group) - state.loss(0);
      sum += weights[group] * loss;
      squares += weights[group] * loss * loss;
    }
    double power = Math.max(1, draws);
    double deviation = Math.sqrt(power * (squares - sum * sum / draws) / draws);
    if (!(deviation > 1e-9 * range)) {
      return 0;
    }
    double[] bins = new double[PERIOD];
    double[] mixture = new double[2 * FREQUENCIES];
    double withinBands = 0;
    double fourthCumulant = 0;
    for (int band = 0; band < bandEnds.length; band++) {
      double share = 0;
      double mean = 0;
      double square = 0;
      for (int group = band == 0 ? 0 : bandEnds[band - 1]; group < bandEnds[band]; group++) {
        double bin =
            Math.rint((state.loss(group) - state.loss(0)) * (BINS_PER_DEVIATION / deviation));
        double weight = weights[group] / draws;
        bins[Math.floorMod((long) bin, PERIOD)] += weight;
        share += weight;
        mean += weight * bin;
        square += weight * bin * bin;
      }
      if (share > 0) {
        mean /= share * BINS_PER_DEVIATION;
        double variance =
            Math.max(0, square / (share * BINS_PER_DEVIATION * BINS_PER_DEVIATION) - mean * mean);
        addNormal(mixture, share, mean, variance);
        withinBands += draws * share * variance;
        fourthCumulant += 3 * draws * share * variance * variance;
      }
    }
    double[] transform = new double[2 * FREQUENCIES];
    for (int bin = 0; bin < PERIOD; bin++) {
      if (bins[bin] > 0) {
        Vectors.addScaled(transform, bins[bin], WAVES[bin]);
      }
    }
    // The likeliest set of defaults is an atom, and a random number of draws adds kurtosis.
    double atom = Math.exp(-draws) * Math.sqrt(1 + 2 * Math.PI * draws);
    double likely = likelyDraws / draws;
    double ofRandomDraws =
        Normal.LAW.pdf(0) * (atom * Math.sqrt(withinBands) + fourthCumulant / 24);
    return deviation
        * (integral(transform, mixture, power) + 4 * likely * (1 - likely) * ofRandomDraws);
  }

  /**
   * Adds share exp(i ω mean - ω² variance / 2). Each frequency's value is the last one's times a
   * falling ratio.
   */
  private static void addNormal(double[] transform, double share, double mean, double variance) {
    double decay = Math.exp(-STEP * STEP * variance / 2);
    double ratioReal = decay * Math.cos(STEP * mean);
    double ratioImaginary = decay * Math.sin(STEP * mean);
    double real = share;
    double imaginary = 0;
    for (int j = 0; j < FREQUENCIES && Math.abs(real) + Math.abs(imaginary) > 1e-6; j++) {
      double next = real * ratioReal - imaginary * ratioImaginary;
      imaginary = real * ratioImaginary + imaginary * ratioReal;
      real = next;
      transform[j] += real;
      transform[FREQUENCIES + j] += imaginary;
      ratioReal *= decay * decay;
      ratioImaginary *= decay * decay;
    }
  }

  /**
   * |ψ^V - g^V| is at most V |ψ - g| max(|ψ|, |g|)^(V - 1). Past the last frequency it is taken to
   * keep its mean, plus one more full revival in each such range.
   */
  private static double integral(double[] psi, double[] g, double power) {
    double negligible = Math.pow(1e-6, 2 / power);
    double sum = 0;
    double area = Math.sqrt(2 * Math.PI);
    for (int j = 0, i = FREQUENCIES; j < FREQUENCIES; j++, i++) {
      double square = Math.max(psi[j] * psi[j] + psi[i] * psi[i], g[j] * g[j] + g[i] * g[i]);
      if (square > negligible) {
        double modulus = Math.exp(Math.log(square) * (power - 1) / 2);
        double gap =
            Math.sqrt((psi[j] - g[j]) * (psi[j] - g[j]) + (psi[i] - g[i]) * (psi[i] - g[i]));
        sum += modulus * Math.min(2, power * gap) / (STEP * (j + 1) * (j + 1));
        area += j > 2 ? modulus * STEP : 0;
      }
    }
    return (sum + area / Math.pow(STEP * FREQUENCIES, 2)) / Math.PI;
  }

  /** The numbers of defaults whose loss may be near a strike. There is always one. */
  record Near(int fewest, int most) {}

  Near near(double strike) {
    double defaults = strike / meanLoss;
    double distance = Math.max(0.5, (1 + NEAR * Math.sqrt(defaults / 12)) * range / meanLoss);
    return new Near((int) Math.ceil(defaults - distance), (int) (defaults + distance));
  }
}
