package org.tranchery.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.tranchery.table.text.ReadOptions;

/** Valid numbers in the wrong unit warn, and unusual but real ones do not. */
class UnitSlipsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      125,85,,0.4,5,,       | hazard_rate is 85, which as a fraction means 8500% a year; if it is a percentage or basis points, write 85% or 85bp
      1,2,,0.4,5,,          | hazard_rate is 2
      125,1.2,,0.4,1,,      | hazard_rate is 1.2
      125,0.85,,0.4,5,,     | hazard_rate is 0.85
      125,,1,0.4,,,         | default_probability is 1
      125,,0.1,0.4%,,,      | recovery is 0.004
      125,,0.1,0.4,60,,     | if it is months, write 5
      125,,0.1,0.4,36,,     | horizon_years is 36
      125,,0.1,0.4,5,0.35,  | discount_rate is 0.35
      125,,0.1,0.4,5,-0.1,  | discount_rate is -0.1
      125,,0.1,0.4,5,,3     | payments_per_year is 3
      125,,0.1,0.4,,0.03,   | discount_rate is 0.03, but is ignored
      125,,0.1,0.4,,,4      | payments_per_year is 4, but is ignored
      125,,0.1,0.4,,0,      |
      125,200%,,0.4,5,35%,  |
      125,0.4,,0,30,0.12,12 |
      1,1.5,,0.4,5,-0.01,0  |
      1,,1,0.4,40,,365      |
      """)
  void homogeneousPool(String cells, String warning) {
    assertWarns(
        TestBook.good(folder)
            .with(
                "portfolios.csv",
                "portfolio_id,market_id,notional,obligor_count,hazard_rate,default_probability,recovery,horizon_years,discount_rate,payments_per_year\np,m,1e6,"
                    + cells
                    + "\n"),
        warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1,0.01,0.4,0.5  | 1,85,0.4,0.5     | obligors.csv line 14: hazard_rate is 85
      1,1.1,0.4,0.5   | 1,0.4,0.4,0.5    | (rows like it: 12)
      1,0.01,0.4,0.5% | 1,0.01,0.4,0.3%  | loading_1 is 0.005
      250,0.01,0.4,   | 310000,0.01,0.4, | notional is 310000
      1,0.01,0.4,0.5  | 20,1.6,0.005,0.001 |
      """)
  void listedPool(String twelveLoans, String lastLoan, String warning) {
    String loans =
        IntStream.range(0, 13)
            .mapToObj(i -> "p,L" + i + "," + (i < 12 ? twelveLoans : lastLoan) + "\n")
            .collect(Collectors.joining());

    assertWarns(
        TestBook.good(folder)
            .with("portfolios.csv", "portfolio_id,market_id,horizon_years\np,m,5\n")
            .with(
                "obligors.csv",
                "portfolio_id,obligor_id,notional,hazard_rate,recovery,loading_1\n" + loans),
        warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0.3,1,0.95        | running_spread is 0.95
      0.03,0.07,0.26    | running_spread is 0.26
      0,1,0.6           | running_spread is 0.6
      0,0.03,0.95       | running_spread is 0.95
      0%,0.03%,0.05     | detachment is 0.0003
      0,0.03,0.4        |
      0.03,0.07,30%     |
      0,0.001,0.05      |
      """)
  void tranche(String cells, String warning) {
    assertWarns(
        TestBook.good(folder)
            .with(
                "tranches.csv",
                "portfolio_id,tranche_id,attachment,detachment,running_spread\np,t,"
                    + cells
                    + "\n"),
        warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ,,0.1,0.05 | ,,,0.42    | market.csv line 3: running_spread is 0.42
      0.2%,,,    | 0.3%,,,    | base_correlation is 0.002
      ,0.4%,,    | ,0.9%,,    | price is 0.004
      ,,,0.6     | ,,,0.2     |
      """)
  void quotes(String equity, String mezzanine, String warning) {
    assertWarns(
        TestBook.good(folder)
            .with(
                "market.csv",
                "as_of,market_id,detachment,base_correlation,price,upfront,running_spread\n2026-12-18,m,0.03,%s\n2026-12-18,m,0.06,%s\n"
                    .formatted(equity, mezzanine)),
        warning);
  }

  static List<Path> cleanBooks() throws IOException {
    try (Stream<Path> cases = Files.list(Path.of("src/test/resources/cases"));
        Stream<Path> samples = Files.list(Path.of("data-samples"))) {
      return Stream.concat(
              // In the last of these, one loan is the sum of the others.
              cases
                  .filter(
                      book ->
                          Stream.of("slips", "strays", "stochastic-recovery")
                              .noneMatch(book::endsWith))
                  .map(book -> book.resolve("input")),
              samples)
          .filter(Files::isDirectory)
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("cleanBooks")
  void noSampleOrCaseIsWarnedOf(Path input) {
    Path job =
        input.endsWith("input")
            ? input.resolveSibling("job.json")
            : Path.of("jobs", input.getFileName() + ".json");
    TestBook book =
        new TestBook(
            input, ReadOptions.DETECT, null, Book.readJob(TestBook.HADOOP, job.toString()));
    boolean hasMarket =
        Files.exists(input.resolve("market.csv")) || Files.exists(input.resolve("market.parquet"));

    assertThat((hasMarket ? book : book.on(TestBook.DATE)).portfolios())
        .isNotEmpty()
        .allSatisfy(portfolio -> assertThat(portfolio.warnings()).isEmpty());
  }

  private static void assertWarns(TestBook book, String warning) {
    assertThat(book.warningsOf("p"))
        .hasSize(warning == null ? 0 : 1)
        .allMatch(text -> text.contains(warning));
  }
}
