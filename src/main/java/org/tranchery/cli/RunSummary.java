package org.tranchery.cli;

import static org.tranchery.report.layout.Units.count;

import java.io.PrintWriter;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Model;
import org.tranchery.job.Job;
import org.tranchery.job.result.ResultRow.Calibration;
import org.tranchery.job.result.ResultRow.Failure;
import org.tranchery.job.result.RunRow;
import org.tranchery.report.layout.FitErrorUnit;
import org.tranchery.report.layout.Layout;
import org.tranchery.report.layout.MarketGaps;
import org.tranchery.report.layout.ResultLayouts;
import org.tranchery.report.layout.RowOrder;
import org.tranchery.report.layout.RunTables;
import org.tranchery.report.overview.FitSummary;
import org.tranchery.spark.run.FitRange;
import org.tranchery.spark.run.RunResult;
import org.tranchery.spark.run.RunResult.Day;
import org.tranchery.spark.run.Tally;
import org.tranchery.text.Labelled;

/**
 * What a run prints when it is done: about a screen, whatever the size of the book.
 *
 * @param output as the user typed it; null if the results went to a catalog alone
 */
record RunSummary(PrintWriter out, Job job, @Nullable String output, @Nullable String catalog) {
  private static final int MOST_ROWS = 20;

  void print(RunResult result) {
    List<Day> days = result.days();
    // Of a backfill, the date with the most failed portfolios, and of those the latest.
    Day shown =
        Collections.max(
            days,
            Comparator.comparingLong((Day day) -> day.run().failedPortfolios())
                .thenComparing(Day::asOf));
    if (days.size() > 1) {
      printDays(days);
    }
    printHeadline(shown);
    printFits(shown.tally());
    printFailures(shown);
    if (catalog != null) {
      out.printf(
          "%nTables are in the catalog, under %s (run %s).%n",
          Printable.text(catalog), result.runId());
    }
    if (output == null) {
      return;
    }
    String flags = " --output " + Printable.shellWord(output) + " --as-of " + shown.asOf();
    String launcher = Main.launcher();
    String table = shown.run().failures() > 0 ? " --table failures" : "";
    out.printf("%nTables are in %s (run %s).%n", Printable.text(result.location()), result.runId());
    out.printf("To read them:   %s show%s%s%n", launcher, flags, table);
    out.printf("For a report:   %s report%s --html report.html%n", launcher, flags);
  }

  private void printDays(List<Day> days) {
    out.println("Published " + count(days.size(), "date") + ".");
    printTable(
        new Layout<Day>("", "")
            .text("Date", day -> day.asOf().toString())
            .figure("Portfolios", day -> count(day.run().portfolios()))
            .figure("Failed", day -> count(day.run().failedPortfolios()))
            .figure("Prices", day -> count(day.run().prices()))
            .figure("With a warning", day -> count(day.run().pricesWithWarning()))
            .text("Status", day -> day.run().status()),
        days);
    out.println();
  }

  private void printHeadline(Day day) {
    RunRow run = day.run();
    out.printf(
        "%s: %s, %s, %s, %s.%n",
        day.asOf(),
        count(run.portfolios(), "portfolio"),
        count(job.models().size(), "model"),
        count(run.prices(), "price"),
        count(run.failures(), "failure"));
    long fits = day.tally().fitsByModel().values().stream().mapToLong(FitRange::withWarning).sum();
    long risks = day.tally().risksWithWarning();
    if (run.pricesWithWarning() + fits + risks > 0) {
      out.printf(
          "With a warning: %s, %s and %s; see the warning column.%n",
          count(run.pricesWithWarning(), "price"), count(fits, "fit"), count(risks, "risk row"));
    }
  }

  private void printFits(Tally tally) {
    Map<String, FitRange> ranges = tally.fitsByModel();
    List<Model> models = job.models().stream().filter(m -> ranges.containsKey(m.name())).toList();
    List<String> names = models.stream().map(Model::name).toList();
    if (tally.fitsIfFew().isEmpty()) {
      printTable(
          FitSummary.<Model>rangeLayout(ranges, Model::name, model -> model.target().label()),
          models);
    } else {
      printTable(
          ResultLayouts.of(Calibration.class).without("Copula", "Method", "Target"),
          tally.fitsIfFew().stream()
              .sorted(
                  Comparator.comparing(Calibration::portfolioId, RowOrder.NAMES)
                      .thenComparing(fit -> names.indexOf(fit.model())))
              .toList());
    }
    for (Model model : models) {
      String others =
          model.priceWith().stream()
              .filter(method -> method != model.method())
              .map(Labelled::label)
              .collect(Collectors.joining(" or "));
      double least = Objects.requireNonNull(ranges.get(model.name())).mse().min();
      if (!others.isEmpty() && FitErrorUnit.of(model.target().label()).showsAsZero(least)) {
        String reason = MarketGaps.otherMethod(model.method().label(), others);
        out.println("For " + Printable.text(model.name()) + ", " + reason + ".");
      }
    }
  }

  private void printFailures(Day day) {
    if (day.run().failures() == 0) {
      return;
    }
    out.printf("%n%s:%n", RunTables.outcome(day.run()));
    for (Tally.Cause cause : day.tally().causes()) {
      Failure example = cause.example();
      String where =
          Stream.of(example.portfolioId(), example.model(), example.source())
              .filter(Objects::nonNull)
              .collect(Collectors.joining(", "));
      out.printf(
          "  %s (%s)%s %s%n    %s%n",
          example.code(),
          count(cause.count()),
          cause.count() > 1 ? ", such as" : ":",
          Printable.text(where),
          Printable.text(example.message()));
    }
  }

  private <T> void printTable(Layout<T> layout, List<T> rows) {
    if (!rows.isEmpty()) {
      out.println();
      TerminalTable.print(
          layout.table(rows.stream().limit(MOST_ROWS).toList()).outOf(rows.size()), out, "");
    }
  }
}
