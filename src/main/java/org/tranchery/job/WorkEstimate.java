package org.tranchery.job;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.tranchery.share.Shared;
import org.tranchery.text.Numerals;

/**
 * How long a book's tasks will take, so that work of over ten minutes can say so before it starts.
 * Its size does not grow with the book. It holds no record, because Kryo cannot build those.
 */
public final class WorkEstimate implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final double LONG_SECONDS = 600;

  /** A cheaper task is mostly reading and writing, which no method saves. */
  private static final double ADVISED_SECONDS = 0.01;

  /** Their number estimates that of all to about 1 / √256, or 6%. */
  private static final int SAMPLED_VALUES = 256;

  private double ownSeconds;
  private long longTasks;

  /** The seconds of the shared values with the least digests: a sample of the distinct ones. */
  private final TreeMap<String, Double> sharedSeconds = new TreeMap<>();

  private double longestSeconds;
  private String longest = "";
  private String advice = "";

  /**
   * One task's cost.
   *
   * @param seconds with its cheap shared values, which each partition computes for itself
   */
  public record OfTask(Task task, double seconds, List<Shared<?>> costly) {
    /** Shuffling a value and a pool takes about a millisecond, so a cheaper value gains little. */
    private static final double COSTLY_SECONDS = 0.02;

    public static OfTask of(Task task) {
      double seconds = task.estimatedSeconds();
      List<Shared<?>> costly = new ArrayList<>();
      for (Shared<?> request : task.shared()) {
        if (request.estimatedSeconds() > COSTLY_SECONDS) {
          costly.add(request);
        } else {
          seconds += request.estimatedSeconds();
        }
      }
      return new OfTask(task, seconds, costly);
    }
  }

  /** Counts a task that is expected to work, and returns the digests of its costly values. */
  public Set<String> add(OfTask cost) {
    Task task = cost.task();
    double seconds = cost.seconds();
    Map<String, Double> shared = new TreeMap<>();
    cost.costly()
        .forEach(request -> shared.put(request.key().digest(), request.estimatedSeconds()));
    double whole = seconds + shared.values().stream().mapToDouble(value -> value).sum();
    ownSeconds += seconds;
    longTasks += whole > LONG_SECONDS ? 1 : 0;
    addShared(shared);
    if (whole > ADVISED_SECONDS && whole >= longestSeconds) {
      keepLongest(whole, task.describe(), task.cheaperWays());
    }
    return shared.keySet();
  }

  /** Adds another part of the book to this. */
  public void merge(WorkEstimate other) {
    ownSeconds += other.ownSeconds;
    longTasks += other.longTasks;
    addShared(other.sharedSeconds);
    keepLongest(other.longestSeconds, other.longest, other.advice);
  }

  private void addShared(Map<String, Double> shared) {
    sharedSeconds.putAll(shared);
    while (sharedSeconds.size() > SAMPLED_VALUES) {
      sharedSeconds.pollLastEntry();
    }
  }

  /** Ties go by name, so that the order of the book does not matter. */
  private void keepLongest(double seconds, String task, String cheaperWays) {
    if (seconds > longestSeconds || (seconds == longestSeconds && task.compareTo(longest) < 0)) {
      longestSeconds = seconds;
      longest = task;
      advice = cheaperWays;
    }
  }

  /**
   * With each shared value once. Digests are uniform, so if the sampled ones fill a share s of
   * their range, there are 1 / s times as many in all.
   */
  double seconds() {
    double sampled = sharedSeconds.values().stream().mapToDouble(value -> value).sum();
    double share =
        sharedSeconds.size() < SAMPLED_VALUES
            ? 1
            : Math.scalb(
                (double) Long.parseLong(sharedSeconds.lastKey().substring(0, 12), 16), -48);
    return ownSeconds + sampled / share;
  }

  /** Present if one task takes over ten minutes of a core, or the book does on these cores. */
  public Optional<String> warning(int cores) {
    double onAll = seconds() / cores;
    if (longTasks == 0 && onAll <= LONG_SECONDS) {
      return Optional.empty();
    }
    String book =
        "the book will take roughly %s on %s"
            .formatted(duration(onAll), cores == 1 ? "one core" : cores + " cores");
    if (longest.isEmpty()) {
      return Optional.of(book + "; its tasks are all small, so only more cores will help");
    }
    String task =
        "will take roughly %s of one core's time; %s".formatted(duration(longestSeconds), advice);
    return Optional.of(
        longTasks > 1 || seconds() > 2 * longestSeconds
            ? "%s. Its longest task, %s, %s".formatted(book, longest, task)
            : longest + " " + task);
  }

  private static String duration(double seconds) {
    if (seconds < 100) {
      return Numerals.number(seconds, 1) + " s";
    }
    return seconds < 6_000
        ? Math.round(seconds / 60) + " minutes"
        : seconds < 200_000
            ? Math.round(seconds / 3_600) + " hours"
            : Math.round(seconds / 86_400) + " days";
  }
}
