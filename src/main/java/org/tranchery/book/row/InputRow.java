package org.tranchery.book.row;

import static org.tranchery.book.row.InputColumn.LOADING_1;
import static org.tranchery.book.row.InputColumn.LOAN_ID;
import static org.tranchery.book.row.InputColumn.MATURITY;
import static org.tranchery.book.row.InputColumn.TENOR;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tranchery.market.Pillar;
import org.tranchery.market.TenorText;
import org.tranchery.table.text.CellText;
import org.tranchery.text.InputText;

/**
 * One row of any table, converted and checked. Only its filled cells take memory.
 *
 * @param file an index into the files being read
 * @param name the table's other identifier; empty if there is none
 * @param numberSlots a bit for each filled number or date, but the further loadings
 * @param numbers those cells in order, then the further loadings; NaN where bad. A date is its
 *     epoch day.
 * @param textSlots a bit for each filled text, but the owner and the name
 * @param texts those cells in order; empty where bad
 * @param withUnit a bit for each slot whose cell ended in % or bp
 * @param isShort whether it has fewer cells than its file's header
 */
public record InputRow(
    int file,
    long line,
    String name,
    long numberSlots,
    double[] numbers,
    long textSlots,
    String[] texts,
    long withUnit,
    boolean isShort,
    List<Problem> problems) {
  public static final Comparator<InputRow> FILE_ORDER =
      Comparator.comparingInt(InputRow::file).thenComparingLong(InputRow::line);

  private static final Problem.Code[] CODES = Problem.Code.values();
  private static final int END = -1;
  static final String[] NO_TEXTS = {};

  /** Whether the cell holds anything, good or bad. */
  public boolean isFilled(InputColumn column) {
    return ((numberSlots | textSlots) & column.bit()) != 0;
  }

  /** Whether the cell holds a good value. */
  public boolean has(InputColumn column) {
    return !Double.isNaN(get(column)) || !text(column).isEmpty();
  }

  public boolean hasNumbers() {
    return Arrays.stream(numbers).anyMatch(Double::isFinite);
  }

  public double get(InputColumn column) {
    return (numberSlots & column.bit()) == 0 ? Double.NaN : numbers[index(numberSlots, column)];
  }

  public double get(InputColumn column, double fallback) {
    double value = get(column);
    return Double.isNaN(value) ? fallback : value;
  }

  /** Empty if the cell is empty or bad. */
  public String text(InputColumn column) {
    return (textSlots & column.bit()) == 0 ? "" : texts[index(textSlots, column)];
  }

  public boolean hasUnit(InputColumn column) {
    return (withUnit & column.bit()) != 0;
  }

  /**
   * Of a column that the row {@link #has}. It has {@code as_of} only in the role {@link
   * RowRole#OTHER_DATE}.
   */
  public LocalDate date(InputColumn column) {
    return LocalDate.ofEpochDay((long) get(column));
  }

  /** The tenor or maturity of a curve's row, if it has one. */
  public @Nullable Pillar pillar() {
    return has(MATURITY) ? Pillar.ofDate(date(MATURITY)) : TenorText.parse(text(TENOR));
  }

  public double[] loadings() {
    return Arrays.copyOfRange(numbers, index(numberSlots, LOADING_1), numbers.length);
  }

  /** A cell's value, for messages. */
  public String shown(InputColumn column) {
    if (Double.isNaN(get(column))) {
      return has(column)
          ? InputText.quote(text(column))
          : isFilled(column) ? "unreadable" : "empty";
    }
    return column.kind() == ValueKind.DATE ? date(column).toString() : CellText.plain(get(column));
  }

  private static int index(long slots, InputColumn column) {
    return Long.bitCount(slots & (column.bit() - 1));
  }

  @SuppressWarnings("EnumOrdinal") // The bytes never outlive a run.
  public void write(Output out) {
    out.writeVarInt(file, true);
    out.writeVarLong(line, true);
    out.writeString(name);
    out.writeVarLong(numberSlots, true);
    out.writeByte(numbers.length);
    out.writeDoubles(numbers);
    out.writeVarLong(textSlots, true);
    for (String text : texts) {
      out.writeString(text);
    }
    out.writeVarLong(withUnit, true);
    out.writeBoolean(isShort);
    for (Problem problem : problems) {
      out.writeByte(problem.code().ordinal());
      out.writeString(problem.message());
    }
    out.writeByte(END);
  }

  /** Texts that repeat, as curves and sectors do, are kept once by way of {@code known}. */
  public static InputRow read(Input in, Map<String, String> known) {
    int file = in.readVarInt(true);
    long line = in.readVarLong(true);
    String name = in.readString();
    long numberSlots = in.readVarLong(true);
    double[] numbers = in.readDoubles(in.readByte());
    long textSlots = in.readVarLong(true);
    String[] texts = textSlots == 0 ? NO_TEXTS : new String[Long.bitCount(textSlots)];
    int loanId = (textSlots & LOAN_ID.bit()) == 0 ? -1 : index(textSlots, LOAN_ID);
    for (int i = 0; i < texts.length; i++) {
      texts[i] =
          i == loanId ? in.readString() : known.computeIfAbsent(in.readString(), text -> text);
    }
    long withUnit = in.readVarLong(true);
    boolean isShort = in.readBoolean();
    List<Problem> problems = new ArrayList<>(0);
    for (int code; (code = in.readByte()) != END; ) {
      problems.add(new Problem(CODES[code], in.readString()));
    }
    return new InputRow(
        file,
        line,
        name,
        numberSlots,
        numbers,
        textSlots,
        texts,
        withUnit,
        isShort,
        List.copyOf(problems));
  }
}
