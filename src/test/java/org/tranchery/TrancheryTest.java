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
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.tranchery.deal.PastDefaults;
import org.tranchery.example.IndexTranche;
import org.tranchery.example.MortgagePool;
import org.tranchery.fixture.TestIndex;
import org.tranchery.job.Outcome;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.CreditQuote;
import org.tranchery.market.CreditQuotes;
import org.tranchery.market.ScaledCurve;
import org.tranchery.market.StrippedCurve;

class TrancheryTest {
  private static final Tranchery POOL = Tranchery.homogeneousPool(1e9, 125, 0.05, 0.4);

  @Test
  void theManualShowsTheExamplesAndWhatTheyPrint() throws IOException {
    // André, Di Nello and Mini (2017) print these parameters.
    assertThat(documented("MortgagePool", MortgagePool::main)).startsWith("nu 9.6559, rho 0.2527");
    // 3% of 1e9, less one name's loss of 6e6.
    assertThat(documented("IndexTranche", IndexTranche::main)).startsWith("24000000 outstanding");
  }

  private static String documented(String example, Consumer<String[]> main) throws IOException {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream usual = System.out;
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      main.accept(new String[0]);
    } finally {
      System.setOut(usual);
    }
    String output = printed.toString(StandardCharsets.UTF_8);
    String source =
        Files.readString(Path.of("src/test/java/org/tranchery/example/" + example + ".java"));
    String body =
        source.substring(
            source.indexOf("arguments) {") + "arguments) {".length(), source.lastIndexOf("\n  }"));
    assertThat(Files.readString(Path.of("docs/java-api.md")))
        .containsIgnoringWhitespaces(body, output);
    return output;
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

  @Test
  void aDatedListedPoolIsPricedAsTheTablesPriceIt() {
    TestIndex index = new TestIndex(10, 1).holding(1, 0, 0.1, 1);
    index.indexSpread = 0.01;
    index.defaults = List.of(new PastDefaults.Name("N100", TestIndex.TODAY));
    List<CreditCurve> curves = index.portfolio().market().creditCurves();
    List<Tranchery.Loan> loans =
        new ArrayList<>(List.of(Tranchery.defaultedLoan("N100", 8e6, 0.4, TestIndex.TODAY)));
    for (int i = 1; i < curves.size(); i++) {
      loans.add(
          Tranchery.loan(
              TestIndex.name(i),
              8e6,
              cds(((StrippedCurve) ((ScaledCurve) curves.get(i)).base()).quotes())));
    }
    Tranchery deal =
        Tranchery.listedPool(loans)
            .withIndex(cds(((ScaledCurve) curves.get(1)).basis().index()))
            .withMaturity(
                index.asOf,
                index.maturity,
                ZeroCurve.empty()
                    .zeroRate("6M", 0.044)
                    .zeroRate("2Y", 0.038)
                    .discountFactor("10Y", Math.exp(-0.4)))
            .withTranche(0.1, 1, 0.01)
            .withTranche(0, 0.1, 0.01);
    Tranchery.Model model = Tranchery.model("gaussian").recovery("krekel").rho(0.3);
    Outcome tables =
        index.run(
            "{'models': [{'copula': 'gaussian', 'rho': 0.3, 'recovery': 'krekel'}], 'risk': {'obligors': true}}");

    assertThat(deal.value(model).prices().get(0).upfront())
        .isCloseTo(tables.prices().get(0).upfront(), within(1e-12));
    TrancheHedges equity = deal.risk(model).get(0);
    assertThat(equity.cs01().orElseThrow())
        .isCloseTo(tables.results(ResultRow.TrancheRisk.class).get(0).cs01(), within(1e-12));
    assertThat(equity.cs01ByObligor()).hasSize(9).doesNotContainKey("N100");
  }

  private static CdsCurve cds(CreditQuotes quotes) {
    CdsCurve curve = CdsCurve.of(quotes.id(), quotes.recovery());
    for (CreditQuote point : quotes.points()) {
      curve = curve.parSpread(point.pillar().label(), point.value());
    }
    return curve;
  }

  @Test
  void aCurveWithoutDatesOrWithABadPointIsRefused() {
    CdsCurve curve = CdsCurve.of("acme", 0.4).parSpread("1Y", 0.2);
    Tranchery.Model model = Tranchery.model("gaussian").rho(0.3);
    assertThatThrownBy(
            () -> Tranchery.homogeneousPool(1, 1, curve).withTranche(0, 1, 0).value(model))
        .hasMessageContaining("withMaturity");
    assertThatThrownBy(() -> curve.parSpread("five", 0.01)).hasMessageContaining("'five'");
    Tranchery inverted =
        Tranchery.homogeneousPool(1, 1, curve.parSpread("2029-12-20", 0.01))
            .withMaturity(
                TestIndex.TODAY, TestIndex.FIVE_YEARS, ZeroCurve.empty().zeroRate("1Y", 0));
    assertThatThrownBy(() -> inverted.risk(model))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("negative hazard");
  }
}
