package org.tranchery.job.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.check.InputException;
import org.tranchery.job.Job;
import org.tranchery.job.TestDeal;
import org.tranchery.loss.RecoveryModel;

class RecoveryKeyTest {
  private static Job job(String recovery) {
    return TestDeal.parse("{'models': [{'copula': 'gaussian', 'recovery': " + recovery + "}]}");
  }

  @Test
  void levelsMayComeInAnyOrder() {
    assertThat(
            job("{'levels': [0.1, 0.9, 0.7, 0.4], 'probabilities': [0.35, 0, 0.35, 0.3]}")
                .models()
                .get(0)
                .recovery())
        .isEqualTo(RecoveryModel.KREKEL);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'krekel'",
        "'fixed'",
        "null",
        "{'levels': [0.3], 'probabilities': [1]}",
        "{'levels': [0.2, 0.5, 0.8], 'probabilities': [0.333333, 0.333333, 0.333333]}"
      })
  void theStoredJobReadsBack(String recovery) {
    assertThat(TestDeal.parse(JobFile.toJson(job(recovery)))).isEqualTo(job(recovery));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'kreckel' | did you mean 'krekel'",
        "0.4 | mean recovery comes from the input tables",
        "{'levels': [60, 20], 'probabilities': [0.5, 0.5]} | 0.4 for 40%",
        "{'levels': [0.6, 0.2]} | probabilities is missing",
        "{'levels': [0.6, 0.2], 'probabilities': [1]} | must be that of the levels, 2",
        "{'levels': [0.6, 0.2], 'probabilities': [0.5, 0.4]} | the sum of the probabilities is 0.9 but must be 1",
        "{'level': [0.6], 'probabilities': [1]} | did you mean 'levels'"
      })
  void aMistakeIsNamed(String recovery, String message) {
    assertThatThrownBy(() -> job(recovery))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
