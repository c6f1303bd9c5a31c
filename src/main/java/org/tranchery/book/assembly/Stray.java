package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.MATURITY;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tranchery.book.join.RowGroup;
import org.tranchery.book.row.InputColumn;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Problem;
import org.tranchery.book.row.RowChecker;

/**
 * A summary of rows that no portfolio reads, and that may therefore be missing from one.
 *
 * @param place of the first row
 * @param cause what is wrong with that row, if its owner cannot be read
 * @param keys the lowest few of the rows' {@link #key}s
 */
record Stray(InputTable table, String owner, long rows, String place, String cause, long[] keys)
    implements Serializable {
  /** Enough for all the quotes of a market or tranches of a deal, and a sample of a tape. */
  private static final int MOST_KEYS = 16;

  /** Empty for ownerless rows that hold nothing of a loan, a tranche or a quote. */
  static Optional<Stray> of(RowGroup group, JoinContext context) {
    List<InputRow> rows = group.read();
    boolean ownerless = group.owner().equals(RowChecker.NO_OWNER);
    boolean allKept = rows.size() == group.size();
    long[] keys =
        rows.stream()
            .mapToLong(row -> key(group.table(), row))
            .sorted()
            .distinct()
            .limit(MOST_KEYS)
            .toArray();
    return rows.stream()
        .filter(row -> !ownerless || !allKept || holdsData(row))
        .findFirst()
        .map(
            row ->
                new Stray(
                    group.table(),
                    group.owner(),
                    group.size(),
                    context.place(row),
                    ownerless
                        ? row.problems().stream()
                            .map(Problem::message)
                            .collect(Collectors.joining("; "))
                        : "",
                    keys));
  }

  /**
   * What tells an owner's rows apart: a quote's detachment and maturity, or else a 64-bit hash of
   * the row's name, tenor or maturity.
   */
  static long key(InputTable table, InputRow row) {
    return table == InputTable.MARKET
        ? Double.doubleToLongBits(row.get(InputColumn.DETACHMENT))
            + ((long) row.get(MATURITY, 0) << 16)
        : (table.isOfCurves() ? Objects.toString(row.pillar()) : row.name())
            .chars()
            .asLongStream()
            .reduce(0, (hash, c) -> (hash ^ c) * 0x100000001B3L); // FNV-1a's prime.
  }

  /** How many of its keys are among these, which are sorted. */
  long countAmong(long[] others) {
    return Arrays.stream(keys).filter(key -> Arrays.binarySearch(others, key) >= 0).count();
  }

  private static boolean holdsData(InputRow row) {
    return !row.name().isEmpty()
        || row.problems().stream().anyMatch(problem -> problem.code() == Problem.Code.BAD_ROW)
        || row.has(InputColumn.DETACHMENT)
        || Stream.of(InputTable.values())
            .filter(table -> !table.choices.isEmpty())
            .flatMap(table -> table.choices.get(table.choices.size() - 1).stream())
            .anyMatch(row::has);
  }
}
