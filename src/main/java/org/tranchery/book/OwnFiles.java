package org.tranchery.book;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.TableMapping;
import org.tranchery.check.InputException;
import org.tranchery.job.TableInput;
import org.tranchery.table.Storage;
import org.tranchery.table.TableSchema;
import org.tranchery.table.TypedPath;
import org.tranchery.text.InputText;

/** The job key {@code inputs}: which file holds each table, and how it is mapped to our columns. */
final class OwnFiles {
  private final Map<String, TableInput> inputs;
  private final Map<InputTable, TableSchema> mapped = new EnumMap<>(InputTable.class);

  /** Throws an {@link InputException} with every unknown table or column, and every bad value. */
  OwnFiles(Map<String, TableInput> inputs) {
    this.inputs = inputs;
    List<String> labels = Stream.of(InputTable.values()).map(InputTable::label).toList();
    List<String> problems = new ArrayList<>();
    inputs.forEach(
        (label, input) -> {
          if (labels.contains(label)) {
            InputTable table = InputTable.valueOf(label.toUpperCase(Locale.ROOT));
            mapped.put(table, TableMapping.of(table, input, problems));
          } else {
            problems.add(
                "unknown table %s in inputs; did you mean '%s'? Valid: %s"
                    .formatted(
                        InputText.quote(label),
                        InputText.nearest(label, labels),
                        String.join(", ", labels)));
          }
        });
    if (!problems.isEmpty()) {
      throw new InputException(String.join("\n", problems));
    }
  }

  boolean mentions(InputTable table) {
    return mapped.containsKey(table);
  }

  TableInput input(InputTable table) {
    return inputs.getOrDefault(table.label(), TableInput.AS_USUAL);
  }

  TableSchema schema(InputTable table) {
    return mapped.getOrDefault(table, table);
  }

  /** Whether the job names this entry of the input folder for some table. */
  boolean claims(FileStatus entry) {
    return inputs.values().stream()
        .anyMatch(input -> entry.getPath().getName().equalsIgnoreCase(input.file()));
  }

  /**
   * The file or folder that the job names for a table, if it names one.
   *
   * @param folder the input folder, if there is one
   * @param entries what it holds
   */
  @Nullable FileStatus find(
      InputTable table, @Nullable String folder, List<FileStatus> entries, Storage storage) {
    String file = input(table).file();
    if (file == null) {
      return null;
    }
    // A job that was written on Windows may have the name in another letter case.
    List<FileStatus> alike =
        entries.stream().filter(entry -> entry.getPath().getName().equalsIgnoreCase(file)).toList();
    if (alike.size() == 1) {
      return alike.get(0);
    }
    String path = file;
    try {
      if (folder != null && !TypedPath.of(file).isAbsolute()) {
        path = folder.replaceFirst("/*$", "/") + file;
      }
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "inputs.%s.file is %s, which is no path".formatted(table.label(), InputText.quote(file)),
          e);
    }
    return storage.find(path, "inputs." + table.label() + ".file");
  }
}
