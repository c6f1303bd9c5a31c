package org.tranchery.table.workbook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tranchery.book.guess.ServicerTape.read;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tranchery.book.TestBook;
import org.tranchery.book.guess.ServicerTape;
import org.tranchery.check.InputException;
import org.tranchery.job.result.ResultRow;

class WorkbookTest {
  /** The header is in row 3, and the first loan in row 4. */
  private static final int FIRST = 3;

  private static final String LGD_CELL = "<c r=\"D4\"[^>]*>.*?</c>";

  @TempDir Path folder;

  /** The tape as typed into a spreadsheet: borrowers are numbers that show leading zeros. */
  private static void fill(Worksheet sheet) {
    sheet.value(0, 0, "SME tape");
    String[] names = ServicerTape.HEADER.strip().split(",", -1);
    for (int column = 0; column < names.length; column++) {
      sheet.value(FIRST - 1, column, names[column]);
    }
    int row = FIRST;
    for (String line : ServicerTape.ROWS.lines().toList()) {
      String[] cells = line.split(",", -1);
      for (int column = 0; column < cells.length; column++) {
        switch (column) {
          case 1, 6 -> sheet.value(row, column, cells[column]);
          case 5 ->
              sheet.value(
                  row,
                  column,
                  LocalDate.parse(cells[column], DateTimeFormatter.ofPattern("dd/MM/uuuu")));
          default -> sheet.value(row, column, Double.valueOf(cells[column]));
        }
      }
      sheet.style(row, 0).format("000").set();
      sheet.style(row++, 5).format("[$-407]dd\\.mm\\.yyyy;@").set();
    }
  }

  private static byte[] workbook(Consumer<org.dhatim.fastexcel.Workbook> content) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var workbook = new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
      content.accept(workbook);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private TestBook tape(Consumer<Worksheet> change) {
    return ServicerTape.mapped(folder, "tape.xlsx")
        .with(
            "tape.xlsx",
            workbook(
                book -> {
                  Worksheet sheet = book.newWorksheet("Loans");
                  fill(sheet);
                  change.accept(sheet);
                }));
  }

  /** Changes the XML of each part, for what the writer cannot store. */
  private TestBook rewritten(TestBook book, UnaryOperator<String> change) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipFile zip = new ZipFile(folder.resolve("tape.xlsx").toFile());
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry part : Collections.list(zip.entries())) {
        out.putNextEntry(new ZipEntry(part.getName()));
        out.write(
            change
                .apply(new String(zip.getInputStream(part).readAllBytes(), UTF_8))
                .getBytes(UTF_8));
      }
    }
    return book.with("tape.xlsx", bytes.toByteArray());
  }

  private void assertIsTheTape(TestBook book) {
    assertThat(read(book)).isEqualTo(read(ServicerTape.inOwnForm(folder)));
  }

  private static List<ResultRow> prices(TestBook book) {
    List<ResultRow> rows = new ArrayList<>();
    book.job().tasks(book.portfolios().get(0)).forEach(task -> task.run(rows::add));
    return rows.stream().filter(ResultRow.TranchePrice.class::isInstance).toList();
  }

  @Test
  void aWorkbookPricesAsItsCsvDoes() {
    TestBook book =
        tape(
            sheet -> {
              sheet.value(8, 0, "Total");
              sheet.value(8, 2, 1166301.03);
              sheet.value(10, 0, "Source: the servicer");
            });
    assertIsTheTape(book);
    assertThat(prices(book)).hasSize(1).isEqualTo(prices(ServicerTape.inOwnForm(folder)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      0.45 | 0%
      0.45 | 0.00%;[Red]-0.00%
      45   | 0.0"%"
      45   | 0\\%
      4500 | 0" bp"
      45   | #,##0.00_);[Red](#,##0.00)
      """)
  void aCellMeansWhatItsFormatShows(double stored, String format) {
    assertIsTheTape(
        tape(
            sheet -> {
              sheet.value(FIRST, 3, stored);
              sheet.style(FIRST, 3).format(format).set();
            }));
  }

  @Test
  void datesCountFrom1904WhereTheWorkbookSaysSo() throws IOException {
    TestBook book =
        tape(
            sheet -> {
              for (int row = FIRST; row < FIRST + 4; row++) {
                sheet.value(row, 5, ((Number) sheet.value(row, 5)).doubleValue() - 1462 + 0.5);
              }
              sheet.style(FIRST, 5).format("General").set();
            });
    assertIsTheTape(rewritten(book, xml -> xml.replace("date1904=\"false\"", "date1904=\"1\"")));
  }

  @Test
  void aCellMergedDownHoldsForEachRow() {
    assertIsTheTape(
        tape(
            sheet -> {
              sheet.value(FIRST + 1, 0, (String) null);
              sheet.range(FIRST, 0, FIRST + 1, 0).merge();
            }));
  }

  @Test
  void aFormulaGivesItsStoredResult() throws IOException {
    assertIsTheTape(
        rewritten(
            tape(sheet -> {}),
            xml -> xml.replaceFirst(LGD_CELL, "<c r=\"D4\"><f>40+5</f><v>45</v></c>")));
  }

  @Test
  void formulasThatWereNeverCalculatedAreNotReadAsEmptyOrZero() throws IOException {
    assertThatThrownBy(tape(sheet -> sheet.formula(FIRST, 3, "40+5"))::date)
        .hasMessageContaining("formulas with no stored results");
    assertThat(
            rewritten(
                    tape(sheet -> {}),
                    xml -> xml.replaceFirst(LGD_CELL, "<c r=\"D4\"><f>40+5</f><v>0</v></c>"))
                .warningsOf("sme"))
        .anyMatch(warning -> warning.contains("stored result is 0"));
  }

  @Test
  void anErrorOrARoundedIdentifierIsABadRow() throws IOException {
    TestBook book = tape(sheet -> sheet.value(FIRST + 2, 1, 1234567890123450L));
    assertThat(
            rewritten(
                    book,
                    xml ->
                        xml.replaceFirst(
                            LGD_CELL, "<c r=\"D4\" t=\"e\"><f>NA()</f><v>#N/A</v></c>"))
                .failures())
        .satisfiesExactly(
            lgd ->
                assertThat(lgd)
                    .contains("tape.xlsx row 4", "lgd is '#N/A', which is a spreadsheet error"),
            id -> assertThat(id).contains("tape.xlsx row 6", "a spreadsheet has rounded"));
  }

  @Test
  void hiddenRowsAreReadWithAWarning() {
    TestBook book = tape(sheet -> sheet.hideRow(FIRST));
    assertThat(read(book).get(1)).isEqualTo(read(ServicerTape.inOwnForm(folder)).get(1));
    assertThat(book.warningsOf("sme"))
        .singleElement()
        .asString()
        .contains("hides or filters out 1 of its rows");
  }

  @Test
  void theSheetIsTheNamedOneOrTheFirstWithTheColumns() {
    byte[] months =
        workbook(
            book -> {
              book.newWorksheet("Cover").value(0, 0, "Current Balance");
              Worksheet november = book.newWorksheet("Nov");
              fill(november);
              november.value(FIRST, 2, 600000);
              fill(book.newWorksheet("Dec"));
            });
    TestBook first = ServicerTape.mapped(folder, "tape.xlsx").with("tape.xlsx", months);
    assertThat(first.warningsOf("sme"))
        .singleElement()
        .asString()
        .contains("only the sheet 'Nov' is read, though 'Dec'");

    String keys = "\"file\": \"tape.xlsx\", \"sheet\": \"dec\", " + ServicerTape.MAPPING;
    assertIsTheTape(ServicerTape.book(folder, keys));
    assertThatThrownBy(ServicerTape.book(folder, keys.replace("dec", "Jan"))::date)
        .hasMessageContaining(
            "no sheet 'Jan', which inputs.obligors.sheet names; it has the sheets 'Cover', 'Nov', 'Dec'");
  }

  @Test
  void oneWorkbookMayHoldSeveralTables() {
    byte[] deal =
        workbook(
            book -> {
              fill(book.newWorksheet("Obligors"));
              Worksheet tranches = book.newWorksheet("Tranches");
              List<String> names = List.of("tranche_id", "attachment", "detachment");
              names.forEach(name -> tranches.value(0, names.indexOf(name), name));
              tranches.value(1, 0, "junior");
              tranches.value(1, 1, 0);
              tranches.value(1, 2, 0.1);
            });
    String inputs =
        "{\"tranches\": {\"file\": \"deal.xlsx\", \"constants\": {\"portfolio_id\": \"sme\"}}, \"obligors\": {\"file\": \"deal.xlsx\", "
            + ServicerTape.MAPPING
            + "}}";
    assertIsTheTape(
        ServicerTape.underInputs(folder, inputs)
            .with("deal.xlsx", deal)
            .with("tranches.csv", "not read"));
  }

  @Test
  void aWorkbookUnderATablesNameIsReadUnlessItsExportIsBesideIt() throws IOException {
    TestBook book =
        ServicerTape.book(folder, ServicerTape.MAPPING)
            .with("obligors.xlsx", workbook(content -> fill(content.newWorksheet("Sheet1"))));
    assertIsTheTape(book);
    Files.writeString(folder.resolve("obligors.xlsx"), "an earlier draft");
    assertIsTheTape(book.with("obligors.csv", ServicerTape.HEADER + ServicerTape.ROWS));
  }

  @Test
  void aWorkbookThatTheReleaseIgnoredIsReadOnlyWhenAskedFor() {
    byte[] tranches =
        workbook(
            content -> {
              Worksheet sheet = content.newWorksheet("Sheet1");
              List<String> names =
                  List.of("portfolio_id", "tranche_id", "attachment", "detachment");
              names.forEach(name -> sheet.value(0, names.indexOf(name), name));
              sheet.value(1, 0, "p");
              sheet.value(1, 1, "junior");
              sheet.value(1, 2, 0);
              sheet.value(1, 3, 0.1);
            });
    TestBook book = TestBook.good(folder).with("tranches.xlsx", tranches);

    assertThat(book.portfolio("p").deal().tranches()).isEmpty();
    assertThat(book.warningsOf("p"))
        .singleElement()
        .asString()
        .contains("tranches.xlsx", "deal_columns");
    assertThat(book.withDealColumns().portfolio("p").deal().tranches()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "'', is empty",
    "d0cf11e0a1b11ae10000, 'is an old .xls workbook, or has a password'",
    "612c622c630a312c322c33, 'if it is CSV, its name must end in .csv'",
    "504b0304140000000800, it may be truncated or damaged"
  })
  void otherBytesAreNamed(String hex, String message) {
    assertThatThrownBy(
            ServicerTape.mapped(folder, "tape.xlsx").with("tape.xlsx", HexFormat.of().parseHex(hex))
                ::date)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("tape.xlsx", message);
  }
}
