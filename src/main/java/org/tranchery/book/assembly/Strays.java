package org.tranchery.book.assembly;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.book.row.RowChecker;
import org.tranchery.text.InputText;

/**
 * The whole book's {@link Stray}s, indexed by the identifiers that they resemble. A stray that is
 * surely missing from a pool fails it, and one that may be is a warning.
 */
final class Strays {
  /** Keeps the check linear even if very many identifiers are one edit apart. */
  private static final int MOST_PER_KEY = 64;

  private final List<Stray> strays;
  private final Map<InputTable, Stray> ownerless = new EnumMap<>(InputTable.class);

  /**
   * By table and sorted: a {@link Resemblance#keys key} in the high half, and a stray's index in
   * the low.
   */
  private final Map<InputTable, long[]> index = new ConcurrentHashMap<>();

  /** The detachments that every unused market quotes. A market that has one needs no search. */
  private final long[] commonDetachments;

  Strays(List<Stray> found) {
    found.stream()
        .filter(stray -> stray.owner().equals(RowChecker.NO_OWNER))
        .forEach(stray -> ownerless.put(stray.table(), stray));
    strays =
        found.stream()
            .filter(stray -> !stray.owner().equals(RowChecker.NO_OWNER))
            .sorted(Comparator.comparing(Stray::owner))
            .toList();
    commonDetachments =
        strays.stream()
            .filter(stray -> stray.table() == InputTable.MARKET)
            .map(Stray::keys)
            .reduce(
                (one, other) ->
                    Arrays.equals(one, other)
                        ? one
                        : Arrays.stream(one)
                            .filter(key -> Arrays.binarySearch(other, key) >= 0)
                            .toArray())
            .orElse(new long[0]);
  }

  /**
   * The end of a message, which names a stray that is likely to be meant by this identifier; or
   * nothing.
   */
  String hint(InputTable table, String id) {
    return candidates(table, id).stream()
        .map(Stray::owner)
        .filter(owner -> Resemblance.between(owner, id) != Resemblance.NONE)
        .min(Comparator.comparing(owner -> Resemblance.between(owner, id)))
        .map(stray -> "; did you mean " + InputText.quote(stray) + "?")
        .orElse("");
  }

  /** Logs the strays that may be missing from an owner's rows of a table. */
  void check(InputTable table, String owner, List<InputRow> rows, ProblemLog log) {
    Stray blank = ownerless.get(table);
    List<Stray> candidates =
        table == InputTable.MARKET && hasCommonDetachment(rows)
            ? List.of()
            : candidates(table, owner);
    if (blank == null && candidates.isEmpty()) {
      return;
    }
    long[] keys = rows.stream().mapToLong(row -> Stray.key(table, row)).sorted().toArray();
    String noun = table.noun();
    if (blank != null
        && !((table == InputTable.TRANCHES || table.isOfCurves())
            && blank.countAmong(keys) == blank.rows())) {
      log.fail(
          Code.BAD_ROW,
          "this %s has no readable %s%s, so %s may lack it: %s"
              .formatted(
                  noun,
                  table.owner.label(),
                  blank.rows() > 1 ? " (rows like it: " + blank.rows() + ")" : "",
                  table.isOfCurves() ? "the curve " + InputText.quote(owner) : "this portfolio",
                  blank.cause()),
          blank.place());
    }
    for (Stray stray : candidates) {
      // Rows that the owner already has belong to some other deal or market.
      boolean repeatsRows = stray.countAmong(keys) > 0;
      if (repeatsRows && table.isOfQuotes()) {
        continue;
      }
      Resemblance resemblance = Resemblance.between(stray.owner(), owner);
      boolean fragment = stray.rows() <= Math.max(1, rows.size() / 2);
      boolean suspect =
          switch (resemblance) {
            case SAME -> true;
            case LOOKALIKE, MISTYPED -> !repeatsRows;
            case VARIANT -> !repeatsRows && fragment;
            case NONE -> false;
          };
      boolean sure =
          resemblance == Resemblance.SAME
              || (!table.isOfQuotes()
                  && (resemblance == Resemblance.LOOKALIKE
                      || (resemblance == Resemblance.MISTYPED && fragment)));
      if (suspect) {
        String message =
            "%s is %s, which %s, so this %s may be missing from %s; spell them alike"
                .formatted(
                    table.owner.label(),
                    InputText.quote(stray.owner()),
                    table.isOfQuotes() ? "no portfolio uses" : "is no portfolio",
                    noun,
                    InputText.quote(owner));
        if (sure) {
          log.fail(Code.CONFLICT, message, stray.place());
        } else {
          log.warn(stray.place() + ": " + message);
        }
      }
    }
  }

  private List<Stray> candidates(InputTable table, String id) {
    long[] entries = index.computeIfAbsent(table, this::indexOf);
    if (entries.length == 0) {
      return List.of();
    }
    return Resemblance.keys(id, false)
        .flatMap(
            key -> {
              int found = Arrays.binarySearch(entries, (long) key << 32);
              int first = found < 0 ? -found - 1 : found;
              return IntStream.range(first, Math.min(entries.length, first + MOST_PER_KEY))
                  .takeWhile(i -> (int) (entries[i] >> 32) == key)
                  .map(i -> (int) entries[i]);
            })
        .sorted()
        .distinct()
        .mapToObj(strays::get)
        .toList();
  }

  private long[] indexOf(InputTable table) {
    return IntStream.range(0, strays.size())
        .filter(i -> strays.get(i).table() == table)
        .boxed()
        .flatMapToLong(
            i ->
                Resemblance.keys(strays.get(i).owner(), true)
                    .mapToLong(key -> (long) key << 32 | i))
        .sorted()
        .toArray();
  }

  private boolean hasCommonDetachment(List<InputRow> quotes) {
    return commonDetachments.length > 0
        && quotes.stream()
            .anyMatch(
                row ->
                    Arrays.binarySearch(commonDetachments, Stray.key(InputTable.MARKET, row)) >= 0);
  }
}
