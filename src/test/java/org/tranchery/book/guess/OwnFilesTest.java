package org.tranchery.book.guess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tranchery.book.guess.ServicerTape.HEADER;
import static org.tranchery.book.guess.ServicerTape.MAPPING;
import static org.tranchery.book.guess.ServicerTape.ROWS;
import static org.tranchery.book.guess.ServicerTape.read;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.book.TestBook;
import org.tranchery.check.InputException;
import org.tranchery.deal.Facility;
import org.tranchery.deal.ListedPool;
import org.tranchery.job.Job;
import org.tranchery.job.file.JobFile;

class OwnFilesTest {
  @TempDir Path folder;

  private TestBook tape(String text) {
    return ServicerTape.mapped(folder, "tape.csv").with("tape.csv", text);
  }

  private void assertIsTheTape(TestBook book) {
    assertThat(ServicerTape.inOwnForm(folder).priced()).containsExactly("sme");
    assertThat(read(book)).isEqualTo(read(ServicerTape.inOwnForm(folder)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "Total,,1166301.03,,,,,\n",
        ",Total,1166301.03,,,,,\n",
        ",,,,,,,\nSource: the servicer\n",
        "Unaudited\n"
      })
  void aServicersTapeIsReadToTheSameDoubles(String footer) {
    assertIsTheTape(tape("SME tape\nAs of,18/12/2026\n\n" + HEADER + ROWS + footer));
  }

  @Test
  void aRowOfUnitsIsSkippedOnlyIfTheJobHasThem() {
    assertIsTheTape(tape(HEADER + "-,-,EUR,%,,dd/mm/yyyy,,% p.a.\n" + ROWS));
    assertThat(tape(HEADER + ",,EUR '000,%,,,,%\n" + ROWS).failures())
        .anyMatch(failure -> failure.contains("notional is 'EUR '000'"));
  }

  @Test
  void aNoBreakSpaceDoesNotMakeAnotherSector() {
    String rows =
        ROWS.replaceFirst("\n", ",Retail\u00a0trade;")
            .replace("\n", ",Retail trade\n")
            .replace(';', '\n');
    TestBook book =
        ServicerTape.mapped(folder, "TAPE.csv")
            .with("tape.csv", HEADER.replace("\n", ",Sector\n") + rows);
    assertThat(((ListedPool) book.portfolios().get(0).deal().pool()).sectorCount()).isEqualTo(1);
  }

  @Test
  void theJobsNumbersDoNotFollowTheFilesDecimalMark() {
    assertIsTheTape(tape((HEADER + ROWS).replace(',', ';').replace('.', ',')));
  }

  @Test
  void headingsAndCodesMatchInAnyCaseAndACellKeepsItsOwnUnit() {
    String header =
        HEADER
            .replace("Borrower No", "\"BORROWER\nNO\"")
            .replace("Current Balance", "current_balance ");
    assertIsTheTape(
        tape(
            header
                + ROWS.replace("FRXX", "Frxx")
                    .replace("FIXE", "Linear")
                    .replace(",45,1,", ",45%,01,")
                    .replace("5.1", "510bp")));
  }

  @Test
  void parquetIsMappedLikeCsvAndItsEmptyRowsStayEmpty() throws IOException {
    List<String> names = List.of(HEADER.strip().split(","));
    Types.MessageTypeBuilder types = Types.buildMessage();
    for (int i = 0; i < names.size(); i++) {
      switch (i) {
        case 0, 1, 6 ->
            types
                .optional(PrimitiveTypeName.BINARY)
                .as(LogicalTypeAnnotation.stringType())
                .named(names.get(i));
        case 5 ->
            types
                .optional(PrimitiveTypeName.INT32)
                .as(LogicalTypeAnnotation.dateType())
                .named(names.get(i));
        default -> types.optional(PrimitiveTypeName.DOUBLE).named(names.get(i));
      }
    }
    MessageType schema = types.named("tape");
    try (ParquetWriter<Group> file =
        ExampleParquetWriter.builder(new LocalOutputFile(folder.resolve("tape.parquet")))
            .withType(schema)
            .build()) {
      file.write(new SimpleGroup(schema));
      for (String line : ROWS.lines().toList()) {
        Group row = new SimpleGroup(schema);
        String[] cells = line.split(",", -1);
        for (int i = 0; i < cells.length; i++) {
          switch (i) {
            case 0, 1, 6 -> row.add(i, cells[i]);
            case 5 ->
                row.add(
                    i,
                    (int)
                        LocalDate.parse(cells[i], DateTimeFormatter.ofPattern("dd/MM/uuuu"))
                            .toEpochDay());
            default -> row.add(i, Double.parseDouble(cells[i]));
          }
        }
        file.write(row);
      }
    }
    assertIsTheTape(ServicerTape.mapped(folder, "tape.parquet"));
  }

  @Test
  void aFileMayLieAnywhereAndEndInTxt(@TempDir Path elsewhere) {
    TestBook.at(elsewhere).with("tape.txt", (HEADER + ROWS).replace(',', '|'));
    assertIsTheTape(ServicerTape.mapped(folder, elsewhere.resolve("tape.txt").toString()));
  }

  @Test
  void oneHeadingMayServeTwoColumnsAndOthersHaveUnits() {
    TestBook book =
        ServicerTape.book(
                folder,
                """
            "columns": {"obligor_id": "No", "loan_id": "No", "notional": "kEUR", "term_months": "Years", "maturity": ""},
            "units": {"notional": "thousands", "term_months": "years"},
            "constants": {"portfolio_id": "sme", "lgd": 0.5, "annual_default_probability": 0.01}
            """)
            .with("obligors.csv", "No,kEUR,Years,Notional,Maturity\n7,1.1,2.5,999,long\n");

    Facility loan = ((ListedPool) book.portfolios().get(0).deal().pool()).loans(0).get(0);
    assertThat(loan.notional()).isEqualTo(1100);
    assertThat(loan.repayment().termYears()).isEqualTo(2.5);
    assertThat(book.warningsOf("sme")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ,57.5,3,  | ,57.5,0.5,  | annual_default_probability is '0.5', which is not among the codes
      FIXE      | OTHR        | amortisation is 'OTHR', but must be bullet, linear or annuity
      ,57.5,    | ,575,       | lgd is '575', which its unit makes 5.75, but must be a fraction
      002,F3    | ,F3         | obligor_id is empty
      90000     | ``          | notional is empty
      """)
  void aBadLoanIsNeverLeftOut(String good, String bad, String message) {
    assertThat(tape(HEADER + ROWS.replace(good, bad)).failures())
        .singleElement()
        .asString()
        .contains("tape.csv line 4", message);
  }

  @Test
  void maturitiesThatShowNoOrderOfDayAndMonthAreRefused() {
    assertThatThrownBy(
            tape(HEADER + ROWS.replace("28/02", "08/02").replace("15/12", "05/12"))::date)
        .hasMessageContainingAll("tape.csv line 2: maturity is '03/04/2029'", "--date-order");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      "loan_id": "Facility"      | "loanid": "Facility"   | unknown column 'loanid' in inputs.obligors.columns; did you mean 'loan_id'?
      "loan_id": "Facility"      | "Facility": "loan_id"  | the wrong way round
      "Maturity Date"            | "Maturity Dat"         | no column 'Maturity Dat', which inputs.obligors.columns.maturity names
      "amortisation": "Repayment Type", | ``              | no column amortisation, for which inputs.obligors has units or values
      "lgd": "%"                 | "notional": "%"        | notional takes thousands or millions
      "8%"                       | "8,5%"                 | prepayment_rate is '8,5%' but must be a number
      "FIXE": "linear"           | "FIXE": "?"            | values.amortisation.FIXE is '?' but must be bullet
      "prepayment_rate": "8%"    | "lgd": 45              | 'lgd' in both columns and constants
      "sme"                      | "?"                    | constants.portfolio_id is '?'
      tape.csv                   | tap.csv                | tap.csv does not exist
      """)
  void aMistakeInTheMappingStopsTheRun(String good, String bad, String message) {
    TestBook book =
        ServicerTape.book(folder, ("\"file\": \"tape.csv\", " + MAPPING).replace(good, bad))
            .with("tape.csv", HEADER + ROWS);
    assertThatThrownBy(book::date).isInstanceOf(InputException.class).hasMessageContaining(message);
  }

  @Test
  void aConstantDoesNotOverrideTheFileInSilence() {
    assertThatThrownBy(
            tape(HEADER.replace("\n", ",Portfolio ID\n") + ROWS.replace("\n", ",other\n"))::date)
        .hasMessageContaining(
            "tape.csv has its own portfolio_id, and inputs.obligors.constants gives another");
  }

  @Test
  void anUnknownTableIsNamed() {
    assertThatThrownBy(ServicerTape.underInputs(folder, "{\"obligor\": {}}")::date)
        .hasMessageContaining("did you mean 'obligors'?");
  }

  @Test
  void aHeadingMayHaveItsAmericanSpelling() {
    String keys = MAPPING.replace("\"amortisation\": \"Repayment Type\",", "");
    assertIsTheTape(
        ServicerTape.book(folder, keys)
            .with("obligors.csv", HEADER.replace("Repayment Type", "Amortization") + ROWS));
  }

  @Test
  void aRepaymentTypeThatIsLeftUnmappedWarns() {
    String keys =
        MAPPING
            .replace("\"amortisation\": \"Repayment Type\",", "")
            .replaceFirst("\"amortisation\": \\{.*},", "");
    assertThat(
            ServicerTape.book(folder, keys).with("obligors.csv", HEADER + ROWS).warningsOf("sme"))
        .anyMatch(
            warning -> warning.contains("'Repayment Type' is ignored; did you mean amortisation?"));
  }

  @Test
  void theStoredJobKeepsItsInputs() {
    Job job = ServicerTape.mapped(folder, "tape.csv").job();
    assertThat(JobFile.parse(JobFile.toJson(job).getBytes(StandardCharsets.UTF_8), "runs"))
        .isEqualTo(job);
  }
}
