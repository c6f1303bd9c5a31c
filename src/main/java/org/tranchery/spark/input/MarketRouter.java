package org.tranchery.spark.input;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.tranchery.spark.input.Segment.Role;
import scala.Tuple2;

/**
 * Sends each market's rows to the partitions that asked for them, once each. Portfolios never move
 * to their market, so a market that the whole book shares causes no skew.
 */
final class MarketRouter {
  private MarketRouter() {}

  static Segment request(String market, int partition) {
    return new Segment(
        Role.REQUEST, InputTable.MARKET, market, 0, 0, new Bytes().putInt(partition).written());
  }

  static Iterator<Tuple2<Integer, byte[]>> route(
      Iterator<Tuple2<Integer, byte[]>> arrived, int partitions) {
    List<Segment> quotes = new ArrayList<>();
    Map<String, BitSet> wanted = new HashMap<>();
    Parcels.unpack(
        arrived,
        segment -> {
          if (segment.role() == Role.REQUEST) {
            wanted
                .computeIfAbsent(segment.owner(), market -> new BitSet())
                .set(segment.body().getInt(0));
          } else {
            quotes.add(segment);
          }
        });
    Parcels parcels = new Parcels(partitions);
    List<Segment> unwanted = new ArrayList<>();
    for (Segment segment : quotes) {
      BitSet askers = wanted.get(segment.owner());
      if (askers == null) {
        unwanted.add(segment);
      } else {
        askers.stream().forEach(partition -> parcels.send(segment, partition));
      }
    }
    if (!unwanted.isEmpty()) {
      routeUnwanted(unwanted, wanted, parcels);
    }
    return parcels.seal().iterator();
  }

  private static void routeUnwanted(
      List<Segment> unwanted, Map<String, BitSet> wanted, Parcels parcels) {
    Map<String, BitSet> alike = new HashMap<>();
    wanted.forEach(
        (market, askers) ->
            alike.computeIfAbsent(CellText.likeness(market), l -> new BitSet()).or(askers));
    for (Segment segment : unwanted) {
      BitSet askers = alike.get(CellText.likeness(segment.owner()));
      if (segment.owner().equals(RowReader.NO_OWNER)) {
        parcels.sendEverywhere(segment);
      } else if (askers != null) {
        askers.stream().forEach(partition -> parcels.send(segment.as(Role.STRAY), partition));
      }
      if (segment.badRows() > 0) {
        parcels.sendHome(segment.as(Role.UNUSED));
      }
    }
  }
}
