package org.tranchery.spark.input;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import scala.Tuple2;

/**
 * Segments on their way to partitions, as one byte array each. Spark then shuffles a few large
 * arrays instead of serialising an object a row.
 */
final class Parcels {
  private final int partitions;
  private final Map<Integer, Bytes> byPartition = new TreeMap<>();

  Parcels(int partitions) {
    this.partitions = partitions;
  }

  /** Identifiers that look alike share a partition, so that a mistyped one can be noticed. */
  static int home(String owner, int partitions) {
    if (partitions == 1) {
      return 0;
    }
    long mixed = CellText.likeness(owner).hashCode() * 0x9E3779B97F4A7C15L; // Fibonacci hashing.
    return (int) ((mixed >>> 33) % partitions);
  }

  static void unpack(Iterator<Tuple2<Integer, byte[]>> parcels, Consumer<Segment> sink) {
    while (parcels.hasNext()) {
      ByteBuffer parcel = ByteBuffer.wrap(parcels.next()._2());
      while (parcel.hasRemaining()) {
        sink.accept(Segment.read(parcel));
      }
    }
  }

  void send(Segment segment, int partition) {
    segment.write(byPartition.computeIfAbsent(partition, p -> new Bytes()));
  }

  void sendHome(Segment segment) {
    send(segment, home(segment.owner(), partitions));
  }

  void sendEverywhere(Segment segment) {
    for (int partition = 0; partition < partitions; partition++) {
      send(segment, partition);
    }
  }

  List<Tuple2<Integer, byte[]>> seal() {
    List<Tuple2<Integer, byte[]>> sealed = new ArrayList<>();
    byPartition.forEach((partition, bytes) -> sealed.add(new Tuple2<>(partition, bytes.toArray())));
    byPartition.clear();
    return sealed;
  }
}
