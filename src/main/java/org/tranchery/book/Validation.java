package org.tranchery.book;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.assembly.BookEntry;
import org.tranchery.job.Job;
import org.tranchery.job.Task;
import org.tranchery.job.WorkEstimate;
import org.tranchery.job.result.ResultRow.Failure;
import org.tranchery.portfolio.Portfolio;

/** What is wrong with a book: counts, and the first findings in file order. It stays small. */
public final class Validation implements Serializable {
  private static final long serialVersionUID = 1L;

  private final TreeMap<Key, Finding> findings = new TreeMap<>();
  private final WorkEstimate work = new WorkEstimate();
  private final int limit;
  private long portfolios;
  private long failedPortfolios;
  private long failures;
  private long warnedPortfolios;

  /** The code of a finding that stops nothing. Its message says where it was found. */
  public static final String WARNING = "warning";

  /**
   * One mistake and the number of portfolios that it touches; the example is the first of those.
   */
  public record Finding(Failure example, long portfolios) implements Serializable {
    private Finding plus(Finding other) {
      Comparator<Failure> order =
          Comparator.comparing(
              Failure::portfolioId, Comparator.nullsLast(Comparator.naturalOrder()));
      boolean mine = order.compare(example, other.example) <= 0;
      return new Finding(mine ? example : other.example, portfolios + other.portfolios);
    }
  }

  private record Key(boolean warning, String file, long line, String text)
      implements Comparable<Key>, Serializable {
    private static final Comparator<Key> ORDER =
        Comparator.comparing(Key::warning)
            .thenComparing(Key::file)
            .thenComparingLong(Key::line)
            .thenComparing(Key::text);

    /** A source ends in the number of its line or row. */
    static Key of(Failure failure) {
      String source = Objects.toString(failure.source(), "");
      int digits = source.length();
      while (digits > 0 && Character.isDigit(source.charAt(digits - 1))) {
        digits--;
      }
      return new Key(
          failure.code().equals(WARNING),
          source.substring(0, digits),
          digits == source.length() ? 0 : Long.parseLong(source.substring(digits)),
          Objects.toString(failure.model(), "") + " " + failure.message());
    }

    @Override
    public int compareTo(Key other) {
      return ORDER.compare(this, other);
    }
  }

  private Validation(int limit) {
    this.limit = limit;
  }

  public static Validation of(Iterator<BookEntry> entries, Job job, int limit) {
    Validation validation = new Validation(limit);
    entries.forEachRemaining(
        entry -> {
          validation.add(entry.portfolioId(), validation.check(entry, job));
          if (entry.portfolio() != null) {
            validation.addWarnings(entry.portfolio());
          }
        });
    return validation;
  }

  /** Its failures. The tasks that have none count as work. */
  private List<Failure> check(BookEntry entry, Job job) {
    Portfolio portfolio = entry.portfolio();
    if (portfolio == null) {
      return entry.failures();
    }
    List<Failure> found = new ArrayList<>();
    for (Task task : job.tasks(portfolio)) {
      task.precheck().ifPresentOrElse(found::add, () -> work.add(WorkEstimate.OfTask.of(task)));
    }
    return found;
  }

  public WorkEstimate work() {
    return work;
  }

  private void add(@Nullable String portfolioId, List<Failure> found) {
    int owners = portfolioId == null ? 0 : 1;
    portfolios += owners;
    failedPortfolios += found.isEmpty() ? 0 : owners;
    failures += found.size();
    found.forEach(failure -> keep(Key.of(failure), new Finding(failure, owners)));
  }

  private void addWarnings(Portfolio portfolio) {
    warnedPortfolios += portfolio.warnings().isEmpty() ? 0 : 1;
    for (String text : portfolio.warnings()) {
      Failure warning = new Failure(portfolio.id(), null, WARNING, text, null);
      keep(Key.of(warning), new Finding(warning, 1));
    }
  }

  public long warnedPortfolios() {
    return warnedPortfolios;
  }

  /** Adds another partition's findings to these. */
  public Validation merge(Validation other) {
    portfolios += other.portfolios;
    failedPortfolios += other.failedPortfolios;
    failures += other.failures;
    work.merge(other.work);
    warnedPortfolios += other.warnedPortfolios;
    other.findings.forEach(this::keep);
    return this;
  }

  /** One more than the limit is kept, to tell whether there are more. */
  private void keep(Key key, Finding finding) {
    findings.merge(key, finding, Finding::plus);
    if (findings.size() > limit + 1) {
      findings.pollLastEntry();
    }
  }

  public List<Finding> findings() {
    return findings.values().stream().limit(limit).toList();
  }

  public boolean hasMoreFindings() {
    return findings.size() > limit;
  }

  public long portfolios() {
    return portfolios;
  }

  public long failedPortfolios() {
    return failedPortfolios;
  }

  /** The number of rows that a run would write to {@code failures} for these findings. */
  public long failures() {
    return failures;
  }
}
