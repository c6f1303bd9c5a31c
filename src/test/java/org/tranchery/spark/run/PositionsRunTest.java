package org.tranchery.spark.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tranchery.book.TestBook;
import org.tranchery.cli.Invocation;
import org.tranchery.job.result.ResultTable;
import org.tranchery.store.StoredResults;

/** A two-date book of positions, through the run command. */
class PositionsRunTest {
  private static final String JOB =
      "{\"models\": [{\"copula\": \"gaussian\", \"rho\": 0.3, \"price_with\": [\"exact\", \"lhp\"]}], \"risk\": {\"obligors\": true}%s}";

  @TempDir Path folder;

  @BeforeEach
  void writeBook() {
    TestBook.at(folder)
        .with("job.json", JOB.formatted(""))
        .with(
            "portfolios.csv",
            """
        portfolio_id,horizon_years,pool_id,as_of
        kept,1,names,
        closed,1,names,2026-12-17
        opened,1,names,2026-12-18
        mended,-1,names,2026-12-17
        mended,1,names,2026-12-18
        broken,-1,names,
        """)
        .with(
            "obligors.csv",
            """
        portfolio_id,obligor_id,notional,hazard_rate,lgd
        names,a,1,0.02,0.6
        names,b,3,0.05,0.6
        """)
        .with(
            "tranches.csv",
            """
        portfolio_id,tranche_id,attachment,detachment,position,book,currency,as_of
        kept,all,0,1,1000,x,USD,
        kept,euro,0,1,50,x,EUR,
        closed,all,0,1,100,x,USD,2026-12-17
        opened,all,0,1,-300,x,usd,2026-12-18
        mended,all,0,1,10,y,USD,
        broken,all,0,1,10,y,USD,
        """);
  }

  @Test
  void booksAreSummedByCurrencyAndExplainedFromTheEarlierDate() throws IOException {
    Invocation run = run("2026-12-17");
    assertThat(run.exit()).as(run.err()).isEqualTo(3);
    Map<ResultTable, List<Map<String, Object>>> tables =
        StoredResults.read(folder.resolve("out").toString(), null);
    // With no premium or discounting, the upfront of 0-100% is the pool's expected loss.
    double upfront = 0.6 * (0.25 * -Math.expm1(-0.02) + 0.75 * -Math.expm1(-0.05));

    assertThat(tables.get(ResultTable.BOOK_VALUES))
        .extracting("book", "currency", "positions", "status")
        .containsExactlyInAnyOrder(
            tuple("x", "USD", 2L, "complete"),
            tuple("x", "EUR", 1L, "complete"),
            tuple("y", "USD", 1L, "incomplete"));
    assertThat(
            figure(
                tables.get(ResultTable.BOOK_VALUES), Map.of("book", "x", "currency", "USD"), "mtm"))
        .isCloseTo(-700 * upfront, within(1e-4));
    assertThat(
            figure(
                tables.get(ResultTable.BOOK_RISK),
                Map.of("book", "x", "currency", "USD", "obligor_id", "a"),
                "jump_to_default"))
        .isCloseTo(-700 * 0.6 * 0.25 * Math.exp(-0.02), within(1e-3));
    assertThat(tables.get(ResultTable.BOOK_RISK))
        .filteredOn(row -> row.get("book").equals("y"))
        .hasSize(2)
        .allSatisfy(
            row ->
                assertThat(row.get("status") + " " + row.get("warning"))
                    .contains("incomplete", "'broken'"));

    List<Map<String, Object>> moves = tables.get(ResultTable.PNL_EXPLAIN);
    assertThat(moves)
        .extracting("portfolio_id")
        .containsExactlyInAnyOrder("kept", "kept", "closed", "opened");
    assertThat(figure(moves, Map.of("portfolio_id", "closed"), "position"))
        .isCloseTo(100 * upfront, within(1e-4));
    assertThat(figure(moves, Map.of("portfolio_id", "opened"), "position"))
        .isCloseTo(300 * upfront, within(1e-4));
    assertThat(tables.get(ResultTable.FAILURES))
        .filteredOn(row -> row.get("portfolio_id").equals("mended"))
        .singleElement()
        .asString()
        .contains("the move since 2026-12-17 cannot be explained", "horizon_years is '-1'");
    assertThat(tables.get(ResultTable.RUNS).get(0)).containsEntry("portfolios", 4L);
  }

  @Test
  void theEarlierDateMustBeEarlier() {
    Invocation run = run("2026-12-18");
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("--explain-from 2026-12-18 must be before");
  }

  @Test
  void aScenarioMustNameObligorsOfSomePool() {
    TestBook.at(folder)
        .with(
            "job.json",
            JOB.formatted(
                ", \"scenarios\": [{\"name\": \"s\", \"defaults\": [\"a\", \"nobody\"]}]"));
    Invocation run = run("2026-12-17");
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("scenario 's'", "'nobody'").doesNotContain("'a'");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aScenarioFindsAnObligorThatLooksTheSame() throws IOException {
    String scenario = ", \"scenarios\": [{\"name\": \"s\", \"defaults\": [\"b c\\u200e\"]}]";
    TestBook.at(folder)
        .with("job.json", JOB.formatted(scenario))
        .with(
            "obligors.csv",
            "portfolio_id,obligor_id,notional,hazard_rate,lgd\nnames,a,1,0,0.6\nnames,b\u00a0c,3,0,0.6\n");

    run("2026-12-17");

    assertThat(
            figure(
                StoredResults.read(folder.resolve("out").toString(), null)
                    .get(ResultTable.SCENARIO_PRICES),
                Map.of("portfolio_id", "opened"),
                "upfront"))
        .isCloseTo(0.6 * 0.75, within(1e-9));
  }

  private Invocation run(String from) {
    return Invocation.of(
        "run",
        "--input",
        folder,
        "--job",
        folder.resolve("job.json"),
        "--output",
        folder.resolve("out"),
        "--as-of=2026-12-18",
        "--explain-from",
        from);
  }

  private static double figure(
      List<Map<String, Object>> rows, Map<String, String> where, String column) {
    return (Double)
        rows.stream()
            .filter(row -> row.entrySet().containsAll(where.entrySet()))
            .findFirst()
            .orElseThrow()
            .get(column);
  }
}
