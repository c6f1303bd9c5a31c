package org.tranchery.job.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.calibration.RhoChoice;
import org.tranchery.calibration.ShapeChoice;
import org.tranchery.calibration.Target;
import org.tranchery.check.InputException;
import org.tranchery.check.Limits;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.job.Job;
import org.tranchery.loss.method.Method;
import org.tranchery.text.Labelled;

class JobFileTest {
  private static final String JOB =
      """
      {"models": [
         {"name": "épais", "copula": "double_t", "method": "lhp", "target": "tranche_price",
          "nu": {"max": 20}, "price_with": ["lhp", "kl"]},
         {"copula": "student_t", "nu": 4, "rho": 0.5, "paths": 1e6},  // A comment.
         {"copula": "gaussian", "rho": "loadings"},
       ],
       "risk": {"obligors": true}}
      """;

  @Test
  void defaultsAreFilledIn() {
    Job job = parse(JOB);

    Model fitted = job.models().get(0);
    assertThat(fitted.kind())
        .isEqualTo(
            new ModelKind.OfCopula(
                CopulaFamily.DOUBLE_T,
                new RhoChoice.Calibrated(),
                new ShapeChoice.Search(2.5, 20, 12)));
    assertThat(fitted.quoteMethod()).isEqualTo(Method.LHP);
    assertThat(fitted.priceWith()).containsExactly(Method.LHP, Method.KL);
    Model fixed = job.models().get(1);
    assertThat(fixed.name()).isEqualTo("student_t");
    assertThat(fixed.priceWith()).containsExactly(Method.AUTO);
    assertThat(fixed.settings().paths()).isEqualTo(1_000_000);
    assertThat(fixed.needsQuotes()).isFalse();
    assertThat(job.risk()).isEqualTo(new Job.Risk(List.of(0.99, 0.999), true));
    assertThat(parse("{}")).isEqualTo(Job.DEFAULT);
  }

  @Test
  void theStoredJobReadsBack() {
    assertThat(parse(JobFile.toJson(parse(JOB)))).isEqualTo(parse(JOB));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void windowsEditorsMaySaveIt(String encoding) {
    byte[] saved = ("\uFEFF" + JOB.replace("\n", "\r\n")).getBytes(Charset.forName(encoding));

    assertThat(JobFile.parse(saved, "job.json")).isEqualTo(parse(JOB));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "methd": "lhp"              | unknown key 'methd' in models[0]; did you mean 'method'?
          "method": "montecarlo"      | unknown value 'montecarlo' for models[0].method; did you mean 'monte_carlo'?
          "rho": 30                   | models[0].rho is 30 but must be a fraction from 0 to 1
          "rho": "0.3"                | write numbers without quotes
          "rho": NaN                  | not valid JSON
          "rho": 0.1, "rho": 0.2      | Duplicate field 'rho'
          "nu": 0                     | models[0].nu is 0
          "nu": {"min": 40}           | min must be below max
          "nu": {"points": 1001}      | the limit of 1000
          "nu": {"points": 1e999999}  | the limit of 1000
          "price_with": []            | at least one entry
          "price_with": ["kl", "kl"]  | repeats the method 'kl'
          "name": "a\\nb"             | one line of printable text
          }, {"copula": "double_t"    | repeats the name 'double_t'
          }, {"rho": 0.3              | models[1] needs a copula
          """)
  void aMistakeIsNamedWithItsLine(String keys, String message) {
    assertThatThrownBy(() -> parse("{\"models\": [\n{\"copula\": \"double_t\", " + keys + "}]}"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("job.json line 2: ")
        .hasMessageContaining(message);
  }

  @Test
  void allMistakesAreNamedInOneGo() {
    assertThatThrownBy(() -> parse("{\"model\": [],\n\"risk\": {\"levels\": [99]}}"))
        .hasMessageContainingAll("line 1: unknown key 'model'", "line 2: risk.levels[0] is 99");
  }

  @Test
  void sizeAndDepthAreLimited() {
    assertThat(parse("{}" + " ".repeat(Limits.JOB_FILE_BYTES - 2))).isEqualTo(Job.DEFAULT);
    assertThatThrownBy(() -> parse("{}" + " ".repeat(Limits.JOB_FILE_BYTES - 1)))
        .hasMessageContaining("the limit of 1 MB");
    assertThatThrownBy(() -> parse("[".repeat(100_000))).hasMessageContaining("nested too deeply");
  }

  @Test
  void theDocsNameEveryKeyAndValueAndTheirExampleReads() throws IOException {
    String page = Files.readString(Path.of("docs/job-file.md"));
    Stream<String> keys =
        Stream.of(
                JobFile.JOB_KEYS,
                JobFile.MODEL_KEYS,
                JobFile.RANGE_KEYS,
                JobFile.RISK_KEYS,
                InputsKey.KEYS)
            .flatMap(List::stream);
    Stream<String> values =
        Stream.concat(
            ModelKind.all().stream().map(ModelKind::label),
            Stream.<Labelled[]>of(Method.values(), Target.values())
                .flatMap(Stream::of)
                .map(Labelled::label));

    assertThat(page).contains(Stream.concat(keys, values).map(word -> "`" + word + "`").toList());
    assertThat(parse(page.split("```(json)?", -1)[1]).models()).hasSize(2);
  }

  private static Job parse(String text) {
    return JobFile.parse(text.getBytes(UTF_8), "job.json");
  }
}
