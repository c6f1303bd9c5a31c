package org.tranchery.spark.input;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.spark.input.Segment.Role;
import scala.Tuple2;

/** The rows that reached one partition, by table and owner. */
final class ShardRows {
  private final Map<InputTable, Map<String, RowGroup>> needed = new EnumMap<>(InputTable.class);
  private final Map<String, RowGroup> unusedMarkets = new TreeMap<>();
  private final Map<InputTable, Map<String, List<RowGroup>>> straysByLikeness =
      new EnumMap<>(InputTable.class);

  ShardRows(Iterator<Tuple2<Integer, byte[]>> parcels) {
    Map<String, RowGroup> strayMarkets = new HashMap<>();
    Parcels.unpack(
        parcels,
        segment -> {
          Map<String, RowGroup> groups =
              segment.role() == Role.ROWS
                  ? of(segment.table())
                  : segment.role() == Role.STRAY ? strayMarkets : unusedMarkets;
          groups
              .computeIfAbsent(segment.owner(), owner -> new RowGroup(segment.table(), owner))
              .add(segment);
        });
    strayMarkets.values().forEach(this::addStray);
    for (InputTable table : List.of(InputTable.OBLIGORS, InputTable.TRANCHES)) {
      of(table).values().stream()
          .filter(group -> !group.owner().equals(RowReader.NO_OWNER))
          .filter(group -> get(InputTable.PORTFOLIOS, group.owner()) == null)
          .forEach(this::addStray);
    }
  }

  @Nullable RowGroup get(InputTable table, String owner) {
    return of(table).get(owner);
  }

  /** Hands over a group that is needed only once, so that its memory can be freed. */
  @Nullable RowGroup take(InputTable table, String owner) {
    return of(table).remove(owner);
  }

  /** Every portfolio_id that any table names, in order. */
  List<String> portfolioIds() {
    return Stream.of(InputTable.PORTFOLIOS, InputTable.OBLIGORS, InputTable.TRANCHES)
        .flatMap(table -> of(table).keySet().stream())
        .filter(id -> !id.equals(RowReader.NO_OWNER))
        .sorted()
        .distinct()
        .toList();
  }

  /** The groups that nothing uses, and whose owner looks like this one. */
  List<RowGroup> straysLike(InputTable table, String owner) {
    Map<String, List<RowGroup>> strays = straysByLikeness.get(table);
    return strays == null ? List.of() : strays.getOrDefault(CellText.likeness(owner), List.of());
  }

  /** The markets that have bad rows but no portfolio. */
  Collection<RowGroup> unusedMarkets() {
    return unusedMarkets.values();
  }

  private Map<String, RowGroup> of(InputTable table) {
    return needed.computeIfAbsent(table, t -> new HashMap<>());
  }

  private void addStray(RowGroup group) {
    List<RowGroup> alike =
        straysByLikeness
            .computeIfAbsent(group.table(), table -> new HashMap<>())
            .computeIfAbsent(CellText.likeness(group.owner()), likeness -> new ArrayList<>());
    alike.add(group);
    alike.sort(Comparator.comparing(RowGroup::owner));
  }
}
