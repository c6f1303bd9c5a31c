package org.tranchery.math.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.math.Elementary;
import org.tranchery.math.GaussLegendre;
import org.tranchery.math.ReferenceIntegral;

/** Our normal and t distributions against Commons Numbers and Commons Statistics. */
class DistributionsTest {
  @Test
  void normalMatchesTheLibrary() {
    NormalDistribution library = NormalDistribution.of(0, 1);
    for (double x = -38; x < 38; x += 0.00137) {
      double cdf = 0.5 * Erfc.value(-x / Math.sqrt(2));
      assertThat(Normal.LAW.cdf(x)).isCloseTo(cdf, within(Math.min(2e-15, 2e-9 * cdf)));
      assertThat(Normal.LAW.pdf(x)).isCloseTo(library.density(x), within(2e-15));
    }
  }

  @Test
  void theNormalQuantileMatchesTheLibrary() {
    NormalDistribution library = NormalDistribution.of(0, 1);
    for (double logit = -20; logit < 20; logit += 0.00037) {
      double p = Elementary.logistic(logit);
      assertThat(Normal.LAW.quantile(p))
          .isCloseTo(library.inverseCumulativeProbability(p), within(1e-14));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.01, 1.5, 2, 2.5, 4.5, 9.66, 30, 100, 1e3, 1e4, 1e6})
  void studentMatchesTheLibrary(double nu) {
    StudentT law = new StudentT(nu);
    TDistribution library = TDistribution.of(nu);
    for (double u = -20; u < 20; u += 0.0093) {
      double x = Math.sinh(u);
      double cdf = library.cumulativeProbability(x);
      assertThat(law.cdf(x))
          .as("cdf at %s", x)
          .isCloseTo(cdf, within(Math.min(1e-11, 1e-5 * cdf + 1e-300)));
      assertThat(law.pdf(x)).as("density at %s", x).isCloseTo(library.density(x), within(1e-11));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 1.5, 2.5, 9.66, 100, 1e6})
  void quantilesAndLogitsInvertTheLibrarysCdf(double nu) {
    SymmetricDistribution law = nu == 0 ? Normal.LAW : new StudentT(nu);
    ContinuousDistribution library = nu == 0 ? NormalDistribution.of(0, 1) : TDistribution.of(nu);
    for (double logit = -60; logit < 0; logit += 0.173) {
      double p = Elementary.logistic(logit);
      double x = law.quantile(p);
      assertThat(library.cumulativeProbability(x) / p)
          .as("at %s", p)
          .isCloseTo(1, within(p > 1e-8 ? 1e-8 : 1e-5));
      assertThat(law.logit(-x)).isCloseTo(-logit, within(1e-5));
      assertThat(law.quantileOfLogit(-logit)).isEqualTo(-x);
    }
    assertThat(law.quantile(0)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(law.cdf(Double.POSITIVE_INFINITY)).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 2.5, 6, 12, 30, 100, 1e6})
  void theWidestPanelsIntegrateTheDensity(double nu) {
    SymmetricDistribution law = nu == 0 ? Normal.LAW : new StudentT(nu);
    GaussLegendre rule = GaussLegendre.PANEL;
    for (double u = -1.5; u < 12; u += 0.01) {
      double left = Math.sinh(u);
      double width = law.centralPanelWidth() + law.panelGrowth() * Math.max(left, 0);
      double sum = 0;
      for (int i = 0; i < rule.size(); i++) {
        sum += width * rule.weights()[i] * law.pdf(left + width * rule.nodes()[i]);
      }
      assertThat(sum)
          .as("from %s", left)
          .isCloseTo(law.cdf(-left) - law.cdf(-left - width), within(1e-11));
    }
  }

  @Test
  void bivariateNormalMatchesDirectIntegration() {
    NormalDistribution normal = NormalDistribution.of(0, 1);
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 2_000; trial++) {
      double h = 2.5 * random.nextGaussian();
      double k = 2.5 * random.nextGaussian();
      double r = random.nextDouble(-1, 1) * Math.sqrt(0.5);
      double joint =
          new ReferenceIntegral(-12, h, 1e-15)
              .around(0, 1)
              .of(
                  x ->
                      normal.density(x)
                          * normal.cumulativeProbability((k - r * x) / Math.sqrt(1 - r * r)));
      assertThat(BivariateNormal.dependence(h, k, r))
          .as("%s %s %s", h, k, r)
          .isCloseTo(
              joint - normal.cumulativeProbability(h) * normal.cumulativeProbability(k),
              within(1e-12));
    }
  }

  @Test
  void log1pMatchesTheJdk() {
    for (double size = 1e-20; size < 1e20; size *= 1.37) {
      for (double x : new double[] {size, -size / (2 + size * 1.001)}) {
        assertThat(Elementary.log1p(x))
            .isCloseTo(Math.log1p(x), within(4 * Math.ulp(Math.log1p(x))));
      }
    }
  }
}
