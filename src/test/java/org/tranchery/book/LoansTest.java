package org.tranchery.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tranchery.deal.Amortisation;
import org.tranchery.deal.Facility;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.PastDefaults;
import org.tranchery.deal.Repayment;
import org.tranchery.portfolio.Portfolio;

class LoansTest {
  private static final String HEADER =
      "portfolio_id,obligor_id,loan_id,notional,lgd,annual_default_probability,term_months,maturity,amortisation,coupon,prepayment_rate,sector,default_date\n";

  @TempDir Path folder;

  private TestBook tape(String rows) {
    return TestBook.at(folder)
        .on(TestBook.DATE)
        .under("\"models\": [{\"copula\": \"gaussian\", \"rho\": 0.2, \"sector_rho\": 0.1}]")
        .with("portfolios.csv", "portfolio_id,horizon_years\np,3\n")
        .with("tranches.csv", TestBook.TRANCHE_HEADER + "p,t,0,1\n")
        .with("obligors.csv", HEADER + "p," + rows.replace(" / ", "\np,") + "\n");
  }

  @Test
  void loansAreGatheredUnderTheirObligor() {
    Portfolio p =
        tape("b,1,5,0.55,0.02,,,,,,retail,2027-01-01 / a,2,2,45%,1%,,18/12/2027,LINEAR,,10%,oil, / c,,9,0.8,,,,,,,,2026-12-18 / a,1,1,0.45,0.01,24,,Annuity,4.35%,,oil,")
            .portfolio("p");
    ListedPool pool = (ListedPool) p.deal().pool();

    assertThat(p.warnings()).isEmpty();
    assertThat(pool.loans(0))
        .containsExactlyInAnyOrder(
            new Facility(1, 0.55, new Repayment(2, Amortisation.ANNUITY, 0.0435, 0)),
            new Facility(2, 0.55, new Repayment(1, Amortisation.LINEAR, 0, 0.1)));
    assertThat(pool.loans(1)).containsExactly(new Facility(5, 0.45, Repayment.NONE));
    assertThat(pool.sectorName(pool.sector(1))).isEqualTo("retail");
    assertThat(p.market().creditCurves().get(1).defaultProbability(3))
        .isCloseTo(1 - 0.98 * 0.98 * 0.98, within(1e-15));
    assertThat(p.deal().defaults().names())
        .containsExactly(new PastDefaults.Name("c", TestBook.DATE));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      a,1,1,45,0.01,,,,,,,                                  | write 0.45 or 45%
      a,1,1,0.4,0.01,24,,annuity,4.35,,,                    | write 0.0435 or 4.35%
      a,1,1,0.4,0.01,24,,annuity,,,,                        | coupon is empty, but needs a value for an annuity
      a,1,1,0.4,0.01,,,linear,,,,                           | term_months is empty
      a,1,1,0.4,0.01,24,,French,,,,                         | must be bullet, linear or annuity
      a,1,1,0.4,0.01,5Y,,,,,,                               | term_months is '5Y', which is not a number
      a,1,1,0.4,0.01,60,2028-12-18,,,,,                     | which is 24 months away
      a,1,1,0.4,0.01,,,,,10,,                               | write 0.1 or 10%
      a,1,1,0.4,0.01,,,,,,,1900-01-01                       | a stand-in for no date
      a,1,1,0.4,,,,,,,,2026-12-19                           | one of them needs a value
      a,1,1,0.4,0.01,,,,,,, / a,1,1,0.4,0.01,,,,,,,         | loan_id '1' is repeated; it is also at obligors.csv line 2
      a,1,1,0.4,0.01,,,,,,, / a,,1,0.4,0.01,,,,,,,          | Give each of its loans a loan_id
      a,1,1,0.4,0.01,,,,,,, / a,2,1,0.4,0.02,,,,,,,         | annual_default_probability is 0.02 here, but 0.01 at obligors.csv line 2
      a,1,1,0.4,0.01,,,,,,oil, / a,2,1,0.4,0.01,,,,,,gas,   | sector is 'gas' here, but 'oil' at obligors.csv line 2
      """)
  void aBadLoanFailsItsPoolWithTheCause(String rows, String message) {
    assertThat(tape(rows).failures())
        .singleElement()
        .asString()
        .contains(message, "| obligors.csv line " + (rows.contains(" / ") ? 3 : 2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      a,1,1,0.45%,0.01,,,,,,,                               | lgd is 0.0045
      a,1,1,0.4,0.01,,2026-01-01,,,,,                       | its term has ended
      a,1,1,0.4,0.01,24,,annuity,0.45,,,                    | coupon is 0.45, which as a fraction means 45% a year
      a,1,1,0.4,0.01,,,,,,N/A,                              | for no sector, leave it empty
      a,1,1,0.4,0.01,,,,,,oil, / b,1,1,0.4,0.01,,,,,,Oil,   | read as two sectors
      007,1,1,0.4,0.01,,,,,,, / 7,2,1,0.4,0.01,,,,,,,       | read as two obligors
      """)
  void aDoubtfulLoanIsWarnedOf(String rows, String warning) {
    assertThat(tape(rows).warningsOf("p")).singleElement().asString().contains(warning);
  }

  @Test
  void termsInYearsAndALoanListedTwiceAreWarnedOf() {
    String rows =
        IntStream.range(0, 12)
            .mapToObj(i -> "o%s,L%s,1,0.4,0.01,%s,,,,,,".formatted(i, i % 11, 1 + i % 7))
            .collect(Collectors.joining(" / "));
    assertThat(tape(rows).warningsOf("p"))
        .satisfiesExactly(
            text -> assertThat(text).contains("loan_id 'L0' is also another obligor's"),
            text -> assertThat(text).contains("if the terms are years"));
  }

  @Test
  void anAnnualProbabilityNeedsAHorizon() {
    assertThat(tape("a,1,1,0.4,0.01,,,,,,,").with("portfolios.csv", "portfolio_id\np\n").failures())
        .singleElement()
        .asString()
        .contains("annual_default_probability is '0.01' but horizon_years is empty");
  }
}
