package org.tranchery.book;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.guess.TableGuess;
import org.tranchery.book.row.HeaderCheck;
import org.tranchery.book.row.InputTable;
import org.tranchery.check.InputException;
import org.tranchery.job.TableInput;
import org.tranchery.table.DataFile;
import org.tranchery.table.Header;
import org.tranchery.table.folder.FileFormat;

/**
 * A guess at the job's {@code inputs}, for a book that was refused.
 *
 * @param inputs the job's own, with the guesses; empty if nothing new was guessed
 * @param notes what the user should check first
 */
public record InputsGuess(Map<String, TableInput> inputs, List<String> notes) {
  private static final int FILES_TRIED = 10;

  static InputsGuess of(
      InputFolder folder, Map<String, TableInput> given, @Nullable LocalDate asOf) {
    Map<String, TableInput> inputs = new LinkedHashMap<>(given);
    List<String> notes = new ArrayList<>();
    List<DataFile> spare =
        new ArrayList<>(folder.spareFiles().stream().limit(FILES_TRIED).toList());
    boolean hasObligors = folder.has(InputTable.OBLIGORS);
    // Obligors come first, since a tape that is found spares portfolios the pool's columns.
    for (InputTable table :
        Stream.concat(Stream.of(InputTable.OBLIGORS), Stream.of(InputTable.values()))
            .distinct()
            .toList()) {
      boolean isSought = !folder.has(table) && table != InputTable.PORTFOLIOS;
      for (DataFile file : isSought ? spare : firstFile(folder, table, asOf)) {
        TableGuess guess =
            isSought || !isReadable(folder, table, file, hasObligors)
                ? guess(folder, table, file, setting(folder, asOf, hasObligors))
                : null;
        if (guess != null && (!isSought || guess.isComplete())) {
          inputs.put(
              table.label(),
              guess.input(folder.has(table) ? folder.own.input(table).file() : file.name()));
          guess.notes().forEach(note -> notes.add(file.name() + ": " + note));
          hasObligors |= table == InputTable.OBLIGORS;
          spare.remove(file);
          break;
        }
      }
    }
    inputs
        .entrySet()
        .removeIf(
            entry ->
                !given.containsKey(entry.getKey()) && entry.getValue().equals(TableInput.AS_USUAL));
    return new InputsGuess(inputs.equals(given) ? Map.of() : inputs, notes);
  }

  private static List<DataFile> firstFile(
      InputFolder folder, InputTable table, @Nullable LocalDate asOf) {
    List<LocalDate> date =
        Stream.ofNullable(asOf != null ? asOf : folder.rowsByDate(table).floorKey(LocalDate.MAX))
            .toList();
    return folder.files(table, date).stream().limit(1).toList();
  }

  private static boolean isReadable(
      InputFolder folder, InputTable table, DataFile file, boolean hasObligors) {
    try {
      Header header =
          FileFormat.survey(folder.own.schema(table), file, folder.storage, folder.options)
              .header();
      new HeaderCheck(table, header, true).requireColumns(!hasObligors);
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  private static @Nullable TableGuess guess(
      InputFolder folder, InputTable table, DataFile file, TableGuess.Setting setting) {
    try {
      return new TableGuess(
          table, folder.own.input(table), file, folder.storage, folder.options, setting);
    } catch (InputException e) {
      return null; // A file that cannot be read at all makes no guess.
    }
  }

  private static TableGuess.Setting setting(
      InputFolder folder, @Nullable LocalDate asOf, boolean hasObligors) {
    InputTable portfolios = InputTable.PORTFOLIOS;
    TableGuess read = null;
    for (DataFile file : firstFile(folder, portfolios, asOf)) {
      read = guess(folder, portfolios, file, new TableGuess.Setting(null, true, true));
    }
    return read == null
        ? new TableGuess.Setting(null, true, hasObligors)
        : read.asPortfolios(hasObligors);
  }
}
