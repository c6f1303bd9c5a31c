package org.tranchery.report;

import com.github.mustachejava.DefaultMustacheFactory;
import com.github.mustachejava.MustacheFactory;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.result.RunRow;
import org.tranchery.report.layout.HtmlTable;
import org.tranchery.report.layout.RunTables;
import org.tranchery.report.layout.Section;
import org.tranchery.report.layout.Units;
import org.tranchery.report.overview.Overview;
import org.tranchery.report.portfolio.ModelStyles;
import org.tranchery.report.portfolio.PortfolioRows;
import org.tranchery.report.portfolio.PortfolioSection;
import org.tranchery.store.PublishedDate;
import org.tranchery.store.ResultStore;

/**
 * A date's results as one self-contained page. Every value reaches the page through the template
 * engine's escaping; no template has a raw insert.
 *
 * @param html the page in UTF-8
 * @param coverage which portfolios have a section of their own, and what was left out
 */
public record HtmlReport(LocalDate asOf, byte[] html, String coverage) {
  /** Under 5 MB, with room for the links to each section. */
  private static final int MAX_BYTES = 4_800_000;

  private static final int WORST_PORTFOLIOS = 10;
  private static final int MAX_PORTFOLIOS = 200;
  private static final int MAX_DATES = 260;
  private static final int MAX_JOB_CHARACTERS = 20_000;
  private static final MustacheFactory TEMPLATES =
      new DefaultMustacheFactory("org/tranchery/report");

  /** What {@code page.mustache} draws. */
  record Page(
      LocalDate asOf,
      String outcome,
      String tone,
      String finished,
      List<Overview.Tile> tiles,
      List<Section> sections,
      String coverage,
      List<PortfolioSection> portfolios,
      List<HtmlTable> run,
      String job) {}

  /**
   * Reads the results and draws the page.
   *
   * @param asOf null for the latest date
   * @param named the portfolios to show in detail; empty for the worst fits
   */
  public static HtmlReport of(ResultStore store, @Nullable LocalDate asOf, List<String> named)
      throws IOException {
    PublishedDate date = store.date(asOf);
    Listing.requireKnown(date, named);
    List<LocalDate> earlier = store.dates().stream().filter(date.asOf()::isAfter).toList();
    List<PublishedDate> history = new ArrayList<>();
    for (LocalDate past :
        earlier.subList(Math.max(0, earlier.size() + 1 - MAX_DATES), earlier.size())) {
      history.add(store.date(past));
    }
    Overview overview =
        new Overview(date, history.isEmpty() ? null : history.get(history.size() - 1));
    history.add(date);

    List<String> wanted =
        named.isEmpty()
            ? overview.fits().worstPortfolios(WORST_PORTFOLIOS)
            : named.stream().distinct().toList();
    ModelStyles styles = new ModelStyles(overview.fits().modelNames());
    Map<String, String> anchors = new HashMap<>();
    List<PortfolioSection> parts = new ArrayList<>();
    long bytes = render("page", page(date, overview, "", parts, anchors)).length;
    for (PortfolioRows rows :
        PortfolioRows.read(date, history, wanted.stream().limit(MAX_PORTFOLIOS).toList())) {
      PortfolioSection part = PortfolioSection.of(rows, "portfolio-" + (parts.size() + 1), styles);
      int size = render("portfolio", part).length;
      if (bytes + size <= MAX_BYTES) {
        bytes += size;
        parts.add(part);
        anchors.put(rows.id, part.anchor());
      }
    }

    String ranking =
        overview.fits().hasErrors() ? "the worst fits of each model in turn" : "the first by name";
    String coverage =
        coverage(parts.size(), wanted.size(), named.isEmpty() ? ranking : "as named", date.run());
    if (earlier.size() >= MAX_DATES) {
      coverage += " Charts over time show the last " + MAX_DATES + " dates.";
    }
    Page page = page(date, overview, coverage, parts, anchors);
    return new HtmlReport(date.asOf(), render("page", page), coverage);
  }

  private static String coverage(int shown, int wanted, String choice, RunRow run) {
    String portfolios = Units.count(run.portfolios(), "portfolio");
    if (wanted == 0) {
      return "No portfolio was priced, so none is shown in detail.";
    } else if (shown >= run.portfolios()) {
      return (shown == 1 ? "The only portfolio is" : "All " + portfolios + " are")
          + " shown in detail.";
    }
    return "%s of %s shown in detail: %s. %sThe other %s left out; name any with --portfolio."
        .formatted(
            Units.count(shown),
            portfolios + (shown == 1 ? " is" : " are"),
            choice,
            shown < wanted
                ? "The page has no room for " + Units.count(wanted - shown) + " more. "
                : "",
            run.portfolios() - shown == 1 ? "is" : Units.count(run.portfolios() - shown) + " are");
  }

  private static Page page(
      PublishedDate date,
      Overview overview,
      String coverage,
      List<PortfolioSection> parts,
      Map<String, String> anchors) {
    RunRow run = date.run();
    return new Page(
        date.asOf(),
        RunTables.outcome(run),
        RunTables.tooManyFailed(run) ? "bad" : run.failures() > 0 ? "care" : "good",
        Units.time(run.finishedAt()),
        overview.tiles(),
        overview.sections(anchors),
        coverage,
        parts,
        HtmlTable.of(
            List.of(RunTables.table(date).titled("", ""), RunTables.inputFiles(run)), Map.of()),
        HtmlTable.shortened(RunTables.job(run), MAX_JOB_CHARACTERS));
  }

  private static byte[] render(String template, Object view) {
    StringWriter html = new StringWriter();
    TEMPLATES.compile(template + ".mustache").execute(html, view);
    return html.toString().getBytes(StandardCharsets.UTF_8);
  }
}
