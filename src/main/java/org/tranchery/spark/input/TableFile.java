package org.tranchery.spark.input;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** A surveyed file: all that is needed to read it on any executor. */
record TableFile(
    Header header,
    Conventions conventions,
    DateSurvey.Dates dates,
    List<Split> splits,
    List<String> warnings)
    implements Serializable {

  /** Surveys a file of either format. */
  static TableFile survey(InputTable table, DataFile file, Storage storage, ReadOptions options) {
    try {
      return file.isCsv()
          ? CsvSurvey.of(table, file, storage, options)
          : ParquetFile.survey(table, file, storage, options);
    } catch (IOException | RuntimeException e) {
      throw file.unreadable(e);
    }
  }

  long rows() {
    return splits.stream().mapToLong(Split::rows).sum();
  }
}
