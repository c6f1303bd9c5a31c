package org.tranchery.book.guess;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.book.TestBook;
import org.tranchery.book.row.InputColumn;
import org.tranchery.book.row.OtherHeadings;
import org.tranchery.cli.Invocation;
import org.tranchery.job.TableInput;
import org.tranchery.job.TableInput.Unit;
import org.tranchery.job.file.JobFile;

class TableGuessTest {
  private static final String MODELS = "{\"models\": [{\"copula\": \"gaussian\", \"rho\": 0.3}]";
  private static final String TAPE =
      "Loan tape\n\n" + ServicerTape.HEADER.replace("Grade", "PD (%)") + ServicerTape.ROWS;

  @TempDir Path folder;

  private Invocation validate(String keys) {
    TestBook.at(folder).with("job.json", MODELS + (keys.isEmpty() ? "" : ", " + keys) + "}");
    return Invocation.of(
        "validate",
        "--input",
        folder,
        "--job",
        folder.resolve("job.json"),
        "--as-of",
        "2026-12-18");
  }

  private static Map<String, TableInput> guessed(Invocation refusal) {
    assertThat(refusal.exit()).isEqualTo(2);
    return JobFile.parse(("{" + refusal.out() + "}").getBytes(StandardCharsets.UTF_8), "guess")
        .inputs();
  }

  @ParameterizedTest
  @ValueSource(strings = {"obligors.csv", "December tape.csv"})
  void theBlockCanBePastedAsItIs(String file) {
    ServicerTape.underInputs(folder, "{}").with(file, TAPE);
    Invocation refusal = validate("");
    TableInput guess = guessed(refusal).get("obligors");

    assertThat(guess.columns())
        .isEqualTo(
            Map.of(
                "obligor_id",
                "Borrower No",
                "loan_id",
                "Facility",
                "notional",
                "Current Balance",
                "lgd",
                "LGD (%)",
                "annual_default_probability",
                "PD (%)",
                "maturity",
                "Maturity Date",
                "amortisation",
                "Repayment Type",
                "coupon",
                "Interest Rate (%)"));
    assertThat(guess.units())
        .isEqualTo(
            Map.of(
                "lgd",
                Unit.PERCENT,
                "coupon",
                Unit.PERCENT,
                "annual_default_probability",
                Unit.PERCENT));
    assertThat(guess.constants()).isEqualTo(Map.of("portfolio_id", "sme"));
    assertThat(guess.values())
        .isEqualTo(
            Map.of("amortisation", Map.of("BLLT", "bullet", "FRXX", "annuity", "FIXE", "linear")));
    assertThat(refusal.err())
        .contains("was not applied", "'PD (%)' is taken for a one-year probability");
    assertThat(validate(refusal.out()).out()).contains("nothing is wrong");
  }

  @Test
  void whatTheJobSaysIsKeptAndWhatIsNotFoundIsLeftOpen() {
    ServicerTape.underInputs(folder, "{}")
        .with("t.csv", "Ref;Owed;Original Balance;Severity\nA;5;9;0,45\n");
    Invocation refusal =
        validate(
            "\"inputs\": {\"obligors\": {\"file\": \"t.csv\", \"columns\": {\"notional\": \"Owed\", \"obligor_id\": \"Ref\"}}}");
    TableInput guess = guessed(refusal).get("obligors");

    assertThat(guess.file()).isEqualTo("t.csv");
    assertThat(guess.columns())
        .isEqualTo(
            Map.of(
                "notional",
                "Owed",
                "obligor_id",
                "Ref",
                "lgd",
                "Severity",
                "default_probability",
                "?"));
    assertThat(guess.units()).isEmpty();
    assertThat(validate(refusal.out()).err()).contains("no column '?'");
  }

  @Test
  void otherTablesAreGuessedToo() {
    TestBook.good(folder)
        .with("tranches.csv", "Deal,Class,Attach (%),Detach (%),Coupon (bp)\np,A,3,6,100\n");
    TableInput guess = guessed(validate("")).get("tranches");

    assertThat(guess.columns())
        .isEqualTo(
            Map.of(
                "portfolio_id",
                "Deal",
                "tranche_id",
                "Class",
                "attachment",
                "Attach (%)",
                "detachment",
                "Detach (%)",
                "running_spread",
                "Coupon (bp)"));
    assertThat(guess.units())
        .isEqualTo(
            Map.of(
                "attachment",
                Unit.PERCENT,
                "detachment",
                Unit.PERCENT,
                "running_spread",
                Unit.BASIS_POINTS));
  }

  @Test
  void aRefusalThatNoMappingWouldMendGetsNoBlock() {
    TestBook.good(folder)
        .with("tranches.csv", "portfolio_id;tranche_id;attachment;detachment\np;a;0;1,000\n");
    assertThat(guessed(validate(""))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "Cust. Ref, OBLIGOR_ID, true",
    "CURRENT_PRINCIPAL_BALANCE, NOTIONAL, true",
    "Capital restant dû, NOTIONAL, true",
    "Original Balance, NOTIONAL, false",
    "Arrears Balance, NOTIONAL, false",
    "PD (1Y), ANNUAL_DEFAULT_PROBABILITY, true",
    "Remaining Term (months), TERM_MONTHS, true",
    "Original Term, TERM_MONTHS, false",
    "Interest Rate Type, COUPON, false"
  })
  void headingsAreKnownByTheirWords(String heading, InputColumn column, boolean matches) {
    assertThat(OtherHeadings.rank(heading, column) != OtherHeadings.NO_MATCH).isEqualTo(matches);
  }
}
