package org.tranchery.job;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.domain.DefaultRisk;
import org.tranchery.domain.HomogeneousPool;
import org.tranchery.domain.ListedPool;
import org.tranchery.domain.Obligor;
import org.tranchery.domain.Pool;
import org.tranchery.domain.Portfolio;
import org.tranchery.domain.Quote;
import org.tranchery.domain.Term;
import org.tranchery.domain.Tranche;

/** A synthetic portfolio that a test builds up and then runs through a job's tasks. */
public record Deal(Pool pool, @Nullable Term term, List<Quote> quotes, List<Tranche> book) {

  public static Deal onePeriod(int obligors, double probability, double recovery) {
    return of(new HomogeneousPool(1, obligors, DefaultRisk.ofProbability(probability), recovery));
  }

  public static Deal withHazard(int obligors, double hazardRate, double recovery, Term term) {
    DefaultRisk risk = DefaultRisk.ofHazardRate(hazardRate, term.horizonYears());
    return of(new HomogeneousPool(1, obligors, risk, recovery)).over(term);
  }

  /** 125 names for five years, paid quarterly. */
  public static Deal index(double hazardRate) {
    return withHazard(125, hazardRate, 0.4, new Term(5, 0.03, 4));
  }

  /** Unequal notionals and loadings, and default probabilities around the given one. */
  public static Deal listed(int size, double probability, double recovery) {
    SplittableRandom random = new SplittableRandom(size);
    List<Obligor> obligors = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      DefaultRisk risk = DefaultRisk.ofProbability(probability * random.nextDouble(0.5, 1.5));
      obligors.add(
          new Obligor("o" + i, random.nextInt(1, 4), risk, recovery, random.nextDouble(0.3, 0.6)));
    }
    return of(new ListedPool(obligors));
  }

  private static Deal of(Pool pool) {
    return new Deal(pool, null, List.of(), List.of());
  }

  public Deal over(Term newTerm) {
    return new Deal(pool, newTerm, quotes, book);
  }

  public Deal quoted(List<Quote> newQuotes) {
    return new Deal(pool, term, newQuotes, book);
  }

  public Deal quoted(Quote... newQuotes) {
    return quoted(List.of(newQuotes));
  }

  /** With the tranches between these points as its book. */
  public Deal holding(double runningSpread, double... points) {
    List<Tranche> tranches =
        IntStream.range(1, points.length)
            .mapToObj(i -> new Tranche("t" + i, points[i - 1], points[i], runningSpread))
            .toList();
    return new Deal(pool, term, quotes, tranches);
  }

  /** With a model's prices of its book as its quotes. */
  public Deal quotedBy(String model) {
    return quoted(run(model).prices().stream().map(Deal::asQuote).toList());
  }

  private static Quote asQuote(ResultRow.TranchePrice row) {
    return row.runningSpread() > 0
        ? Snapshots.spread(row.attachment(), row.detachment(), row.upfront(), row.runningSpread())
        : Snapshots.price(row.attachment(), row.detachment(), row.price());
  }

  /** The model is the inside of a job file's model, with single quotes for double ones. */
  public Task task(String model) {
    String json = "{'models': [{" + model + "}]}";
    Job job = JobFile.parse(json.replace('\'', '"').getBytes(StandardCharsets.UTF_8), "job.json");
    return job.tasks(new Portfolio("p", pool, term, "m", quotes, book, "portfolios.csv")).get(0);
  }

  public Outcome run(String model) {
    List<ResultRow> rows = new ArrayList<>();
    task(model).run(rows::add);
    return new Outcome(rows);
  }
}
