package org.tranchery.book.row;

import java.util.List;
import java.util.stream.Stream;
import org.tranchery.table.DataFile;
import org.tranchery.table.Header;
import org.tranchery.table.TableSchema;
import org.tranchery.table.text.CellText;

/**
 * A table as version 1.0 read it: its {@linkplain InputColumn#isDealColumn deal columns} are
 * ignored like any unknown one.
 */
public record WithoutDealColumns(InputTable table) implements TableSchema {
  public static final String HOW_TO_ASK = "put \"deal_columns\": true in the job file";

  /** The warning that these columns are not read. */
  public static String ignored(List<InputColumn> columns) {
    boolean one = columns.size() == 1;
    return "the column%s %s %s ignored, in case of another meaning in this file; to have %s read, %s"
        .formatted(
            one ? "" : "s",
            InputTable.labels(columns, ", "),
            one ? "is" : "are",
            one ? "it" : "them",
            HOW_TO_ASK);
  }

  /** The deal columns that a file has. */
  public static List<InputColumn> leftOutOf(InputTable table, Header header) {
    return table.columns().stream()
        .filter(InputColumn::isDealColumn)
        .filter(
            column ->
                Stream.concat(header.names().stream(), header.file().partition().keySet().stream())
                    .map(CellText::headingKey)
                    .anyMatch(CellText.headingKey(column.label())::equals))
        .toList();
  }

  @Override
  public String label() {
    return table.label();
  }

  @Override
  public int slotCount() {
    return table.slotCount();
  }

  @Override
  public int slotOf(String heading, DataFile file) {
    int slot = table.slotOf(heading, file);
    return slot != Header.IGNORED && InputColumn.at(slot).isDealColumn() ? Header.IGNORED : slot;
  }

  @Override
  public String labelAt(int slot) {
    return table.labelAt(slot);
  }

  @Override
  public CellType typeAt(int slot) {
    return table.typeAt(slot);
  }

  @Override
  public int ownerSlot() {
    return table.ownerSlot();
  }

  @Override
  public List<String> columnLabels() {
    return table.columns().stream()
        .filter(column -> !column.isDealColumn())
        .map(InputColumn::label)
        .toList();
  }

  @Override
  public List<String> requiredLabels() {
    return table.requiredLabels();
  }
}
