package org.tranchery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tranchery.example.MortgagePool;

class TrancheryTest {
  private static final Tranchery POOL = Tranchery.homogeneousPool(1e9, 125, 0.05, 0.4);

  @Test
  void theManualShowsTheExampleAndWhatItPrints() throws IOException {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream usual = System.out;
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      MortgagePool.main(new String[0]);
    } finally {
      System.setOut(usual);
    }
    String output = printed.toString(StandardCharsets.UTF_8);
    String source =
        Files.readString(Path.of("src/test/java/org/tranchery/example/MortgagePool.java"));
    String body = source.substring(source.indexOf("Tranchery.Result"), source.lastIndexOf("\n  }"));

    // André, Di Nello and Mini (2017) print these parameters.
    assertThat(output).startsWith("nu 9.6559, rho 0.2527");
    assertThat(Files.readString(Path.of("docs/java-api.md")))
        .containsIgnoringWhitespaces(body, output);
  }

  /** Hull, Options, Futures and Other Derivatives, Example 25.2: 348 basis points. */
  @Test
  void pricesASpreadWithNoQuotes() {
    Tranchery.Result result =
        Tranchery.homogeneousPool(1e9, 125, -Math.expm1(-5 * 0.008296995), 0.4)
            .withHorizon(5, 0.035, 4)
            .withTranche(0.03, 0.06, 0.01)
            .value(Tranchery.model("gaussian").rho(0.15));
    Tranchery.Price price = result.prices().get(0);
    assertThat(result.status()).isEqualTo("fixed");
    assertThat(result.nu()).isEmpty();
    assertThat(price.fairSpread().orElseThrow()).isCloseTo(0.0348, within(5e-5));
    assertThat(price.upfront())
        .isCloseTo(price.protectionLeg() - 0.01 * price.annuity().orElseThrow(), within(1e-15));
  }

  @Test
  void pricesAListedPoolWithItsOwnLoadings() {
    List<Tranchery.Loan> independent =
        List.of(Tranchery.loan("a", 1, 0.1, 0, 0), Tranchery.loan("b", 1, 0.2, 0, 0));
    Tranchery.Result result =
        Tranchery.listedPool(independent)
            .withTranche(0.5, 1, 0)
            .value(Tranchery.model("gaussian").ownLoadings());
    assertThat(result.prices().get(0).expectedLoss()).isCloseTo(0.1 * 0.2, within(1e-12));
  }

  @Test
  void everyKindOfQuoteGivesBackItsCorrelation() {
    Tranchery pool = POOL.withHorizon(5, 0.02, 4);
    Tranchery.Model gaussian = Tranchery.model("gaussian");
    Tranchery.Price equity = pool.withTranche(0, 0.03, 0).value(gaussian.rho(0.27)).prices().get(0);
    for (Tranchery quoted :
        List.of(
            pool.withPrice(0, 0.03, equity.price()),
            pool.withSpread(0, 0.03, equity.fairSpread().orElseThrow(), 0),
            pool.withCompoundCorrelation(0, 0.03, 0.27))) {
      assertThat(quoted.value(gaussian).rho().orElseThrow()).isCloseTo(0.27, within(1e-7));
    }
  }

  @Test
  void mistakesNameTheirCause() {
    assertThatThrownBy(() -> Tranchery.model("student")).hasMessageContaining("student_t");
    assertThatThrownBy(() -> Tranchery.model("gaussian").nu(4)).hasMessageContaining("has no nu");
    assertThatThrownBy(() -> Tranchery.model("double_t").nuBetween(9, 3))
        .hasMessageContaining("ascend");
    assertThatThrownBy(() -> Tranchery.homogeneousPool(1, 10, 7, 0.4))
        .hasMessageContaining("default_probability is 7");
    assertThatThrownBy(() -> POOL.withTranche(0, 0.03, 0).value(Tranchery.model("gaussian")))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("quotes");
  }
}
