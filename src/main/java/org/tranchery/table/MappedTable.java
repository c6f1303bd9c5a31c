package org.tranchery.table;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.table.text.CellText;
import org.tranchery.text.InputText;

/**
 * A table as its owner keeps it. Each map's key is a slot.
 *
 * @param sheet of a workbook; null for the first
 * @param headings the owner's heading of a column; empty if none of the owner's is that column
 * @param constants the cell of every row
 * @param codes what the owner's codes stand for
 * @param units the factor by which plain numbers are multiplied
 */
public record MappedTable(
    TableSchema schema,
    @Nullable String sheet,
    Map<Integer, String> headings,
    Map<Integer, Object> constants,
    Map<Integer, Codes> codes,
    Map<Integer, BigDecimal> units)
    implements TableSchema {

  /** The table itself, or one that maps nothing. */
  public static MappedTable of(TableSchema table) {
    return table instanceof MappedTable mapped
        ? mapped
        : new MappedTable(table, null, Map.of(), Map.of(), Map.of(), Map.of());
  }

  /** The slots that are mapped to this heading, in order. */
  List<Integer> slotsOf(String heading) {
    String key = CellText.headingKey(heading);
    return headings.entrySet().stream()
        .filter(
            mapped ->
                !mapped.getValue().isEmpty() && CellText.headingKey(mapped.getValue()).equals(key))
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }

  @Override
  public int slotOf(String heading, DataFile file) {
    List<Integer> mapped = slotsOf(heading);
    if (!mapped.isEmpty()) {
      return mapped.get(0);
    }
    int slot = schema.slotOf(heading, file);
    return headings.containsKey(slot) ? Header.IGNORED : slot;
  }

  @Override
  public List<String> columnLabels() {
    return Stream.concat(
            headings.values().stream().filter(heading -> !heading.isEmpty()),
            schema.columnLabels().stream())
        .toList();
  }

  @Override
  public ToIntFunction<List<String>> headerScore() {
    return headings.isEmpty() ? schema.headerScore() : TableSchema.super.headerScore();
  }

  @Override
  public List<String> requiredLabels() {
    return headings.isEmpty()
        ? schema.requiredLabels()
        : headings.values().stream()
            .filter(heading -> !heading.isEmpty())
            .map(InputText::quote)
            .toList();
  }

  @Override
  public String label() {
    return schema.label();
  }

  @Override
  public int slotCount() {
    return schema.slotCount();
  }

  @Override
  public String labelAt(int slot) {
    return schema.labelAt(slot);
  }

  @Override
  public CellType typeAt(int slot) {
    return schema.typeAt(slot);
  }

  @Override
  public int ownerSlot() {
    return schema.ownerSlot();
  }
}
