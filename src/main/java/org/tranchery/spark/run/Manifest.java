package org.tranchery.spark.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import org.tranchery.store.StagedFile;

/**
 * What a successful Spark task hands back. Spark keeps one result a partition, so files and counts
 * taken from manifests are right however many attempts ran.
 */
final class Manifest implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ArrayList<StagedFile> files = new ArrayList<>();
  private final Tally tally = new Tally();
  private final HashSet<String> failedDivided = new HashSet<>();
  private long failedWhole;
  private double seconds;

  /** The fewest of any JVM that computed a part. */
  private int kernelLanes = Integer.MAX_VALUE;

  /** A portfolio whose models ran apart may fail in several partitions, so it is kept by name. */
  void addFailed(TaskId id) {
    if (id.index() == TaskId.ALL) {
      failedWhole++;
    } else {
      failedDivided.add(id.portfolioId());
    }
  }

  void finish(List<StagedFile> written, double secondsTaken, int lanes) {
    kernelLanes = Math.min(kernelLanes, lanes);
    files.addAll(written);
    seconds += secondsTaken;
  }

  void merge(Manifest other) {
    finish(other.files, other.seconds, other.kernelLanes);
    tally.merge(other.tally);
    failedDivided.addAll(other.failedDivided);
    failedWhole += other.failedWhole;
  }

  List<StagedFile> files() {
    return files;
  }

  Tally tally() {
    return tally;
  }

  long failedPortfolios() {
    return failedWhole + failedDivided.size();
  }

  int kernelLanes() {
    return kernelLanes;
  }

  /** Adds time that was spent outside the partitions that write. */
  Manifest withSeconds(double more) {
    seconds += more;
    return this;
  }

  double seconds() {
    return seconds;
  }
}
