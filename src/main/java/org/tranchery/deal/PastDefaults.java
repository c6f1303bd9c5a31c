package org.tranchery.deal;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tranchery.check.Require;

/**
 * The obligors of a pool that have defaulted by the as-of date.
 *
 * @param names of a listed pool; each is gone at its own recovery
 * @param count of a homogeneous pool
 * @param recovery what each of that count recovered
 */
public record PastDefaults(List<Name> names, long count, double recovery) implements Serializable {
  public static final PastDefaults NONE = new PastDefaults(List.of(), 0, 0);

  /** An obligor and the day of its default. */
  public record Name(String id, LocalDate date) implements Serializable {}

  public PastDefaults {
    names = names.stream().sorted(Comparator.comparing(Name::id)).toList();
    Require.nonNegative("defaulted_count", (double) count);
    Require.fraction("defaulted_recovery", recovery);
  }

  public static PastDefaults ofNames(List<Name> names) {
    return new PastDefaults(names, 0, 0);
  }

  public static PastDefaults ofCount(long count, double recovery) {
    return new PastDefaults(List.of(), count, recovery);
  }

  /** The positions of the obligors that are not among the names. */
  public int[] survivors(ListedPool pool) {
    return positions(pool, false);
  }

  public int[] defaulted(ListedPool pool) {
    return positions(pool, true);
  }

  private int[] positions(ListedPool pool, boolean isGone) {
    Set<String> gone = names.stream().map(Name::id).collect(Collectors.toSet());
    return IntStream.range(0, pool.size())
        .filter(i -> gone.contains(pool.id(i)) == isGone)
        .toArray();
  }

  public boolean isEmpty() {
    return names.isEmpty() && count == 0;
  }
}
