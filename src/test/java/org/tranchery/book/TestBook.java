package org.tranchery.book;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.tranchery.book.assembly.BookEntry;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Pool;
import org.tranchery.job.Job;
import org.tranchery.job.file.JobFile;
import org.tranchery.job.result.ResultRow;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.spark.input.SparkInput;
import org.tranchery.table.text.ReadOptions;

/** Writes small books and reads them back with no Spark. */
public record TestBook(Path folder, ReadOptions options, LocalDate asOf, Job job) {
  public static final LocalDate DATE = LocalDate.of(2026, 12, 18);
  public static final Configuration HADOOP = new Configuration();
  public static final Job FIXED =
      JobFile.parse(
          "{\"models\": [{\"copula\": \"gaussian\", \"rho\": 0.3}]}"
              .getBytes(StandardCharsets.UTF_8),
          "job.json");
  public static final SparkInput NO_SPARK =
      new SparkInput(
          () -> {
            throw new AssertionError("a small book must not start Spark");
          });

  public static final String POOL_HEADER =
      "portfolio_id,market_id,notional,obligor_count,default_probability,recovery\n";
  public static final String OBLIGOR_HEADER =
      "portfolio_id,obligor_id,notional,default_probability,recovery\n";
  public static final String TRANCHE_HEADER = "portfolio_id,tranche_id,attachment,detachment\n";
  public static final String MARKET =
      """
      as_of,market_id,detachment,base_correlation
      2026-12-18,m,0.03,0.228
      2026-12-18,m,0.06,0.26
      """;

  /** A folder with one good pool, p, and its market, m. */
  public static TestBook good(Path folder) {
    return at(folder)
        .with("portfolios.csv", POOL_HEADER + "p,m,2000000,1000,0.07,0.65\n")
        .with("market.csv", MARKET);
  }

  public static TestBook at(Path folder) {
    return new TestBook(folder, ReadOptions.DETECT, null, FIXED);
  }

  public TestBook with(String name, String text) {
    return with(name, text.getBytes(StandardCharsets.UTF_8));
  }

  public TestBook with(String name, byte[] bytes) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.write(folder.resolve(name), bytes);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public TestBook using(ReadOptions other) {
    return new TestBook(folder, other, asOf, job);
  }

  public TestBook on(LocalDate date) {
    return new TestBook(folder, options, date, job);
  }

  /** Under a job with these keys. */
  public TestBook under(String keys) {
    return new TestBook(
        folder,
        options,
        asOf,
        JobFile.parse(("{" + keys + "}").getBytes(StandardCharsets.UTF_8), "job.json"));
  }

  /** Under a fixed correlation, with the deal columns asked for. */
  public TestBook withDealColumns() {
    return under("\"models\": [{\"copula\": \"gaussian\", \"rho\": 0.3}], \"deal_columns\": true");
  }

  public Portfolio portfolio(String id) {
    return portfolios().stream()
        .filter(p -> p.id().equals(id))
        .findFirst()
        .orElseThrow(() -> new AssertionError(failures()));
  }

  /** The stripped curves and basis factors. */
  public List<ResultRow> marketRows() {
    List<ResultRow> rows = new ArrayList<>();
    join().inPlace().forEachRemaining(entry -> rows.addAll(entry.marketRows()));
    return rows;
  }

  /** Under models that read the quotes. */
  public TestBook calibrated() {
    return new TestBook(folder, options, asOf, Job.DEFAULT);
  }

  public Book open() {
    return Book.open(HADOOP, folder.toString(), options, job, (table, name, read) -> null);
  }

  public Book surveyed() {
    Book book = open();
    book.dates(NO_SPARK, job, asOf, null, null);
    return book;
  }

  public LocalDate date() {
    return open().dates(NO_SPARK, job, asOf, null, null).get(0);
  }

  public BookJoin join() {
    Book book = open();
    return book.join(book.dates(NO_SPARK, job, asOf, null, null).get(0), job);
  }

  public List<BookEntry> entries() {
    return sorted(join().inPlace());
  }

  /** The portfolios that are fit to price. */
  public List<Portfolio> portfolios() {
    return entries().stream().map(BookEntry::portfolio).filter(p -> p != null).toList();
  }

  public List<String> priced() {
    return portfolios().stream().map(Portfolio::id).toList();
  }

  /** The warnings on one portfolio's results, which must be priced. */
  public List<String> warningsOf(String id) {
    return portfolio(id).warnings();
  }

  /** Each as "portfolio | code | source | message". */
  public List<String> failures() {
    return entries().stream().flatMap(entry -> failures(entry).stream()).toList();
  }

  /** All that was read, less where each row stood. */
  public List<String> contents() {
    return entries().stream().map(TestBook::describe).toList();
  }

  public static List<BookEntry> sorted(Iterator<BookEntry> entries) {
    List<BookEntry> all = new ArrayList<>();
    entries.forEachRemaining(all::add);
    all.removeIf(entry -> !entry.marketRows().isEmpty());
    all.sort(Comparator.comparing(entry -> entry.portfolioId() + " " + entry.failures()));
    return all;
  }

  public static String describe(BookEntry entry) {
    Portfolio p = entry.portfolio();
    if (p == null) {
      return failures(entry).toString() + entry.marketRows();
    }
    List<?> quotes =
        p.market().quotes().stream()
            .map(
                q ->
                    List.of(q.attachment(), q.detachment(), q.kind(), q.value(), q.runningSpread()))
            .toList();
    return List.of(
            p.id(),
            describe(p.deal().pool()),
            String.valueOf(p.deal().term()),
            p.market().id(),
            p.market().creditCurves().stream().map(curve -> curve.cumulativeHazard(2.5)).toList(),
            p.market().discountCurve().factor(2.5),
            p.deal().defaults(),
            p.reference() == null ? "" : describe(BookEntry.of(p.reference())),
            quotes,
            p.deal().tranches(),
            p.warnings())
        .toString();
  }

  private static Object describe(Pool pool) {
    if (!(pool instanceof ListedPool listed)) {
      return pool;
    }
    return IntStream.range(0, listed.size())
        .mapToObj(
            i ->
                List.of(
                    listed.id(i),
                    listed.notional(i),
                    listed.loans(i),
                    listed.hasLoadings(i),
                    IntStream.range(0, listed.factors())
                        .mapToObj(k -> listed.loading(i, k))
                        .toList()))
        .toList();
  }

  private static List<String> failures(BookEntry entry) {
    return entry.failures().stream()
        .map(f -> String.join(" | ", f.portfolioId(), f.code(), f.source(), f.message()))
        .toList();
  }
}
