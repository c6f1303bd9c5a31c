package org.tranchery.table.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.Reader;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.tranchery.check.InputException;
import org.tranchery.table.DataFile;
import org.tranchery.table.TableSchema;
import org.tranchery.table.text.CellText;
import org.tranchery.text.InputText;
import org.tranchery.text.VisibleText;

/**
 * A CSV file's separator and header.
 *
 * @param padded whether spaces stand outside the quotes of a cell, which takes the slower parser
 * @param headerLine from 1; a title or notes may stand above it
 */
record CsvDialect(char separator, boolean padded, int headerLine, List<String> names)
    implements Serializable {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');

  /** With fewer columns, an address in one cell has enough commas to pass for a whole row. */
  private static final int FEWEST_COLUMNS_TO_SPOT_A_ROW = 4;

  private static final int LONGEST_HEADER = 1 << 16;
  private static final int LONGEST_CELL = 1 << 22;
  private static final Pattern LINE_END = Pattern.compile("\r\n?|\n");

  /** The header is the line, and the separator the one, that give most of the table's columns. */
  static CsvDialect detect(String head, TableSchema table, DataFile file) {
    Set<String> known =
        table.columnLabels().stream().map(CellText::headingKey).collect(Collectors.toSet());
    ToIntFunction<List<String>> headerScore = table.headerScore();
    CsvDialect best = null;
    int bestScore = 0;
    Matcher lineEnd = LINE_END.matcher(head);
    int start = head.startsWith("\uFEFF") ? 1 : 0;
    for (int line = 1; line <= TableSchema.HEADER_WITHIN_LINES && start < head.length(); line++) {
      int end = lineEnd.find() ? lineEnd.end() : head.length();
      String text =
          CellText.headingKey(head.substring(start, Math.min(end, start + LONGEST_HEADER)));
      // A heading that was wrapped in a spreadsheet goes on past the end of the line.
      boolean wrapped = StringUtils.countMatches(text, '"') % 2 == 1;
      if (wrapped || known.isEmpty() || known.stream().filter(text::contains).count() > bestScore) {
        for (char separator : SEPARATORS) {
          List<String> names = cellsAt(head, start, separator);
          int score = headerScore.applyAsInt(names);
          if (score > bestScore) {
            best = new CsvDialect(separator, isPadded(head, separator), line, names);
            bestScore = score;
          }
        }
      }
      start = end;
    }
    if (best == null) {
      throw noHeader(head, table, file);
    }
    return best;
  }

  /** Whether a whole row lies in too few cells, because it is quoted or has another separator. */
  static boolean isUnsplit(List<String> record, int width) {
    if (record.size() >= width && CsvCursor.filledWidth(record) > 1) {
      return false;
    }
    String text = String.join("", record);
    return SEPARATORS.stream().anyMatch(separator -> holdsRow(text, separator, width));
  }

  /** Whether the text has enough separators to be a whole row. */
  static boolean holdsRow(String text, char separator, int width) {
    return width >= FEWEST_COLUMNS_TO_SPOT_A_ROW
        && StringUtils.countMatches(text, separator) >= width - 1;
  }

  CsvReader<CsvRecord> open(Reader text) {
    return builder(separator).trimWhitespacesAroundQuotes(padded).ofCsvRecord(text);
  }

  private static CsvReader.CsvReaderBuilder builder(char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .skipEmptyLines(false)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .maxBufferSize(LONGEST_CELL);
  }

  private static List<String> cellsAt(String head, int start, char separator) {
    String text = head.substring(start, Math.min(head.length(), start + LONGEST_HEADER));
    try {
      return builder(separator)
          .trimWhitespacesAroundQuotes(true)
          .ofCsvRecord(text)
          .iterator()
          .next()
          .getFields();
    } catch (CsvParseException e) {
      return List.of(); // Quotes that make no sense with this separator rule it out.
    }
  }

  private static boolean isPadded(String head, char separator) {
    return head.contains(separator + " \"")
        || head.contains("  \"")
        || head.contains("\" " + separator)
        || head.contains("\" \n")
        || head.contains("\" \r")
        || head.contains("\"  ");
  }

  private static InputException noHeader(String head, TableSchema table, DataFile file) {
    Optional<String> first =
        head.lines().map(VisibleText::trim).filter(line -> !line.isEmpty()).findFirst();
    return new InputException(
        first.isEmpty()
            ? file.name() + " is empty: it has not even a header"
            : "%s has no header with the columns %s, set apart by commas, semicolons, tabs or bars, in its first %s lines. It starts with %s"
                .formatted(
                    file.name(),
                    String.join(", ", table.requiredLabels()),
                    TableSchema.HEADER_WITHIN_LINES,
                    InputText.quote(first.get())));
  }
}
