package org.tranchery.report.desk;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tranchery.job.result.ResultRow.BookRisk;
import org.tranchery.report.chart.BarChart;
import org.tranchery.report.chart.BarChart.Step;
import org.tranchery.report.desk.BookFigures.Part;
import org.tranchery.report.desk.BookFigures.Sum;
import org.tranchery.report.layout.HtmlTable;
import org.tranchery.report.layout.Layout;
import org.tranchery.report.layout.Section;
import org.tranchery.report.layout.TextTable;
import org.tranchery.report.layout.TextTable.Cell;
import org.tranchery.report.layout.TextTable.Kind;
import org.tranchery.report.layout.Units;

/** One book's section: its largest names, its scenarios, and its move as a waterfall. */
record BookDetail(BookFigures book, String explainedFrom) {
  private static final int SCENARIOS = 12;
  private static final int NOTE_LENGTH = 24;
  private static final String FLAG = " ▲ marks a sum that lacks a position, or carries a warning.";

  Section section(String anchor, boolean withModel) {
    String heading =
        Stream.of(book.key.name(), book.key.currency(), withModel ? book.key.model() : null)
            .filter(Objects::nonNull)
            .map(HtmlTable::name)
            .collect(Collectors.joining(" · "));
    List<BookRisk> jumps = new ArrayList<>(book.largestJumps.items());
    // Large gains must not push the largest loss off the list.
    book.worstJump.items().stream()
        .filter(
            worst -> BookFigures.zeroIfNull(worst.jumpToDefault()) < 0 && !jumps.contains(worst))
        .forEach(worst -> jumps.set(jumps.size() - 1, worst));
    List<TextTable> names =
        List.of(
            names(
                "Largest CS01",
                "Per bp",
                book.largestCs01.items(),
                risk -> BookFigures.zeroIfNull(risk.cs01())),
            names(
                "Largest jump to default",
                "On default",
                jumps,
                risk -> BookFigures.zeroIfNull(risk.jumpToDefault())));
    List<BarChart> charts = new ArrayList<>();
    if (!book.scenarios.isEmpty()) {
      charts.add(scenarios());
    }
    if (!book.move.isEmpty()) {
      charts.add(waterfall());
    }
    return new Section(
        anchor, "Book", heading, "", List.of(), HtmlTable.of(names, Map.of()), charts);
  }

  private static TextTable names(
      String title, String heading, List<BookRisk> rows, Function<BookRisk, Double> amount) {
    double size = Books.largest(rows, amount);
    return new Layout<BookRisk>(title, "")
        .text("Obligor", BookRisk::obligorId)
        .cell(
            heading,
            Kind.NUMBER,
            risk -> Cell.of(Units.signedAmount(amount.apply(risk), size), isFlagged(risk)))
        .table(rows);
  }

  private BarChart scenarios() {
    List<Map.Entry<String, Sum>> worst = book.scenariosByLoss().stream().limit(SCENARIOS).toList();
    double size = Books.largest(worst, scenario -> scenario.getValue().value());
    List<Step> steps =
        worst.stream()
            .map(
                scenario ->
                    step(
                        scenario.getKey(),
                        0,
                        scenario.getValue(),
                        size,
                        false,
                        isFlagged(scenario.getValue())))
            .toList();
    String leftOut =
        book.scenarios.size() > SCENARIOS
            ? " The %s worst of %s.".formatted(SCENARIOS, book.scenarios.size())
            : "";
    return BarChart.of(
        "Scenarios",
        "Profit and loss, with what defaults pay."
            + leftOut
            + (steps.stream().anyMatch(Step::flagged) ? FLAG : ""),
        steps);
  }

  private BarChart waterfall() {
    double size = Books.largest(List.of(Part.values()), part -> sum(part).value());
    List<Step> steps = new ArrayList<>();
    double level = 0;
    for (Part part : Part.STEPS) {
      steps.add(step(part.heading(), level, sum(part), size, false, false));
      level += sum(part).value();
    }
    boolean flagged = isFlagged(sum(Part.TOTAL));
    steps.add(step("Total", 0, sum(Part.TOTAL), size, true, flagged));
    if (sum(Part.CASH).value() != 0) {
      steps.add(step(Part.CASH.heading(), level, sum(Part.CASH), size, false, false));
      steps.add(step(Part.WITH_CASH.heading(), 0, sum(Part.WITH_CASH), size, true, flagged));
    }
    return BarChart.of(
        "The move since " + explainedFrom,
        "Each bar starts where the one above ends." + (flagged ? FLAG : ""),
        steps);
  }

  private Sum sum(Part part) {
    return Objects.requireNonNull(book.move.get(part));
  }

  private static Step step(
      String name, double from, Sum sum, double size, boolean isTotal, boolean flagged) {
    return new Step(
        HtmlTable.name(name),
        from,
        sum.value(),
        Units.signedAmount(sum.value(), size),
        isTotal,
        flagged);
  }

  private boolean isFlagged(Sum sum) {
    return sum.isWarned || book.lacksPositions(sum);
  }

  static boolean isFlagged(BookRisk risk) {
    return risk.warning() != null || BookFigures.isIncomplete(risk.status());
  }

  /** An amount, with the name that it belongs to below it. */
  static Cell named(String name, double amount, double size, boolean flagged) {
    return new Cell(
        Units.signedAmount(amount, size), HtmlTable.shortened(name, NOTE_LENGTH), flagged, null);
  }
}
