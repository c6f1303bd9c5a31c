package org.tranchery.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.Quote;
import org.tranchery.portfolio.Portfolio;

class CurvesTest {
  private static final String CREDIT =
      "curve_id,tenor,maturity,recovery,par_spread,price,running_spread,default_probability,as_of\n";
  private static final String GOOD = CREDIT + "good,5Y,,0.4,0.01,,,,\n";
  private static final String DISCOUNT =
      "curve_id,tenor,maturity,zero_rate,discount_factor\nois,1Y,,0.03,\n";
  private static final String POOLS =
      "portfolio_id,maturity,discount_curve_id,notional,obligor_count,curve_id,index_curve_id\n";

  @TempDir Path folder;

  /** The portfolio p is on the curve acme, and q on a good one. */
  private TestBook book(String acme) {
    return TestBook.at(folder)
        .on(TestBook.DATE)
        .with("portfolios.csv", POOLS + "p,2031-12-20,ois,1,1,acme,\nq,2031-12-20,ois,1,1,good,\n")
        .with("tranches.csv", TestBook.TRANCHE_HEADER + "p,t,0,1\nq,t,0,1\n")
        .with("discount_curves.csv", DISCOUNT)
        .with("credit_curves.csv", GOOD + acme.replace(" / ", "\n") + "\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      other,5Y,,0.4,0.01,,,,                                 | unknown_curve | curve_id is 'acme', but credit_curves has no rows for it on 2026-12-18
      ACME,5Y,,0.4,0.01,,,,                                  | unknown_curve | did you mean 'ACME'?
      acme,5Y,,0.4,0.01,,,,2026-12-17                        | unknown_curve | 'acme' is stale: credit_curves has rows for it on 2026-12-17
      acme,5Y,,0.4,120,,,,                                   | bad_value     | if it is in basis points, write 0.012 or 120bp
      acme,5Y,,0.4,,101.5,0.01,,                             | bad_value     | write 1.015 or 101.5%
      acme,5,,0.4,0.01,,,,                                   | bad_value     | tenor is '5', but must be a tenor with its unit
      acme,5Y,,0.4,,0.99,,,                                  | missing_value | running_spread is empty
      acme,5Y,,,0.01,,,,                                     | missing_value | recovery is empty on all
      acme,5Y,,,,,,0.1,                                      | missing_value | its curve 'acme' gives none
      acme,5Y,,0.4,0.01,,,0.1,                               | conflict      | only one of them
      acme,5Y,,0.4,0.01,,,, / acme,3Y,,0.3,0.01,,,,          | conflict      | a curve has one recovery
      acme,5Y,,0.4,0.01,,,, / Acme,3Y,,0.4,0.01,,,,          | conflict      | 'Acme', which no portfolio uses
      acme,5Y,,0.4,0.01,,,, / acme,,2031-12-20,0.4,0.02,,,,  | bad_curve     | is repeated
      acme,3Y,,0.4,0.01,,,, / acme,1Y,,0.4,0.2,,,,           | bad_curve     | the 3Y point (par_spread 0.01) needs a negative hazard
      acme,,2026-06-20,0.4,0.01,,,,                          | bad_curve     | so the curve is stale
      """)
  void aBadCurveFailsOnlyItsUsers(String rows, String code, String message) {
    TestBook book = book(rows);
    assertThat(book.priced()).containsExactly("q");
    assertThat(book.failures())
        .singleElement()
        .asString()
        .startsWith("p | " + code)
        .contains("acme", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      acme,5Y,,0.4,0.7,,,,                                                | par_spread is 0.7, which as a fraction means 70% a year
      acme,5Y,,0.4%,0.01,,,,                                              | recovery is 0.004
      acme,5Y,,0.4,0.01,,,, / acne,3Y,,0.4,0.01,,,,                       | this point may be missing from 'acme'
      acme,5Y,,0.4,0.01,,,,2026-12-18 / acme,3Y,,0.4,0.01,,,,2026-12-17   | has the point 3Y on 2026-12-17, but not on 2026-12-18
      acme,5Y,,0.4,0.01,,,, / acme,,2026-06-20,0.4,0.01,,,,               | is left out
      """)
  void aDoubtfulCurveWarnsOnlyItsUsers(String rows, String warning) {
    TestBook book = book(rows);
    assertThat(book.warningsOf("p")).singleElement().asString().contains(warning);
    assertThat(book.warningsOf("q")).isEmpty();
  }

  @Test
  void aPointOfNoCurveFailsTheCurvesThatLackIt() {
    assertThat(book("acme,3Y,,0.4,0.01,,,, / ,5Y,,0.4,0.01,,,,").priced()).containsExactly("q");
  }

  @Test
  void aBadCurveThatNothingUsesFailsNothing() {
    assertThat(book("acme,5Y,,0.4,0.01,,,, / spare,5Y,,0.4,120,,,,").failures()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"18M", "18m", "1.5Y", "1Y6M", "18 months", "1 yr 6 mo"})
  void aTenorIsReadHoweverItIsWritten(String tenor) {
    assertThat(
            book("acme," + tenor + ",,0.4,,,,0.1,")
                .portfolio("p")
                .market()
                .creditCurves()
                .get(0)
                .defaultProbability(1.5))
        .isCloseTo(0.1, within(1e-14));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ois,12M,,0.04,         | the 1Y point is repeated
      ois,2Y,,4.1,           | write 0.041 or 4.1%
      ois,2Y,,,0.04          | a rate belongs in zero_rate
      ois,,2026-12-17,,0.999 | so the curve is stale
      """)
  void aBadDiscountCurveIsTheOnlyCauseGiven(String row, String message) {
    assertThat(
            book("acme,5Y,,0.4,0.01,,,,")
                .with("discount_curves.csv", DISCOUNT + row + "\n")
                .failures())
        .hasSize(2)
        .allMatch(text -> text.contains("'ois'") && text.contains(message));
  }

  @Test
  void discountFactorsAreLogLinearFromOneOnTheDate() {
    Portfolio p =
        book("acme,5Y,,0.4,0.01,,,,")
            .with("discount_curves.csv", DISCOUNT + "ois,3Y,,,0.9\nois,,2026-12-18,,1\n")
            .portfolio("p");
    assertThat(p.market().discountCurve().factor(2))
        .isCloseTo(Math.sqrt(Math.exp(-0.03) * 0.9), within(1e-14));
    assertThat(p.warnings()).isEmpty();
  }

  @Test
  void aMaturedDealNeedsNoCurve() {
    TestBook book =
        book("")
            .with(
                "portfolios.csv",
                POOLS + "p,2026-12-18,gone,1,1,acme,gone\nq,2026-12-19,ois,1,1,acme,\n");
    assertThat(book.priced()).containsExactly("p");
  }

  @Test
  void aBasisThatCannotBeSolvedFailsThePool() {
    TestBook book =
        book("acme,5Y,,0.4,0,,,,")
            .with(
                "portfolios.csv",
                POOLS + "p,2031-12-20,ois,1,1,acme,good\nq,2031-12-20,ois,1,1,acme,\n");
    assertThat(book.failures())
        .singleElement()
        .asString()
        .startsWith("p | bad_curve")
        .contains("'good'", "5Y point", "cannot be repriced");
  }

  @Test
  void eachCurveAndBasisIsPublishedOnce() {
    TestBook book =
        book("acme,5Y,,0.4,0.0125,,,, / spare,5Y,,0.4,0.01,,,,")
            .with(
                "portfolios.csv",
                "portfolio_id,maturity,discount_curve_id,pool_id,index_curve_id\np,2031-12-20,ois,names,good\nq,2029-12-20,ois,names,good\n")
            .with(
                "obligors.csv",
                "portfolio_id,obligor_id,notional,curve_id\nnames,a,1,acme\nnames,b,2,acme\n");

    assertThat(book.failures()).isEmpty();
    List<CreditCurve> curves = book.portfolio("p").market().creditCurves();
    assertThat(curves.get(0)).isSameAs(curves.get(1));
    assertThat(book.marketRows())
        .satisfiesExactly(
            row -> assertThat(((ResultRow.CurvePoint) row).curveId()).isEqualTo("acme"),
            row -> {
              // The credit triangle, with a premium that accrues ACT/360 and is paid in arrears.
              ResultRow.CurvePoint point = (ResultRow.CurvePoint) row;
              assertThat(point.hazardRate()).isCloseTo(0.01 / 0.6 * 365 / 360, within(1e-4));
              assertThat(point.survival())
                  .isCloseTo(Math.exp(-point.hazardRate() * 1828 / 365), within(1e-14));
              assertThat(point.maturity()).isEqualTo("2031-12-20");
              assertThat(point.repricingError()).isCloseTo(0, within(1e-12));
            },
            row ->
                assertThat(((ResultRow.BasisFactor) row).factor())
                    .isCloseTo(0.01 / 0.0125, within(1e-4)));
  }

  @Test
  void quotesAttachAndRepeatWithinTheirMaturity() {
    String market =
        "as_of,market_id,maturity,detachment,base_correlation\n2026-12-18,p,2029-12-20,0.03,0.3\n2026-12-18,p,2029-12-20,0.07,0.4\n2026-12-18,p,2031-12-20,0.05,0.3\n";
    TestBook book =
        book("acme,5Y,,0.4,0.01,,,,")
            .with("market.csv", market + "2026-12-18,p,2031-12-20,0.07,0.4\n");
    assertThat(book.portfolio("p").market().quotes())
        .extracting(Quote::attachment)
        .containsExactly(0.0, 0.0, 0.03, 0.05);
    assertThat(book.with("market.csv", market).calibrated().warningsOf("p"))
        .singleElement()
        .asString()
        .contains("is the date mistyped?");
    assertThat(book.with("market.csv", market + "2026-12-18,p,,0.03,0.4\n").failures())
        .singleElement()
        .asString()
        .contains("quoted twice for 2029-12-20");
  }
}
