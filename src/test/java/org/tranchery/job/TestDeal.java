package org.tranchery.job;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.deal.Deal;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestObligor;
import org.tranchery.fixture.TestPool;
import org.tranchery.fixture.TestTerm;
import org.tranchery.job.file.JobFile;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.FlatHazard;
import org.tranchery.market.Quote;
import org.tranchery.portfolio.Portfolio;

/** A synthetic portfolio that a test builds up and then runs through a job's tasks. */
public record TestDeal(
    TestPool pool, @Nullable TestTerm term, List<Quote> quotes, List<Tranche> book) {

  public static TestDeal onePeriod(int obligors, double probability, double recovery) {
    return of(TestPool.alike(1, obligors, TestPool.probability(probability), recovery));
  }

  public static TestDeal withHazard(
      int obligors, double hazardRate, double recovery, TestTerm term) {
    FlatHazard risk = FlatHazard.ofRate(hazardRate, term.horizonYears());
    return of(TestPool.alike(1, obligors, risk, recovery)).over(term);
  }

  /** 125 names for five years, paid quarterly. */
  public static TestDeal index(double hazardRate) {
    return withHazard(125, hazardRate, 0.4, new TestTerm(5, 0.03, 4));
  }

  /** Unequal notionals and loadings, and default probabilities around the given one. */
  public static TestDeal listed(int size, double probability, double recovery) {
    SplittableRandom random = new SplittableRandom(size);
    List<TestObligor> obligors = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      FlatHazard risk = TestPool.probability(probability * random.nextDouble(0.5, 1.5));
      obligors.add(
          new TestObligor(
              "o" + i, random.nextInt(1, 4), risk, recovery, random.nextDouble(0.3, 0.6)));
    }
    return of(TestPool.listed(obligors));
  }

  private static TestDeal of(TestPool pool) {
    return new TestDeal(pool, null, List.of(), List.of());
  }

  public TestDeal over(TestTerm newTerm) {
    return new TestDeal(pool, newTerm, quotes, book);
  }

  public TestDeal quoted(List<Quote> newQuotes) {
    return new TestDeal(pool, term, newQuotes, book);
  }

  public TestDeal quoted(Quote... newQuotes) {
    return quoted(List.of(newQuotes));
  }

  /** With the tranches between these points as its book. */
  public TestDeal holding(double runningSpread, double... points) {
    List<Tranche> tranches =
        IntStream.range(1, points.length)
            .mapToObj(i -> new Tranche("t" + i, points[i - 1], points[i], runningSpread))
            .toList();
    return new TestDeal(pool, term, quotes, tranches);
  }

  /** With a model's prices of its book as its quotes. */
  public TestDeal quotedBy(String model) {
    return quoted(run(model).prices().stream().map(TestDeal::asQuote).toList());
  }

  private static Quote asQuote(ResultRow.TranchePrice row) {
    return row.runningSpread() > 0
        ? Snapshots.spread(row.attachment(), row.detachment(), row.upfront(), row.runningSpread())
        : Snapshots.price(row.attachment(), row.detachment(), row.price());
  }

  /** Each model is the inside of a job file's model, with single quotes for double ones. */
  public static Job job(String... models) {
    return parse("{'models': [{" + String.join("}, {", models) + "}]}");
  }

  public static Job parse(String json) {
    return JobFile.parse(json.replace('\'', '"').getBytes(StandardCharsets.UTF_8), "job.json");
  }

  public Portfolio portfolio() {
    return pool.portfolio(term, quotes, book);
  }

  public Portfolio portfolio(String id) {
    Deal deal = new Deal(id, pool.pool(), TestTerm.term(term), book, id + ".csv");
    return new Portfolio(deal, portfolio().market());
  }

  public Task task(String model) {
    return job(model).tasks(portfolio()).get(0);
  }

  public Outcome run(String model) {
    List<ResultRow> rows = new ArrayList<>();
    task(model).run(rows::add);
    return new Outcome(rows);
  }
}
