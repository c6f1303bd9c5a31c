package org.tranchery.table.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.io.input.SequenceReader;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.InputException;
import org.tranchery.table.Header;
import org.tranchery.table.RowCursor;
import org.tranchery.table.StorageOutage;
import org.tranchery.table.TableSchema;
import org.tranchery.text.InputText;
import org.tranchery.text.VisibleText;

/** The rows of a CSV split. Blank lines, and repeats of the header in joined files, are skipped. */
final class CsvCursor extends RowCursor {
  /** The row count of a split that runs to the end of a file not yet surveyed. */
  static final long ALL_ROWS = Long.MAX_VALUE;

  /**
   * The parser lets a quote that is never closed swallow the rest of the file. So this line is
   * added after the end, and must come out as a record of its own.
   */
  private static final String END = "\uFFFF";

  private final Header header;
  private final CsvSplit split;
  private final InputStream bytes;
  private final Iterator<CsvRecord> records;
  private final int width;
  private List<String> record = List.of();
  private long rowsRead;
  private boolean lastWasBlank = true;

  CsvCursor(Header header, CsvSplit split, InputStream bytes) throws IOException {
    super(header);
    this.header = header;
    this.split = split;
    this.bytes = bytes;
    width = filledWidth(header.names());
    Reader text = CsvEncoding.decode(bytes, Charset.forName(split.charset()));
    CsvReader<CsvRecord> reader =
        split.dialect().open(new SequenceReader(text, new StringReader("\r\n" + END)));
    records = reader.iterator();
    if (split.start().line() == 1) {
      reader.skipLines(split.dialect().headerLine() - 1);
      readRecord();
    }
  }

  @Override
  protected boolean readRow() {
    if (rowsRead++ == split.rows()) {
      return false;
    }
    do {
      readRecord();
      if (record.size() == 1 && record.get(0).equals(END)) {
        if (split.rows() != ALL_ROWS) {
          throw new StorageOutage(header.file().name() + " changed while it was being read", null);
        }
        return false;
      }
      lastWasBlank = filledWidth(record) == 0;
    } while (lastWasBlank || repeatsHeader());
    fill(record);
    fault = checkShape();
    return true;
  }

  @Override
  public List<String> texts() {
    return record;
  }

  @Override
  public boolean isShort() {
    return record.size() < width;
  }

  /** After the end: whether the last row lacked a line end, as in a file that was cut short. */
  boolean endedMidLine() {
    return !lastWasBlank;
  }

  static int filledWidth(List<String> record) {
    int width = record.size();
    while (width > 0 && VisibleText.trim(record.get(width - 1)).isEmpty()) {
      width--;
    }
    return width;
  }

  private void readRecord() {
    try {
      if (!records.hasNext()) {
        throw new InputException(
            header.file().place(line) + ": a quote (\") opens a cell and is never closed");
      }
      CsvRecord next = records.next();
      line = split.start().line() - 1 + next.getStartingLineNumber();
      record = next.getFields();
    } catch (CsvParseException e) {
      throw new InputException(
          header.file().place(line)
              + ": the row after this has a stray quote (\"), a cell of over 4 MB, or over 16,384 cells. A quote inside a quoted cell must be doubled",
          e);
    }
  }

  private boolean repeatsHeader() {
    List<String> names = header.names();
    boolean same = record.size() == names.size();
    for (int i = 0; same && i < names.size(); i++) {
      same = VisibleText.trim(record.get(i)).equals(VisibleText.trim(names.get(i)));
    }
    return same;
  }

  private void fill(List<String> texts) {
    int[] slots = header.slots();
    for (int i = 0; i < slots.length; i++) {
      if (slots[i] != Header.IGNORED) {
        cells[slots[i]] = i < texts.size() ? unwrap(VisibleText.trim(texts.get(i))) : null;
      }
    }
  }

  /** Exports write ="007" to stop a spreadsheet from dropping the zeros. */
  private static String unwrap(String cell) {
    boolean wrapped = cell.startsWith("=\"") && cell.indexOf('"', 2) == cell.length() - 1;
    return wrapped ? VisibleText.trim(cell.substring(2, cell.length() - 1)) : cell;
  }

  /** Says what is wrong with the row's shape, and empties the cells that cannot then be trusted. */
  private @Nullable String checkShape() {
    if (CsvDialect.isUnsplit(record, width)) {
      fill(List.of());
      return "the row %s is not split into cells by %s, as the header is"
          .formatted(InputText.quote(record.get(0)), separator());
    }
    if (record.size() > split.widest() || filledWidth(record) > width) {
      // A surplus cell shifts those after it, so an owner or date counts only at the row's start.
      Predicate<Integer> isKey =
          slot -> slot == header.table().ownerSlot() || slot == TableSchema.AS_OF;
      Arrays.stream(header.slots())
          .boxed()
          .dropWhile(isKey)
          .filter(isKey)
          .forEach(slot -> cells[slot] = null);
      return "the row has %s cells but the header names %s; put quotes around a cell that contains %s"
          .formatted(record.size(), width, separator());
    }
    if (line == split.cutLine()) {
      fill(record.subList(0, record.size() - 1));
      return "the last row has %s of the header's %s cells and no line end; the file seems to be cut short"
          .formatted(record.size(), width);
    }
    return null;
  }

  private String separator() {
    return InputText.quote(String.valueOf(split.dialect().separator()));
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }
}
