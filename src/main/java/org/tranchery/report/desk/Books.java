package org.tranchery.report.desk;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.result.ResultRow.BookRisk;
import org.tranchery.job.result.ResultRow.BookValue;
import org.tranchery.job.result.ResultRow.PnlExplain;
import org.tranchery.job.result.ResultRow.ScenarioPrice;
import org.tranchery.job.result.ResultTable;
import org.tranchery.report.desk.BookFigures.BookKey;
import org.tranchery.report.desk.BookFigures.Part;
import org.tranchery.report.desk.BookFigures.Sum;
import org.tranchery.report.layout.HtmlTable;
import org.tranchery.report.layout.Layout;
import org.tranchery.report.layout.RowOrder;
import org.tranchery.report.layout.Section;
import org.tranchery.report.layout.TextTable;
import org.tranchery.report.layout.TextTable.Cell;
import org.tranchery.report.layout.TextTable.Kind;
import org.tranchery.report.layout.Units;
import org.tranchery.store.PublishedDate;

/**
 * A line for each book, and a section for each of the largest. Currencies and models are never
 * added together.
 */
public final class Books {
  private static final int BOOKS_IN_DETAIL = 8;

  private final NavigableMap<BookKey, BookFigures> books = new TreeMap<>(BookKey.ORDER);
  private final @Nullable PublishedDate previous;
  private final boolean jobChanged;

  /** The date that the move is explained from; empty if it is not explained. */
  private String explainedFrom = "";

  public Books(PublishedDate date, @Nullable PublishedDate previous) throws IOException {
    // A date of version 1.0, or of a job that ignored positions, has no value to compare with.
    this.previous = previous != null && previous.hasRows(ResultTable.BOOK_VALUES) ? previous : null;
    jobChanged = previous != null && !previous.run().job().equals(date.run().job());
    date.read(
        BookValue.class,
        row -> add(row.model(), row.currency(), row.book(), book -> book.addValue(row)));
    if (this.previous != null) {
      this.previous.read(
          BookValue.class,
          row -> add(row.model(), row.currency(), row.book(), book -> book.addEarlierValue(row)));
    }
    date.read(
        BookRisk.class,
        row -> add(row.model(), row.currency(), row.book(), book -> book.addRisk(row)));
    date.read(
        ScenarioPrice.class,
        row -> {
          if (row.pnl() != null) {
            add(row.model(), row.currency(), row.book(), book -> book.addScenario(row));
          }
        });
    date.read(
        PnlExplain.class,
        row -> {
          explainedFrom = row.explainedFrom();
          add(row.model(), row.currency(), row.book(), book -> book.addMove(row));
        });
    Map<BookKey, Long> booksInTotal =
        books.keySet().stream()
            .filter(key -> !key.isTotal())
            .collect(
                Collectors.groupingBy(
                    key -> new BookKey(key.model(), key.currency(), true, null),
                    Collectors.counting()));
    books.keySet().removeIf(key -> booksInTotal.getOrDefault(key, 0L) == 1);
  }

  private void add(
      String model, @Nullable String currency, @Nullable String book, Consumer<BookFigures> row) {
    row.accept(books.computeIfAbsent(new BookKey(model, currency, false, book), BookFigures::new));
    row.accept(books.computeIfAbsent(new BookKey(model, currency, true, null), BookFigures::new));
  }

  /** None if no tranche has a position. */
  public List<Section> sections() {
    List<BookFigures> all = List.copyOf(books.values());
    boolean severalModels = all.stream().map(book -> book.key.model()).distinct().count() > 1;
    List<BookFigures> detailed =
        all.stream()
            .filter(
                book ->
                    !book.key.isTotal()
                        && (book.worstJump.seen() > 0
                            || book.cs01.terms > 0
                            || !book.scenarios.isEmpty()
                            || !book.move.isEmpty()))
            .sorted(
                Comparator.comparing((BookFigures book) -> book.key.model(), RowOrder.NAMES)
                    .thenComparingDouble(book -> -Math.abs(book.value.value())))
            .toList();
    List<Section> sections = new ArrayList<>();
    if (!all.isEmpty()) {
      String intro =
          severalModels ? "" : "Under the model " + HtmlTable.name(all.get(0).key.model()) + ". ";
      if (detailed.size() > BOOKS_IN_DETAIL) {
        intro +=
            "The %s largest of %s follow in detail. "
                .formatted(BOOKS_IN_DETAIL, Units.count(detailed.size()));
      }
      intro +=
          "Values are clean. ▲ marks a figure that is incomplete or carries a warning."
              + (previous != null && jobChanged
                  ? " The job differs between the dates, so a change may not be the market's."
                  : "");
      sections.add(
          Section.of(
              "books",
              "Books",
              intro,
              List.of(
                  summary(all, severalModels),
                  moves(all, severalModels),
                  cautions(all, severalModels)),
              Map.of()));
    }
    for (BookFigures book : detailed.stream().limit(BOOKS_IN_DETAIL).toList()) {
      sections.add(
          new BookDetail(book, explainedFrom).section("book-" + sections.size(), severalModels));
    }
    return sections;
  }

  private static Layout<BookFigures> byBook(String title, String caption, boolean severalModels) {
    return new Layout<BookFigures>(title, caption)
        .model(book -> severalModels ? book.key.model() : null)
        .text("Book", book -> book.key.name())
        .text("Currency", book -> book.key.currency());
  }

  private TextTable summary(List<BookFigures> all, boolean severalModels) {
    double size =
        largest(
            all,
            book -> Math.max(Math.abs(book.value.value()), Math.abs(book.earlierValue.value())));
    double cs01Size = largest(all, book -> book.cs01.value());
    return byBook("", "", severalModels)
        .cell("Value", Kind.NUMBER, book -> value(book, size))
        .cell(
            "Change since " + (previous == null ? explainedFrom : previous.asOf()),
            Kind.NUMBER,
            book -> change(book, size))
        .cell(
            "Cash since " + explainedFrom,
            Kind.NUMBER,
            book ->
                book.move.isEmpty()
                    ? Cell.of("")
                    : amount(Objects.requireNonNull(book.move.get(Part.CASH)), size, false))
        .cell("CS01", Kind.NUMBER, book -> amount(book.cs01, cs01Size, false))
        .cell(
            "Worst default",
            Kind.NUMBER,
            book ->
                book.worstJump.items().stream()
                    .findFirst()
                    .map(
                        risk ->
                            BookDetail.named(
                                risk.obligorId(),
                                BookFigures.zeroIfNull(risk.jumpToDefault()),
                                size,
                                BookDetail.isFlagged(risk)))
                    .orElse(Cell.of("")))
        .cell(
            "Worst scenario",
            Kind.NUMBER,
            book ->
                book.scenariosByLoss().stream()
                    .findFirst()
                    .map(
                        worst ->
                            BookDetail.named(
                                worst.getKey(),
                                worst.getValue().value(),
                                size,
                                book.scenarios.values().stream().anyMatch(book::lacksPositions)
                                    || worst.getValue().isWarned))
                    .orElse(Cell.of("")))
        .figure("Positions", book -> Units.count(book.positions))
        .table(all);
  }

  private static Cell value(BookFigures book, double size) {
    Sum value = book.value;
    String text =
        value.terms > 0
            ? Units.amount(value.value(), size)
            : value.isIncomplete ? "unknown" : "none";
    return new Cell(
        text,
        value.isIncomplete && value.terms > 0 ? "incomplete" : "",
        value.isIncomplete || value.isWarned,
        null);
  }

  /** The difference of two sums that hold different positions by accident would pass for a move. */
  private Cell change(BookFigures book, double size) {
    if (previous == null) {
      Sum total = book.move.get(Part.TOTAL);
      return total == null ? Cell.of("") : amount(total, size, book.lacksPositions(total));
    }
    if (book.value.isIncomplete || book.earlierValue.isIncomplete) {
      return new Cell("unknown", book.value.isIncomplete ? "" : "incomplete then", true, null);
    }
    String note =
        book.earlierValue.terms == 0 ? "new" : book.value.terms == 0 ? "no longer there" : "";
    return new Cell(
        Units.signedAmount(book.value.value() - book.earlierValue.value(), size),
        note,
        false,
        null);
  }

  private TextTable moves(List<BookFigures> all, boolean severalModels) {
    List<BookFigures> explained = all.stream().filter(book -> !book.move.isEmpty()).toList();
    double size = largest(explained, book -> largest(List.copyOf(book.move.values()), Sum::value));
    Layout<BookFigures> layout =
        byBook(
            "The move since " + explainedFrom + ", explained",
            "The six parts add up to the total, the change in value. Cash that fell due is positive when received; what trades cost, and accrued premium, are left out.",
            severalModels);
    for (Part part : Part.values()) {
      layout =
          layout.cell(
              part.heading(),
              Kind.NUMBER,
              book -> {
                Sum sum = Objects.requireNonNull(book.move.get(part));
                return part == Part.TOTAL || part == Part.WITH_CASH
                    ? amount(sum, size, book.lacksPositions(sum))
                    : Cell.of(sum.terms == 0 ? "" : Units.signedAmount(sum.value(), size));
              });
    }
    return layout.without(Part.CASH.heading()).table(explained);
  }

  private static TextTable cautions(List<BookFigures> all, boolean severalModels) {
    return byBook("Figures to treat with care", "", severalModels)
        .column("Warning", Kind.PROSE, book -> book.warning)
        .table(all.stream().filter(book -> book.warning != null).toList());
  }

  private static Cell amount(Sum sum, double size, boolean lacksPositions) {
    boolean incomplete = sum.isIncomplete || lacksPositions;
    return sum.terms == 0
        ? Cell.of("")
        : new Cell(
            Units.signedAmount(sum.value(), size),
            incomplete ? "incomplete" : "",
            incomplete || sum.isWarned,
            null);
  }

  static <T> double largest(List<T> rows, Function<T, Double> amount) {
    return rows.stream().mapToDouble(row -> Math.abs(amount.apply(row))).max().orElse(0);
  }
}
