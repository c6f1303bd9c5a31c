package org.tranchery.report.overview;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.tranchery.store.PublishedDate;

/**
 * Matches the rows of two dates by key. Where the earlier date's keys would not fit in memory, they
 * are split by hash and both tables are read once for each part.
 *
 * @param rowsPerPass how many of the earlier date's rows may be held at once
 */
record DateJoin(PublishedDate earlier, PublishedDate later, long rowsPerPass) {
  private static final long BYTES_PER_ROW = 200;

  /** Uses about a third of the heap. */
  DateJoin(PublishedDate earlier, PublishedDate later) {
    this(earlier, later, Runtime.getRuntime().maxMemory() / 3 / BYTES_PER_ROW);
  }

  /**
   * Hands each later row that has a match to {@code matches}, with what {@code keep} took from the
   * earlier one, and each earlier row that has none to {@code vanished}.
   */
  <T, V> void match(
      Class<T> rowType,
      long earlierRows,
      Function<T, String> keyOf,
      Function<T, V> keep,
      BiConsumer<V, T> matches,
      Consumer<T> vanished)
      throws IOException {
    int passes = Math.toIntExact(1 + earlierRows / rowsPerPass);
    for (int pass = 0; pass < passes; pass++) {
      int part = pass;
      Map<String, V> held = new HashMap<>();
      earlier.read(
          rowType,
          row -> {
            String key = keyOf.apply(row);
            if (Math.floorMod(key.hashCode(), passes) == part) {
              held.put(key, keep.apply(row));
            }
          });
      later.read(
          rowType,
          row -> {
            V before = held.remove(keyOf.apply(row));
            if (before != null) {
              matches.accept(before, row);
            }
          });
      if (!held.isEmpty()) {
        earlier.read(
            rowType,
            row -> {
              if (held.containsKey(keyOf.apply(row))) {
                vanished.accept(row);
              }
            });
      }
    }
  }

  /** Each part follows its length, so no choice of identifiers can make two keys alike. */
  static String key(String... parts) {
    StringBuilder key = new StringBuilder();
    for (String part : parts) {
      key.append(part.length()).append(':').append(part);
    }
    return key.toString();
  }
}
