package org.tranchery.book.assembly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tranchery.book.TestBook.MARKET;
import static org.tranchery.book.TestBook.OBLIGOR_HEADER;
import static org.tranchery.book.TestBook.POOL_HEADER;
import static org.tranchery.book.TestBook.TRANCHE_HEADER;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.book.TestBook;

/** Rows under an owner that nothing uses. */
class StraysTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "CLO1, clo1, SAME",
    "007, 7.0, SAME",
    "CLO1, CL01, LOOKALIKE",
    "CLO1, CLO-1, LOOKALIKE",
    "CLO1, CLO01, LOOKALIKE",
    "CLO1, CLOl, LOOKALIKE",
    "Crédit, Credit, LOOKALIKE",
    "europe, <b>europe</b>&nbsp;, LOOKALIKE",
    "2024-10, 2O24 10, LOOKALIKE",
    "europe, eurpoe, MISTYPED",
    "europe, europa, MISTYPED",
    "CLO1, CO1, MISTYPED",
    "CLO1, CL1O, MISTYPED",
    "CLO1, CLO, MISTYPED",
    "CLO12, CLO1Q, MISTYPED",
    "RMBS1, CMBS1, MISTYPED",
    "CLO1, CLO11, VARIANT",
    "CLO12, CLO21, VARIANT",
    "CLO1, CLO3, NONE",
    "2024-1, 2025-1, NONE",
    "1-12, 11-3, NONE",
    "Fund I, Fund II, NONE",
    "Fund IV, Fund VI, NONE",
    "pool-A, pool-B, NONE",
    "poolA, poolB, NONE",
    "EU, EM, NONE",
    "cdx-ig, cdx-hy, NONE"
  })
  void identifiersResembleEachOtherAsAReaderWouldSay(
      String one, String other, Resemblance expected) {
    assertThat(Resemblance.between(one, other)).isEqualTo(expected);
    assertThat(Resemblance.between(other, one)).isEqualTo(expected);
  }

  @Test
  void theIndexFindsEveryPairThatComparingAllPairsWould() {
    Random random = new Random(12);
    String alphabet = "aAbOlIv0012-. é";
    List<String> ids =
        Stream.generate(
                () ->
                    random
                        .ints(random.nextInt(2, 6), 0, alphabet.length())
                        .mapToObj(i -> "" + alphabet.charAt(i))
                        .collect(Collectors.joining()))
            .limit(400)
            .toList();
    int alike = 0;
    for (String id : ids) {
      Set<Integer> lookedUp = Resemblance.keys(id, false).boxed().collect(Collectors.toSet());
      for (String stray : ids) {
        if (Resemblance.between(stray, id) != Resemblance.NONE) {
          alike++;
          assertThat(Resemblance.keys(stray, true).anyMatch(lookedUp::contains))
              .as("%s and %s", stray, id)
              .isTrue();
        }
      }
    }
    assertThat(alike).isGreaterThan(2 * ids.size());
  }

  @ParameterizedTest
  @ValueSource(strings = {"CL01", "CLO 1", "clo1", "COL1", "CLO1x"})
  void aStrayLoanFailsThePoolThatItResembles(String owner) {
    TestBook book = pools(loans(owner, 9, 1));

    assertThat(book.priced()).containsExactly("other");
    assertThat(book.failures())
        .anyMatch(
            failure ->
                failure.startsWith(
                    "CLO1 | conflict | obligors.csv line 10 | portfolio_id is '" + owner));
  }

  @ParameterizedTest
  @CsvSource({"CLO3, 9, 1", "CLO10, 9, 4", "CDO1, 0, 4"})
  void anotherDealLeavesThePoolAlone(String owner, int firstLoan, int count) {
    assertThat(pools(loans(owner, firstLoan, count)).warningsOf("CLO1")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"CLO11, 1", "CLO1 (new), 1", "CDO1, 4"})
  void whatMayBeEitherIsAWarning(String owner, int count) {
    TestBook book = pools(loans(owner, 9, count));

    assertThat(book.warningsOf("CLO1")).singleElement().asString().contains("'" + owner + "'");
    assertThat(book.warningsOf("other")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"clo1, true", "CL01, true", "'', true", "clo1, false", "'', false"})
  void aStrayTrancheFailsThePortfolioThatMayLackIt(String owner, boolean hasOthers) {
    TestBook book =
        pools("")
            .with(
                "tranches.csv",
                TRANCHE_HEADER
                    + owner
                    + ",mezz,0.03,0.06\nother,mezz,0.03,0.06\n"
                    + (hasOthers ? "CLO1,equity,0,0.03\n" : ""));

    assertThat(book.priced()).containsExactly("other");
    assertThat(book.failures())
        .anyMatch(failure -> failure.matches("CLO1 .*tranches.csv line 2.*"));
  }

  @Test
  void aStrayQuoteWarnsOnlyThePricesThatRestOnItsMarket() {
    TestBook book =
        TestBook.at(folder)
            .with("portfolios.csv", POOL_HEADER + "p,europe,1,9,0.1,0.4\nq,m,1,9,0.1,0.4\n")
            .with("tranches.csv", TRANCHE_HEADER + "p,t,0,0.1\n")
            .with(
                "market.csv",
                MARKET
                    + "2026-12-18,eurpoe,0.03,0.2\n2026-12-18,europe,0.06,0.3\n2026-12-18,europa,0.06,0.3\n");

    assertThat(book.calibrated().warningsOf("p"))
        .singleElement()
        .asString()
        .contains("market.csv line 4", "'eurpoe'");
    assertThat(book.calibrated().warningsOf("q")).isEmpty();
    assertThat(book.warningsOf("p")).isEmpty();
  }

  @Test
  void aMistypedMarketIsOfferedTheOneThatIsQuoted() {
    TestBook book =
        TestBook.at(folder)
            .with("portfolios.csv", POOL_HEADER + "p,itrax,1,9,0.1,0.4\n")
            .with("market.csv", MARKET.replace(",m,", ",itraxx,"));

    assertThat(book.failures()).singleElement().asString().endsWith("did you mean 'itraxx'?");
  }

  private TestBook pools(String moreLoans) {
    return TestBook.good(folder)
        .with("portfolios.csv", "portfolio_id,market_id\nCLO1,m\nother,m\n")
        .with(
            "obligors.csv",
            OBLIGOR_HEADER + loans("CLO1", 0, 4) + loans("other", 0, 4) + moreLoans);
  }

  private static String loans(String owner, int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(i -> owner + ",L" + i + ",1,0.1,0.4\n")
        .collect(Collectors.joining());
  }
}
