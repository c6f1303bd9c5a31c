package org.tranchery.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Java side of the session; test_python_package.py and test_catalogs.py go further. */
class TrancherySessionTest {
  @Test
  void fitsThePublishedPoolAfterAFailedRunAndLeavesNothingBehind(@TempDir Path scratch)
      throws IOException {
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", false)
            .config("spark.sql.shuffle.partitions", 1)
            .getOrCreate()) {
      Dataset<Row> pool = spark.read().parquet("data-samples/mbs/portfolios.parquet");
      TrancherySession run =
          TrancherySession.on(spark)
              .withTable("portfolios", pool)
              .withFile("market", "data-samples/mbs/market.parquet")
              .withJob("{\"models\": [{\"copula\": \"double_t\", \"method\": \"lhp\"}]}")
              .withOption("scratch", scratch.toString());

      assertThatIllegalArgumentException()
          .isThrownBy(run.withTable("portfolios", pool.drop("portfolio_id"))::run)
          .withMessageContaining("portfolio_id");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> run.withTable("loans", pool))
          .withMessageContaining("obligors");
      assertThatIllegalArgumentException().isThrownBy(() -> run.withOption("master", "local"));
      try (TrancherySession.Results results = run.run()) {
        // André, Di Nello and Mini (2017): double-t, fitted to base correlations.
        Row fit = results.table("calibrations").first();
        assertThat(fit.<Double>getAs("nu")).isCloseTo(9.6559, within(1e-3));
        assertThat(fit.<String>getAs("run_id")).isEqualTo(results.runId());
        assertThat(results.failedPortfolios()).isZero();
      }
      assertThat(scratch).isEmptyDirectory();
    }
  }
}
