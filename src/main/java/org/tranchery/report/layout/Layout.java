package org.tranchery.report.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tranchery.report.layout.TextTable.Cell;
import org.tranchery.report.layout.TextTable.Heading;
import org.tranchery.report.layout.TextTable.Kind;

/** How rows of one type become a {@link TextTable}. Each method returns a changed copy. */
public record Layout<T>(String title, String caption, List<Field<T>> fields) {
  record Field<T>(Heading heading, Function<T, Cell> cell) {}

  public Layout(String title, String caption) {
    this(title, caption, List.of());
  }

  public Layout<T> cell(String heading, Kind kind, Function<T, Cell> cell) {
    List<Field<T>> more = new ArrayList<>(fields);
    more.add(new Field<>(new Heading(heading, kind), cell));
    return new Layout<>(title, caption, more);
  }

  public Layout<T> column(String heading, Kind kind, Function<T, @Nullable String> text) {
    return cell(heading, kind, row -> Cell.of(Objects.requireNonNullElse(text.apply(row), "")));
  }

  public Layout<T> portfolio(Function<T, @Nullable String> id) {
    return column("Portfolio", Kind.PORTFOLIO, id);
  }

  public Layout<T> model(Function<T, @Nullable String> name) {
    return column("Model", Kind.GROUP, name);
  }

  public Layout<T> text(String heading, Function<T, @Nullable String> text) {
    return column(heading, Kind.TEXT, text);
  }

  public Layout<T> figure(String heading, Function<T, @Nullable String> text) {
    return column(heading, Kind.NUMBER, text);
  }

  /** Adds the columns of a part of the row. */
  public <P> Layout<T> including(Layout<P> columns, Function<T, P> part) {
    List<Field<T>> more = new ArrayList<>(fields);
    columns.fields.forEach(field -> more.add(new Field<>(field.heading, field.cell.compose(part))));
    return new Layout<>(title, caption, more);
  }

  public Layout<T> without(String... headings) {
    List<String> dropped = List.of(headings);
    return new Layout<>(
        title, caption, fields.stream().filter(f -> !dropped.contains(f.heading.text())).toList());
  }

  /** Moves some columns to the front, where a phone shows them without scrolling. */
  public Layout<T> leading(String... headings) {
    List<Field<T>> moved = new ArrayList<>();
    for (String heading : headings) {
      fields.stream().filter(field -> field.heading.text().equals(heading)).forEach(moved::add);
    }
    moved.addAll(without(headings).fields);
    return new Layout<>(title, caption, moved);
  }

  /** Only these columns, in this order. */
  public Layout<T> only(String... headings) {
    List<String> kept = List.of(headings);
    return new Layout<>(
        title,
        caption,
        leading(headings).fields.stream().filter(f -> kept.contains(f.heading.text())).toList());
  }

  public TextTable table(FirstRows<T> rows) {
    return table(rows.items()).outOf(rows.seen());
  }

  /** Columns that are empty in every row are left out. */
  public TextTable table(List<T> rows) {
    List<Field<T>> filled =
        fields.stream()
            .filter(field -> rows.stream().anyMatch(row -> !field.cell.apply(row).text().isEmpty()))
            .toList();
    return new TextTable(
        title,
        caption,
        filled.stream().map(Field::heading).toList(),
        rows.stream().map(row -> filled.stream().map(f -> f.cell.apply(row)).toList()).toList(),
        rows.size());
  }
}
