package org.tranchery.book.join;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.join.RowGroup.GroupKey;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Reading;
import org.tranchery.book.row.RowChecker;
import org.tranchery.book.row.RowRole;

/** The rows that reached one partition, by table and owner. Footnotes and totals are dropped. */
public final class PartitionRows {
  private final Map<GroupKey, RowGroup> groups = new HashMap<>();

  private final @Nullable PartitionRows withoutDealColumns;

  /**
   * @param readTwice whether the book has a second {@link Reading}
   */
  public PartitionRows(Iterator<byte[]> packets, boolean readTwice) {
    PartitionRows second = readTwice ? new PartitionRows(Collections.emptyIterator(), false) : null;
    RowGroup.unpack(
        packets,
        (reading, group) -> {
          if (second != null && reading != Reading.WITH_DEAL_COLUMNS) {
            second.add(reading == Reading.EITHER ? group.copy() : group);
          }
          if (reading != Reading.WITHOUT_DEAL_COLUMNS) {
            add(group);
          }
        });
    settleFooters();
    if (second != null) {
      second.settleFooters();
    }
    withoutDealColumns = second;
  }

  /** The same files' rows in the second {@link Reading}, if there is one. */
  public @Nullable PartitionRows withoutDealColumns() {
    return withoutDealColumns;
  }

  private void add(RowGroup group) {
    groups.merge(group.key, group, RowGroup::addAll);
  }

  private void settleFooters() {
    List<RowGroup> footers =
        groups.values().stream().filter(group -> group.key.role() == RowRole.FOOTER).toList();
    List<RowGroup> owned =
        footers.stream()
            .filter(
                footer ->
                    !footer.owner().equals(RowChecker.NO_OWNER)
                        && Stream.of(InputTable.values())
                            .anyMatch(table -> get(table, footer.owner()) != null))
            .toList();
    footers.forEach(footer -> groups.remove(footer.key));
    for (RowGroup rows : owned) {
      groups
          .computeIfAbsent(new GroupKey(RowRole.DATA, rows.table(), rows.owner()), RowGroup::new)
          .addAll(rows);
    }
  }

  /** The owner's rows of the other dates that were read. */
  public List<InputRow> ofOtherDates(InputTable table, String owner) {
    RowGroup group = groups.get(new GroupKey(RowRole.OTHER_DATE, table, owner));
    return group == null ? List.of() : group.read();
  }

  public @Nullable RowGroup get(InputTable table, String owner) {
    return groups.get(new GroupKey(RowRole.DATA, table, owner));
  }

  /** Whether some portfolio names these obligors by its pool_id. */
  public boolean isSharedPool(String owner) {
    return groups.containsKey(new GroupKey(RowRole.REQUEST, InputTable.OBLIGORS, owner));
  }

  /** A table's groups of the date being run, in order of owner. */
  public Stream<RowGroup> all(InputTable table) {
    return groups.values().stream()
        .filter(
            group ->
                group.key.role() == RowRole.DATA
                    && group.table() == table
                    && !group.owner().equals(RowChecker.NO_OWNER))
        .sorted(Comparator.comparing(RowGroup::owner));
  }

  /** Frees the memory of a portfolio's rows, which are needed only once. */
  public void forget(String portfolio) {
    groups.remove(new GroupKey(RowRole.DATA, InputTable.TRANCHES, portfolio));
    if (!isSharedPool(portfolio)) {
      groups.remove(new GroupKey(RowRole.DATA, InputTable.OBLIGORS, portfolio));
    }
    if (withoutDealColumns != null) {
      withoutDealColumns.forget(portfolio);
    }
  }

  /** Every portfolio_id that any table names, in order, but those that only name a shared pool. */
  public List<String> portfolioIds() {
    return groups.keySet().stream()
        .filter(this::namesPortfolio)
        .map(GroupKey::owner)
        .sorted()
        .distinct()
        .toList();
  }

  /**
   * The groups that no portfolio reads: their owner is unknown, unreadable, or an unused market.
   */
  public Stream<RowGroup> unclaimed() {
    return groups.values().stream()
        .filter(group -> group.key.role() != RowRole.OTHER_DATE)
        .filter(
            group ->
                namesPortfolio(group.key)
                    ? get(InputTable.PORTFOLIOS, group.owner()) == null
                    : group.key.role() == RowRole.UNUSED
                        || group.owner().equals(RowChecker.NO_OWNER))
        .sorted(Comparator.comparing(RowGroup::table).thenComparing(RowGroup::owner));
  }

  private boolean namesPortfolio(GroupKey key) {
    return key.role() == RowRole.DATA
        && !key.table().isOfQuotes()
        && !(key.table() == InputTable.OBLIGORS && isSharedPool(key.owner()))
        && !key.owner().equals(RowChecker.NO_OWNER);
  }
}
