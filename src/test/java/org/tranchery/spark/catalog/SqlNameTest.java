package org.tranchery.spark.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.check.InputException;

class SqlNameTest {
  @ParameterizedTest
  @CsvSource({
    "risk.loans, `risk`.`loans`",
    "my-desk.`a.b`, `my-desk`.`a.b`",
    "`a``b`, `a``b`",
    "loans WHERE 1 = 1, `loans WHERE 1 = 1`"
  })
  void aNameStaysANameInSql(String typed, String sql) {
    assertThat(SqlName.of(typed).sql()).isEqualTo(sql);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "risk.", "a..b", "a`b", "`a", "${env:HOME}"})
  void whatIsNoNameIsRefused(String typed) {
    assertThatThrownBy(() -> SqlName.of(typed)).isInstanceOf(InputException.class);
  }
}
