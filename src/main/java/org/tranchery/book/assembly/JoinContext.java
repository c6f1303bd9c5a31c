package org.tranchery.book.assembly;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.calibration.ModelKind;
import org.tranchery.deal.FactorCorrelations;
import org.tranchery.job.Job;

/**
 * What every partition needs to know of the book and the job.
 *
 * @param files by the index that each row carries
 * @param otherDates by table, the dates that {@link DateSlips} compares with this one
 * @param missingTranches why a portfolio with no row in tranches may have been meant to have some
 */
public record JoinContext(
    LocalDate date,
    Job job,
    List<SourceFile> files,
    Set<InputTable> tables,
    Map<InputTable, Set<LocalDate>> otherDates,
    List<String> missingTranches,
    FactorCorrelations factors)
    implements Serializable {
  /**
   * A file being read.
   *
   * @param placePrefix what stands before a line number in messages
   * @param doubts warnings for every portfolio that reads a row of the file
   */
  public record SourceFile(String placePrefix, List<String> doubts) implements Serializable {
    public SourceFile with(List<String> moreDoubts) {
      return new SourceFile(
          placePrefix, Stream.concat(doubts.stream(), moreDoubts.stream()).toList());
    }
  }

  public boolean hasMarket() {
    return tables.contains(InputTable.MARKET);
  }

  boolean usesSectors() {
    return job.models().stream()
        .anyMatch(model -> model.kind() instanceof ModelKind.OfCopula kind && kind.sectorRho() > 0);
  }

  String place(InputRow row) {
    return files.get(row.file()).placePrefix() + row.line();
  }
}
