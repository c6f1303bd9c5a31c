package org.tranchery.loss.fourier;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.loss.OutcomePaths;
import org.tranchery.math.Vectors;

/**
 * Adds up, over dates, the change in some figures when one obligor at a time is replaced by another
 * version of itself. It costs a few prices, however many obligors there are; see {@link
 * SectorAdjoint}.
 */
final class ObligorChanges {
  /** Takes the change in a figure from one version of one obligor of a group. */
  interface Sink {
    void add(int version, int figure, int group, double change);
  }

  private final List<SectorTable> tables;
  private final double[] times;
  private final double scale;
  private final List<OutcomePaths> others;
  private final Sink sink;

  /** By sector: each large obligor as it is, and then in its other versions. */
  private final List<List<List<Member>>> large = new ArrayList<>();

  /** By sector, date, figure, power of iω and node; null for a date with nothing to add. */
  private final double[][] @Nullable [][][] onTables;

  /** The tables are of these times and this scale. */
  ObligorChanges(
      List<SectorTable> tables,
      double[] times,
      double scale,
      List<OutcomePaths> others,
      Sink sink) {
    this.tables = tables;
    this.times = times;
    this.scale = scale;
    this.others = others;
    this.sink = sink;
    onTables = new double[tables.size()][times.length][][][];
    for (SectorTable table : tables) {
      List<List<Member>> members = new ArrayList<>();
      table.model.forEachMember(
          times, scale, others, span -> !table.hasSmall() || table.isLarge(span), members::add);
      large.add(members);
    }
  }

  /** Adds the large obligors' changes at one date, and keeps what the small ones need. */
  void addDate(PoolTransform transform, InversionKernels kernels) {
    List<SectorAdjoint> adjoints =
        IntStream.range(0, tables.size())
            .mapToObj(s -> new SectorAdjoint(transform, s, kernels.figures()))
            .toList();
    List<SectorTransform> sectors = transform.sectors();
    for (int block = 0; block < transform.frequencies.blocks(); block++) {
      double[] omega = transform.frequencies.block(block);
      ComplexRows values = kernels.ofValues(block);
      ComplexRows slopes = transform.frequencies.unit() > 0 ? kernels.ofSlopes(block) : null;
      transform.adjoints(
          sectors,
          omega,
          (rows, s) -> {
            if (tables.get(s).hasSmall()) {
              adjoints.get(s).addPowers(omega, rows, values);
            }
            for (List<Member> versions : large.get(s)) {
              add(versions.get(0), adjoints.get(s).changes(versions, omega, rows, values, slopes));
            }
          });
    }
    double[] onMean = kernels.onMean();
    for (int s = 0; s < tables.size(); s++) {
      for (List<Member> versions : large.get(s)) {
        double[][] changes = new double[others.size()][onMean.length];
        for (int v = 0; v < changes.length; v++) {
          double change = adjoints.get(s).meanChange(versions.get(0), versions.get(v + 1));
          Vectors.addScaled(changes[v], change, onMean);
        }
        add(versions.get(0), changes);
      }
      if (tables.get(s).hasSmall()) {
        onTables[s][transform.pool.date] = adjoints.get(s).onTable(onMean);
      }
    }
  }

  private void add(Member member, double[][] changes) {
    for (int version = 0; version < changes.length; version++) {
      for (int figure = 0; figure < changes[version].length; figure++) {
        sink.add(version, figure, member.group(), changes[version][figure]);
      }
    }
  }

  /** Once every date is added. */
  void addSmall(int figures) {
    for (int s = 0; s < tables.size(); s++) {
      SectorTable table = tables.get(s);
      if (table.hasSmall()) {
        SmallChanges small = new SmallChanges(table, onTables[s], others.size(), figures);
        table.model.forEachMember(
            times,
            scale,
            others,
            span -> !table.isLarge(span),
            versions -> add(versions.get(0), small.of(versions)));
      }
    }
  }
}
