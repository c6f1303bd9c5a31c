package org.tranchery.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.portfolio.Portfolio;

class ReferencesTest {
  @TempDir Path folder;

  /** Each link is "portfolio>reference". The portfolio m has quotes, and bad has a bad row. */
  private TestBook book(String links) {
    StringBuilder pools =
        new StringBuilder(
            "portfolio_id,notional,obligor_count,default_probability,recovery,reference_id\nbad,1,10,7,0.4,\n");
    StringBuilder tranches = new StringBuilder(TestBook.TRANCHE_HEADER);
    for (String link : links.split(" ", -1)) {
      String[] ends = link.split(">", -1);
      pools.append(ends[0] + ",1,10,0.1,0.4," + ends[1] + "\n");
      tranches.append(ends[0] + ",t,0,0.1\n");
    }
    return TestBook.good(folder)
        .with("portfolios.csv", pools.toString())
        .with("tranches.csv", tranches.toString())
        .calibrated();
  }

  @ParameterizedTest
  @ValueSource(strings = {"m> a>m", "m> a>b b>c c>m", "m>m a>m"})
  void aChainEndsAtThePortfolioWithNoReference(String links) {
    Portfolio a = book(links).portfolio("a");
    assertThat(a.reference().id()).isEqualTo("m");
    assertThat(a.reference().reference()).isNull();
    assertThat(a.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      a>x           | reference_id is 'x', but that portfolio has no row
      a>b b>x       | 'x', at the end of 'a' -> 'b' -> 'x', has no row
      a>bad         | has failed: portfolios.csv line 2: default_probability is '7'
      a>a           | circular: 'a' -> 'a'
      a>b b>c c>b   | circular: 'a' -> 'b' -> 'c' -> 'b'
      """)
  void aBrokenReferenceFailsItsDependantsWithTheCause(String links, String cause) {
    TestBook book = book("m> " + links);
    assertThat(book.priced()).containsExactly("m");
    assertThat(book.failures().get(0)).startsWith("a | bad_reference").contains(cause);
  }

  @Test
  void aBrokenReferenceTakesAwayNoPriceThatNeedsNone() {
    TestBook book =
        book("m> a>x b>m")
            .under(
                "\"models\": [{\"copula\": \"gaussian\", \"rho\": 0.3}, {\"copula\": \"base_correlation\"}]");
    assertThat(book.warningsOf("a"))
        .singleElement()
        .asString()
        .contains("reference_id is ignored", "has no row");
    assertThat(book.portfolio("b").reference().id()).isEqualTo("m");
  }
}
