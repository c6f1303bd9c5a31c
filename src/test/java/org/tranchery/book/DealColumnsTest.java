package org.tranchery.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tranchery.book.TestBook.MARKET;
import static org.tranchery.book.TestBook.OBLIGOR_HEADER;
import static org.tranchery.book.TestBook.TRANCHE_HEADER;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tranchery.book.assembly.BookEntry;
import org.tranchery.book.row.InputColumn;
import org.tranchery.book.row.InputTable;
import org.tranchery.check.InputException;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Position;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Tranche;
import org.tranchery.portfolio.Portfolio;

/**
 * Inputs that priced before the deal columns existed keep their numbers, whatever columns of those
 * names hold.
 */
class DealColumnsTest {
  private static final Map<InputTable, String> CLEAN =
      Map.of(
          InputTable.PORTFOLIOS,
          "portfolio_id,market_id,notional,obligor_count,default_probability,recovery,horizon_years\nalike,m,1000,10,0.07,0.4,\ntape,m,,,,,5\n",
          InputTable.OBLIGORS,
          OBLIGOR_HEADER + "tape,a,1.250,0.1,0.4\ntape,b,2,0.2,0.5\n,,,,\n",
          InputTable.TRANCHES,
          TRANCHE_HEADER + "alike,e,0,0.03\ntape,e,0,0.03\n",
          InputTable.MARKET,
          MARKET);

  private static final List<String> JUNK =
      List.of(
          "",
          "5Y",
          "#N/A",
          "03/04/2031",
          "2020-01-01",
          "25/12/2031",
          "12/25/2031",
          "\"4,5\"",
          "\"1,000\"",
          "45",
          "0.3",
          "-1",
          "tape",
          "alike",
          "Long",
          "linear",
          "+",
          "USNY~",
          "NULL",
          "\u20ac5",
          "$5");

  @TempDir Path folder;

  private TestBook clean() {
    TestBook book = TestBook.at(folder);
    CLEAN.forEach((table, text) -> book.with(table.label() + ".csv", text));
    return book;
  }

  @Test
  void noContentOfAnyDealColumnChangesAnInput() {
    List<String> expected = numbers(clean());
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      TestBook book = clean();
      for (InputTable table : new TreeSet<>(CLEAN.keySet())) {
        List<String> labels =
            table.columns().stream()
                .filter(InputColumn::isDealColumn)
                .map(InputColumn::label)
                .toList();
        List<String> lines = new ArrayList<>(CLEAN.get(table).lines().toList());
        for (int added = random.nextInt(4); added > 0; added--) { // A heading may come twice.
          for (int i = 0; i < lines.size(); i++) {
            List<String> from = i == 0 ? labels : JUNK;
            lines.set(i, lines.get(i) + "," + from.get(random.nextInt(from.size())));
          }
        }
        book.with(table.label() + ".csv", String.join("\n", lines) + "\n");
      }
      assertThat(numbers(book)).as("trial %s", trial).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      portfolios | maturity        | 2031-12-20 | alike
      portfolios | maturity        | senior     | tape
      portfolios | pool_id         | A7         | tape
      portfolios | reference_id    | tape       | alike
      portfolios | defaulted_count | 2          | alike
      obligors   | term_months     | 12         | tape
      obligors   | default_date    | 2020-01-01 | tape
      obligors   | lgd             | 45         | tape
      obligors   | maturity        | 03/04/2031 | tape
      market     | maturity        | 2031-12-20 | alike
      """)
  void anIgnoredColumnIsNamedWithTheKey(
      String table, String column, String cell, String portfolio) {
    assertThat(withColumn(table, column, cell).warningsOf(portfolio))
        .singleElement()
        .asString()
        .contains(table + ".csv", "column " + column + " is ignored", "\"deal_columns\": true");
  }

  @ParameterizedTest
  @CsvSource({
    "portfolios, maturity, ''",
    "portfolios, pool_id, NULL",
    "obligors, loan_id, 7",
    "obligors, sector, retail",
    "tranches, position, 5",
    "tranches, book, x"
  })
  void aColumnThatChangesNoPriceGivesNoWarning(String table, String column, String cell) {
    assertThat(withColumn(table, column, cell).portfolios())
        .hasSize(2)
        .allMatch(portfolio -> portfolio.warnings().isEmpty());
  }

  @Test
  void theKeyOrACurveTableHasTheColumnsRead() {
    TestBook book = withColumn("portfolios", "maturity", "2029-12-20");
    assertThat(book.portfolio("alike").deal().term()).isNull();
    assertThat(book.withDealColumns().portfolio("alike").deal().term())
        .isInstanceOf(DatedTerm.class);

    book.with("discount_curves.csv", "curve_id,tenor,zero_rate\nois,1Y,0.03\n");
    assertThat(book.portfolio("alike").deal().term()).isInstanceOf(DatedTerm.class);
    assertThat(book.portfolio("tape").deal().term()).isEqualTo(new RegularTerm(5, 4));
    assertThat(book.warningsOf("tape"))
        .singleElement()
        .asString()
        .contains("maturity is 2029-12-20, which does not agree with horizon_years");
  }

  @ParameterizedTest
  @CsvSource({"0.6, 0", "60%, 0", "0.45, 1", "junk, 1"})
  void recoveryWinsOverLgdWithAWarningIfTheyDisagree(String lgd, int warnings) {
    TestBook book =
        clean()
            .with("obligors.csv", OBLIGOR_HEADER.strip() + ",lgd\ntape,a,1,0.1,0.4," + lgd + "\n");
    for (TestBook read : List.of(book, book.withDealColumns())) {
      assertThat(((ListedPool) read.portfolio("tape").deal().pool()).recovery(0)).isEqualTo(0.4);
      assertThat(read.warningsOf("tape")).hasSize(warnings).allMatch(text -> text.contains("lgd"));
    }
  }

  @Test
  void aPortfolioWithNoPriceWithoutThemIsReadWithThem() {
    TestBook book =
        clean()
            .with("tranches.csv", TRANCHE_HEADER + "old,e,0,0.03\n")
            .with(
                "market.csv",
                MARKET
                        .replace("correlation", "correlation,running_spread")
                        .replaceAll("(?m)(?<=\\d)$", ",")
                    + "2026-12-18,s,0.03,,0.1\n")
            .with(
                "portfolios.csv",
                """
            portfolio_id,market_id,notional,obligor_count,default_probability,hazard_rate,recovery,maturity,pool_id
            old,m,1,10,0.1,,0.4,2031-12-20,
            hazard,m,1,10,,0.01,0.4,2031-12-20,
            spreads,s,1,10,0.1,,0.4,2031-12-20,
            shared,m,,,,,,2031-12-20,tape
            """)
            .calibrated();

    assertThat(book.failures()).isEmpty();
    assertThat(book.portfolios())
        .filteredOn(portfolio -> portfolio.deal().term() instanceof DatedTerm)
        .extracting(Portfolio::id)
        .containsExactly("hazard", "shared", "spreads");
  }

  @Test
  void oneEmptyCellDoesNotBringInOtherColumnsUnseen() {
    TestBook book =
        clean()
            .with(
                "obligors.csv",
                OBLIGOR_HEADER.strip() + ",lgd,term_months\ntape,a,1,0.1,,0.6,12\n");
    assertThat(book.warningsOf("tape"))
        .singleElement()
        .asString()
        .contains("term_months", "recovery is empty", "deal_columns");
  }

  @Test
  void aFaultThatTheyCannotMendIsReportedAlone() {
    TestBook book =
        clean()
            .with("obligors.csv", OBLIGOR_HEADER.strip() + ",term_months\ntape,a,1,7,0.4,long\n");
    assertThat(book.failures()).singleElement().asString().contains("default_probability is '7'");
  }

  @Test
  void aJunkPositionIsLeftOutUnlessAskedFor() {
    TestBook book =
        clean()
            .with(
                "tranches.csv",
                TRANCHE_HEADER.strip()
                    + ",position,book,currency\nalike,e,0,0.03,(5),b,usd\ntape,e,0,0.03,Long,b,\n");

    assertThat(BookEntry.positions(book.portfolio("alike")))
        .containsExactly(new Position(-5, "b", "USD"));
    assertThat(BookEntry.positions(book.portfolio("tape"))).isEmpty();
    assertThat(book.warningsOf("tape"))
        .singleElement()
        .asString()
        .contains("position", "deal_columns");
    assertThat(book.entries().get(1).unvalued()).extracting(Position::book).containsExactly("b");
    assertThat(book.withDealColumns().failures())
        .singleElement()
        .asString()
        .contains("position is 'Long'");
  }

  @Test
  void everySectorIsReadBesideAColumnOfJunk() {
    StringBuilder loans = new StringBuilder(OBLIGOR_HEADER.strip() + ",sector,maturity\n");
    for (int i = 0; i < 1500; i++) {
      loans.append("tape,o%s,1,0.1,0.4,s%s,long\n".formatted(i, i % 3));
    }
    ListedPool pool =
        (ListedPool) clean().with("obligors.csv", loans.toString()).portfolio("tape").deal().pool();
    assertThat(IntStream.range(0, pool.size()).map(pool::sector))
        .hasSize(1500)
        .doesNotContain(ListedPool.NO_SECTOR);
  }

  @Test
  void headingsThatCollideAreRefusedOnlyIfAskedFor() {
    TestBook book = withColumn("portfolios", "Pool ID,pool_id", "a,b");
    assertThat(book.warningsOf("tape")).singleElement().asString().contains("pool_id twice");
    assertThatThrownBy(book.withDealColumns()::entries)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("pool_id twice");
  }

  private TestBook withColumn(String table, String column, String cell) {
    String text =
        CLEAN.get(InputTable.valueOf(table.toUpperCase(Locale.ROOT))).replace("\n,,,,\n", "\n");
    return clean()
        .with(
            table + ".csv",
            text.replace("\n", "," + cell + "\n")
                .replaceFirst(Pattern.quote(cell) + "\n", column + "\n"));
  }

  /** All that a price depends on. */
  private static List<String> numbers(TestBook book) {
    return book.portfolios().stream()
        .map(
            p -> {
              Deal deal =
                  p.deal()
                      .withTranches(
                          p.deal().tranches().stream()
                              .map(
                                  t ->
                                      new Tranche(
                                          t.id(),
                                          t.attachment(),
                                          t.detachment(),
                                          t.runningSpread()))
                              .toList());
              assertThat(p.market().quotes()).allMatch(quote -> quote.maturity() == null);
              return TestBook.describe(
                  BookEntry.of(new Portfolio(deal, p.market(), List.of(), p.reference())));
            })
        .toList();
  }
}
