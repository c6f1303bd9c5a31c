package org.tranchery.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tranchery.report.SyntheticResults.fit;
import static org.tranchery.report.SyntheticResults.price;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tranchery.job.result.ResultRow;
import org.tranchery.job.result.ResultRow.BasisFactor;
import org.tranchery.job.result.ResultRow.BookRisk;
import org.tranchery.job.result.ResultRow.BookValue;
import org.tranchery.job.result.ResultRow.CurvePoint;
import org.tranchery.job.result.ResultRow.PnlExplain;
import org.tranchery.job.result.ResultRow.RunOff;
import org.tranchery.job.result.ResultRow.ScenarioPrice;
import org.tranchery.job.result.ResultRow.SkewPoint;
import org.tranchery.store.StoredResults;

/** What the page and the terminal say of books, skews, curves and run-off, from made-up rows. */
class DeskReportTest {
  private static final LocalDate DATE = LocalDate.of(2026, 12, 18);

  @TempDir Path output;
  @TempDir Path pages;

  private String html(List<? extends ResultRow> rows) throws IOException {
    StoredResults.write(output, DATE, rows);
    Path page = pages.resolve("report.html");
    Invocation made = Invocation.of("report", "--output", output, "--html", page);
    assertThat(made.exit()).as(made.err()).isZero();
    return Files.readString(page);
  }

  private static BookValue value(String book, String currency, double mtm, String status) {
    return new BookValue(
        book, currency, "m", 2, mtm, status, status.equals("complete") ? null : "'p' failed");
  }

  private static ScenarioPrice scenario(String book, String name, double pnl) {
    return new ScenarioPrice("p", "m", name, "t" + pnl, 0, 0.03, book, "USD", 0.5, pnl, null);
  }

  @Test
  void opensWithEachBooksValueAndChangeAndNeverAddsCurrencies() throws IOException {
    StoredResults.write(
        output,
        DATE.minusDays(1),
        List.of(
            value("flow", "USD", 9000, "complete"),
            value("closed", "USD", 500, "complete"),
            value("flow", "EUR", 7000, "complete")));
    String html =
        html(
            List.of(
                value("flow", "USD", 12000, "complete"),
                value("fresh", "USD", -2000, "complete"),
                value("flow", "EUR", 3000, "incomplete")));

    assertThat(html.split("<section ", 3)[1]).startsWith("id=\"books\"");
    assertThat(ReportTest.text(html, "books"))
        .contains(
            "Change since 2026-12-17",
            "flow EUR 3,000 incomplete unknown 2 closed USD none -500 no longer there 0 flow USD 12,000 +3,000 2"
                + " fresh USD -2,000 -2,000 new 2 All books USD 10,000 +500 4",
            "flow EUR &#39;p&#39; failed");
  }

  @Test
  void aBookShowsItsLargestNamesItsScenariosAndItsMove() throws IOException {
    List<ResultRow> rows = new ArrayList<>(List.of(value("<b>", "USD", 50000, "complete")));
    for (int i = 1; i <= 20; i++) {
      rows.add(
          new BookRisk(
              "<b>",
              "USD",
              "m",
              "n" + i,
              i % 2 == 0 ? 1.5 * i : -1.5 * i,
              i == 3 ? -4000.0 : 1000.0 * i,
              "complete",
              null));
    }
    Collections.addAll(
        rows,
        scenario("<b>", "calm", 1000),
        scenario("<b>", "calm", 2000),
        scenario("<b>", "<i>crash", -9000),
        new PnlExplain(
            "p",
            "m",
            "a",
            "<b>",
            "USD",
            "2026-12-11",
            100,
            200,
            -3000,
            8000,
            400,
            0,
            5700,
            250.0,
            null,
            10000,
            null),
        new PnlExplain(
            "p",
            "m",
            "b",
            "<b>",
            "USD",
            "2026-12-11",
            100,
            0,
            0,
            0,
            0,
            -800,
            -700,
            null,
            null,
            0,
            null));
    Collections.shuffle(rows, new Random(1));
    String html = html(rows);

    assertThat(ReportTest.text(html, "books"))
        .contains(
            "Change since 2026-12-11",
            "USD 50,000 +5,000 -9,750 +15.00 -4,000 n3 -9,000 &lt;i&gt;crash 2",
            "+200 +200 -3,000 +8,000 +400 -800 +5,000 +250 -10,000 -4,750");
    assertThat(ReportTest.text(html, "book-1"))
        .contains(
            "n20 +30.00 n19 -28.50",
            "n15 +15,000 n3 -4,000",
            "crash ▲ -9,000",
            "calm +3,000",
            "With cash -4,750");
    assertThat(html).doesNotContain("<b>&", "<i>crash", "<bdi><b>");
    // The loss is three times the gain, and ends where the gain starts.
    assertThat(
            Pattern.compile("<rect x=\"([\\d.]+)\" y=\"5\" width=\"([\\d.]+)\"")
                .matcher(html)
                .results()
                .limit(2)
                .map(bar -> bar.group(1) + "+" + bar.group(2)))
        .containsExactly("108.0+103.5", "211.5+34.5");
  }

  @Test
  void namesThePricesThatVanishedAndWhy() throws IOException {
    List<ResultRow> before = new ArrayList<>();
    List.of("broken", "gone", "kept", "restruck")
        .forEach(id -> before.add(price(id, "m", "lhp", 0.1, null)));
    StoredResults.write(output, DATE.minusDays(1), before);
    String html =
        html(
            List.of(
                new ResultRow.Failure("broken", null, "bad_value", "recovery is 7", null),
                fit("kept", "m", 5, 0.2, 0, "ok"),
                price("kept", "m", "lhp", 0.1, null),
                fit("restruck", "m", 5, 0.2, 0, "ok"),
                price("restruck", "m", "lhp", 0.07, 0.1, null)));

    assertThat(ReportTest.text(html, "vanished"))
        .contains(
            "3 prices of 2026-12-17",
            "broken mezz (3-6%) m 90.000% failed: recovery is 7",
            "gone mezz (3-6%) m 90.000% the portfolio is no longer in the run",
            "restruck mezz (3-6%) m 90.000% the tranche, at these strikes")
        .doesNotContain("kept");
  }

  @Test
  void drawsSkewsByMaturityAndABespokePoolBesideItsReference() throws IOException {
    List<ResultRow> rows = new ArrayList<>(List.of(fit("bespoke", "m", 5, 0.2, 0, "ok")));
    for (double strike : new double[] {0.03, 0.07}) {
      rows.add(
          new SkewPoint("3y", "m", strike, strike, 0.3 + strike, null, "cdx", "2029-12-20", null));
      rows.add(
          new SkewPoint("5y", "m", strike, strike, 0.4 + strike, null, "cdx", "2031-12-20", null));
      rows.add(new SkewPoint("5y copy", "m", strike, strike, 0.9, null, "cdx", "2031-12-20", null));
      rows.add(
          new SkewPoint(
              "bespoke", "m", strike, 2 * strike, 0.35 + strike, "5y", "cdx", "2030-12-20", null));
    }
    String html = html(rows);

    assertThat(ReportTest.text(html, "market"))
        .contains(
            "Skew by maturity: cdx",
            "3.00%: 33.00% 7.00%: 37.00% 3.00%: 43.00% 7.00%: 47.00% 2029-12-20 2031-12-20");
    assertThat(ReportTest.text(html, "portfolio-1"))
        .contains(
            "3.00%: 38.00% 7.00%: 42.00% 6.00%: 38.00% 14.00%: 42.00% 5y (reference)",
            "7.000% 14.000% 42.00%");
  }

  @Test
  void chartsTheCurvesThatSpanTheMarketAndPrintsThemAll() throws IOException {
    List<ResultRow> rows =
        new ArrayList<>(
            List.of(
                fit("p", "m", 5, 0.2, 0, "ok"),
                new BasisFactor("pool", "c4", "ois", null, null, null, "2031-12-20", 5, 1.0625)));
    for (int i = 1; i <= 9; i++) {
      for (String discount : List.of("ois", "sofr")) {
        for (double years : new double[] {5, 1}) {
          rows.add(
              new CurvePoint(
                  "c" + i,
                  discount,
                  null,
                  null,
                  null,
                  null,
                  years,
                  "par_spread",
                  0.006 * i,
                  0.4,
                  0.01 * i,
                  Math.exp(-0.01 * i * years),
                  0));
        }
      }
    }

    assertThat(ReportTest.text(html(rows), "market"))
        .contains(
            "9 curves",
            "c9 (widest) c7 (upper quartile) c5 (median) c1 (tightest) c4",
            "c9 9.000% 36.237% 5.00 y 540.00 bp",
            "1.0625")
        .containsOnlyOnce("5.00 y: 36.237%");
    assertThat(
            Invocation.of(
                    "show", "--output", output, "--table", "stripped_curves", "--portfolio", "p")
                .out())
        .containsSubsequence("1.00 y", "60.00 bp", "5.00 y", "--portfolio does not narrow it");
    assertThat(Invocation.of("show", "--output", output).out())
        .endsWith("More, with --table: stripped_curves, basis_factors, runs.\n");
  }

  @Test
  void drawsTheRunOffOfThePoolAndOfEachTranche() throws IOException {
    List<ResultRow> rows = new ArrayList<>(List.of(fit("p", "m", 5, 0.2, 0, "ok")));
    for (double years : new double[] {2, 0, 1}) {
      rows.add(new RunOff("p", "m", null, 0, 1, years, 1 - years / 2, years / 100));
      rows.add(new RunOff("p", "m", "junior", 0, 0.1, years, 1 - years / 10, years / 10));
    }

    assertThat(ReportTest.text(html(rows), "portfolio-1"))
        .containsSubsequence(
            "Run-off",
            "1.00 y: 50.000% 2.00 y: 0.000% 1.00 y: 90.000% 2.00 y: 80.000% Pool junior (0-10%)",
            "Loss over time",
            "2.00 y: 20.000%");
  }
}
