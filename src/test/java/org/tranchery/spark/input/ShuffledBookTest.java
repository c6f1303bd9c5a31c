package org.tranchery.spark.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tranchery.book.TestBook.OBLIGOR_HEADER;
import static org.tranchery.book.TestBook.POOL_HEADER;
import static org.tranchery.book.TestBook.TRANCHE_HEADER;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.book.Book;
import org.tranchery.book.TestBook;
import org.tranchery.book.Validation;
import org.tranchery.check.Limits;

/** TestBook read by executors, under the serialiser that is hardest on records. */
class ShuffledBookTest {
  private static JavaSparkContext spark;

  private final SparkInput reader = new SparkInput(() -> spark);

  @TempDir Path folder;

  @BeforeAll
  static void startSpark() {
    spark =
        new JavaSparkContext(
            new SparkConf()
                .setMaster("local[2]")
                .setAppName("input")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer"));
  }

  @AfterAll
  static void stopSpark() {
    spark.close();
  }

  @Test
  void partitioningChangesNeitherPortfoliosNorFailures() {
    Random random = new Random(6);
    StringBuilder pools = new StringBuilder(POOL_HEADER);
    StringBuilder obligors = new StringBuilder(OBLIGOR_HEADER);
    StringBuilder tranches = new StringBuilder(TRANCHE_HEADER + "Source: desk\np-12,stray,0,1\n");
    StringBuilder market =
        new StringBuilder(
            TestBook.MARKET
                + "2026-12-18,M3,0.5,0.3\n2026-12-18,m11x,0.5,0.3\n2026-12-17,m12,0.5,0.3\n");
    for (int i = 0; i < 300; i++) {
      pools.append("p%s,m%s,%s\n".formatted(i, i % 45, i % 3 == 0 ? ",,," : "1,10,0.1,0.4"));
      tranches.append("p%s,t%s,0,0.03\n".formatted(random.nextInt(310), random.nextInt(20)));
      market.append(
          "2026-12-18,m%s,%s%%,%s\n".formatted(i % 50, 1 + i / 50, i % 97 == 0 ? "x" : "0.2"));
      for (int j = 0; j < 3; j++) {
        String owner = (random.nextInt(100) == 0 ? "P" : "p") + 3 * random.nextInt(100);
        obligors.append("%s,o%s,%s,0.1,0.4\n".formatted(owner, random.nextInt(300), 1 + i));
      }
    }
    TestBook book =
        TestBook.at(folder)
            .with("portfolios.csv", pools.toString())
            .with("obligors.csv", obligors.toString())
            .with("tranches.csv", tranches.toString())
            .with("market.csv", market.toString());
    List<String> expected = book.contents();

    assertThat(book.priced().size()).isBetween(150, 280);
    assertThat(expected.toString())
        .contains("'p-12', which", "'m11x', which", "as_of is 2026-12-17");
    for (int partitions : new int[] {2, 7}) {
      assertThat(reader.load(book.join(), partitions).map(TestBook::describe).collect())
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void partitioningChangesNoSharedPoolCurveOrReference(boolean hasCurves) {
    Random random = new Random(7);
    StringBuilder pools =
        new StringBuilder("portfolio_id,market_id,maturity,pool_id,index_curve_id,reference_id\n");
    StringBuilder obligors =
        new StringBuilder(
            "portfolio_id,obligor_id,notional,recovery,default_probability,curve_id\n");
    StringBuilder curves = new StringBuilder("curve_id,tenor,recovery,par_spread\n");
    for (int i = 0; i < 60; i++) {
      pools.append(
          "p%s,m,%s-12-20,%s,%s,%s\n"
              .formatted(
                  i,
                  2028 + i % 3,
                  i < 5 ? "" : "p" + (i % 2 == 0 ? i % 5 : 100 + i % 7),
                  i % 3 == 0 && hasCurves ? "c0" : "",
                  i % 4 == 1 ? "p" + random.nextInt(65) : ""));
      curves.append(
          "c%s,%sY,0.4,%s\n"
              .formatted(
                  i % 30, i < 30 ? 3 : 5, i == 7 ? "120" : (100 + random.nextInt(20)) + "bp"));
      obligors.append(
          "p%s,o%s,1,0.4,%s\n"
              .formatted(
                  i % 2 == 0 ? i % 5 : 100 + i / 2 % 6, i, hasCurves ? ",c" + i % 31 : "0.1,"));
    }
    TestBook book =
        TestBook.good(folder)
            .with("portfolios.csv", pools.toString())
            .with("obligors.csv", obligors.toString());
    if (hasCurves) {
      book.with("credit_curves.csv", curves.toString());
    }
    List<String> expected = new ArrayList<>();
    book.join().inPlace().forEachRemaining(entry -> expected.add(TestBook.describe(entry)));

    assertThat(book.priced().size()).isBetween(25, 55);
    assertThat(expected.toString())
        .contains(
            "unknown_pool", "bad_reference", hasCurves ? "BasisFactor" : "maturity is ignored");
    assertThat(reader.load(book.join(), 5).map(TestBook::describe).collect())
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void aLargeCsvFileIsSplitBetweenRowsAndKeepsItsLineNumbers() {
    int loans = 60_000;
    String note = ",\"" + "p,o,1,0.1,0.4\n".repeat(20) + "\"\n";
    StringBuilder obligors = new StringBuilder(OBLIGOR_HEADER.strip() + ",note\n");
    for (int i = 1; i <= loans; i++) {
      obligors.append("p,o").append(i).append(',').append(i).append(",0.1,0.4");
      obligors.append(i % 2 == 0 ? note : ",\n").append(i % 2 == 0 ? "" : "\n".repeat(300));
    }
    long lastLine = obligors.chars().filter(c -> c == '\n').count() + 1;
    Book book =
        TestBook.good(folder)
            .with("portfolios.csv", "portfolio_id,market_id\np,m\nbad,m\n")
            .with("obligors.csv", obligors + "bad,o,1,7,0.4,\n")
            .open();
    book.dates(reader, TestBook.FIXED, null, null, null);

    assertThat(book.join(TestBook.DATE, TestBook.FIXED).sources(false)).hasSizeGreaterThan(2);
    assertThat(
            reader
                .load(book.join(TestBook.DATE, TestBook.FIXED))
                .map(
                    entry ->
                        entry.portfolio() == null
                            ? entry.failures().get(0).source()
                            : "total " + (long) entry.portfolio().deal().pool().notional())
                .collect())
        .containsExactlyInAnyOrder(
            "obligors.csv line " + lastLine, "total " + loans * (loans + 1L) / 2);
  }

  @Test
  void aTapePastTheLimitIsRefused() {
    Book book =
        TestBook.good(folder)
            .with("portfolios.csv", POOL_HEADER + "p,m,1,1,0.1,0\nb,m,,,,\n")
            .with("obligors.csv", OBLIGOR_HEADER + "b,o,1,0,0\n".repeat(Limits.OBLIGOR_ROWS + 1))
            .open();

    book.dates(reader, TestBook.FIXED, null, null, null);
    Validation found =
        reader.validate(book.join(TestBook.DATE, TestBook.FIXED), TestBook.FIXED, 10);

    assertThat(found.portfolios()).isEqualTo(2);
    assertThat(found.findings())
        .singleElement()
        .extracting(finding -> finding.example().message())
        .isEqualTo("obligors has 2,000,001 rows for portfolio_id 'b', but the limit is 2,000,000");
  }
}
