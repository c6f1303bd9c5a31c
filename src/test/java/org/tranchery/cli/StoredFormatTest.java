package org.tranchery.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tranchery.job.file.JobFile;
import org.tranchery.job.result.ResultTable;
import org.tranchery.store.StoredResults;

/** Results that an earlier release wrote stay readable. */
class StoredFormatTest {
  private static final String FORMAT_1 = "src/test/resources/format-1";
  private static final String WITH_DEALS = FORMAT_1 + "-deals";

  @Test
  void everyTableOfFormat1IsRead() throws IOException {
    Map<ResultTable, List<Map<String, Object>>> tables = StoredResults.read(FORMAT_1, null);
    Map.of(
            ResultTable.CALIBRATIONS, 4,
            ResultTable.CALIBRATION_GRID, 24,
            ResultTable.IMPLIED_CORRELATIONS, 20,
            ResultTable.TRANCHE_PRICES, 20,
            ResultTable.PORTFOLIO_RISK, 8,
            ResultTable.TRANCHE_RISK, 20,
            ResultTable.OBLIGOR_RISK, 210,
            ResultTable.FAILURES, 1,
            ResultTable.RUNS, 1)
        .forEach((table, rows) -> assertThat(tables.get(table)).as(table.label()).hasSize(rows));
    assertThat(tables.get(ResultTable.CALIBRATIONS))
        .filteredOn(fit -> fit.get("portfolio_id").equals("mbs") && fit.get("nu") != null)
        .singleElement()
        .satisfies(fit -> assertThat((double) fit.get("nu")).isCloseTo(9.6559, within(1e-3)));

    Map<String, Object> run = tables.get(ResultTable.RUNS).get(0);
    assertThat(run).containsEntry("format_version", 1).containsEntry("failed_portfolios", 1L);
    byte[] job = ((String) run.get("job")).getBytes(StandardCharsets.UTF_8);
    assertThat(JobFile.parse(job, "runs").models()).hasSize(2);
  }

  @Test
  void everyTableOfDealsIsReadAndShown(@TempDir Path scratch) throws IOException {
    Map<ResultTable, List<Map<String, Object>>> tables = StoredResults.read(WITH_DEALS, null);
    String counts =
        """
        basis_factors=1 book_risk=12 book_values=4 calibration_grid=4 calibrations=5 failures=2
        implied_correlations=6 obligor_risk=12 pnl_explain=5 pool_summary=3 portfolio_risk=5
        run_off=20 runs=1 scenario_prices=5 skews=6 stripped_curves=6 tranche_prices=5 tranche_risk=5""";
    assertThat(tables.entrySet())
        .map(table -> table.getKey().label() + "=" + table.getValue().size())
        .contains(counts.split("\\s"));
    assertThat(tables.get(ResultTable.BOOK_VALUES))
        .filteredOn(
            row -> row.get("book").equals("desk") && row.get("model").equals("base_correlation"))
        .singleElement()
        .satisfies(row -> assertThat((double) row.get("mtm")).isCloseTo(268_543.93, within(0.01)));
    String job = (String) tables.get(ResultTable.RUNS).get(0).get("job");
    assertThat(JobFile.parse(job.getBytes(StandardCharsets.UTF_8), "runs").scenarios()).hasSize(1);

    assertThat(Invocation.of("show", "--output", WITH_DEALS).out()).contains("desk", "typo");
    Path page = scratch.resolve("report.html");
    assertThat(Invocation.of("report", "--output", WITH_DEALS, "--html", page).exit()).isZero();
    assertThat(page).content(StandardCharsets.UTF_8).contains("desk", "wider");
  }

  @Test
  void showAndReportOpenFormat1(@TempDir Path scratch) {
    assertThat(Invocation.of("show", "--output", FORMAT_1).out()).contains("mbs", "typo");
    Path page = scratch.resolve("report.html");
    assertThat(Invocation.of("report", "--output", FORMAT_1, "--html", page).exit()).isZero();
    assertThat(page).content(StandardCharsets.UTF_8).contains("loans", "<svg");
  }
}
