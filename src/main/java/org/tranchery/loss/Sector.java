package org.tranchery.loss;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tranchery.deal.ListedPool;

/**
 * The obligors of one sector, by their groups in {@link ObligorGroups}.
 *
 * @param groups ascending; a group may have obligors in several sectors
 * @param counts of each group's obligors in this sector
 * @param hasFactor false for the obligors that are in no sector, and share only the common factor
 */
public record Sector(int[] groups, double[] counts, boolean hasFactor) {

  /** The whole pool, with no regard to its sectors. */
  public static List<Sector> none(double[] counts) {
    return List.of(new Sector(IntStream.range(0, counts.length).toArray(), counts, false));
  }

  /** Those that have an obligor in some group. */
  public static List<Sector> of(ListedPool pool, ObligorGroups groups) {
    long[] keys =
        IntStream.range(0, pool.size())
            .filter(i -> groups.groupOf(i) >= 0)
            .mapToLong(i -> ((long) pool.sector(i) << 32) | groups.groupOf(i))
            .sorted()
            .toArray();
    List<Sector> sectors = new ArrayList<>();
    int[] members = new int[keys.length];
    double[] counts = new double[keys.length];
    int first = 0;
    int size = 0;
    for (int i = 0; i < keys.length; i++) {
      if (i == 0 || keys[i] != keys[i - 1]) {
        members[size++] = (int) keys[i];
      }
      counts[size - 1]++;
      long sector = keys[i] >> 32;
      if (i + 1 == keys.length || keys[i + 1] >> 32 != sector) {
        sectors.add(
            new Sector(
                Arrays.copyOfRange(members, first, size),
                Arrays.copyOfRange(counts, first, size),
                sector != ListedPool.NO_SECTOR));
        first = size;
      }
    }
    return sectors;
  }

  public int size() {
    return groups.length;
  }

  public double obligors() {
    return Arrays.stream(counts).sum();
  }
}
