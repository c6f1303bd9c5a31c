package org.tranchery.table;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.tranchery.table.text.CellText;

/**
 * What a reader needs to know of a table. A row's cells lie in an array, and each column has a
 * fixed place in it: its slot.
 */
public interface TableSchema extends Serializable {
  /** The slot of {@code as_of}, the date on which a row holds. */
  int AS_OF = 0;

  /** A title or notes may stand above the header, which is sought in this many lines. */
  int HEADER_WITHIN_LINES = 100;

  /** How a column's cells are parsed. */
  enum CellType {
    IDENTIFIER,
    DATE,
    NUMBER
  }

  String label();

  int slotCount();

  /** The slot of the column with this heading, or {@link Header#IGNORED}. */
  int slotOf(String heading, DataFile file);

  String labelAt(int slot);

  CellType typeAt(int slot);

  /** The slot of the identifier by which rows are grouped. */
  int ownerSlot();

  /**
   * The columns by which a header is told from a title; none if only {@link #headerScore} can tell.
   */
  List<String> columnLabels();

  List<String> requiredLabels();

  /** Scores a row by how many of the table's columns it names; the header scores highest. */
  default ToIntFunction<List<String>> headerScore() {
    Set<String> known =
        columnLabels().stream().map(CellText::headingKey).collect(Collectors.toSet());
    return row ->
        (int) row.stream().map(CellText::headingKey).distinct().filter(known::contains).count();
  }
}
