package org.tranchery.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.InputException;
import org.tranchery.job.result.ResultTable;
import org.tranchery.report.Listing;
import org.tranchery.report.layout.RunTables;
import org.tranchery.report.layout.TextTable;
import org.tranchery.store.PublishedDate;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "show",
    description = "Prints a date's failures, books, fits and prices, or one table.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class ShowCommand implements Callable<Integer> {
  private static final List<ResultTable> OVERVIEW =
      List.of(
          ResultTable.FAILURES,
          ResultTable.BOOK_VALUES,
          ResultTable.CALIBRATIONS,
          ResultTable.TRANCHE_PRICES);
  private static final int OVERVIEW_ROWS = 50;
  private static final int CHOSEN_ROWS = 1000;
  private static final int MAX_ROWS = 100_000;

  @Spec private CommandSpec spec;
  @Mixin private ResultOptions results;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      completionCandidates = TableNames.class,
      description = "The one table to print: ${COMPLETION-CANDIDATES}.")
  private @Nullable String table;

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "The most rows of a table. Default: 50, or 1000 with --table or --portfolio.")
  private @Nullable Integer limit;

  static final class TableNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(ResultTable.values()).map(ResultTable::label).iterator();
    }
  }

  @Override
  public Integer call() throws IOException {
    List<ResultTable> tables =
        table == null
            ? OVERVIEW.stream()
                .filter(name -> results.portfolios.isEmpty() || !Listing.spansPortfolios(name))
                .toList()
            : List.of(named(table));
    int rows = rowLimit();
    PublishedDate date = results.openStore().date(results.asOf);
    Listing.requireKnown(date, results.portfolios);
    Listing listing = new Listing(date, results.portfolios, rows);
    PrintWriter out = spec.commandLine().getOut();
    out.printf("%s: %s (run %s)%n", date.asOf(), RunTables.outcome(date.run()), date.runId());
    date.run().warnings().forEach(warning -> out.println("Warning: " + Printable.text(warning)));
    for (ResultTable name : tables) {
      for (TextTable part : listing.of(name)) {
        if (table != null || part.total() > 0) {
          print(name, part, out);
        }
      }
    }
    if (table == null) {
      printOthers(date, tables, out);
    }
    return Exit.OK;
  }

  private static void printOthers(PublishedDate date, List<ResultTable> shown, PrintWriter out)
      throws IOException {
    List<String> others = new ArrayList<>();
    for (ResultTable name : ResultTable.values()) {
      if (!shown.contains(name) && date.hasRows(name)) {
        others.add(name.label());
      }
    }
    out.println();
    out.println("More, with --table: " + String.join(", ", others) + ".");
  }

  private static String whatFills(ResultTable name) {
    return switch (name) {
      case PORTFOLIO_RISK, TRANCHE_RISK, OBLIGOR_RISK ->
          " The job file's \"risk\" key asks for them.";
      case BOOK_RISK -> " They need positions, and \"risk\": {\"obligors\": true} in the job file.";
      case BOOK_VALUES -> " They need a position in tranches.";
      case SCENARIO_PRICES -> " The job file's \"scenarios\" key asks for them.";
      case PNL_EXPLAIN -> " They need positions, and run --explain-from DATE.";
      case SKEWS -> " They come from base_correlation models.";
      case RUN_OFF -> " They come from pools whose loans repay.";
      default -> "";
    };
  }

  private void print(ResultTable name, TextTable part, PrintWriter out) {
    out.println();
    out.println(TerminalTable.ascii(part.title()) + " (" + name.label() + ")");
    if (part.total() == 0) {
      out.println("No rows." + whatFills(name));
      return;
    }
    String advice =
        results.portfolios.isEmpty() && !Listing.spansPortfolios(name)
            ? "; narrow with --portfolio, or raise --limit"
            : "; raise --limit";
    TerminalTable.print(part, out, name == ResultTable.RUNS ? "" : advice);
    if (!results.portfolios.isEmpty() && Listing.spansPortfolios(name)) {
      out.println("This table spans portfolios, so --portfolio does not narrow it.");
    }
    if (!part.caption().isEmpty()) {
      out.println(TerminalTable.ascii(part.caption()));
    }
  }

  private int rowLimit() {
    if (limit == null) {
      return table == null && results.portfolios.isEmpty() ? OVERVIEW_ROWS : CHOSEN_ROWS;
    }
    if (limit < 1 || limit > MAX_ROWS) {
      throw new InputException(
          "--limit %s must be from 1 to %s; query the tables for more".formatted(limit, MAX_ROWS));
    }
    return limit;
  }

  private static ResultTable named(String name) {
    return ResultTable.named(name)
        .orElseThrow(
            () ->
                new InputException(
                    "there is no table '%s'; the tables are %s"
                        .formatted(name, String.join(", ", new TableNames()))));
  }
}
