package org.tranchery.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.book.Book;
import org.tranchery.book.TestBook;
import org.tranchery.cli.Invocation;
import org.tranchery.job.Job;
import org.tranchery.job.result.ResultRow;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.table.text.ReadOptions;

class SamplesTest {
  /** The figures that André, Di Nello and Mini print. */
  @Test
  void theMortgageJobReproducesThePapersFits() {
    Map<String, Double> published =
        Map.of(
            "double_t_compound", 9.4756,
            "double_t_base", 9.6559,
            "double_t_tranche_price", 9.8273,
            "double_t_equity_price", 9.6647,
            "double_t_kl", 9.6175,
            "student_t_base", 12.0);

    assertThat(rows("mbs", ResultRow.Calibration.class))
        .filteredOn(fit -> published.containsKey(fit.model()))
        .hasSize(published.size())
        .allSatisfy(
            fit -> assertThat(fit.nu()).isCloseTo(published.get(fit.model()), within(2e-3)));
  }

  /** Their double-t equity tranche under the large-deviation method, in millions. */
  @Test
  void thePoolSizeJobReproducesThePapersPrices() {
    double[] published = {
      36.057, 31.198, 28.010, 26.894, 26.328, 25.986, 25.872, 25.815, 25.781, 25.769
    };

    assertThat(
            rows("mbs-pool-sizes", ResultRow.TranchePrice.class).stream()
                .filter(price -> price.model().equals("double_t"))
                .filter(price -> price.method().equals("kl_stirling") && price.attachment() == 0)
                .mapToDouble(price -> price.value() / 1e6)
                .toArray())
        .containsExactly(published, within(1.5e-3));
  }

  @ParameterizedTest
  @CsvSource({"itraxx-2007, 18", "loan-tape, 35", "bespoke, 18"})
  void theOtherJobsPriceEveryTranche(String name, int prices) {
    assertThat(rows(name, ResultRow.TranchePrice.class)).hasSize(prices);
  }

  @Test
  void theDatedSamplesAreWhatTheirCodeWrites() {
    assertThat(DatedSamples.files())
        .hasSize(18)
        .allSatisfy((path, text) -> assertThat(Path.of("data-samples", path)).hasContent(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"index", "bespoke", "desk"})
  void aDatedSampleSuitsItsJob(String name) {
    Invocation check =
        Invocation.of(
            "validate", "--input", "data-samples/" + name, "--job", "jobs/" + name + ".json");
    assertThat(check.out() + check.err()).endsWith("nothing is wrong.\n");
  }

  /** The tape's own last row gives its total balance. */
  @Test
  void theServicersTapeIsReadWholeWithNoWarning() {
    Job job = Book.readJob(TestBook.HADOOP, "jobs/sme.json");
    Portfolio sme =
        new TestBook(Path.of("data-samples", "sme"), ReadOptions.DETECT, TestBook.DATE, job)
            .portfolios()
            .get(0);

    assertThat(sme.warnings()).isEmpty();
    assertThat(sme.deal().pool().obligorCount()).isEqualTo(300);
    assertThat(sme.deal().pool().notional()).isCloseTo(91_193_627.94, within(0.005));
  }

  private static <T> List<T> rows(String name, Class<T> table) {
    Job job = Book.readJob(TestBook.HADOOP, "jobs/" + name + ".json");
    List<ResultRow> rows = new ArrayList<>();
    for (Portfolio portfolio : TestBook.at(Path.of("data-samples", name)).portfolios()) {
      job.tasks(portfolio).forEach(task -> task.run(rows::add));
    }
    assertThat(rows).noneMatch(ResultRow.Failure.class::isInstance);
    return rows.stream().filter(table::isInstance).map(table::cast).toList();
  }

  @ParameterizedTest
  @CsvSource({"mbs, 1", "mbs-pool-sizes, 10", "itraxx-2007, 1", "loan-tape, 1"})
  void parquetAgreesWithItsSourceAndSuitsItsJob(String name, int portfolios) {
    Path sample = Path.of("data-samples", name);
    TestBook parquet = TestBook.at(sample);
    TestBook source = TestBook.at(sample.resolve("csv"));

    assertThat(parquet.priced()).hasSize(portfolios);
    assertThat(parquet.contents()).isEqualTo(source.contents());
    assertThat(parquet.date()).isEqualTo(source.date());
    assertThat(parquet.surveyed().files(parquet.date()))
        .isNotEmpty()
        .allMatch(file -> file.endsWith(".parquet"));

    Invocation check =
        Invocation.of("validate", "--input", sample, "--job", "jobs/" + name + ".json");
    assertThat(check.err()).isEmpty();
    assertThat(check.exit()).isZero();
  }
}
