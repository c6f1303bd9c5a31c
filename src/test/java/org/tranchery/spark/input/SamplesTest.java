package org.tranchery.spark.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tranchery.cli.Invocation;

class SamplesTest {
  @ParameterizedTest
  @CsvSource({"mbs, 1", "mbs-pool-sizes, 10", "itraxx-2007, 1", "loan-tape, 1"})
  void parquetAgreesWithItsSourceAndSuitsItsJob(String name, int portfolios) {
    Path sample = Path.of("data-samples", name);
    Books parquet = Books.at(sample);
    Books source = Books.at(sample.resolve("csv"));

    assertThat(parquet.priced()).hasSize(portfolios);
    assertThat(parquet.contents()).isEqualTo(source.contents());
    assertThat(parquet.date()).isEqualTo(source.date());
    assertThat(parquet.open().files()).allMatch(file -> file.endsWith(".parquet"));

    Invocation check =
        Invocation.of("validate", "--input", sample, "--job", "jobs/" + name + ".json");
    assertThat(check.err()).isEmpty();
    assertThat(check.exit()).isZero();
  }
}
