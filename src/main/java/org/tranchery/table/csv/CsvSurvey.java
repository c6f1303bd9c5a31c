package org.tranchery.table.csv;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.InputException;
import org.tranchery.table.DataFile;
import org.tranchery.table.FileSurvey;
import org.tranchery.table.Header;
import org.tranchery.table.Split;
import org.tranchery.table.Storage;
import org.tranchery.table.SurveyedFile;
import org.tranchery.table.TableSchema;
import org.tranchery.table.csv.CsvBytes.LineStart;
import org.tranchery.table.text.FooterText;
import org.tranchery.table.text.ReadOptions;
import org.tranchery.text.InputText;

/**
 * Reads a CSV file once to learn its encoding, dialect and conventions, and where it can be split.
 */
public final class CsvSurvey {
  private static final int HEAD_BYTES = 1 << 18;
  private static final long SPLIT_BYTES = 8 << 20;

  /** A noted line may be blank or inside quotes, so many more are noted than are needed. */
  private static final long NOTE_BYTES = 4 << 10;

  private final Header header;
  private final CsvDialect dialect;
  private final Charset charset;
  private final boolean charsetIsGuess;
  private final FileSurvey survey;
  private int narrowest = Integer.MAX_VALUE;
  private long shortRows;
  private long lastShortLine;
  private boolean sawSwallowedRows;

  private CsvSurvey(
      TableSchema table,
      DataFile file,
      byte[] head,
      Charset charset,
      boolean guess,
      ReadOptions options) {
    this.charset = charset;
    charsetIsGuess = guess;
    dialect = CsvDialect.detect(new String(head, charset), table, file);
    header = Header.of(table, file, dialect.names());
    survey = new FileSurvey(header, options);
  }

  public static SurveyedFile of(
      TableSchema table, DataFile file, Storage storage, ReadOptions options) throws IOException {
    byte[] head;
    try (InputStream bytes = CsvBytes.open(file, storage, 0)) {
      head = bytes.readNBytes(HEAD_BYTES);
    }
    String otherFormat = CsvEncoding.otherFormat(head);
    if (otherFormat != null) {
      throw new InputException(
          file.name()
              + " is "
              + otherFormat
              + ", not CSV; save it as CSV or .xlsx, with that ending");
    }
    Charset marked = CsvEncoding.marked(head);
    Charset stated = options.encoding() == null ? null : Charset.forName(options.encoding());
    List<Charset> candidates = marked != null ? List.of(marked) : CsvEncoding.candidates(stated);
    for (Charset charset : candidates) {
      boolean guess = stated == null && charset.equals(CsvEncoding.WESTERN);
      try {
        return new CsvSurvey(table, file, head, charset, guess, options).read(storage);
      } catch (IOException | RuntimeException e) {
        if (ExceptionUtils.indexOfType(e, CharacterCodingException.class) < 0) {
          throw e;
        }
      }
    }
    throw new InputException(
        "%s has bytes that are not valid %s, the encoding that %s names; save it again as UTF-8"
            .formatted(
                file.name(),
                candidates.get(candidates.size() - 1),
                marked != null ? "its byte-order mark" : "--encoding"));
  }

  private SurveyedFile read(Storage storage) throws IOException {
    NavigableMap<Long, LineStart> startsByRow = new TreeMap<>(Map.of(0L, LineStart.FIRST));
    long rows = 0;
    long lastLine = 0;
    boolean cutShort;
    try (InputStream plain = CsvBytes.open(header.file(), storage, 0)) {
      CsvBytes bytes = new CsvBytes(plain, canSplit(plain) ? NOTE_BYTES : Long.MAX_VALUE);
      CsvCursor cursor =
          new CsvCursor(
              header,
              new CsvSplit(
                  dialect,
                  charset.name(),
                  LineStart.FIRST,
                  Integer.MAX_VALUE,
                  0,
                  CsvCursor.ALL_ROWS),
              bytes);
      for (; cursor.next(); rows++) {
        lastLine = cursor.line();
        LineStart start = bytes.startOf(lastLine);
        if (start != null
            && start.offset() - startsByRow.lastEntry().getValue().offset() >= SPLIT_BYTES) {
          startsByRow.put(rows, start);
        }
        inspect(cursor);
      }
      cutShort = shortRows == 1 && lastShortLine == lastLine && cursor.endedMidLine();
    }

    // Empty cells past the header are harmless only if every row has them.
    int widest = Math.max(dialect.names().size(), narrowest);
    List<Split> splits = new ArrayList<>();
    for (Map.Entry<Long, LineStart> start : startsByRow.entrySet()) {
      long count =
          Objects.requireNonNullElse(startsByRow.higherKey(start.getKey()), rows) - start.getKey();
      splits.add(
          new CsvSplit(
              dialect, charset.name(), start.getValue(), widest, cutShort ? lastLine : 0, count));
    }
    return survey.finish(splits, dialect.separator() == ',');
  }

  private void inspect(CsvCursor row) {
    survey.add(row.fault() == null ? row.cells : header.newCells(), row.line());
    narrowest = Math.min(narrowest, row.texts().size());
    if (row.isShort() && !FooterText.isFootnote(row.texts())) {
      shortRows++;
      lastShortLine = row.line();
    }
    for (String cell : row.texts()) {
      if (!sawSwallowedRows
          && cell.indexOf('\n') >= 0
          && CsvDialect.holdsRow(
              cell, dialect.separator(), CsvCursor.filledWidth(header.names()))) {
        sawSwallowedRows = true;
        survey.doubt(
            "line "
                + row.line()
                + " of "
                + header.file().name()
                + " has a quoted cell that seems to hold whole rows; check it for a stray quote");
      }
    }
    if (charsetIsGuess) {
      checkAccents(row.cells, row.line());
    }
  }

  /** Reading can start afresh at a line only in unzipped text whose encoding carries no state. */
  private boolean canSplit(InputStream bytes) {
    return !(bytes instanceof GZIPInputStream)
        && (charset.equals(StandardCharsets.UTF_8) || charset.equals(CsvEncoding.WESTERN));
  }

  /**
   * Warns if an identifier depends on the guess of Windows-1252, and refuses one that it garbles.
   */
  private void checkAccents(@Nullable Object[] cells, long line) {
    for (int slot : header.slots()) {
      if (slot != Header.IGNORED
          && header.table().typeAt(slot) == TableSchema.CellType.IDENTIFIER
          && cells[slot] instanceof String id
          && id.chars().anyMatch(c -> c >= 0x80)) {
        if (!CsvEncoding.looksWestern(id)) {
          throw new InputException(
              "%s: the file is not valid UTF-8, and in Windows-1252 %s would be %s. Save it as UTF-8, or name its encoding with --encoding, such as windows-1251 or GBK"
                  .formatted(
                      header.file().place(line),
                      header.table().labelAt(slot),
                      InputText.quote(id)));
        }
        survey.remark(
            "it is not UTF-8 and is read as Windows-1252; pass --encoding if identifiers look wrong");
      }
    }
  }
}
