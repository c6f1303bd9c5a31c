package org.tranchery.table.workbook;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.tranchery.check.InputException;
import org.tranchery.table.DataFile;
import org.tranchery.table.FileSurvey;
import org.tranchery.table.Header;
import org.tranchery.table.MappedTable;
import org.tranchery.table.Storage;
import org.tranchery.table.SurveyedFile;
import org.tranchery.table.TableSchema;
import org.tranchery.table.text.ReadOptions;
import org.tranchery.text.InputText;
import org.tranchery.text.VisibleText;

/** Finds a table's sheet and header in a workbook, and reads it once to learn its conventions. */
public final class WorkbookSurvey {
  /** The row of a sheet that names the most of the table's columns. */
  private record SheetHeader(Sheet sheet, int row, List<String> names, int score) {}

  private final Workbook workbook;
  private final TableSchema table;
  private final DataFile file;

  private long formulasRead;
  private boolean hasResult;
  private boolean hasNonZeroResult;
  private long hiddenRows;

  private WorkbookSurvey(Workbook workbook, TableSchema table, DataFile file) {
    this.workbook = workbook;
    this.table = table;
    this.file = file;
  }

  public static SurveyedFile of(
      TableSchema table, DataFile file, Storage storage, ReadOptions options) throws IOException {
    try (Workbook workbook = new Workbook(file, storage)) {
      return new WorkbookSurvey(workbook, table, file).read(options);
    } catch (IllegalStateException e) {
      if ("Unknown cell type : d".equals(e.getMessage())) {
        throw new InputException(
            file.name()
                + " stores its dates in the ISO form of Strict Open XML; save it again as an Excel Workbook (.xlsx) or as CSV",
            e);
      }
      throw e;
    }
  }

  private SurveyedFile read(ReadOptions options) throws IOException {
    List<SheetHeader> candidates = candidates();
    SheetHeader chosen = candidates.get(0);
    String sheetName = InputText.quote(chosen.sheet().getName());
    DataFile shown =
        workbook.sheets().size() == 1
            ? file
            : new DataFile(
                file.path(),
                file.name(),
                file.length(),
                "sheet " + sheetName + " row",
                file.partition(),
                file.date());
    Header header = Header.of(table, shown, chosen.names());
    FileSurvey survey = new FileSurvey(header, options);
    int sheet = chosen.sheet().getIndex();
    List<String> merged = workbook.mergedRanges(chosen.sheet());
    SheetCursor cursor =
        new SheetCursor(workbook, header, new SheetSplit(sheet, chosen.row(), merged, 0));
    long rows = 0;
    for (; cursor.next(); rows++) {
      survey.add(cursor.cells, cursor.line());
      inspect(cursor.row(), header);
    }
    if (formulasRead > 0 && !hasResult) {
      throw new InputException(
          file.name()
              + " has formulas with no stored results, as when a script wrote it; open it in a spreadsheet program and save it");
    }
    if (formulasRead > 0 && !hasNonZeroResult) {
      survey.doubt(
          "every formula's stored result is 0, as when a script wrote it; open it in a spreadsheet program, recalculate and save it");
    }
    if (hiddenRows > 0) {
      survey.doubt(
          "the sheet %s hides or filters out %s of its rows, but all are read"
              .formatted(sheetName, hiddenRows));
    }
    candidates.stream()
        .skip(1)
        .filter(other -> other.score() >= chosen.score())
        .findFirst()
        .ifPresent(
            other ->
                survey.doubt(
                    "only the sheet %s is read, though %s has the columns too; name the one that is meant in inputs.%s.sheet"
                        .formatted(
                            sheetName, InputText.quote(other.sheet().getName()), table.label())));
    return survey.finish(List.of(new SheetSplit(sheet, chosen.row(), merged, rows)), false);
  }

  /**
   * The library reads a formula with no result as one whose result is empty text. Writers store
   * every result or none, so the sheet's other formulas tell which it is.
   */
  private void inspect(Row row, Header header) {
    hiddenRows += row.isHidden() ? 1 : 0;
    for (Cell cell : row) {
      if (cell != null && cell.getFormula() != null) {
        int column = cell.getColumnIndex();
        formulasRead +=
            column < header.slots().length && header.slots()[column] != Header.IGNORED ? 1 : 0;
        Object result = cell.getValue();
        hasResult |= result != null;
        hasNonZeroResult |=
            result != null && !(result instanceof BigDecimal number && number.signum() == 0);
      }
    }
  }

  /**
   * The sheets that may hold the table, in order. A cover or notes name far fewer of its columns.
   */
  private List<SheetHeader> candidates() throws IOException {
    List<Sheet> sheets = sheetsToSearch();
    List<SheetHeader> headers = new ArrayList<>();
    for (Sheet sheet : sheets) {
      headers.add(headerOf(sheet));
    }
    int best = headers.stream().mapToInt(SheetHeader::score).max().orElse(0);
    if (best == 0) {
      throw new InputException(
          "%s has no header with the columns %s in the first %s rows of %s"
              .formatted(
                  file.name(),
                  String.join(", ", table.requiredLabels()),
                  TableSchema.HEADER_WITHIN_LINES,
                  names(sheets)));
    }
    return headers.stream().filter(header -> 2 * header.score() > best).toList();
  }

  /** The one that the job names, else the one named as the table is, else all that are visible. */
  private List<Sheet> sheetsToSearch() {
    String stated = MappedTable.of(table).sheet();
    String wanted = Objects.requireNonNullElse(stated, table.label());
    List<Sheet> visible =
        workbook.sheets().stream()
            .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
            .toList();
    List<Sheet> named =
        (stated == null ? visible : workbook.sheets())
            .stream()
                .filter(sheet -> VisibleText.trim(sheet.getName()).equalsIgnoreCase(wanted))
                .toList();
    if (stated != null && named.isEmpty()) {
      throw new InputException(
          "%s has no sheet %s, which inputs.%s.sheet names; it has %s"
              .formatted(
                  file.name(), InputText.quote(stated), table.label(), names(workbook.sheets())));
    }
    return named.isEmpty() ? visible : named;
  }

  private SheetHeader headerOf(Sheet sheet) throws IOException {
    ToIntFunction<List<String>> headerScore = table.headerScore();
    SheetHeader best = new SheetHeader(sheet, 0, List.of(), 0);
    try (Stream<Row> stream = sheet.openStream()) {
      long number = 0;
      for (Iterator<Row> rows = stream.iterator();
          rows.hasNext() && number < TableSchema.HEADER_WITHIN_LINES; ) {
        Row row = rows.next();
        number = SheetCursor.numberOf(row, number);
        List<String> names = SheetCells.texts(row);
        int score = headerScore.applyAsInt(names);
        if (score > best.score()) {
          best = new SheetHeader(sheet, (int) number, names, score);
        }
      }
    }
    return best;
  }

  private static String names(List<Sheet> sheets) {
    return sheets.stream()
        .map(sheet -> InputText.quote(sheet.getName()))
        .collect(Collectors.joining(", ", sheets.size() == 1 ? "the sheet " : "the sheets ", ""));
  }
}
