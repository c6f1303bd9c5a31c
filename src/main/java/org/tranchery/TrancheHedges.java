package org.tranchery;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.result.ResultRow;
import org.tranchery.text.Warnings;

/**
 * One tranche's risk, as in the {@code tranche_risk} and {@code obligor_risk} tables. Deltas are
 * changes in its upfront.
 */
public final class TrancheHedges {
  private final ResultRow.TrancheRisk row;
  private final List<ResultRow.ObligorRisk> obligors;

  TrancheHedges(ResultRow.TrancheRisk row, List<ResultRow.ObligorRisk> obligors) {
    this.row = row;
    this.obligors = obligors;
  }

  public double attachment() {
    return row.attachment();
  }

  public double detachment() {
    return row.detachment();
  }

  public OptionalDouble lossProbability() {
    return Tranchery.optional(row.lossProbability());
  }

  public OptionalDouble wipeoutProbability() {
    return Tranchery.optional(row.wipeoutProbability());
  }

  public OptionalDouble cs01() {
    return Tranchery.optional(row.cs01());
  }

  public OptionalDouble ir01() {
    return Tranchery.optional(row.ir01());
  }

  public OptionalDouble indexDelta() {
    return Tranchery.optional(row.indexDelta());
  }

  public OptionalDouble rhoDelta() {
    return Tranchery.optional(row.rhoDelta());
  }

  public OptionalDouble pdDelta() {
    return Tranchery.optional(row.pdDelta());
  }

  public OptionalDouble recoveryDelta() {
    return Tranchery.optional(row.recoveryDelta());
  }

  /** By obligor, in order of identifier; one that has no such figure is left out. */
  public Map<String, Double> cs01ByObligor() {
    return byObligor(ResultRow.ObligorRisk::cs01);
  }

  public Map<String, Double> jumpToDefaultByObligor() {
    return byObligor(ResultRow.ObligorRisk::jumpToDefault);
  }

  /** Of the tranche's figures and its obligors'. */
  public Optional<String> warning() {
    return Optional.ofNullable(
        Warnings.join(
            Stream.concat(
                    Stream.of(row.warning()),
                    obligors.stream()
                        .map(ResultRow.ObligorRisk::warning)
                        .filter(
                            own ->
                                own != null
                                    && (row.warning() == null || !row.warning().contains(own))))
                .toArray(String[]::new)));
  }

  private Map<String, Double> byObligor(Function<ResultRow.ObligorRisk, @Nullable Double> figure) {
    Map<String, Double> figures = new LinkedHashMap<>();
    for (ResultRow.ObligorRisk obligor : obligors) {
      Optional.ofNullable(figure.apply(obligor))
          .ifPresent(value -> figures.put(obligor.obligorId(), value));
    }
    return Collections.unmodifiableMap(figures);
  }
}
