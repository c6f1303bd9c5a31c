package org.tranchery.table;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.InputException;
import org.tranchery.table.text.CellText;
import org.tranchery.text.InputText;

/**
 * Which of a table's columns a file has, and where.
 *
 * @param names the file's own columns, as it spells them
 * @param slots the slot of each of those, or {@link #IGNORED}
 * @param constants by slot, the cells that the job or the file's folders give to all its rows
 * @param copies by slot, the slot that holds the same column of the file
 */
public record Header(
    TableSchema table,
    DataFile file,
    List<String> names,
    int[] slots,
    Map<Integer, Object> constants,
    Map<Integer, Integer> copies)
    implements Serializable {
  public static final int IGNORED = -1;

  public static Header of(TableSchema table, DataFile file, List<String> names) {
    int[] slots = new int[names.size()];
    Map<Integer, String> spelling = new HashMap<>();
    for (int i = 0; i < slots.length; i++) {
      slots[i] = table.slotOf(names.get(i), file);
      String earlier = slots[i] == IGNORED ? null : spelling.put(slots[i], names.get(i));
      if (earlier != null) {
        throw new InputException(
            "%s has the column %s twice, as %s and %s; keep one"
                .formatted(
                    file.name(),
                    table.labelAt(slots[i]),
                    InputText.quote(earlier),
                    InputText.quote(names.get(i))));
      }
    }
    Map<Integer, Object> constants = new HashMap<>();
    file.partition()
        .forEach(
            (name, value) -> {
              int slot = table.slotOf(name, file);
              if (slot != IGNORED && !spelling.containsKey(slot)) {
                constants.put(slot, value);
              }
            });
    MappedTable mapping = MappedTable.of(table);
    mapping
        .constants()
        .forEach(
            (slot, cell) -> {
              if (spelling.containsKey(slot) || constants.put(slot, cell) != null) {
                throw new InputException(
                    "%1$s has its own %2$s, and inputs.%3$s.constants gives another. Remove the constant, or ignore the file's column with \"columns\": {\"%2$s\": \"\"}"
                        .formatted(file.name(), table.labelAt(slot), table.label()));
              }
            });
    Map<Integer, Integer> copies = new HashMap<>();
    for (String name : spelling.values()) {
      List<Integer> same = mapping.slotsOf(name);
      same.stream().skip(1).forEach(slot -> copies.put(slot, same.get(0)));
    }
    return new Header(table, file, List.copyOf(names), slots, constants, copies);
  }

  public MappedTable mapping() {
    return MappedTable.of(table);
  }

  /** Every slot that the file or its folders fill, in order. */
  private int[] filledSlots() {
    return IntStream.concat(
            Arrays.stream(slots),
            Stream.concat(constants.keySet().stream(), copies.keySet().stream()).mapToInt(s -> s))
        .filter(slot -> slot != IGNORED)
        .sorted()
        .toArray();
  }

  public int[] numberSlots() {
    return slotsOf(TableSchema.CellType.NUMBER);
  }

  int[] slotsOf(TableSchema.CellType type) {
    return Arrays.stream(filledSlots()).filter(slot -> table.typeAt(slot) == type).toArray();
  }

  public boolean has(int slot) {
    return Arrays.binarySearch(filledSlots(), slot) >= 0;
  }

  /** A row that is empty but for the constants. */
  public @Nullable Object[] newCells() {
    @Nullable Object[] cells = new Object[table.slotCount()];
    constants.forEach((slot, value) -> cells[slot] = value);
    return cells;
  }

  public static boolean isAsOf(String heading) {
    return CellText.headingKey(heading).equals("asof");
  }
}
