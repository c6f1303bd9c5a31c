package org.tranchery.book.row;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.TableInput;
import org.tranchery.job.TableInput.Unit;
import org.tranchery.table.Codes;
import org.tranchery.table.MappedTable;
import org.tranchery.table.TableSchema;
import org.tranchery.table.text.CellText;
import org.tranchery.table.text.DateText;
import org.tranchery.table.text.NumberText;
import org.tranchery.table.text.Rate;
import org.tranchery.table.text.ReadOptions.DateOrder;
import org.tranchery.table.text.ReadOptions.DecimalMark;
import org.tranchery.text.InputText;
import org.tranchery.text.VisibleText;

/**
 * Checks the job's {@code inputs} for one table against its columns, and gives them to its readers.
 */
public final class TableMapping {
  /** Stands in a guess where nothing could be guessed, and is refused if it is left there. */
  public static final String UNKNOWN = "?";

  private final InputTable table;
  private final List<String> problems;

  private TableMapping(InputTable table, List<String> problems) {
    this.table = table;
    this.problems = problems;
  }

  /** Adds each mistake to {@code problems}. */
  public static MappedTable of(InputTable table, TableInput input, List<String> problems) {
    TableMapping mapping = new TableMapping(table, problems);
    for (String column : input.constants().keySet()) {
      if (!input.columns().getOrDefault(column, "").isEmpty()) {
        problems.add(
            "inputs.%s has %s in both columns and constants; keep one"
                .formatted(table.label(), InputText.quote(column)));
      }
    }
    return new MappedTable(
        table,
        input.sheet(),
        mapping.bySlot("columns", input.columns(), (column, path, heading) -> heading),
        mapping.bySlot("constants", input.constants(), mapping::constant),
        mapping.bySlot("values", input.values(), mapping::codes),
        mapping.bySlot("units", input.units(), mapping::factor));
  }

  private interface Conversion<T, R> {
    R apply(InputColumn column, String path, T given);
  }

  private <T, R> Map<Integer, R> bySlot(
      String key, Map<String, T> byName, Conversion<T, R> conversion) {
    Map<String, Integer> slots = new HashMap<>();
    for (int slot = 0; slot < InputColumn.SLOTS; slot++) {
      if (table.columns().contains(InputColumn.at(slot))) {
        slots.put(InputColumn.labelAt(slot), slot);
      }
    }
    String path = "inputs." + table.label() + "." + key;
    Map<Integer, R> converted = new LinkedHashMap<>();
    byName.forEach(
        (name, given) -> {
          Integer slot = slots.get(name);
          if (slot != null) {
            converted.put(slot, conversion.apply(InputColumn.at(slot), path + "." + name, given));
          } else if (given instanceof String other && slots.containsKey(other)) {
            problems.add(
                "%s has %s and %s the wrong way round: Tranchery's column comes first"
                    .formatted(path, InputText.quote(name), InputText.quote(other)));
          } else {
            problems.add(
                "unknown column %s in %s; did you mean '%s'? Valid: %s"
                    .formatted(
                        InputText.quote(name),
                        path,
                        InputText.nearest(name, table.columnLabels()),
                        String.join(", ", table.columnLabels())));
          }
        });
    return converted;
  }

  private Object constant(InputColumn column, String path, Object given) {
    if (given.equals("") || given.equals(UNKNOWN)) {
      problems.add(
          path + " is " + InputText.quote(given.toString()) + "; give a value, or remove it");
      return given;
    }
    return cell(column, path, given);
  }

  private Codes codes(InputColumn column, String path, Map<String, Object> given) {
    Map<String, Object> cells = new HashMap<>();
    given.forEach((code, meaning) -> cells.put(code, cell(column, path + "." + code, meaning)));
    return new Codes(cells, table.kindOf(column).cellType() == TableSchema.CellType.NUMBER);
  }

  /**
   * Numbers and dates are parsed here, since the job does not share a file's decimal mark or date
   * order.
   */
  private Object cell(InputColumn column, String path, Object given) {
    String text = VisibleText.trim(CellText.plain(given));
    ValueKind kind = table.kindOf(column);
    Object cell =
        text.isEmpty()
            ? text
            : switch (kind.cellType()) {
              case IDENTIFIER -> kind.spelling(text) == null ? null : text;
              case DATE ->
                  DateText.of(text).isAmbiguous() ? null : DateText.of(text).in(DateOrder.YMD);
              case NUMBER -> given instanceof BigDecimal ? given : number(text);
            };
    if (cell == null) {
      String rule =
          switch (kind.cellType()) {
            case IDENTIFIER -> kind.rule();
            case DATE -> "a date, written YYYY-MM-DD";
            case NUMBER -> "a number, such as 0.1 or \"10%\"";
          };
      problems.add("%s is %s but must be %s".formatted(path, InputText.quote(text), rule));
    }
    return cell == null ? text : cell;
  }

  private static @Nullable Object number(String text) {
    NumberText number = NumberText.of(text);
    if (number == null || number.withPoint() == null || text.contains(",")) {
      return null;
    }
    double value = number.value(DecimalMark.POINT);
    return number.hasUnit() ? new Rate(value, text) : (Object) value;
  }

  private BigDecimal factor(InputColumn column, String path, Unit unit) {
    List<Unit> allowed = unitsOf(table.kindOf(column));
    if (!allowed.contains(unit)) {
      problems.add(
          "%s is '%s', but %s takes %s"
              .formatted(
                  path,
                  unit.label(),
                  column.label(),
                  allowed.isEmpty()
                      ? "no unit"
                      : allowed.stream().map(Unit::label).collect(Collectors.joining(" or "))));
    }
    return table.kindOf(column) == ValueKind.YEARS
        ? unit.size().divide(Unit.YEARS.size(), MathContext.DECIMAL128)
        : unit.size();
  }

  /** The units in which a column of this kind may be kept. */
  public static List<Unit> unitsOf(ValueKind kind) {
    if (kind.takesUnit()) {
      return List.of(Unit.PERCENT, Unit.BASIS_POINTS);
    }
    if (kind.isMoney()) {
      return List.of(Unit.THOUSANDS, Unit.MILLIONS);
    }
    return kind == ValueKind.YEARS || kind == ValueKind.MONTHS
        ? List.of(Unit.YEARS, Unit.MONTHS)
        : List.of();
  }
}
