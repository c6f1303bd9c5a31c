package org.tranchery.spark.input;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * One row of any table, converted and checked.
 *
 * @param file an index into the files being read
 * @param name the table's other identifier; empty if there is none
 * @param numbers by slot; NaN where empty or bad, and no longer than the last loading needs
 */
record Row(int file, long line, String name, double[] numbers, List<Problem> problems) {
  private static final Problem.Code[] CODES = Problem.Code.values();

  boolean has(InputColumn column) {
    return !Double.isNaN(get(column));
  }

  double get(InputColumn column) {
    return numbers[column.slot()];
  }

  double get(InputColumn column, double fallback) {
    return has(column) ? get(column) : fallback;
  }

  double[] loadings() {
    return Arrays.copyOfRange(numbers, InputColumn.FIRST_LOADING, numbers.length);
  }

  @SuppressWarnings("EnumOrdinal") // The bytes never outlive a run.
  void write(Bytes out) {
    int filled = 0;
    for (int slot = 0; slot < InputColumn.FIRST_LOADING; slot++) {
      filled |= Double.isNaN(numbers[slot]) ? 0 : 1 << slot;
    }
    out.putInt(file).putLong(line).putText(name).putInt(filled).putByte(numbers.length);
    for (int slot = 0; slot < numbers.length; slot++) {
      if (isStored(slot, filled)) {
        out.putLong(Double.doubleToRawLongBits(numbers[slot]));
      }
    }
    out.putByte(problems.size());
    problems.forEach(problem -> out.putByte(problem.code().ordinal()).putText(problem.message()));
  }

  static Row read(ByteBuffer in) {
    int file = in.getInt();
    long line = in.getLong();
    String name = Bytes.getText(in);
    int filled = in.getInt();
    double[] numbers = new double[in.get()];
    for (int slot = 0; slot < numbers.length; slot++) {
      numbers[slot] = isStored(slot, filled) ? in.getDouble() : Double.NaN;
    }
    Problem[] problems = new Problem[in.get()];
    Arrays.setAll(problems, i -> new Problem(CODES[in.get()], Bytes.getText(in)));
    return new Row(file, line, name, numbers, List.of(problems));
  }

  private static boolean isStored(int slot, int filled) {
    return slot >= InputColumn.FIRST_LOADING || (filled & (1 << slot)) != 0;
  }
}
