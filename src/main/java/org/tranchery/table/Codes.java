package org.tranchery.table;

import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tranchery.table.text.CellText;
import org.tranchery.table.text.NumberText;
import org.tranchery.text.VisibleText;

/**
 * The cells that a column's codes stand for. A cell that is no code as it is written may match in
 * another letter case, or as the same whole number: 01, 1 and 1.0.
 */
public final class Codes implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern WHOLE_NUMBER = Pattern.compile("^0*(\\d+)(?:[.,]00?)?$");

  private final Map<String, Object> exact = new HashMap<>();
  private final Map<String, Object> loose = new HashMap<>();
  private final boolean numbersAreCodes;

  /** {@code ofNumbers} says that the column holds numbers once its codes are replaced. */
  public Codes(Map<String, Object> cells, boolean ofNumbers) {
    Set<String> ambiguous = new HashSet<>();
    cells.forEach(
        (written, cell) -> {
          String code = CellText.identifier(written);
          exact.put(code, cell);
          Object other = loose.put(looseKey(code), cell);
          if (other != null && !other.equals(cell)) {
            ambiguous.add(looseKey(code));
          }
        });
    loose.keySet().removeAll(ambiguous);
    numbersAreCodes =
        ofNumbers
            && exact.entrySet().stream()
                .anyMatch(
                    code ->
                        NumberText.of(code.getKey()) != null && !CellText.isEmpty(code.getValue()));
  }

  /** Null if the cell is no code. */
  @Nullable Object meaningOf(@Nullable Object cell) {
    String code = cell == null || CellText.isEmpty(cell) ? "" : CellText.identifier(cell);
    Object meaning = exact.get(code);
    return meaning != null ? meaning : loose.get(looseKey(code));
  }

  /**
   * Whether a cell must be one of the codes. Where grades 1 to 9 stand for probabilities, a grade
   * that was left out would otherwise be read as a probability itself.
   */
  boolean areRequired() {
    return numbersAreCodes;
  }

  private static String looseKey(String code) {
    return WHOLE_NUMBER
        .matcher(VisibleText.appearance(code))
        .replaceFirst("$1")
        .toLowerCase(Locale.ROOT);
  }
}
