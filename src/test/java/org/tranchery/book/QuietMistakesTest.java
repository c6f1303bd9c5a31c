package org.tranchery.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tranchery.book.TestBook.DATE;
import static org.tranchery.book.TestBook.MARKET;
import static org.tranchery.book.TestBook.OBLIGOR_HEADER;
import static org.tranchery.book.TestBook.POOL_HEADER;
import static org.tranchery.book.TestBook.TRANCHE_HEADER;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.table.text.ReadOptions;

/** TestBook whose every cell is valid, but which do not say what their author meant. */
class QuietMistakesTest {
  private static final ReadOptions PARIS =
      new ReadOptions(null, null, null, ZoneId.of("Europe/Paris"));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"2026-12-17T23:00:00.000Z", "2026-12-17 23:00:00 UTC", "2026-12-17 23:00+00"})
  void aForeignMidnightWrittenInUtcWarnsUntilItsZoneIsNamed(String time) {
    TestBook book = TestBook.good(folder).with("market.csv", MARKET.replace("2026-12-18", time));

    assertThat(warnings(book)).singleElement().asString().contains("--time-zone");
    assertThat(book.warningsOf("p")).isEqualTo(warnings(book));
    assertThat(warnings(book.using(PARIS))).isEmpty();
    assertThat(book.using(PARIS).date()).isEqualTo(DATE);
    assertThat(book.using(PARIS).priced()).containsExactly("p");
  }

  @Test
  void midnightInUtcIsItsOwnDateInEveryZone() {
    TestBook book =
        TestBook.good(folder).with("market.csv", MARKET.replace("-18", "-18T00:00:00Z"));

    assertThat(warnings(book)).isEmpty();
    assertThat(book.using(new ReadOptions(null, null, null, ZoneId.of("America/Lima"))).date())
        .isEqualTo(DATE);
  }

  @Test
  void aFolderOfAForeignMidnightIsRefusedUntilItsZoneIsNamed() {
    TestBook book =
        TestBook.at(folder)
            .with("portfolios.csv", POOL_HEADER + "p,m,1,10,0.1,0.4\n")
            .with(
                "market/as_of=2026-12-17 23%3A00%3A00Z/quotes.csv",
                "market_id,detachment,base_correlation\nm,0.03,0.2\n");

    assertThatThrownBy(book::date).hasMessageContaining("--time-zone");
    assertThat(book.using(PARIS).date()).isEqualTo(DATE);
  }

  @Test
  void aBookOfTranchesThatLacksTheDateWarns() {
    TestBook book =
        TestBook.good(folder)
            .with("tranches.csv", "as_of," + TRANCHE_HEADER + "2026-12-17,p,t,0,0.05\n");

    assertThat(warnings(book)).singleElement().asString().contains("none for 2026-12-18");
    assertThat(book.warningsOf("p")).isEqualTo(warnings(book));
  }

  @ParameterizedTest
  @CsvSource({
    "tranches.csv, tranches has no rows",
    "tranches.xlsx, 'tranches.xlsx'",
    "my tranches.csv, my tranches.csv"
  })
  void aBookOfTranchesThatIsNotReadWarns(String file, String warning) {
    assertThat(TestBook.good(folder).with(file, TRANCHE_HEADER).warningsOf("p"))
        .singleElement()
        .asString()
        .contains(warning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tranche_prices/x",
        "tranchery.log",
        "tranches.md",
        "tranche-job.json",
        "obligors.xlsx"
      })
  void otherFilesPutNoPriceInDoubt(String file) {
    assertThat(TestBook.good(folder).with(file, "").warningsOf("p")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"spread", "Coupon (bp)", "running", "premium", "runing_spread"})
  void aSpreadUnderAnotherHeadingWarnsThePortfoliosOfItsFile(String heading) {
    TestBook book =
        TestBook.good(folder)
            .with("portfolios.csv", POOL_HEADER + "p,m,1,9,0.1,0.4\nq,m,1,9,0.1,0.4\n")
            .with("tranches.csv", heading + "," + TRANCHE_HEADER + "0.05,p,t,0,0.03\n");

    assertThat(book.warningsOf("p")).singleElement().asString().contains(heading, "running_spread");
    assertThat(book.warningsOf("q")).isEmpty();
  }

  @Test
  void aColumnThatNoDefaultReplacesPutsNoPriceInDoubt() {
    TestBook book =
        listed()
            .with(
                "obligors.csv",
                "hazard_rate_source,loading_note," + OBLIGOR_HEADER + "x,y,p,a,1,0.1,0.4\n");

    assertThat(warnings(book)).hasSize(2);
    assertThat(book.warningsOf("p")).isEmpty();
  }

  @Test
  void aShortRowWarnsItsOwnPortfolioAlone() {
    TestBook book =
        TestBook.good(folder)
            .with(
                "portfolios.csv",
                POOL_HEADER.strip() + ",horizon_years\np,m,1,9,0.1,0.4\nq,m,1,9,0.1,0.4,5\n");

    assertThat(book.warningsOf("p")).singleElement().asString().contains("line 2", "fewer cells");
    assertThat(book.warningsOf("q")).isEmpty();
  }

  @Test
  void rowsSwallowedByAQuoteWarn() {
    TestBook book =
        listed()
            .with(
                "obligors.csv",
                OBLIGOR_HEADER.strip() + ",note\np,a,1,0.1,0.4,\"x\np,b,1,0.1,0.4,y\"\n");

    assertThat(book.warningsOf("p")).singleElement().asString().contains("stray quote");
  }

  @Test
  void aQuoteWithAMistypedDateWarnsOnBothDates() {
    TestBook book =
        TestBook.good(folder)
            .calibrated()
            .with("market.csv", MARKET + "2026-12-28,m,0.09,0.3\n2026-12-18,m,0.12,0.35\n");

    assertThat(book.warningsOf("p"))
        .singleElement()
        .asString()
        .contains("1 quote on 2026-12-28 but 3 on 2026-12-18");
    assertThat(book.on(DATE).warningsOf("p"))
        .singleElement()
        .asString()
        .contains("market.csv line 4: as_of is 2026-12-28");
  }

  @Test
  void onlyTheMarketThatLostQuotesSinceThePreviousFolderWarns() {
    String quotes = "market_id,detachment,base_correlation\nm,0.03,0.2\nn,0.03,0.2\nn,0.06,0.3\n";
    TestBook book =
        TestBook.at(folder)
            .with("portfolios.csv", POOL_HEADER + "p,m,1,9,0.1,0.4\nq,n,1,9,0.1,0.4\n")
            .with("market/as_of=2026-12-17/a.csv", quotes + "m,0.06,0.3\nm,0.09,0.4\n")
            .with("market/as_of=2026-12-18/a.csv", quotes);

    assertThat(book.warningsOf("p")).singleElement().asString().contains("but 3 on 2026-12-17");
    assertThat(book.warningsOf("q")).isEmpty();
    assertThat(book.on(DATE.minusDays(1)).warningsOf("p")).isEmpty();
  }

  @Test
  void aLoanWithAMistypedDateWarnsItsPool() {
    String loans =
        "as_of,"
            + OBLIGOR_HEADER
            + "2026-12-18,p,a,1,0.1,0.4\n2026-12-18,p,b,1,0.1,0.4\n2025-12-18,p,%s,1,0.1,0.4\n";

    assertThat(listed().with("obligors.csv", loans.formatted("c")).warningsOf("p"))
        .singleElement()
        .asString()
        .contains("line 4: as_of is 2025-12-18");
    assertThat(listed().with("obligors.csv", loans.formatted("a")).warningsOf("p")).isEmpty();
  }

  @Test
  void dateFoldersUnderAnotherNameWarn() {
    TestBook book =
        listed()
            .with("obligors/dt=2026-12-17/a.csv", OBLIGOR_HEADER + "p,a,1,0.1,0.4\n")
            .with("obligors/dt=2026-12-18/a.csv", OBLIGOR_HEADER + "p,b,1,0.1,0.4\n");

    assertThat(warnings(book)).singleElement().asString().contains("'dt=...'", "as_of?");
    assertThat(book.warningsOf("p")).isEqualTo(warnings(book));
  }

  private TestBook listed() {
    return TestBook.good(folder).with("portfolios.csv", "portfolio_id,market_id\np,m\n");
  }

  private static List<String> warnings(TestBook books) {
    return books.surveyed().warnings();
  }
}
