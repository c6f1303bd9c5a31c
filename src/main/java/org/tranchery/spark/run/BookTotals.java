package org.tranchery.spark.run;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.result.ResultRow;
import org.tranchery.text.InputText;
import org.tranchery.text.Warnings;

/**
 * Sums of positions' figures across portfolios, for {@code book_values} and {@code book_risk}. Each
 * portfolio's part is summed in the order of its rows, and the parts are added exactly, so a total
 * has the same digits however the work is split.
 */
final class BookTotals implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final Comparator<@Nullable String> TEXT =
      Comparator.nullsFirst(Comparator.<String>naturalOrder());

  /**
   * @param obligorId null for the whole book
   */
  record Key(
      @Nullable String book, @Nullable String currency, String model, @Nullable String obligorId)
      implements Serializable {
    private static final Comparator<Key> ORDER =
        Comparator.<Key, @Nullable String>comparing(Key::book, TEXT)
            .<@Nullable String>thenComparing(Key::currency, TEXT)
            .thenComparing(Key::model)
            .<@Nullable String>thenComparing(Key::obligorId, TEXT);

    /** The same in every JVM, which a record's own hash code need not be. */
    int partition(int partitions) {
      return Math.floorMod(Objects.hash(book, obligorId), partitions);
    }
  }

  /**
   * Some portfolios, of which the first few by name are kept: one more than are shown, to tell
   * whether there are more.
   */
  private record Some(List<String> first) implements Serializable {
    static final Some NONE = new Some(List.of());
    private static final int SHOWN = 3;

    static Some of(String portfolio, boolean isOne) {
      return isOne ? new Some(List.of(portfolio)) : NONE;
    }

    Some plus(Some other) {
      return other.first.isEmpty()
          ? this
          : new Some(
              Stream.concat(first.stream(), other.first.stream())
                  .sorted()
                  .distinct()
                  .limit(SHOWN + 1)
                  .toList());
    }

    @Nullable String say(String text) {
      String names =
          first.stream().limit(SHOWN).map(InputText::quote).collect(Collectors.joining(", "));
      return first.isEmpty()
          ? null
          : text.formatted(
              (first.size() > 1 ? "portfolios " : "portfolio ")
                  + names
                  + (first.size() > SHOWN ? " and more" : ""));
    }
  }

  /** A whole book has the mtm, and an obligor the other two figures. */
  private record Sum(
      long positions,
      @Nullable BigDecimal mtm,
      @Nullable BigDecimal cs01,
      @Nullable BigDecimal jump,
      Some missing,
      Some warned)
      implements Serializable {
    Sum plus(Sum other) {
      return new Sum(
          positions + other.positions,
          add(mtm, other.mtm),
          add(cs01, other.cs01),
          add(jump, other.jump),
          missing.plus(other.missing),
          warned.plus(other.warned));
    }

    private static @Nullable BigDecimal add(@Nullable BigDecimal one, @Nullable BigDecimal other) {
      return one == null ? other : other == null ? one : one.add(other);
    }
  }

  private final HashMap<Key, Sum> sums = new HashMap<>();

  /** Adds one portfolio's part of a total. */
  void add(Key key, String portfolio, PositionFigures.Part part) {
    sums.merge(
        key,
        new Sum(
            part.positions,
            exact(part.mtm),
            exact(part.cs01),
            exact(part.jump),
            Some.of(portfolio, part.lacksFigure),
            Some.of(portfolio, part.hasWarning)),
        Sum::plus);
  }

  void merge(BookTotals other) {
    other.sums.forEach((key, sum) -> sums.merge(key, sum, Sum::plus));
  }

  /**
   * The shares of the partitions that write the totals. Each gets every whole book, to know which
   * are incomplete.
   */
  List<BookTotals> split(int partitions) {
    List<BookTotals> shares = Stream.generate(BookTotals::new).limit(partitions).toList();
    sums.forEach(
        (key, sum) ->
            (key.obligorId == null ? shares : List.of(shares.get(key.partition(partitions))))
                .forEach(share -> share.sums.put(key, sum)));
    return shares;
  }

  /** The rows that one partition writes, once it has merged all its shares. */
  Stream<ResultRow> rows(int partition, int partitions) {
    // A failed portfolio's currency may be unreadable, so it marks its book in every currency.
    Map<Key, Some> failed = new HashMap<>();
    sums.forEach(
        (key, sum) -> {
          if (key.obligorId == null) {
            failed.merge(inAnyCurrency(key), sum.missing, Some::plus);
          }
        });
    return sums.entrySet().stream()
        .filter(total -> total.getKey().partition(partitions) == partition)
        .sorted(Map.Entry.comparingByKey(Key.ORDER))
        .map(
            total ->
                row(
                    total.getKey(),
                    total.getValue(),
                    failed.getOrDefault(inAnyCurrency(total.getKey()), Some.NONE)));
  }

  private static Key inAnyCurrency(Key key) {
    return new Key(key.book, null, key.model, null);
  }

  private static ResultRow row(Key key, Sum sum, Some failed) {
    Some lacking = key.obligorId == null ? Some.NONE : sum.missing;
    String status = failed.first.isEmpty() && lacking.first.isEmpty() ? "complete" : "incomplete";
    String warning =
        Warnings.join(
            failed.say("the book's totals are incomplete: they lack positions in %s"),
            lacking.say("the total is incomplete: a figure for this name is null in %s"),
            sum.warned.say("the figures of %s carry a warning"));
    return key.obligorId == null
        ? new ResultRow.BookValue(
            key.book, key.currency, key.model, sum.positions, rounded(sum.mtm), status, warning)
        : new ResultRow.BookRisk(
            key.book,
            key.currency,
            key.model,
            key.obligorId,
            rounded(sum.cs01),
            rounded(sum.jump),
            status,
            warning);
  }

  private static @Nullable BigDecimal exact(double value) {
    return Double.isFinite(value) ? new BigDecimal(value) : null;
  }

  private static @Nullable Double rounded(@Nullable BigDecimal value) {
    return value == null ? null : value.doubleValue();
  }
}
