package org.tranchery.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tranchery.check.InputException;
import org.tranchery.deal.ListedPool;
import org.tranchery.math.Vectors;

/** The table {@code factor_correlations}. */
class FactorTableTest {
  private static final double[][] LOADINGS = {
    {0.5, 0, 0, 0}, {0.1, 0.6, 0, 0.2}, {0, -0.3, 0.7, 0.1}
  };

  @TempDir Path folder;

  private TestBook book(String pairs) {
    StringBuilder obligors =
        new StringBuilder(
            TestBook.OBLIGOR_HEADER.strip() + ",loading_1,loading_2,loading_3,loading_4\n");
    for (int i = 0; i < LOADINGS.length; i++) {
      obligors.append("p,o").append(i).append(",1,0.1,0.4");
      Arrays.stream(LOADINGS[i]).forEach(loading -> obligors.append(',').append(loading));
      obligors.append('\n');
    }
    return TestBook.at(folder)
        .with("portfolios.csv", "portfolio_id\np\n")
        .with("obligors.csv", obligors.toString())
        .with("tranches.csv", TestBook.TRANCHE_HEADER + "p,t,0,0.1\n")
        .with(
            "factor_correlations.csv",
            "factor,other_factor,correlation\n" + pairs.replace(';', '\n'))
        .on(TestBook.DATE)
        .under("\"models\": [{\"copula\": \"gaussian\", \"rho\": \"loadings\"}]");
  }

  /** The second matrix is singular. The fourth factor is in neither. */
  @ParameterizedTest
  @CsvSource({"0.4,-0.2,0.3", "1,0.5,0.5"})
  void obligorsCorrelateThroughTheirFactors(double a, double b, double c) {
    double[][] matrix = {{1, a, b, 0}, {a, 1, c, 0}, {b, c, 1, 0}, {0, 0, 0, 1}};
    String pairs =
        "1,2,%s;loading_3,Loading 1,%s;2,3,%s;3,2,%s;2,2,1;Source: risk committee"
            .formatted(a, b, c, c);
    ListedPool pool = (ListedPool) book(pairs).portfolio("p").deal().pool();
    for (int i = 0; i < LOADINGS.length; i++) {
      for (int j = 0; j <= i; j++) {
        double expected = 0;
        double found = 0;
        for (int k = 0; k < matrix.length; k++) {
          expected += LOADINGS[i][k] * Vectors.dot(matrix[k], LOADINGS[j]);
          found += pool.loading(i, k) * pool.loading(j, k);
        }
        assertThat(found).isCloseTo(expected, within(1e-12));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,2,-0.75;1,3,-0.75;2,3,-0.75|smallest eigenvalue is -0.5. Multiplying every correlation between two factors by 0.666666",
        "1,2,0.3;2,1,0.4|is 0.4, but is 0.3 at",
        "2,2,0.9|must be 1",
        "1,2,30|correlation is '30'",
        "1,2,|correlation is empty",
        "1,energy,0.3|other_factor is 'energy'",
        "0,1,0.3|factor is '0'",
        ";|has no rows"
      })
  void aFaultStopsTheRun(String pairs, String message) {
    assertThatThrownBy(() -> book(pairs).portfolios())
        .isInstanceOf(InputException.class)
        .hasMessageContaining("factor_correlations")
        .hasMessageContaining(message);
  }

  @Test
  void aFactorWithNoColumnOfLoadingsIsWarnedOf() {
    assertThat(book("1,2,0.3;1,5,0.1").warningsOf("p"))
        .singleElement()
        .asString()
        .contains("names factor 5, but obligors has no column loading_5");
    assertThat(book("1,2,0.3;1,4,0.1").warningsOf("p")).isEmpty();
  }

  @Test
  void loadingsThatExplainTooMuchFailTheirPortfolio() {
    assertThat(book("2,3,-1").failures().toString()).contains("o2", "a variance of 1.01");
  }
}
