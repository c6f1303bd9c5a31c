package org.tranchery.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tranchery.book.TestBook;
import org.tranchery.cli.Invocation;
import org.tranchery.deal.ListedPool;
import org.tranchery.job.Job;
import org.tranchery.job.result.ResultRow;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.share.SharedValues;

class GenerateTest {
  @TempDir Path folder;

  @Test
  void noTwoPoolsOrQuotesAreAlike() {
    List<Portfolio> pools = generate("book", "--portfolios", 2000).portfolios();

    assertThat(pools).hasSize(2000).allMatch(pool -> pool.warnings().isEmpty());
    assertThat(pools.stream().map(p -> List.of(p.deal().pool(), p.market().creditCurves())))
        .doesNotHaveDuplicates();
    assertThat(pools.stream().map(p -> p.market().quotes().stream().map(q -> q.value()).toList()))
        .doesNotHaveDuplicates()
        .allSatisfy(skew -> assertThat(skew).hasSize(5).isSorted());
  }

  @Test
  void everyDefaultModelFitsThePoolsWithNoWarning() {
    List<ResultRow> rows = new ArrayList<>();
    for (Portfolio pool : generate("book", "--portfolios", 10).portfolios()) {
      Job.DEFAULT.tasks(pool).forEach(task -> task.run(rows::add));
    }

    assertThat(rows).noneMatch(ResultRow.Failure.class::isInstance);
    assertThat(rows)
        .filteredOn(ResultRow.TranchePrice.class::isInstance)
        .hasSize(10 * 3 * 5)
        .allMatch(row -> ((ResultRow.TranchePrice) row).warning() == null);
  }

  @Test
  void theSeedAloneDecidesThePools() {
    List<String> book = generate("a", "--portfolios", 5, "--seed", 9).contents();

    assertThat(generate("b", "--portfolios", 8, "--seed", 9).contents().subList(0, 5))
        .isEqualTo(book);
    assertThat(generate("c", "--portfolios", 5, "--seed", 10).contents())
        .doesNotContainAnyElementsOf(book);
  }

  @Test
  void obligorsMakesTapesWithLoadings() {
    assertThat(generate("tapes", "--portfolios", 3, "--obligors", 40).portfolios())
        .hasSize(3)
        .allSatisfy(
            portfolio -> {
              ListedPool tape = (ListedPool) portfolio.deal().pool();
              assertThat(tape.size()).isEqualTo(40);
              assertThat(tape.factors()).isOne();
              assertThat(portfolio.warnings()).isEmpty();
              assertThat(portfolio.market().creditCurves().get(0))
                  .isNotEqualTo(portfolio.market().creditCurves().get(1));
            });
  }

  @Test
  void aDatedBookPricesWithNoWarning() {
    TestBook book =
        generate("dated", "--dated", "--portfolios", 7, "--obligors", 50, "--as-of", "2027-03-20")
            .under("\"models\": [{\"copula\": \"base_correlation\"}]");
    List<ResultRow> rows = new ArrayList<>();
    SharedValues shared = new SharedValues();
    book.portfolios()
        .forEach(
            portfolio -> book.job().tasks(portfolio, shared).forEach(task -> task.run(rows::add)));

    assertThat(book.failures()).isEmpty();
    assertThat(book.portfolios()).filteredOn(portfolio -> portfolio.reference() != null).hasSize(2);
    assertThat(rows)
        .filteredOn(ResultRow.TranchePrice.class::isInstance)
        .map(ResultRow.TranchePrice.class::cast)
        .hasSize(7 * 4)
        .allSatisfy(
            price -> {
              assertThat(price.warning()).isNull();
              assertThat(price.mtm()).isNotNull();
            });
  }

  @Test
  void aSyntheticBookIsReplacedWhole() throws IOException {
    generate("book", "--portfolios", 3, "--obligors", 4);

    assertThat(generate("book", "--portfolios", 2).priced()).hasSize(2);
    try (Stream<Path> files = Files.list(folder.resolve("book"))) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .containsExactlyInAnyOrder("market.parquet", "portfolios.parquet");
    }
  }

  @ParameterizedTest
  @CsvSource({"market.parquet, market.parquet", "csv/market.csv, tranches.csv"})
  void aUsersTableIsNeverReplaced(String sample, String name) throws IOException {
    Path original = Path.of("data-samples/mbs", sample);
    Files.copy(original, folder.resolve(name));

    Invocation refused = Invocation.of("generate", "--output", folder, "--portfolios", 1);

    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.err()).contains(name, "choose another folder");
    assertThat(folder.resolve(name)).hasSameBinaryContentAs(original);
    assertThat(folder.resolve("portfolios.parquet")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"0, 1, --portfolios 0", "1, 0, --obligors 0", "1, 2000001, '2,000,000'"})
  void badSizesAreRefused(int portfolios, int obligors, String message) {
    Invocation refused =
        Invocation.of(
            "generate", "--output", folder, "--portfolios", portfolios, "--obligors", obligors);

    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.err()).contains(message);
    assertThat(folder).isEmptyDirectory();
  }

  private TestBook generate(String name, Object... flags) {
    Path book = folder.resolve(name);
    Invocation done =
        Invocation.of(
            Stream.concat(Stream.of("generate", "--output", book), Stream.of(flags)).toArray());
    assertThat(done.exit()).as(done.err()).isZero();
    return TestBook.at(book);
  }
}
