package org.tranchery.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tranchery.report.SyntheticResults.fit;
import static org.tranchery.report.SyntheticResults.portfolio;
import static org.tranchery.report.SyntheticResults.price;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tranchery.job.result.ResultRow;
import org.tranchery.store.StoredResults;

class ReportTest {
  private static final LocalDate DATE = LocalDate.of(2026, 12, 18);

  @TempDir Path output;
  @TempDir Path pages;

  private Invocation report(Object html, String... flags) {
    return Invocation.of(
        Stream.concat(Stream.of("report", "--output", output, "--html", html), Stream.of(flags))
            .toArray());
  }

  private String html(String... flags) throws IOException {
    Path page = pages.resolve("new folder/report.html");
    Invocation made = report(page, flags);
    assertThat(made.exit()).as(made.err()).isZero();
    return Files.readString(page);
  }

  /** The words of one element of the page, with single spaces between cells. */
  static String text(String html, String id) {
    String from = html.substring(html.indexOf('>', html.indexOf("id=\"" + id + "\"")) + 1);
    return from.split("</section>|</article>", 2)[0]
        .replaceAll("<[^>]*>", " ")
        .replaceAll("\\s+", " ");
  }

  @Test
  void showsAPortfolioInFull() throws IOException {
    StoredResults.write(output, DATE, portfolio("mbs", "dt", 1e-4));

    String html = html();

    assertThat(text(html, "portfolio-1"))
        .contains("dt 6.00 25.00% 1.000 pts ok double_t lhp base_correlation")
        .contains("Base correlation (%)", "Compound correlation (%)", "Fit error against ν")
        .contains("A missing point has no implied correlation.")
        .contains("exact lhp dt mezz (3-6%) 82.750% 83.000% +25.00 bp")
        .contains("dt 99.9% 2.450% 19.000% 22.000%")
        .contains("dt large 80,000 mezz (3-6%) +0.09000 +8.000 pts small")
        .doesNotContain("over time");
    assertThat(html).containsOnlyOnce("class=\"ring\"").doesNotContain("NaN", "Infinity", "null");
    assertThat(text(html, "moves")).contains("No earlier date is stored.");
  }

  @Test
  void ranksObligorsByTheirCostToAllTranches() throws IOException {
    List<ResultRow> rows = new ArrayList<>();
    rows.add(fit("p", "m", 5, 0.2, 1e-4, "ok"));
    rows.add(price("p", "m", "lhp", 0.1, null));
    for (int i = 0; i < 200; i++) {
      // Any default wipes out the equity tranche, so only the next one tells the obligors apart.
      rows.add(new ResultRow.ObligorRisk("p", "m", "o" + i, "eq", 0, 0.03, 0.1, null, 0.5, null));
      rows.add(
          new ResultRow.ObligorRisk(
              "p", "m", "o" + i, "mezz", 0.03, 0.06, 0.1, null, i / 1e3, null));
    }
    StoredResults.write(output, DATE, rows);

    assertThat(text(html(), "portfolio-1"))
        .containsSubsequence(
            "o199 699,000 eq (0-3%) +0.10000 +50.000 pts", "o198 698,000", "o195 695,000")
        .doesNotContain("o194");
  }

  @Test
  void groupsFailuresAndWarningsAndListsFitsAtABound() throws IOException {
    List<ResultRow> rows = new ArrayList<>();
    for (int i = 1; i <= 30; i++) {
      rows.add(new ResultRow.Failure("bad" + i, null, "bad_value", "recovery " + i, "p.csv:" + i));
      rows.add(fit("p" + i, "m", 30, 0.2, i * 1e-4, i == 4 ? "at_bound" : "ok"));
      rows.add(price("p" + i, "m", "normal", 0.1, "bounded by " + i + ".5e-3"));
    }
    rows.add(new ResultRow.Failure("q", "m", "a_rare_cause", "no root", null));
    rows.add(
        new ResultRow.ObligorRisk("p9", "m", "o", "mezz", 0.03, 0.06, 1.0, null, 0.1, "noisy"));
    StoredResults.write(output, DATE, rows);

    String html = html();

    assertThat(text(html, "failures"))
        .containsSubsequence(
            "bad_value: 30 failures",
            "bad1 recovery 1 p.csv:1",
            "The first 8 of 30 are shown.",
            "a_rare_cause: 1 failure ");
    assertThat(text(html, "warnings"))
        .containsSubsequence("30 bounded by 1.5e-3 tranche_prices p1", "1 noisy obligor_risk p9");
    assertThat(text(html, "bounds")).contains("p4 m 30.00 2.000 pts").doesNotContain("p5");
    assertThat(text(html, "worst")).containsSubsequence("p30 ", "p29 ").doesNotContain("p18 ");
    assertThat(text(html, "portfolios")).contains("10 of 61 portfolios", "other 51 are left out");
    assertThat(text(html, "portfolio-1")).startsWith(" Portfolio p30 ");
    assertThat(text(html("--portfolio", "bad3", "p2"), "portfolio-1")).contains("recovery 3");
  }

  @Test
  void comparesWithThePreviousDateAndNeverALaterOne() throws IOException {
    store(DATE.minusDays(7), 0.10, 0.5);
    store(DATE.minusDays(3), 0.20, 0.17);
    store(DATE, 0.23, 0.18);
    store(DATE.plusDays(3), 0.77, 0.9);

    String html = html("--as-of", DATE.toString());

    assertThat(text(html, "moves"))
        .contains("Largest moves since 2026-12-15", "Of 2 prices on both dates, 1 moved.")
        .contains("a -1.000 pts mezz (3-6%) m 83.000% 82.000% -10,000 lhp")
        .contains("a +3.000 pts m 20.00% 23.00%")
        .doesNotContain("still");
    assertThat(text(html, "portfolio-1"))
        .contains("ν over time", "ρ over time", "2026-12-11: 10.00%", "2026-12-18: 23.00%")
        .doesNotContain("2026-12-21");
  }

  private void store(LocalDate date, double rho, double loss) throws IOException {
    StoredResults.write(
        output,
        date,
        List.of(
            fit("a", "m", 5, rho, 1e-4, "ok"),
            price("a", "m", "lhp", loss, null),
            fit("still", "m", 5, 0.3, 1e-6, "ok"),
            price("still", "m", "lhp", 0.1, null)));
  }

  @Test
  void aTrancheWhoseStrikesChangedIsNewRatherThanMoved() throws IOException {
    ResultRow fit = fit("a", "m", 5, 0.2, 1e-4, "ok");
    StoredResults.write(output, DATE.minusDays(1), List.of(fit, price("a", "m", "lhp", 0.2, null)));
    StoredResults.write(output, DATE, List.of(fit, price("a", "m", "lhp", 0.12, 0.1, null)));

    assertThat(text(html(), "moves")).contains("none moved. New: 1. No longer there: 1.");
  }

  @Test
  void doesNotSpeakOfWorstFitsWhereNothingWasFitted() throws IOException {
    List<ResultRow> rows = new ArrayList<>();
    for (int i = 0; i < 11; i++) {
      rows.add(
          new ResultRow.Calibration(
              "p" + i, "m", "gaussian", "lhp", "base_correlation", null, 0.3, null, "fixed", null));
    }
    StoredResults.write(output, DATE, rows);

    assertThat(html()).contains("the first by name").doesNotContainIgnoringCase("worst fits");
  }

  @Test
  void aCopulaWithoutNuGetsNoColumnOrChartOfIt() throws IOException {
    for (int day = 0; day < 2; day++) {
      ResultRow fit =
          new ResultRow.Calibration(
              "p",
              "m",
              "clayton",
              "lhp",
              "base_correlation",
              null,
              0.2 + day / 10.0,
              1e-4,
              "ok",
              null);
      StoredResults.write(output, DATE.plusDays(day), List.of(fit));
    }

    assertThat(html()).contains("clayton", "ρ over time").doesNotContain("ν", "Correlation ρ");
  }

  @Test
  void keepsUsersTextAsText() throws IOException {
    String markup = "\"'><script>x</script></svg>{{job}}&amp;";
    List<ResultRow> rows = portfolio(markup, markup, 1e-4);
    rows.add(price(markup, markup, "kl", 0.2, markup));
    rows.add(new ResultRow.Failure(markup, markup, "bad_value", markup, markup));
    StoredResults.write(output, DATE, rows);

    assertThat(html())
        .contains("&lt;script&gt;x&lt;/script&gt;&lt;/svg&gt;{{job}}&amp;amp;")
        .doesNotContain("<script", "\"'>");
  }

  @Test
  void doesNotDependOnTheOrderOfRows() throws IOException {
    List<ResultRow> rows = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      rows.addAll(portfolio("p" + i / 2, "m" + i % 2, 1e-4 * (i % 3)));
    }
    StoredResults.write(output, DATE, rows);
    String inOrder = html();
    output = pages.resolve("shuffled");
    Collections.shuffle(rows, new Random(1));
    StoredResults.write(output, DATE, rows);

    String runId = "\\d{8}T\\d{6}Z-\\w+";
    assertThat(html().replaceAll(runId, "")).isEqualTo(inOrder.replaceAll(runId, ""));
  }

  @Test
  void staysUnderFiveMegabytesAndSaysWhatItLeftOut() throws IOException {
    List<ResultRow> rows = new ArrayList<>();
    List<String> flags = new ArrayList<>(List.of("--portfolio"));
    for (int i = 0; i < 50_000; i++) {
      rows.add(fit("p" + i, "m0", 5, 0.2, 1e-9 * i, "at_bound"));
      if (i < 300) {
        flags.add("p" + i);
        for (int model = 1; model < 6; model++) {
          rows.addAll(portfolio("p" + i, "m" + model, 1e-4));
        }
      }
    }
    StoredResults.write(output, DATE, rows);

    assertThat(text(html(), "portfolios")).contains("10 of 50,000", "49,990 are left out");
    assertThat(text(html(flags.toArray(String[]::new)), "portfolios")).contains("has no room for");
    assertThat(Files.size(pages.resolve("new folder/report.html")))
        .isBetween(4_000_000L, 4_999_999L);
  }

  @Test
  void aMistakeLeavesTheEarlierPageAlone() throws IOException {
    StoredResults.write(output, DATE, portfolio("mbs", "dt", 1e-4));
    Path page = Files.writeString(pages.resolve("report.html"), "yesterday");

    assertThat(report(page, "--portfolio", "mbs", "cdo").err()).contains("no portfolio 'cdo'");
    assertThat(report(pages).err()).contains("is a folder");
    assertThat(report("hdfs://127.0.0.1/report.html").err()).contains("a local file");
    assertThat(page).hasContent("yesterday");
  }
}
