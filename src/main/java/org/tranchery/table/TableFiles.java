package org.tranchery.table;

import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The files that hold a table's rows. Those of a date need not be found until it is wanted. */
public interface TableFiles {
  /** The dates that have files of their own. */
  Set<LocalDate> folderDates();

  /** The files of these dates, and those of no one date. */
  List<DataFile> files(Collection<LocalDate> wanted);

  /** Signs, in the files found so far, that they may not be the table. */
  default List<String> doubts() {
    return List.of();
  }

  /** What the files were copied from; empty if they are the table itself. */
  default Optional<String> original() {
    return Optional.empty();
  }
}
