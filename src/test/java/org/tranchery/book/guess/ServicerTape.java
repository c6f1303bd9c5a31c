package org.tranchery.book.guess;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.tranchery.book.TestBook;
import org.tranchery.deal.ListedPool;
import org.tranchery.job.file.JobFile;
import org.tranchery.table.text.ReadOptions;

/** A synthetic tape under a servicer's headings, and the same loans in Tranchery's own form. */
public final class ServicerTape {
  public static final String HEADER =
      "Borrower No,Facility,Current Balance,LGD (%),Grade,Maturity Date,Repayment Type,Interest Rate (%)\n";
  public static final String ROWS =
      """
      001,F1,545316.63,45,1,03/04/2029,BLLT,4.35
      001,F2,220984.4,25,1,28/02/2031,FRXX,7.93
      002,F3,90000,57.5,3,01/06/2028,FIXE,5.1
      010,F4,310000,35,2,15/12/2030,FRXX,6
      """;
  public static final String MAPPING =
      """
      "columns": {"obligor_id": "Borrower No", "loan_id": "Facility", "notional": "Current Balance", "lgd": "LGD (%)",
        "annual_default_probability": "Grade", "maturity": "Maturity Date", "amortisation": "Repayment Type",
        "coupon": "Interest Rate (%)"},
      "units": {"lgd": "%", "coupon": "%"},
      "constants": {"portfolio_id": "sme", "prepayment_rate": "8%"},
      "values": {"amortisation": {"BLLT": "bullet", "FRXX": "annuity", "FIXE": "linear"},
        "annual_default_probability": {"1": 0.002, "2": "1.5%", "3": "0.04"}}
      """;

  private static final String OWN_FORM =
      """
      portfolio_id,obligor_id,loan_id,notional,lgd,annual_default_probability,maturity,amortisation,coupon,prepayment_rate
      sme,001,F1,545316.63,0.45,0.002,2029-04-03,bullet,0.0435,0.08
      sme,001,F2,220984.4,0.25,0.002,2031-02-28,annuity,0.0793,0.08
      sme,002,F3,90000,0.575,0.04,2028-06-01,linear,0.051,0.08
      sme,010,F4,310000,0.35,0.015,2030-12-15,annuity,0.06,0.08
      """;

  private ServicerTape() {}

  /** A portfolio and its tranche, under a job with these keys in {@code inputs.obligors}. */
  public static TestBook book(Path folder, String keys) {
    return underInputs(folder, "{\"obligors\": {" + keys + "}}");
  }

  public static TestBook underInputs(Path folder, String inputs) {
    String job =
        "{\"models\": [{\"copula\": \"gaussian\", \"rho\": 0.3}], \"inputs\": " + inputs + "}";
    return new TestBook(
            folder,
            ReadOptions.DETECT,
            TestBook.DATE,
            JobFile.parse(job.getBytes(UTF_8), "job.json"))
        .with("portfolios.csv", "portfolio_id,horizon_years\nsme,3\n")
        .with("tranches.csv", TestBook.TRANCHE_HEADER + "sme,junior,0,0.1\n");
  }

  public static TestBook mapped(Path folder, String file) {
    return book(folder, "\"file\": \"" + file + "\", " + MAPPING);
  }

  public static TestBook inOwnForm(Path folder) {
    return underInputs(folder.resolve("own"), "{}").with("obligors.csv", OWN_FORM);
  }

  /** All that was read of the book's one portfolio, warnings included. */
  public static List<Object> read(TestBook book) {
    if (book.portfolios().isEmpty()) {
      return List.copyOf(book.failures());
    }
    ListedPool pool = (ListedPool) book.portfolios().get(0).deal().pool();
    return List.of(book.contents(), IntStream.range(0, pool.size()).mapToObj(pool::loans).toList());
  }
}
