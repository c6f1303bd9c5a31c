package org.tranchery.book.guess;

import static org.tranchery.book.row.InputColumn.AS_OF;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.OtherHeadings;
import org.tranchery.job.TableInput;
import org.tranchery.table.DataFile;
import org.tranchery.table.Header;
import org.tranchery.table.MappedTable;
import org.tranchery.table.RowCursor;
import org.tranchery.table.Split;
import org.tranchery.table.Storage;
import org.tranchery.table.SurveyedFile;
import org.tranchery.table.TableSchema;
import org.tranchery.table.folder.FileFormat;
import org.tranchery.table.text.CellText;
import org.tranchery.table.text.ReadOptions;
import org.tranchery.text.VisibleText;

/**
 * Reads a file whose headings are not ours, for the cells of each column that might be one of ours.
 */
final class FileSample implements TableSchema {
  private static final long serialVersionUID = 1L;

  /** Enough to meet every code of a tape, and quick to read. */
  private static final int ROWS = 20_000;

  /** Slot 0 is as_of, which stays empty, so that no date can stop the reading. */
  private static final int SLOTS = 256;

  private final InputTable table;
  private final Set<String> stated = new LinkedHashSet<>();
  private final List<String> headings = new ArrayList<>();

  private FileSample(InputTable table, TableInput given) {
    this.table = table;
    given.columns().values().stream()
        .filter(heading -> !heading.isEmpty())
        .map(CellText::headingKey)
        .forEach(stated::add);
  }

  /** The distinct filled cells of the first rows, by heading, in the file's order. */
  static Map<String, Set<Object>> read(
      InputTable table, TableInput given, DataFile data, Storage storage, ReadOptions options) {
    FileSample sample = new FileSample(table, given);
    SurveyedFile file =
        FileFormat.survey(
            new MappedTable(sample, given.sheet(), Map.of(), Map.of(), Map.of(), Map.of()),
            data,
            storage,
            options);
    Map<String, Set<Object>> columns = new LinkedHashMap<>();
    List<Set<Object>> bySlot =
        sample.headings.stream()
            .map(heading -> columns.computeIfAbsent(heading, first -> new LinkedHashSet<>()))
            .toList();
    for (Split split : file.splits().stream().limit(1).toList()) {
      try (RowCursor rows = split.open(file.header(), storage)) {
        for (int row = 0; row < ROWS && rows.next(); row++) {
          for (int i = 0; i < bySlot.size(); i++) {
            Object cell = rows.cells[i + 1];
            if (cell != null && !CellText.isMissing(cell)) {
              bySlot.get(i).add(cell);
            }
          }
        }
      } catch (IOException e) {
        throw data.unreadable(e);
      }
    }
    return columns;
  }

  private boolean mayBeOurs(String heading) {
    return stated.contains(CellText.headingKey(heading))
        || table.columns().stream()
            .anyMatch(column -> OtherHeadings.rank(heading, column) != OtherHeadings.NO_MATCH);
  }

  @Override
  public ToIntFunction<List<String>> headerScore() {
    return row -> (int) row.stream().distinct().filter(this::mayBeOurs).count();
  }

  /** Hands out the next slot, whatever the heading is taken to mean later. */
  @Override
  public int slotOf(String heading, DataFile file) {
    if (!mayBeOurs(heading) || headings.size() + 1 == SLOTS) {
      return Header.IGNORED;
    }
    headings.add(VisibleText.trim(heading));
    return headings.size();
  }

  @Override
  public String label() {
    return table.label();
  }

  @Override
  public int slotCount() {
    return SLOTS;
  }

  @Override
  public String labelAt(int slot) {
    return headings.get(slot - 1);
  }

  @Override
  public CellType typeAt(int slot) {
    return CellType.IDENTIFIER;
  }

  @Override
  public int ownerSlot() {
    return AS_OF;
  }

  @Override
  public List<String> columnLabels() {
    return List.of();
  }

  @Override
  public List<String> requiredLabels() {
    return table.requiredLabels();
  }
}
