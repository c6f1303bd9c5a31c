package org.tranchery.report.overview;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.result.ResultRow;
import org.tranchery.job.result.ResultRow.Failure;
import org.tranchery.job.result.RunRow;
import org.tranchery.report.desk.Books;
import org.tranchery.report.layout.FirstRows;
import org.tranchery.report.layout.Layout;
import org.tranchery.report.layout.ResultLayouts;
import org.tranchery.report.layout.RowOrder;
import org.tranchery.report.layout.RunTables;
import org.tranchery.report.layout.Section;
import org.tranchery.report.layout.TextTable;
import org.tranchery.report.layout.Units;
import org.tranchery.report.market.Curves;
import org.tranchery.report.market.Skews;
import org.tranchery.store.PublishedDate;

/** The top of the page: the whole run and its exceptions, whichever portfolios follow. */
public final class Overview {
  private static final int FAILURES_OF_A_CAUSE = 8;

  /** A headline count, which links to the section that explains it. */
  public record Tile(String label, String count, String anchor, String tone) {}

  private final RunRow run;
  private final FitSummary fits = new FitSummary();
  private final Map<String, FirstRows<Failure>> failuresByCause = new TreeMap<>();
  private final WarningSummary warnings = new WarningSummary();
  private final Books books;
  private final Skews skews;
  private final Curves curves;
  private final String movesHeading;
  private final @Nullable LargestMoves moves;

  public Overview(PublishedDate date, @Nullable PublishedDate previous) throws IOException {
    run = date.run();
    date.read(ResultRow.Calibration.class, fits::add);
    date.read(Failure.class, this::addFailure);
    for (Class<? extends ResultRow> table : WarningSummary.TABLES) {
      if (table != ResultRow.TranchePrice.class || run.pricesWithWarning() > 0) {
        date.read(table, warnings::add);
      }
    }
    books = new Books(date, previous);
    skews = new Skews(date);
    curves = new Curves(date);
    moves = previous == null ? null : new LargestMoves(new DateJoin(previous, date));
    movesHeading = "Largest moves" + (previous == null ? "" : " since " + previous.asOf());
  }

  public FitSummary fits() {
    return fits;
  }

  public List<Tile> tiles() {
    return List.of(
        tile("Portfolios", run.portfolios(), "portfolios", ""),
        tile("Fits", fits.count(), "", ""),
        tile("Prices", run.prices(), "", ""),
        tile("Failures", run.failures(), "failures", "bad"),
        tile("Warnings", warnings.count() + run.warnings().size(), "warnings", "care"),
        tile("Fits at a bound", fits.atBound().total(), "bounds", "care"));
  }

  /**
   * The books come first, then the exceptions. A section with nothing to say is left out; its tile
   * shows 0.
   */
  public List<Section> sections(Map<String, String> anchors) {
    List<TextTable> models = run.portfolios() > 1 ? List.of(fits.byModel()) : List.of();
    List<Section> sections = new ArrayList<>(books.sections());
    if (moves != null) {
      sections.add(moves.vanished(anchors));
    }
    Collections.addAll(
        sections,
        Section.of("failures", "Failures by cause", "", failureTables(), anchors),
        Section.of(
            "warnings",
            "Warnings",
            "",
            List.of(RunTables.inputWarnings(run), warnings.table(true)),
            anchors),
        Section.of("bounds", "Fits at a bound", "", List.of(fits.atBound()), anchors),
        Section.of("worst", "Worst fits", "", List.of(fits.worst()), anchors),
        Section.of("models", "Models", "", models, anchors),
        moves == null
            ? Section.of("moves", movesHeading, "No earlier date is stored.", List.of(), anchors)
            : Section.of("moves", movesHeading, moves.summary(), moves.tables(), anchors),
        curves.section(skews.charts(anchors)));
    sections.removeIf(Section::isEmpty);
    return sections;
  }

  private void addFailure(Failure failure) {
    failuresByCause
        .computeIfAbsent(
            failure.code(),
            code -> new FirstRows<>(FAILURES_OF_A_CAUSE, RowOrder.of(Failure.class)))
        .add(failure);
  }

  /** A table for each cause, the commonest first. */
  private List<TextTable> failureTables() {
    List<TextTable> tables = new ArrayList<>();
    Layout<Failure> layout = ResultLayouts.of(Failure.class).without("Cause");
    failuresByCause.forEach(
        (code, rows) ->
            tables.add(
                layout.table(rows).titled(code + ": " + Units.count(rows.seen(), "failure"), "")));
    tables.sort(Comparator.comparingLong(TextTable::total).reversed());
    return tables;
  }

  private static Tile tile(String plural, long count, String anchor, String tone) {
    String label = count == 1 ? plural.replaceFirst("s\\b", "") : plural;
    return count == 0
        ? new Tile(label, "0", "", "")
        : new Tile(label, Units.count(count), anchor, tone);
  }
}
